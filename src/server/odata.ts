import { createODataService, odataErrorResponse } from '../odata/service';
import type { Core } from './core';
import type { Endpoint } from './http/exchange';

const ROOT = '/odata/';
const NO_BODY = Buffer.alloc(0);

/** The OData service, below /odata/. */
export function odataEndpoint({ engine, operations }: Core): Endpoint {
  const service = createODataService(engine, operations);
  return {
    name: '/odata',
    refuse: odataErrorResponse,
    async answer(exchange, session) {
      const { method, path, search, headers } = exchange;
      const body = method === 'GET' ? NO_BODY : await exchange.readBody(engine.limits.bodyBytes);
      const url = path.slice(ROOT.length) + search;
      return service.handle({ method, url, headers, body, serviceRoot: exchange.rootUrl() + ROOT }, session);
    },
  };
}
