import { once } from 'node:events';
import { createServer, request as httpRequest, type RequestListener } from 'node:http';
import type { AddressInfo } from 'node:net';
import { buffer } from 'node:stream/consumers';
import { DEMO_PASSWORD } from '../../seeds';
import { appsOn } from '../../src/cli/apps';
import { serveModel } from '../../src/server/data-api';
import type { ServerOptions } from '../../src/server/options';
import { openDemoDatabase } from './database';

type Headers = Record<string, string>;

export function bearer(token?: string): Headers {
  return token === undefined ? {} : { authorization: `Bearer ${token}` };
}

export function basic(username: string, password = DEMO_PASSWORD): Headers {
  return { authorization: `Basic ${Buffer.from(`${username}:${password}`).toString('base64')}` };
}

/** A client of the API at `url`, which has no final slash. */
export function clientOf(url: string) {
  const root = new URL(url).pathname.replace(/\/$/, '');

  /** Unlike `fetch`, it sends any header as given and decompresses nothing. `json` is set for a JSON answer. */
  async function send(
    path: string,
    init: { method?: string; headers?: Headers; body?: string | Buffer } = {},
  ) {
    const { body, method = body === undefined ? 'GET' : 'POST', headers } = init;
    const [response] = await once(
      httpRequest(url, { path: root + path, method, headers }).end(body),
      'response',
    );
    const bytes = await buffer(response);
    const text = bytes.toString();
    const isJson = /json/.test(response.headers['content-type']) && !response.headers['content-encoding'];
    const json = isJson && text !== '' ? JSON.parse(text) : undefined;
    return { status: response.statusCode, headers: response.headers, bytes, text, json };
  }

  /** The GraphQL response, with its HTTP `status` and `headers`. */
  async function graphql(query: string, variables?: object, headers: Headers = {}) {
    const body = JSON.stringify({ query, variables });
    const response = await send('/graphql', {
      headers: { 'content-type': 'application/json', ...headers },
      body,
    });
    return { ...response.json, status: response.status, headers: response.headers };
  }

  /** The headers of a signed-in user. */
  async function signIn(username: string, password = DEMO_PASSWORD): Promise<Headers> {
    const login = 'mutation ($u: String!, $p: String!) { login(username: $u, password: $p) { token } }';
    const { data, errors } = await graphql(login, { u: username, p: password });
    if (errors) throw new Error(`Cannot sign in as ${username}: ${errors[0].message}`);
    return bearer(data.login.token);
  }

  return { url, send, graphql, signIn };
}

/** Serves a handler on a free port of loopback. */
export async function listen(handler: RequestListener) {
  const server = createServer(handler).listen(0, '127.0.0.1');
  await once(server, 'listening');
  async function close(): Promise<void> {
    const closed = once(server.close(), 'close');
    server.closeAllConnections();
    await closed;
  }
  return { ...clientOf(`http://127.0.0.1:${(server.address() as AddressInfo).port}`), close };
}

/** A logger whose entries end up in `logs`. */
export function keepingLogger() {
  const logs = [];
  const keep = (level: string) => (fields: object, message: string) =>
    logs.push({ level, message, ...fields });
  const logger = { info: keep('info'), warn: keep('warn'), error: keep('error') };
  return { logger, logs };
}

/** The bundled apps over HTTP, on a database that is open already. What they log is kept in `logs`. */
export async function serveApps(orm, options: Partial<ServerOptions> = {}) {
  const { logger, logs } = keepingLogger();
  const apps = appsOn(orm);
  const api = await serveModel(apps.model, { ...apps.options, logger, explain: true, ...options });
  const http = await listen(api.handler);
  return { ...http, api, logs, close: () => http.close().then(api.close) };
}

/** The bundled apps over HTTP, on a fresh database that has the sample data unless `seed` is false. */
export async function startServer({
  seed = true,
  ...options
}: Partial<ServerOptions> & { seed?: boolean } = {}) {
  const database = await openDemoDatabase({ seed });
  try {
    const server = await serveApps(database.orm, options);
    return { ...server, database, close: () => server.close().then(database.drop) };
  } catch (error) {
    await database.drop();
    throw error;
  }
}
