import type { IncomingHttpHeaders } from 'node:http';
import type { Session } from '../engine/session';
import { denied } from '../errors';
import type { Caller } from '../model/filter';
import { allows } from '../model/model';
import { contextOf, type Context } from './context';

/** What a {@link Route} is asked. */
export interface RouteRequest {
  /** The decoded values of the path's `:name` segments. */
  readonly params: Readonly<Record<string, string>>;
  readonly query: URLSearchParams;
  readonly headers: IncomingHttpHeaders;
  /** Empty if the request has none. */
  readonly body: Buffer;
}

/** What a {@link Route} answers. To refuse a request, throw an `ApiError`. */
export interface RouteResponse {
  /** Defaults to 200, or to 204 without a body. */
  readonly status?: number;
  /** By lower-case name. */
  readonly headers?: Readonly<Record<string, string>>;
  /** Text and bytes are sent as they are, and any other object as JSON. */
  readonly body?: string | Uint8Array | object;
}

/** A plain HTTP route, for what suits neither protocol, such as a file. */
export interface Route<User = Caller> {
  /** A `GET` route answers `HEAD` too. */
  readonly method: 'GET' | 'POST' | 'PUT' | 'PATCH' | 'DELETE';
  /** Below the API's own path, such as `/movies/:id/image`. */
  readonly path: string;
  /** Who may call it. This is checked before the body is read. */
  readonly access: boolean | ((user: User | null) => boolean);
  /** The largest body. Defaults to the limit `bodyBytes`. */
  readonly bodyBytes?: number;
  /** To write, use `context.transaction`, once slow work such as parsing the body is done. */
  handle(request: RouteRequest, context: Context<User>): Promise<RouteResponse> | RouteResponse;
}

/** Refuses a caller who may not use the route. */
export function checkRouteAccess(route: Route<unknown>, user: unknown): void {
  if (!allows(route.access, user)) throw denied(user, `use ${route.method} ${route.path}`);
}

/** Answers a request that has passed {@link checkRouteAccess}. */
export async function runRoute(
  route: Route<unknown>,
  request: RouteRequest,
  session: Session,
): Promise<RouteResponse> {
  return route.handle(request, contextOf(session));
}
