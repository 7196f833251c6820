import type { GraphQLSchema } from 'graphql';
import type { Engine } from '../engine/engine';
import type { Model } from '../model/model';
import type { CustomOperation } from '../operations/operation';
import { buildSchema } from '../schema/build-schema';
import { Executor } from '../schema/executor';
import { openDatabase } from '../sql/connections/open-database';
import { resolveLimits } from './check-options';
import { defaultLogger, ErrorReporter } from './log';
import type { Logger, ServerOptions } from './options';

/** An API without its HTTP. */
export interface Core {
  readonly engine: Engine;
  readonly schema: GraphQLSchema;
  readonly executor: Executor;
  readonly logger: Logger;
  readonly reporter: ErrorReporter;
  /** The resolvers' queries and mutations, for OData to offer too. */
  readonly operations: readonly CustomOperation[];
}

export async function createCore(model: Model, options: ServerOptions): Promise<Core> {
  const { orm, readReplicas, preparedStatements, poolSize, logger = defaultLogger() } = options;
  const limits = resolveLimits(options.limits);
  const { timeoutMs } = limits;
  const database = await openDatabase(orm, { timeoutMs, readReplicas, preparedStatements, poolSize });
  const reporter = new ErrorReporter(logger, options.onError);
  const reportError = (error: unknown, user: unknown): string => reporter.report(engine, error, user);
  const engine: Engine = { model, database, orm, limits, reportError };
  try {
    const { schema, operations } = buildSchema(engine, options);
    return { engine, schema, executor: new Executor(schema, limits), logger, reporter, operations };
  } catch (error) {
    await database.close();
    throw error;
  }
}
