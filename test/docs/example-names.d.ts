// What the docs' TypeScript examples take as given: the reader's own code, and imports that a page has shown already.
import type * as apollo from '@apollo/server';
import type * as standalone from '@apollo/server/standalone';
import type { Collection, MikroORM } from '@mikro-orm/core';
import type { Express } from 'express';
import type { FastifyInstance } from 'fastify';
import type * as http from 'node:http';
import type * as querylane from 'querylane';
import type * as typeGraphql from 'type-graphql';

declare global {
  const { ApiError, createDataApi, inputOf, Needs, Prepared, resource }: typeof querylane;
  type Context = querylane.Context;
  type Input<Entity> = querylane.Input<Entity>;
  type KeyOf<Entity> = querylane.KeyOf<Entity>;
  type Route = querylane.Route;
  const { Arg, Authorized, Ctx, FieldResolver, Int, Mutation, Resolver, Root }: typeof typeGraphql;
  const { ApolloServer }: typeof apollo;
  const { startStandaloneServer }: typeof standalone;
  const { createServer }: typeof http;

  class Person {
    id: number;
    name: string;
    roles: string[];
  }
  class Note {
    id: number;
    title: string;
    body: string;
    isPublic: boolean;
    reviewScore: number;
    internalRef: string;
    createdAt: Date;
    owner: Person;
  }
  class Project {
    id: number;
    ownerId: number;
  }
  class ApiKey {
    id: number;
    hash: string;
    owner: Person;
  }
  class Order {
    id: number;
    placedAt: Date;
    total: string;
  }
  class Invoice {
    id: number;
    total: string;
    lines: Collection<{ id: number; product: { id: number } }>;
  }
  interface Staff {
    tenantId: number;
  }

  const orm: MikroORM;
  const api: querylane.DataApi;
  const context: Context;
  const notes: querylane.ResourceDefinition;
  const resources: querylane.ResourceDefinition[];
  const authenticate: querylane.DataApiOptions['authenticate'];
  const sessions: { userOf(request: http.IncomingMessage): Promise<querylane.Caller | null> };
  const app: Express;
  const fastify: FastifyInstance;
  const myApp: http.RequestListener;
  const analytics: { viewsOf(ids: readonly number[]): Promise<number[]> };
  const since: Date;
  const password: string;
  function sha256(text: string): string;
  function download(url: string): Promise<string>;
}
