import type { Session } from '../engine/session';
import type { Catalog } from './catalog';
import type { ODataResponse } from './http/exchange';
import type { JsonRequest } from './http/json-body';
import type { JsonFormat, Version } from './http/negotiation';
import { NAMESPACE } from './edm';
import type { ODataUrl } from './url/syntax';

/** What the requests of a batch share. A request on its own has one to itself. */
export interface Conversation {
  readonly session: Session;
  readonly catalog: Catalog;
  /** The price of the reads so far. */
  cost: number;
  /** The entity that each earlier request created or read, by the `$id` that refers to it. */
  readonly references: Map<string, { readonly url?: string; readonly etag?: string }>;
}

/** One request, once its URL is parsed. */
export interface Call {
  readonly conversation: Conversation;
  readonly session: Session;
  readonly request: JsonRequest;
  readonly url: ODataUrl;
  readonly version: Version;
  /** How many of the session's statements belong to earlier requests. */
  readonly earlierStatements: number;
}

/** A JSON response. `context` is the context URL's fragment, and `pairs` each start with a comma. */
export function jsonResponse(call: Call, format: JsonFormat, context: string, pairs: string): ODataResponse {
  const statements = call.session.statements?.slice(call.earlierStatements);
  const url = `${call.request.serviceRoot}$metadata${context && '#'}${context}`;
  const all =
    (format.metadata === 'none' ? '' : `,"@odata.context":${JSON.stringify(url)}`) +
    (statements ? `,"@${NAMESPACE}.explain":${JSON.stringify({ statements })}` : '');
  const body = all === '' ? `{${pairs.slice(1)}}` : `{${all.slice(1)}${pairs}}`;
  return { status: 200, headers: { 'content-type': format.contentType }, body };
}
