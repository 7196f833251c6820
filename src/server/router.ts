import type { Core } from './core';
import { createGraphqlEndpoint } from './graphql/endpoint';
import type { Page } from './http/exchange';
import { Pipeline, type RequestHandler } from './http/handler';
import { liveness, readiness } from './http/health';
import type { Metrics } from './http/metrics';
import { routeFinder } from './http/routes';
import { odataEndpoint } from './odata';
import type { ServerOptions } from './options';
import { pageFinder } from './pages/pages';

function loadMetrics({ reporter }: Core): Metrics {
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- prom-client is slow to load, and seldom wanted
  const loaded = require('./http/metrics') as typeof import('./http/metrics');
  return new loaded.Metrics(() => reporter.count);
}

/** Everything that an API serves over HTTP, by path. */
export async function createRouter(
  core: Core,
  options: ServerOptions,
): Promise<{ readonly handler: RequestHandler; close(): Promise<void> }> {
  const metrics = options.metrics ? loadMetrics(core) : undefined;
  const pipeline = new Pipeline(core, options, metrics);
  const probes: Page[] = [liveness, readiness(core.engine.database), ...(metrics ? [metrics] : [])];
  const findRoute = routeFinder(options.routes ?? []);
  const findPage = pageFinder(core, options);
  const odata = odataEndpoint(core);
  const graphql = await createGraphqlEndpoint(core, options);

  const handler = pipeline.handler((exchange) => {
    const { method, path } = exchange;
    if (path === '/graphql' || path === '/graphql/')
      return method === 'POST' ? graphql : (findPage(exchange) ?? graphql);
    if (path === '/odata' || path.startsWith('/odata/')) return odata;
    return probes.find(({ name }) => name === path) ?? findRoute(method, path) ?? findPage(exchange);
  });
  return { handler, close: () => pipeline.finish().then(() => graphql.close()) };
}
