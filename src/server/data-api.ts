import type { GraphQLSchema } from 'graphql';
import { buildModel } from '../model/build-model';
import type { Caller } from '../model/filter';
import type { Model } from '../model/model';
import { checkOptions } from './check-options';
import { createCore } from './core';
import { createExecute, type Execute } from './graphql/execute';
import type { RequestHandler } from './http/handler';
import { maskResolvers } from './mask';
import type { DataApiOptions, ServerOptions } from './options';

/** A running API. */
export interface DataApi<User = Caller> {
  /** Serves `/graphql`, `/odata/`, the health checks and the routes, below wherever it is mounted. */
  readonly handler: RequestHandler;
  /** For another GraphQL server to run. The caller is its context's `user`. */
  readonly schema: GraphQLSchema;
  readonly execute: Execute<User>;
  /** Closes the connections that the API opened. Stop the HTTP server first, and close the ORM after. */
  readonly close: () => Promise<void>;
}

/** Makes the GraphQL and OData APIs of an app's entities. It listens on no port: mount its `handler`. */
export async function createDataApi<User = Caller>(options: DataApiOptions<User>): Promise<DataApi<User>> {
  const forAnyCaller = options as DataApiOptions<unknown>;
  return serveModel(modelFrom(forAnyCaller), forAnyCaller);
}

/** Checks an app's options, and makes their model. */
export function modelFrom(options: DataApiOptions<unknown>): Model {
  checkOptions(options, ['orm', 'resources']);
  return { ...buildModel(options.orm, options.resources), triggerMessages: options.triggerMessages };
}

/** As {@link createDataApi}, for a model that is made already. */
export async function serveModel(model: Model, options: ServerOptions): Promise<DataApi<unknown>> {
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- entity files import this one, and need no server
  const { createRouter } = require('./router') as typeof import('./router');
  const core = await createCore(model, options);
  const { engine, schema, reporter } = core;
  try {
    maskResolvers(engine, schema);
    const router = await createRouter(core, options);
    let closed: Promise<void> | undefined;
    const close = async (): Promise<void> => {
      await router.close();
      await reporter.settled();
      await engine.database.close();
    };
    return {
      handler: router.handler,
      schema,
      execute: createExecute(core),
      close: () => (closed ??= close()),
    };
  } catch (error) {
    await engine.database.close();
    throw error;
  }
}
