import type { IncomingMessage } from 'node:http';
import type { ApolloServerPlugin } from '@apollo/server';
import type { MikroORM } from '@mikro-orm/core';
import type { Limits } from '../limits';
import type { Caller } from '../model/filter';
import type { ResourceDefinition } from '../model/resource-options';
import type { ServerContext } from '../operations/context';
import type { Route } from '../operations/route';
import type { ResolverOptions } from '../schema/custom/type-graphql';

/** Where logs go. A pino logger fits, and so does `console`. */
export interface Logger {
  /** One entry for each request. */
  info(fields: object, message: string): void;
  warn(fields: object, message: string): void;
  error(fields: object, message: string): void;
  /** If it says that `info` is off, requests are not even timed. */
  isLevelEnabled?(level: string): boolean;
}

/** An unexpected error. The caller was told only its id. */
export interface ErrorReport<User = Caller> {
  readonly id: string;
  readonly error: unknown;
  readonly user: User | null;
}

/** A tab that the playground opens with. */
export interface PlaygroundTab {
  readonly query: string;
  readonly variables?: Readonly<Record<string, unknown>>;
}

/**
 * Apollo Server declares its classes once for CommonJS and once for ES modules, and TypeScript holds the two
 * apart. The second form lets in a plugin typed by either; the first still types the hooks of an inline one.
 */
type Plugin<User> =
  | ApolloServerPlugin<{ readonly user: User | null }>
  | Partial<Record<keyof ApolloServerPlugin, CallableFunction>>;

/** What {@link createDataApi} takes. */
export interface DataApiOptions<User = Caller> {
  /** The app's own instance, on PostgreSQL or SQLite. Closing the API leaves it open. */
  readonly orm: MikroORM;
  /** What is exposed, each made by `resource`. */
  readonly resources: readonly ResourceDefinition[];
  /** TypeGraphQL resolver classes, whose queries and mutations both protocols offer. */
  readonly resolvers?: readonly (new (...parameters: never[]) => object)[];
  /** Makes the instances of resolvers and class middleware, as in TypeGraphQL. By default each is constructed once. */
  readonly container?: ResolverOptions['container'];
  /** Plain HTTP routes beside the two protocols. */
  readonly routes?: readonly Route<User>[];
  /**
   * Tells who is calling, or null for nobody. A request with an `Authorization` header that gives null is
   * answered with 401. Without this option every caller is anonymous.
   */
  readonly authenticate?: (
    request: IncomingMessage,
    context: ServerContext,
  ) => Promise<User | null | undefined> | User | null | undefined;
  /** Called for each unexpected error, after it is logged. The response does not wait for it. */
  readonly onError?: (report: ErrorReport<User>, context: ServerContext) => unknown;
  /** Replaces some of the default limits. */
  readonly limits?: Partial<Limits>;
  /** Lets callers see the SQL of their reads, with the header `Querylane-Explain: true`. Off by default. */
  readonly explain?: boolean;
  /** Tells callers the sentence with which a trigger refuses a write, in place of a general one. Off by default. */
  readonly triggerMessages?: boolean;
  /** Apollo Server plugins. All their hooks run, except `willResolveField`. */
  readonly plugins?: readonly Plugin<User>[];
  /** `false` turns off GraphiQL and the home page. Without `tabs`, an example is made from the model. */
  readonly playground?: boolean | { readonly tabs: readonly PlaygroundTab[] };
  /** By default, warnings and errors go to standard error as JSON lines. */
  readonly logger?: Logger;
  /** Serves Prometheus metrics at `/metrics`, to anyone who can reach it. Off by default. */
  readonly metrics?: boolean;
  /** The origins whose pages may call the API, such as `https://app.example.com`, or `*`. None by default. */
  readonly cors?: readonly string[];
  /** The path to answer under, such as `/api`, where the host does not strip it as Express does. */
  readonly basePath?: string;
  /** Where clients reach the API, such as `https://example.com/api`. Links in responses start with it. */
  readonly publicUrl?: string;
  /** Addresses or ranges, such as `10.0.0.0/8`, whose `X-Forwarded-*` and `X-Request-Id` headers are believed. */
  readonly trustedProxies?: readonly string[];
  /**
   * The host names to answer to besides localhost and the public URL's, or `*`. Without it, a server that
   * listens on loopback answers only to those two, and any other server to all.
   */
  readonly allowedHosts?: readonly string[];
  /** `false` leaves compressing large responses to a proxy. */
  readonly compression?: boolean;
  /** PostgreSQL: URLs of streaming replicas to send reads to. */
  readonly readReplicas?: readonly string[];
  /** PostgreSQL: `false` keeps nothing in a session, as PgBouncer's transaction mode requires. */
  readonly preparedStatements?: boolean;
  /** Connections for reads to each PostgreSQL server, or threads for slow SQLite reads. */
  readonly poolSize?: number;
}

/** The options once the model is made, with what only the command line sets. */
export interface ServerOptions extends Omit<DataApiOptions<unknown>, 'resources' | 'triggerMessages'> {
  /** A built web app to serve at `/app/`. */
  readonly appDirectory?: string;
}
