import type { IncomingHttpHeaders } from 'node:http';
import type { Session } from '../../engine/session';
import type { ApiError } from '../../errors';

/** A request, as the parts of the server see it. */
export interface Exchange {
  readonly method: string;
  /** Below the API's own path, still percent-encoded. */
  readonly path: string;
  /** Empty, or from the question mark on. */
  readonly search: string;
  readonly headers: IncomingHttpHeaders;
  /** The API's own path as the client sees it, with no final slash. */
  rootPath(): string;
  /** The same as an absolute URL. */
  rootUrl(): string;
  /** The body, decompressed. One of more than `maxBytes` is refused. */
  readBody(maxBytes: number): Promise<Buffer>;
}

export interface Reply {
  readonly status: number;
  /** By lower-case name. */
  readonly headers: Readonly<Record<string, string>>;
  readonly body: string | Uint8Array;
}

/** A part of the API that answers a known caller. */
export interface Endpoint {
  /** For metrics: the same for all its requests. */
  readonly name: string;
  answer(exchange: Exchange, session: Session): Promise<Reply>;
  /** An error in this endpoint's own format. */
  refuse(error: ApiError, exchange: Exchange): Reply;
}

/** A part that needs no caller and holds none of the data, such as a page or a health check. */
export interface Page {
  readonly name: string;
  /** Whether it answers under any host name, as probes need. */
  readonly anyHost?: boolean;
  show(exchange: Exchange): Promise<Reply> | Reply;
}

export function jsonReply(status: number, value: unknown): Reply {
  return {
    status,
    headers: { 'content-type': 'application/json; charset=utf-8' },
    body: JSON.stringify(value),
  };
}

/** An error outside the two protocols. */
export function plainRefusal({ status, message, extensions }: ApiError): Reply {
  return jsonReply(status, { error: { ...extensions, message } });
}
