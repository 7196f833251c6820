import { validateHeaderName, validateHeaderValue } from 'node:http';
import { badInput, ConfigurationError } from '../../errors';
import { MethodNotAllowed } from '../../http/refusals';
import { checkRouteAccess, runRoute, type Route, type RouteResponse } from '../../operations/route';
import { jsonReply, plainRefusal, type Endpoint, type Reply } from './exchange';

const RESERVED = /^\/(graphql|odata|healthz|readyz)(\/|$)/;

function decode(segment: string): string {
  try {
    return decodeURIComponent(segment);
  } catch {
    throw badInput('The path has a broken percent-encoding.');
  }
}

function matches(pattern: readonly string[], segments: readonly string[]): boolean {
  return (
    pattern.length === segments.length &&
    pattern.every((part, index) => (part.startsWith(':') ? segments[index] !== '' : part === segments[index]))
  );
}

function replyOf({ status, headers = {}, body }: RouteResponse): Reply {
  // Found only when they are written, a bad one would leave the response unfit to carry the error.
  for (const [name, value] of Object.entries(headers)) {
    validateHeaderName(name);
    validateHeaderValue(name, value);
  }
  if (body === undefined) return { status: status ?? 204, headers, body: '' };
  const type = typeof body === 'string' ? 'text/plain; charset=utf-8' : 'application/octet-stream';
  const reply =
    typeof body === 'string' || body instanceof Uint8Array
      ? { status: status ?? 200, headers: { 'content-type': type }, body }
      : jsonReply(status ?? 200, body);
  return { ...reply, headers: { ...reply.headers, ...headers } };
}

function endpointOf(route: Route<unknown>, pattern: readonly string[]): Endpoint {
  return {
    name: route.path,
    refuse: plainRefusal,
    async answer(exchange, session) {
      checkRouteAccess(route, session.user);
      const segments = exchange.path.split('/');
      const named = pattern.flatMap((part, index) =>
        part.startsWith(':') ? [[part.slice(1), decode(segments[index] ?? '')] as const] : [],
      );
      const request = {
        params: Object.fromEntries(named),
        query: new URLSearchParams(exchange.search),
        headers: exchange.headers,
        body: await exchange.readBody(route.bodyBytes ?? session.engine.limits.bodyBytes),
      };
      return replyOf(await runRoute(route, request, session));
    },
  };
}

/** Finds the app's own route for a request. The first that matches wins. */
export function routeFinder(
  routes: readonly Route<unknown>[],
): (method: string, path: string) => Endpoint | undefined {
  const table = routes.map((route) => {
    if (RESERVED.test(route.path))
      throw new ConfigurationError(`The route ${route.path} has a path that the API itself uses.`);
    const pattern = route.path.split('/');
    return { method: route.method, pattern, endpoint: endpointOf(route, pattern) };
  });
  return (method, path) => {
    const segments = path.split('/');
    const found = table.filter(({ pattern }) => matches(pattern, segments));
    const exact = found.find((route) => route.method === (method === 'HEAD' ? 'GET' : method));
    if (exact || !found[0]) return exact?.endpoint;
    const allowed = found.map((route) => route.method);
    return { ...found[0].endpoint, answer: () => Promise.reject(new MethodNotAllowed(method, allowed)) };
  };
}
