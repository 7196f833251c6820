import { extname } from 'node:path';
import type { Core } from '../core';
import { prefersPage } from '../graphql/media-types';
import { jsonReply, plainRefusal, type Endpoint, type Page } from '../http/exchange';
import type { Router } from '../http/handler';
import type { ServerOptions } from '../options';
import { exampleTabs } from './example-tabs';
import { builtDirectory, PAGE_HEADERS, StaticFiles } from './static-files';

const ASSETS = '/graphql/assets';
const APP = '/app';

function escapeHtml(text: string): string {
  return text.replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

function htmlPage(root: string, title: string, stylesheet: string, body: string): string {
  return `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${title}</title>
<link rel="icon" href="data:,">
<link rel="stylesheet" href="${escapeHtml(root + ASSETS)}/${stylesheet}">
${body}
</html>
`;
}

function playgroundPage({ explain = false, authenticate }: ServerOptions): Page {
  return {
    name: '/graphql',
    show(exchange) {
      const root = exchange.rootPath();
      const settings = { endpoint: `${root}/graphql`, explain, hasAccounts: authenticate !== undefined };
      const body = `<div id="playground" data-settings="${escapeHtml(JSON.stringify(settings))}"></div>
<noscript>The playground needs JavaScript.</noscript>
<script src="${escapeHtml(root + ASSETS)}/main.js"></script>`;
      return {
        status: 200,
        headers: PAGE_HEADERS,
        body: htmlPage(root, 'Querylane playground', 'main.css', body),
      };
    },
  };
}

function homePage({ appDirectory, metrics }: ServerOptions): Page {
  const links: (readonly [name: string, path: string | false | undefined, what: string])[] = [
    ['app', appDirectory && `${APP}/`, 'The web app'],
    ['graphql', '/graphql', 'The GraphQL API, with a playground and examples'],
    ['odata', '/odata/', 'The OData v4 service, for Excel, Power BI and other clients'],
    ['metadata', '/odata/$metadata', 'Its types and relations'],
    ['health', '/healthz', 'Whether the server is alive'],
    ['ready', '/readyz', 'Whether the database answers'],
    ['metrics', metrics && '/metrics', 'Prometheus metrics'],
  ];
  const offered = links.flatMap(([name, path, what]) => (path ? [{ name, path, what }] : []));
  return {
    name: '/',
    show(exchange) {
      if (!prefersPage(exchange.headers.accept)) {
        return jsonReply(
          200,
          Object.fromEntries(offered.map(({ name, path }) => [name, exchange.rootUrl() + path])),
        );
      }
      const root = exchange.rootPath();
      const items = offered.map(
        ({ path, what }) =>
          `<li><a href="${escapeHtml(root + path)}">${escapeHtml(path)}</a><span>${what}</span></li>`,
      );
      const body = `<main>\n<h1>Querylane</h1>\n<ul>\n${items.join('\n')}\n</ul>\n</main>`;
      return { status: 200, headers: PAGE_HEADERS, body: htmlPage(root, 'Querylane', 'home.css', body) };
    },
  };
}

/** The tabs name the model's types, so only a caller who could ask for the schema gets them. */
function tabsEndpoint({ engine, schema }: Core, { playground }: ServerOptions): Endpoint {
  let tabs = typeof playground === 'object' ? playground.tabs : undefined;
  return {
    name: '/graphql/tabs',
    answer: () => Promise.resolve(jsonReply(200, (tabs ??= exampleTabs(engine.model, schema)))),
    refuse: plainRefusal,
  };
}

function appPage(directory: string): Page {
  const files = new StaticFiles(directory);
  return {
    name: APP,
    async show(exchange) {
      const name = exchange.path.slice(APP.length);
      // Relative, so that it holds under any mount path.
      if (name === '') return { status: 308, headers: { location: `.${APP}/${exchange.search}` }, body: '' };
      if (extname(name) !== '') return files.reply(name, exchange);
      const root = exchange.rootPath();
      if (root === '') return files.reply('/index.html', exchange);
      // One page answers deep links of any depth, so it names its files from the top.
      const page = await files.reply('/index.html', { headers: {} });
      return { ...page, body: String(page.body).replaceAll(`"${APP}/`, () => `"${escapeHtml(root + APP)}/`) };
    },
  };
}

/** Finds what a browser is shown: the home page, the playground and the web app. */
export function pageFinder(core: Core, options: ServerOptions): Router {
  const files = new StaticFiles(builtDirectory('playground'));
  const assets: Page = {
    name: ASSETS,
    show: (exchange) => files.reply(exchange.path.slice(ASSETS.length), exchange),
  };
  const playground = playgroundPage(options);
  const tabs = tabsEndpoint(core, options);
  const home = homePage(options);
  const app = options.appDirectory === undefined ? undefined : appPage(options.appDirectory);
  return ({ method, path, headers }) => {
    if (path === APP || path.startsWith(`${APP}/`)) return app;
    if (options.playground === false || (method !== 'GET' && method !== 'HEAD')) return undefined;
    if (path === '/') return home;
    if (path === tabs.name) return tabs;
    if (path.startsWith(`${ASSETS}/`)) return assets;
    return /^\/graphql\/?$/.test(path) && prefersPage(headers.accept) ? playground : undefined;
  };
}
