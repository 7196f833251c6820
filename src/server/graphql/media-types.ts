import { LRUCache } from 'lru-cache';
import Negotiator from 'negotiator';

export const JSON_RESPONSE = 'application/json; charset=utf-8';
const GRAPHQL_RESPONSE = 'application/graphql-response+json; charset=utf-8';
const PAGE = 'text/html';

function best(accept: string | undefined, offered: string[]): string | undefined {
  return new Negotiator({ headers: { accept } }).mediaType(offered);
}

/** Clients send the same few headers again and again. */
const chosen = new LRUCache<string, { readonly type: string | undefined }>({ max: 100 });

/** Undefined if the client accepts neither of GraphQL's media types. */
export function responseTypeFor(accept: string | undefined): string | undefined {
  if (!accept) return JSON_RESPONSE;
  let choice = chosen.get(accept);
  if (!choice) chosen.set(accept, (choice = { type: best(accept, [JSON_RESPONSE, GRAPHQL_RESPONSE]) }));
  return choice.type;
}

/** Whether the request is a browser's navigation. */
export function prefersPage(accept: string | undefined): boolean {
  return best(accept, [JSON_RESPONSE, GRAPHQL_RESPONSE, PAGE]) === PAGE;
}
