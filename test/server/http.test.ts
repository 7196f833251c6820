import { EventEmitter, once } from 'node:events';
import { mkdtemp, mkdir, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { ApiError } from '../../src';
import { DEFAULT_LIMITS } from '../../src/limits';
import { RateLimiter } from '../../src/server/http/rate-limit';
import { bearer, startServer } from '../support/server';
import { useNotes } from './fixture';

const notes = useNotes();
const QUERY = '{ __typename }';
const PAGE = { accept: 'text/html,*/*;q=0.8' };

describe('the rate limit', () => {
  test('counts each user and each address apart, and says when to come back', async () => {
    const { graphql, send } = await notes.start({ limits: { requestsPerMinute: 2 } });
    const statuses = [];
    for (const token of ['ann', 'ann', 'ann', 'bob', 'wrong', undefined, 'wrong']) {
      statuses.push((await graphql(QUERY, {}, bearer(token))).status);
    }
    expect(statuses).toEqual([200, 200, 429, 200, 401, 200, 429]);
    const { status, headers, json } = await send('/odata/Notes');
    expect([status, json.error.message]).toEqual([429, expect.stringContaining("'requestsPerMinute' is 2")]);
    expect(Number(headers['retry-after'])).toBeGreaterThan(0);
    expect((await send('/healthz')).status).toBe(200);
  });

  test('refills evenly, and takes an IPv6 network for one caller', () => {
    const limiter = new RateLimiter({ ...DEFAULT_LIMITS, requestsPerMinute: 1 });
    limiter.take(null, '2001:db8::1', 0);
    limiter.take(null, '2001:db8:0:1::1', 0);
    expect(() => limiter.take(null, '2001:db8:0:0:ffff::2', 45_000)).toThrow('Try again in 15 s.');
    limiter.take(null, '2001:db8::1', 60_000);
  });
});

describe('behind a proxy', () => {
  const headers = {
    'x-forwarded-for': '198.51.100.1, 203.0.113.9, 10.1.1.1',
    'x-forwarded-proto': 'https',
    'x-forwarded-host': 'api.example.com',
    'x-request-id': 'from-proxy',
  };

  test('forwarded headers are believed from a trusted one only', async () => {
    const trusting = await notes.start({ trustedProxies: ['127.0.0.1', '10.0.0.0/8'] });
    expect((await trusting.send('/odata/', { headers })).json['@odata.context']).toBe(
      'https://api.example.com/odata/$metadata',
    );
    expect(trusting.logs).toMatchObject([{ address: '203.0.113.9', requestId: 'from-proxy' }]);
    const wary = await notes.start({ trustedProxies: ['10.0.0.0/8'] });
    expect((await wary.send('/odata/', { headers })).json['@odata.context']).toBe(
      `${wary.url}/odata/$metadata`,
    );
    expect(wary.logs).toMatchObject([
      { address: '127.0.0.1', requestId: expect.not.stringContaining('proxy') },
    ]);
  });

  test('links start with the public URL', async () => {
    const { send } = await notes.start({ publicUrl: 'https://example.com/data/' });
    const { json } = await send('/odata/', { headers: { host: 'example.com' } });
    expect(json['@odata.context']).toBe('https://example.com/data/odata/$metadata');
  });
});

test('on loopback, only local and allowed host names are answered, except by the probes', async () => {
  const statuses = async ({ send }, path, hosts) => {
    const all = [];
    for (const host of hosts) all.push((await send(path, { headers: { host } })).status);
    return all;
  };
  const hosts = ['localhost:1', '[::1]', 'rebound.example', '127.0.0.1.example', 'Intranet:80'];
  const plain = await notes.start();
  expect(await statuses(plain, '/odata/', hosts)).toEqual([200, 200, 403, 403, 403]);
  expect(await statuses(plain, '/readyz', ['rebound.example'])).toEqual([200]);
  expect(await statuses(await notes.start({ allowedHosts: ['intranet'] }), '/', hosts)).toEqual([
    200, 200, 403, 403, 200,
  ]);
  expect(await statuses(await notes.start({ allowedHosts: ['*'] }), '/', ['rebound.example'])).toEqual([200]);
});

describe('other origins', () => {
  const origin = 'https://app.example.com';
  const preflight = (from) => ({
    method: 'OPTIONS',
    headers: {
      origin: from,
      'access-control-request-method': 'POST',
      'access-control-request-headers': 'authorization',
    },
  });

  test('get nothing by default', async () => {
    const { send, graphql } = await notes.start();
    expect((await send('/graphql', preflight(origin))).status).toBe(403);
    expect((await graphql(QUERY, {}, { origin })).headers['access-control-allow-origin']).toBeUndefined();
  });

  test('are let in by name, also to read a refusal', async () => {
    const { send, graphql } = await notes.start({ cors: [origin] });
    expect(await send('/odata/Notes', preflight(origin))).toMatchObject({
      status: 204,
      headers: { 'access-control-allow-origin': origin, 'access-control-allow-headers': 'authorization' },
    });
    expect((await graphql(QUERY, {}, { origin, ...bearer('wrong') })).headers).toMatchObject({
      'access-control-allow-origin': origin,
      vary: 'origin',
    });
    expect((await send('/graphql', preflight(`${origin}.evil.example`))).status).toBe(403);
  });

  test('never send cookies under a wildcard', async () => {
    const { headers } = await (await notes.start({ cors: ['*'] })).graphql(QUERY, {}, { origin });
    expect([headers['access-control-allow-origin'], headers['access-control-allow-credentials']]).toEqual([
      '*',
      undefined,
    ]);
  });

  test('cannot post a form to a route', async () => {
    const { send, url } = await notes.start({
      routes: [{ method: 'POST', path: '/act', access: true, handle: () => ({}) }],
    });
    const post = async (headers) => (await send('/act', { body: 'a=1', headers })).status;
    expect(await post({ origin })).toBe(403);
    expect(await post({ origin, 'sec-fetch-site': 'cross-site' })).toBe(403);
    expect([await post({ origin: url }), await post({})]).toEqual([204, 204]);
  });
});

test('routes get their parameters, access rule, body limit and errors', async () => {
  const routes = [
    {
      method: 'GET',
      path: '/files/:name',
      access: true,
      handle: ({ params, query }) => ({ body: { ...params, v: query.get('v') } }),
    },
    {
      method: 'PUT',
      path: '/files/:name',
      access: (user) => user?.id === 'ann',
      bodyBytes: 3,
      handle: ({ body }) => ({ body }),
    },
    {
      method: 'GET',
      path: '/refused',
      access: true,
      handle: () => Promise.reject(new ApiError('CONFLICT', 'No.')),
    },
    {
      method: 'GET',
      path: '/split',
      access: true,
      handle: () => ({ headers: { 'x-name': 'a\r\nx-injected: 1' } }),
    },
  ];
  const { send } = await notes.start({ routes });
  const put = async (body, token?) =>
    (await send('/files/a', { method: 'PUT', body, headers: bearer(token) })).status;
  expect((await send('/files/a%2F%C3%A9?v=2')).json).toEqual({ name: 'a/é', v: '2' });
  expect(await send('/files/a', { method: 'HEAD' })).toMatchObject({ status: 200, text: '' });
  expect((await send('/files/%E0')).status).toBe(400);
  expect([
    await put('abc'),
    await put('abc', 'bob'),
    await put('abcd', 'ann'),
    await put('abc', 'ann'),
  ]).toEqual([401, 403, 413, 200]);
  expect(await send('/files/a', { method: 'DELETE' })).toMatchObject({
    status: 405,
    headers: { allow: 'GET, PUT' },
  });
  expect(await send('/refused')).toMatchObject({
    status: 409,
    json: { error: { code: 'CONFLICT', message: 'No.' } },
  });
  const split = await send('/split');
  expect([split.status, split.headers['x-injected']]).toEqual([500, undefined]);
});

test('a request is logged under the id in its response, without its secrets', async () => {
  const { graphql, send, logs } = await notes.start();
  const { headers } = await graphql(
    '{ notes(search: "hunter2") { totalCount } }',
    { p: 'hunter2' },
    { cookie: 'hunter2', ...bearer('ann') },
  );
  await send("/odata/login(password='hunter2')");
  await send('/odata/Notes?$search=hunter2');
  await send('/hunter2');
  expect(headers).toMatchObject({ 'x-content-type-options': 'nosniff', 'cache-control': 'no-store' });
  expect(logs[0]).toMatchObject({
    requestId: headers['x-request-id'],
    method: 'POST',
    path: '/graphql',
    status: 200,
    userId: 'ann',
  });
  expect(new Set(logs.map(({ requestId }) => requestId)).size).toBe(4);
  expect(JSON.stringify(logs)).not.toContain('hunter2');
});

test('metrics are served only on request, and count one API only', async () => {
  expect((await (await notes.start()).send('/metrics')).status).toBe(404);
  const [one, other] = [await notes.start({ metrics: true }), await notes.start({ metrics: true })];
  await one.graphql(QUERY);
  await one.graphql('{ notes { totalCount } }', {}, bearer('broken'));
  const { text } = await one.send('/metrics');
  expect(text).toContain('querylane_requests_total{route="/graphql",method="POST",status="200"}');
  expect(text).toContain('querylane_request_duration_seconds_count{route="/graphql"} 2');
  expect(text).toContain('querylane_unexpected_errors_total 1');
  expect((await other.send('/metrics')).text).not.toContain('/graphql');
});

test('a closed API is alive but not ready', async () => {
  const { send, api } = await notes.start();
  expect((await send('/readyz')).status).toBe(200);
  await api.close();
  expect([(await send('/healthz')).status, (await send('/readyz')).status]).toEqual([200, 503]);
});

test('closing waits for a request that is under way, even if its client has left', async () => {
  const events = new EventEmitter();
  const order = [];
  async function handle() {
    events.emit('begun');
    await once(events, 'go on');
    order.push('handled');
    return {};
  }
  const routes = [{ method: 'GET', path: '/slow', access: true, handle }];
  const { send, api, close } = await notes.start({ routes });
  const sent = send('/slow').catch(() => 'left');
  await once(events, 'begun');
  await close();
  expect(await sent).toBe('left');
  const closed = api.close().then(() => order.push('closed'));
  await sleep(200);
  events.emit('go on');
  await closed;
  expect(order).toEqual(['handled', 'closed']);
});

describe('pages', () => {
  test('a browser gets the playground, whose generated example runs', async () => {
    const { send, graphql } = await notes.start();
    expect((await send('/graphql', { headers: PAGE })).headers['content-security-policy']).toContain(
      "default-src 'self'",
    );
    expect((await send('/', { headers: PAGE })).text).toContain('href="/odata/$metadata"');
    const [{ query }] = (await send('/graphql/tabs')).json;
    expect((await graphql(query)).data.notes.totalCount).toBe(2);
  });

  test('can be turned off', async () => {
    const { send } = await notes.start({ playground: false });
    for (const path of ['/', '/graphql/tabs', '/graphql/assets/main.js'])
      expect((await send(path)).status).toBe(404);
    expect((await send('/graphql', { headers: PAGE })).json.errors).toHaveLength(1);
  });

  test("the web app's files are served, and nothing beside them", async () => {
    const parent = await mkdtemp(join(tmpdir(), 'querylane-web-'));
    const appDirectory = join(parent, 'web');
    await mkdir(appDirectory);
    await writeFile(join(parent, 'secret.js'), 'secret');
    await writeFile(join(appDirectory, 'index.html'), 'page');
    const { send, close } = await startServer({ seed: false, appDirectory });
    try {
      const { text, headers } = await send('/app/movies/7');
      expect([text, headers['content-type']]).toEqual(['page', 'text/html; charset=utf-8']);
      expect((await send('/app/', { headers: { 'if-none-match': headers.etag } })).status).toBe(304);
      expect((await send('/app')).headers.location).toBe('./app/');
      for (const path of ['/app/../secret.js', '/app/..%2Fsecret.js', '/app/missing.js'])
        expect((await send(path)).status).toBe(404);
    } finally {
      await close();
      await rm(parent, { recursive: true });
    }
  });
});

test.each([
  [{ authenticat: () => null }, "Unknown option 'authenticat'. Did you mean 'authenticate'?"],
  [{ orm: Promise.resolve() }, "'orm' must be a MikroORM instance"],
  [{ resources: [] }, "'resources' must be"],
  [{ explain: 'false' }, "'explain' must be true or false"],
  [{ limits: { maxtop: 5 } }, "Unknown limit 'maxtop'. Did you mean 'maxTop'?"],
  [{ limits: { cost: NaN } }, "'cost' must be a whole number"],
  [{ limits: { defaultTop: 2000 } }, "'defaultTop' cannot be above 'maxTop'"],
  [{ cors: ['https://example.com/'] }, "'cors' must be a list of origins"],
  [{ publicUrl: 'https://user:pass@example.com' }, "'publicUrl' must be"],
  [{ trustedProxies: ['10.0.0.0/33'] }, "'10.0.0.0/33' is not an IP address"],
  [{ routes: [{ method: 'GET', path: '/open', handle: () => ({}) }] }, "'routes' must be"],
  [
    { routes: [{ method: 'GET', path: '/odata/x', access: true, handle: () => ({}) }] },
    'the API itself uses',
  ],
])('the options %j fail at start', async (options, message) => {
  await expect(notes.create(options)).rejects.toMatchObject({
    name: 'ConfigurationError',
    message: expect.stringContaining(message),
  });
});
