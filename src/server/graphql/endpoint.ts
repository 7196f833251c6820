import type { IncomingHttpHeaders } from 'node:http';
import { HeaderMap, type HTTPGraphQLHead } from '@apollo/server';
import { getOperationAST, GraphQLError } from 'graphql';
import type { Session } from '../../engine/session';
import { ApiError } from '../../errors';
import { decodeText, mayHoldLongNumber, parseExactJson } from '../../http/exact-json';
import { isJsonInUtf8 } from '../../http/header-list';
import { unsupportedMediaType } from '../../http/refusals';
import { limitExceeded, type Limits } from '../../limits';
import { isPlainObject } from '../../query/input';
import { parseWithinLimits } from '../../schema/document-limits';
import type { OperationRequest } from '../../schema/executor';
import type { Core } from '../core';
import type { Endpoint, Exchange, Reply } from '../http/exchange';
import type { ServerOptions } from '../options';
import { responseTo, stringifyResult } from './answer';
import { startApollo } from './apollo';
import { documentCache, type Documents } from './documents';
import { JSON_RESPONSE, responseTypeFor } from './media-types';

/** The parameters of a request, as Apollo Server takes them. */
interface Parameters {
  readonly body?: unknown;
  readonly search: string;
  readonly query: unknown;
  readonly hasLongNumbers: boolean;
}

function headerMapOf(headers: IncomingHttpHeaders): HeaderMap {
  const map = new HeaderMap();
  for (const [name, value] of Object.entries(headers)) {
    if (value !== undefined) map.set(name, Array.isArray(value) ? value.join(', ') : value);
  }
  return map;
}

function fromBody(bytes: Buffer, limits: Limits): Parameters {
  const text = decodeText(bytes);
  const hasLongNumbers = mayHoldLongNumber(text);
  let body: unknown;
  try {
    body = hasLongNumbers ? undefined : JSON.parse(text);
  } catch {
    // The exact parser words the refusal.
  }
  body ??= parseExactJson(text, limits);
  return { body, search: '', query: isPlainObject(body) ? body.query : undefined, hasLongNumbers };
}

function fromUrl(search: string, limits: Limits): Parameters {
  const parameters = new URLSearchParams(search);
  const variables = parameters.get('variables') ?? '';
  const exact = mayHoldLongNumber(variables) ? parseExactJson(variables, limits) : undefined;
  return { search, query: parameters.get('query'), hasLongNumbers: exact !== undefined, body: exact };
}

/**
 * A plain request for an operation that Apollo Server has validated before. Unless the app has plugins, all
 * that it would do now is hash the text and call the executor, at a third of a small read's time.
 */
function knownOperation(
  { body, query, hasLongNumbers }: Parameters,
  documents: Documents,
): OperationRequest | undefined {
  if (typeof query !== 'string' || hasLongNumbers) return undefined;
  const { variables = null, operationName = null, extensions = null } = body as Record<string, unknown>;
  if (extensions !== null || (variables !== null && !isPlainObject(variables))) return undefined;
  if (operationName !== null && typeof operationName !== 'string') return undefined;
  const document = documents.get(query);
  return document && getOperationAST(document, operationName)
    ? { document, operationName, variables }
    : undefined;
}

function replyOf(head: HTTPGraphQLHead, body: string, contentType: string | undefined): Reply {
  const headers: Record<string, string> = {};
  for (const [name, value] of head.headers) headers[name] = value;
  if (contentType !== undefined) headers['content-type'] = contentType;
  return { status: head.status ?? 200, headers, body };
}

/** /graphql, on Apollo Server. */
export async function createGraphqlEndpoint(
  core: Core,
  options: ServerOptions,
): Promise<Endpoint & { close(): Promise<void> }> {
  const { limits } = core.engine;
  const documents = documentCache();
  const apollo = await startApollo(core, documents, options);
  const hasPlugins = (options.plugins?.length ?? 0) > 0;

  /** Apollo Server's parser and validation have no limits of their own. A syntax error is left for it to report. */
  function checkDocument(query: unknown): void {
    if (typeof query !== 'string' || documents.has(query)) return;
    try {
      parseWithinLimits(query, limits);
    } catch (error) {
      if (!(error instanceof GraphQLError)) throw error;
    }
  }

  async function askApollo(
    { method, headers }: Exchange,
    { body, search, query, hasLongNumbers }: Parameters,
    session: Session,
    contentType: string,
  ): Promise<Reply> {
    checkDocument(query);
    const isPost = method === 'POST';
    const call = {
      session,
      hasLongNumbers,
      urlVariables: isPost ? undefined : (body as Record<string, unknown> | undefined),
      listeners: hasPlugins ? [] : undefined,
    };
    const response = await apollo.executeHTTPGraphQLRequest({
      httpGraphQLRequest: { method, search, body, headers: headerMapOf(headers) },
      context: () => Promise.resolve({ user: session.user, $querylane: call }),
    });
    const text = response.body.kind === 'complete' ? response.body.string : '';
    return replyOf(response, text, hasPlugins ? undefined : contentType);
  }

  async function answer(exchange: Exchange, session: Session): Promise<Reply> {
    const { method, headers } = exchange;
    const contentType = responseTypeFor(headers.accept);
    if (!contentType) {
      throw new ApiError('BAD_USER_INPUT', 'Accept application/json or application/graphql-response+json.', {
        status: 406,
      });
    }
    const isPost = method === 'POST';
    if (isPost && !isJsonInUtf8(headers['content-type']))
      throw unsupportedMediaType('application/json, in UTF-8');
    const parameters = isPost
      ? fromBody(await exchange.readBody(limits.bodyBytes), limits)
      : fromUrl(exchange.search, limits);
    const known = isPost && !hasPlugins ? knownOperation(parameters, documents) : undefined;
    let reply: Reply;
    if (known) {
      const { http, body } = responseTo(await core.executor.run(known, session), session);
      reply = replyOf(http, stringifyResult(body.singleResult), contentType);
    } else {
      reply = await askApollo(exchange, parameters, session, contentType);
    }
    // What is committed must be reported, whatever its size.
    if (reply.body.length <= limits.responseBytes || session.hasWritten) return reply;
    throw limitExceeded(
      limits,
      'responseBytes',
      'The response is too large',
      'Ask for fewer rows or fields.',
    );
  }

  return {
    name: '/graphql',
    answer,
    refuse: ({ status, message, extensions }, { headers }) => ({
      status,
      headers: { 'content-type': responseTypeFor(headers.accept) ?? JSON_RESPONSE },
      body: JSON.stringify({ errors: [{ message, extensions }] }),
    }),
    close: () => apollo.stop(),
  };
}
