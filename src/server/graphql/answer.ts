import {
  HeaderMap,
  type ApolloServerPlugin,
  type GraphQLRequestContext,
  type GraphQLRequestContextExecutionDidStart,
  type GraphQLRequestContextResponseForOperation,
  type GraphQLRequestListener,
  type GraphQLResponse,
} from '@apollo/server';
import {
  locatedError,
  type ExecutionResult,
  type FormattedExecutionResult,
  type GraphQLError,
} from 'graphql';
import type { Session } from '../../engine/session';
import { ApiError } from '../../errors';
import { parseResultJson, stringifyExact } from '../../http/exact-json';
import type { CompiledResult } from '../../schema/compiled';
import type { Core } from '../core';
import { maskError } from '../mask';
import type { Documents } from './documents';
import { formatError } from './format-error';
import { settleLongNumbers } from './long-numbers';

/** What the endpoint knows of a request, for the plugin that answers it. */
export interface Call {
  readonly session: Session;
  readonly hasLongNumbers: boolean;
  /** A GET request's variables, where Apollo Server's own reading of them would round a number. */
  readonly urlVariables: Record<string, unknown> | undefined;
  /** The listeners of the app's own plugins, if it has any. */
  readonly listeners: Listener[] | undefined;
}

export interface ApolloContext {
  readonly user: unknown;
  readonly $querylane: Call;
}

type Listener = GraphQLRequestListener<ApolloContext>;
type Operation = GraphQLRequestContextResponseForOperation<ApolloContext>;
type Execution = GraphQLRequestContextExecutionDidStart<ApolloContext>;
type Result = Partial<CompiledResult> & ExecutionResult;

/** The database's JSON, on its way through Apollo Server unparsed. */
class RawData {
  constructor(readonly json: string) {}
}

export function stringifyResult(result: FormattedExecutionResult): string {
  const { errors, data, extensions } = result;
  if (!(data instanceof RawData)) return stringifyExact(result);
  const before = errors ? `"errors":${JSON.stringify(errors)},` : '';
  const after = extensions ? `,"extensions":${JSON.stringify(extensions)}` : '';
  return `{${before}"data":${data.json}${after}}`;
}

/** Never written to: Apollo Server only copies from it. */
const OK: GraphQLResponse['http'] = { headers: new HeaderMap() };

function apiErrorOf({ originalError }: GraphQLError): ApiError | undefined {
  return originalError instanceof ApiError ? originalError : undefined;
}

/** An operation that ran is answered with 200, unless the database was away for all of it. */
function headOf(result: Result, errors: readonly GraphQLError[], session: Session): GraphQLResponse['http'] {
  const [first] = errors.map(apiErrorOf);
  const ran = result.data !== undefined || result.dataJson !== undefined;
  if (ran) {
    if (session.hasWritten || errors.some((error) => apiErrorOf(error)?.code !== 'UNAVAILABLE')) return OK;
    const data = result.dataJson === undefined ? result.data : (JSON.parse(result.dataJson) as object | null);
    if (Object.values(data ?? {}).some((value) => value !== null)) return OK;
  }
  const headers = new HeaderMap();
  if (first?.retryAfter !== undefined) headers.set('retry-after', String(first.retryAfter));
  return { status: first?.status ?? 400, headers };
}

/** What is sent for an operation's result, whether or not it came through Apollo Server. */
export function responseTo(result: Result, session: Session): GraphQLResponse & { body: { kind: 'single' } } {
  const errors = result.errors?.map((error) => maskError(session.engine, error, session.user));
  const { statements } = session;
  const singleResult = {
    errors: errors?.map((error) => formatError(error)),
    data: (result.dataJson === undefined ? result.data : new RawData(result.dataJson)) as Result['data'],
    extensions: statements && { explain: { statements } },
  };
  return { http: errors ? headOf(result, errors, session) : OK, body: { kind: 'single', singleResult } };
}

/** Apollo Server calls the execution and error hooks only where it executes an operation itself. */
async function observed(
  context: Operation,
  listeners: Listener[],
  run: () => Promise<Result>,
): Promise<Result> {
  const executions = await Promise.all(
    listeners.map(async (each) => each.executionDidStart?.(context as Execution)),
  );
  const result = await run();
  const { errors } = result;
  if (errors) {
    const failed = Object.assign(context, { errors });
    await Promise.all(listeners.map(async (each) => each.didEncounterErrors?.(failed)));
  }
  await Promise.all(executions.reverse().map(async (each) => each?.executionDidEnd?.()));
  return result.dataJson === undefined
    ? result
    : { errors, data: parseResultJson(result.dataJson) as Result['data'] };
}

/** Keeps the listeners that one of the app's plugins makes, so that {@link observed} can call them. */
export function watched(plugin: ApolloServerPlugin<ApolloContext>): ApolloServerPlugin<ApolloContext> {
  const requestDidStart: typeof plugin.requestDidStart = async (context) => {
    const listener = await plugin.requestDidStart?.(context);
    if (listener) context.contextValue.$querylane.listeners?.push(listener);
    return listener;
  };
  return new Proxy(plugin, {
    get(target, name) {
      const value: unknown = Reflect.get(target, name);
      if (name === 'requestDidStart') return requestDidStart;
      return typeof value === 'function' ? (value.bind(target) as unknown) : value;
    },
  });
}

/** The plugin that answers every operation through the executor, in place of Apollo Server's execution. */
export function answeringPlugin(
  { schema, executor }: Core,
  documents: Documents,
): ApolloServerPlugin<ApolloContext> {
  function run({ document, operation, request, contextValue }: Operation): Promise<Result> | Result {
    const { session, hasLongNumbers, urlVariables } = contextValue.$querylane;
    let { variables } = request;
    try {
      if (hasLongNumbers)
        variables = settleLongNumbers(schema, document, operation, urlVariables ?? variables);
    } catch (error) {
      return { errors: [locatedError(error, undefined)] };
    }
    return executor.run({ document, operationName: request.operationName, variables }, session);
  }

  async function responseForOperation(context: Operation): Promise<GraphQLResponse> {
    const { session, listeners } = context.contextValue.$querylane;
    const result = await (listeners ? observed(context, listeners, async () => run(context)) : run(context));
    return responseTo(result, session);
  }

  const forKnownDocument = Promise.resolve<Listener>({ responseForOperation });
  const forNewDocument = Promise.resolve<Listener>({
    // A persisted query's text is known only now.
    didResolveSource(context) {
      useKnownDocument(context, context.source);
      return Promise.resolve();
    },
    didResolveOperation({ source, document }) {
      documents.set(source, document);
      return Promise.resolve();
    },
    responseForOperation,
  });

  /** Apollo Server neither parses nor validates a request that has its document. */
  function useKnownDocument(context: GraphQLRequestContext<ApolloContext>, text = ''): boolean {
    return ((context as { document?: unknown }).document = documents.get(text)) !== undefined;
  }

  return {
    requestDidStart: (context) =>
      useKnownDocument(context, context.request.query) ? forKnownDocument : forNewDocument,
  };
}
