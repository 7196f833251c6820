import { randomUUID } from 'node:crypto';
import type { MikroORM } from '@mikro-orm/core';
import type { GraphQLSchema } from 'graphql';
import type { Engine } from '../engine/engine';
import { DEFAULT_LIMITS, type Limits } from '../limits';
import type { Model } from '../model/model';
import type { CustomOperation } from '../operations/operation';
import { buildSchema } from '../schema/build-schema';
import { Executor } from '../schema/executor';
import { openDatabase } from '../sql/connections/open-database';

export interface CoreOptions {
  readonly orm: MikroORM;
  readonly limits?: Partial<Limits>;
  /** TypeGraphQL resolver classes. */
  readonly resolvers?: readonly (new (...parameters: never[]) => object)[];
}

/** An API without its HTTP. */
export interface Core {
  readonly engine: Engine;
  readonly schema: GraphQLSchema;
  readonly executor: Executor;
  /** The resolvers' queries and mutations, for OData to offer too. */
  readonly operations: readonly CustomOperation[];
}

export async function createCore(model: Model, options: CoreOptions): Promise<Core> {
  const { orm } = options;
  const limits = { ...DEFAULT_LIMITS, ...options.limits };
  const database = await openDatabase(orm, { timeoutMs: limits.timeoutMs });
  const reportError = (error: unknown): string => {
    const id = randomUUID();
    console.error(id, error);
    return id;
  };
  const engine: Engine = { model, database, orm, limits, reportError };
  const schema = buildSchema(engine);
  return { engine, schema, executor: new Executor(schema, limits), operations: [] };
}
