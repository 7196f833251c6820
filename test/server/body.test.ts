import { once } from 'node:events';
import { request } from 'node:http';
import { setTimeout as sleep } from 'node:timers/promises';
import { brotliCompressSync, deflateSync, gunzipSync, gzipSync } from 'node:zlib';
import { JSON_TYPE, useNotes } from './fixture';

const notes = useNotes();
const BODY = Buffer.from(
  JSON.stringify({ query: '{ notes(filter: { text: { eq: "Café" } }) { totalCount } }' }),
);
const ANSWER = { data: { notes: { totalCount: 1 } } };
const padded = (length: number) => Buffer.concat([BODY, Buffer.alloc(length - BODY.length, ' ')]);
let server;

beforeAll(async () => {
  server = await notes.start({ limits: { bodyBytes: 1000 } });
});

const post = (body, headers = {}) => server.send('/graphql', { body, headers: { ...JSON_TYPE, ...headers } });

test.each([
  ['a byte-order mark', Buffer.concat([Buffer.from('\uFEFF'), BODY]), {}],
  ['a charset', BODY, { 'content-type': 'Application/JSON; charset="UTF-8"' }],
  ['exactly the largest size', padded(1000), {}],
  ['chunks', BODY, { 'transfer-encoding': 'chunked' }],
  ['gzip', gzipSync(BODY), { 'content-encoding': 'gzip' }],
  ['deflate', deflateSync(BODY), { 'content-encoding': 'deflate' }],
  ['brotli', brotliCompressSync(BODY), { 'content-encoding': 'br' }],
])('a body with %s is read', async (_name, body, headers) => {
  expect((await post(body, headers)).json).toEqual(ANSWER);
});

test.each([
  ['one byte too many', padded(1001), {}, 413, "'bodyBytes' is 1000"],
  ['megabytes too many', padded(8_000_000), {}, 413, "'bodyBytes' is 1000"],
  ['too many chunks', padded(300_000), { 'transfer-encoding': 'chunked' }, 413, "'bodyBytes' is 1000"],
  [
    'too much once unpacked',
    gzipSync(padded(500_000)),
    { 'content-encoding': 'gzip' },
    413,
    "'bodyBytes' is 1000",
  ],
  ['broken gzip', BODY, { 'content-encoding': 'gzip' }, 400, 'not valid gzip'],
  ['an unknown encoding', BODY, { 'content-encoding': 'constructor' }, 415, 'gzip, deflate or br'],
  ['broken JSON', '{"query":', {}, 400, 'not valid JSON'],
  ['nothing', '', {}, 400, 'not valid JSON'],
  ['null', 'null', {}, 400, 'body missing'],
  ['a list', '[{"query":"{__typename}"}]', {}, 400, 'batching'],
  ['Latin-1 bytes', Buffer.from(BODY.toString(), 'latin1'), {}, 400, 'not valid UTF-8'],
  ['another charset', BODY, { 'content-type': 'application/json; charset=utf-16' }, 415, 'UTF-8'],
])('a body with %s is refused, and the next is answered', async (_name, body, headers, status, message) => {
  const response = await post(body, headers);
  expect([response.status, response.json.errors[0].message]).toEqual([
    status,
    expect.stringContaining(message),
  ]);
  expect((await post(BODY)).json).toEqual(ANSWER);
});

test('OData bodies have the same limit', async () => {
  const { status, json } = await server.send('/odata/$batch', { body: padded(1001), headers: JSON_TYPE });
  expect([status, json.error.code]).toEqual([413, 'LIMIT_EXCEEDED']);
});

test('a client that hangs up in the middle of its body is logged as gone, not as an error', async () => {
  let arrived;
  const arrival = new Promise((resolve) => (arrived = resolve));
  const { url, logs } = await notes.start({ authenticate: () => arrived() });
  const leaving = request(`${url}/graphql`, {
    method: 'POST',
    headers: { ...JSON_TYPE, 'content-length': 500 },
  });
  leaving.write('{"query"');
  await arrival;
  await once(leaving.destroy(), 'error');
  for (let tries = 0; logs.length === 0 && tries < 500; tries++) await sleep(10);
  expect(logs).toMatchObject([{ level: 'info', status: 499 }]);
});

test('only a large response is compressed, and only for a client that asks', async () => {
  const large = JSON.stringify({ query: '{ note(id: 2) { text } }' });
  const packed = await post(large, { 'accept-encoding': 'gzip, br' });
  expect(packed.headers).toMatchObject({ 'content-encoding': 'gzip', vary: 'accept-encoding' });
  expect(gunzipSync(packed.bytes).toString()).toBe((await post(large)).text);
  expect((await post(large, { 'accept-encoding': 'gzip;q=0' })).headers['content-encoding']).toBeUndefined();
  expect((await post(BODY, { 'accept-encoding': 'gzip' })).json).toEqual(ANSWER);
  const off = await notes.start({ compression: false });
  expect(
    (await off.graphql('{ note(id: 2) { text } }', {}, { 'accept-encoding': 'gzip' })).data,
  ).toBeDefined();
});
