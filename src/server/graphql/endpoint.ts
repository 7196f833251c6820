import type { IncomingHttpHeaders } from 'node:http';
import { HeaderMap } from '@apollo/server';
import { GraphQLError } from 'graphql';
import type { Session } from '../../engine/session';
import { ApiError } from '../../errors';
import { decodeText, parseExactJson } from '../../http/exact-json';
import { isJsonInUtf8 } from '../../http/header-list';
import { unsupportedMediaType } from '../../http/refusals';
import { limitExceeded, type Limits } from '../../limits';
import { isPlainObject } from '../../query/input';
import { parseWithinLimits } from '../../schema/document-limits';
import type { Core } from '../core';
import type { Endpoint, Exchange, Reply } from '../http/exchange';
import type { ServerOptions } from '../options';
import { startApollo } from './apollo';
import { documentCache } from './documents';
import { mayHoldLongNumber } from './long-numbers';
import { JSON_RESPONSE, responseTypeFor } from './media-types';

/** The parameters of a request, as Apollo Server takes them. */
interface Parameters {
  readonly body?: unknown;
  readonly search: string;
  readonly query: unknown;
  readonly hasLongNumbers: boolean;
}

/**
 * A JSON body is proof of a preflight. Saying so with this header saves Apollo Server from parsing the
 * content type and the accepted types again, where no plugin wants the real headers.
 */
const PREFLIGHTED = new HeaderMap([['apollo-require-preflight', 'true']]);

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
    const { body, search, query, hasLongNumbers } = isPost
      ? fromBody(await exchange.readBody(limits.bodyBytes), limits)
      : fromUrl(exchange.search, limits);
    checkDocument(query);
    const call = {
      session,
      hasLongNumbers,
      urlVariables: isPost ? undefined : (body as Record<string, unknown> | undefined),
      listeners: hasPlugins ? [] : undefined,
    };
    const response = await apollo.executeHTTPGraphQLRequest({
      httpGraphQLRequest: {
        method,
        search,
        body,
        headers: isPost && !hasPlugins ? PREFLIGHTED : headerMapOf(headers),
      },
      context: () => Promise.resolve({ user: session.user, $querylane: call }),
    });
    const text = response.body.kind === 'complete' ? response.body.string : '';
    // What is committed must be reported, whatever its size.
    if (text.length > limits.responseBytes && !session.hasWritten) {
      throw limitExceeded(
        limits,
        'responseBytes',
        'The response is too large',
        'Ask for fewer rows or fields.',
      );
    }
    const replyHeaders: Record<string, string> = {};
    for (const [name, value] of response.headers) replyHeaders[name] = value;
    if (!hasPlugins) replyHeaders['content-type'] = contentType;
    return { status: response.status ?? 200, headers: replyHeaders, body: text };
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
