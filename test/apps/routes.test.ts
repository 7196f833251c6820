import { createDataApi } from '../../src';
import { bundledApps } from '../../src/apps';
import { ErrorLog } from '../../src/entities/accounts/error-log';
import { openDemoDatabase } from '../support/database';
import { listen } from '../support/server';

const PNG = Buffer.from("\x89PNG\r\n\x1a\n\0\0\0\rIHDR\0\x01'?\\", 'latin1');
const JPEG = Buffer.from('\xff\xd8\xff\xe0\0\x10JFIF', 'latin1');
const WEBP = Buffer.from('RIFF\x10\0\0\0WEBPVP8L', 'latin1');
const MOST_BYTES = 5 * 1024 * 1024;

const failing = {
  method: 'GET',
  path: '/fail',
  access: true,
  handle() {
    throw new Error('A secret\0 fault');
  },
};
const logger = { info() {}, warn() {}, error: jest.fn() };
let database;
let api;
let server;
let clerk;

beforeAll(async () => {
  database = await openDemoDatabase();
  api = await createDataApi({
    orm: database.orm,
    ...bundledApps,
    routes: [...bundledApps.routes, failing],
    logger,
  });
  server = await listen(api.handler);
  clerk = await server.signIn('clerk');
});
afterAll(async () => {
  await server.close();
  await api.close();
  await database.drop();
});

const put = (id, body, headers = clerk) =>
  server.send(`/movies/${id}/image`, { method: 'PUT', body, headers });

describe('movie images', () => {
  it.each([
    ['image/png', PNG],
    ['image/jpeg', JPEG],
    ['image/webp', WEBP],
  ])('are judged to be %s by content, and served to anyone at `imageUrl`', async (type, bytes) => {
    const { json } = await put(1, bytes, { ...clerk, 'content-type': 'text/html' });
    expect((await server.graphql('{ movie(id: 1) { imageUrl } }')).data.movie).toEqual(json);
    const image = await server.send(json.imageUrl);
    expect(image.bytes).toEqual(bytes);
    expect(image.headers).toMatchObject({
      'content-type': type,
      'x-content-type-options': 'nosniff',
      'content-security-policy': expect.stringContaining('sandbox'),
      'cache-control': expect.stringContaining('immutable'),
    });
  });

  it('are sent again only once they have changed', async () => {
    await put(2, PNG);
    const headers = { 'if-none-match': (await server.send('/movies/2/image')).headers.etag };
    expect(await server.send('/movies/2/image', { headers })).toMatchObject({ status: 304, text: '' });
    await put(2, JPEG);
    expect(await server.send('/movies/2/image', { headers })).toMatchObject({
      status: 200,
      headers: { 'cache-control': 'no-cache' },
    });
  });

  it('may have 5 MB and no more', async () => {
    const largest = Buffer.concat([PNG], MOST_BYTES);
    expect((await put(3, largest)).status).toBe(200);
    expect((await put(3, Buffer.concat([PNG], MOST_BYTES + 1))).status).toBe(413);
    expect((await server.send('/movies/3/image')).bytes.equals(largest)).toBe(true);
  });

  it('are refused from others, in other formats and for no movie', async () => {
    const responses = [
      await put(4, PNG, {}),
      await put(4, PNG, await server.signIn('alice')),
      await put(4, '<svg xmlns="http://www.w3.org/2000/svg"/>'),
      await put(4, ''),
      await put(999_999, PNG),
      await put('1e99', PNG),
      await server.send('/movies/4/image'),
    ];
    expect(responses.map(({ status }) => status)).toEqual([401, 403, 415, 415, 404, 404, 404]);
  });

  it('keep the last of simultaneous uploads whole', async () => {
    const responses = await Promise.all([PNG, JPEG, WEBP].map((bytes) => put(5, bytes)));
    expect(responses.map(({ status }) => status)).toEqual([200, 200, 200]);
    const { imageUrl } = (await server.graphql('{ movie(id: 5) { imageUrl } }')).data.movie;
    expect((await server.send(imageUrl)).headers['cache-control']).toContain('immutable');
  });
});

describe('the error log', () => {
  async function until(isDone) {
    for (let tries = 0; tries < 500 && !(await isDone()); tries++)
      await new Promise((done) => setTimeout(done, 10));
  }

  it('keeps the latest thousand errors for admins, under the ids that callers were given', async () => {
    const em = database.orm.em.fork();
    const old = { errorId: 'old', message: 'old', createdAt: new Date() };
    for (let batch = 0; batch < 4; batch++) await em.insertMany(ErrorLog, Array(250).fill(old));
    const { status, text } = await server.send('/fail', { headers: clerk });
    expect([status, text.includes('secret')]).toEqual([500, false]);
    await until(async () => (await em.count(ErrorLog, { id: 1 })) === 0);

    const query =
      '{ errorLogs(top: 1, orderBy: [{ id: DESC }]) { totalCount items { errorId message user { username } } } }';
    const { errorLogs } = (await server.graphql(query, {}, await server.signIn('admin'))).data;
    expect(errorLogs).toMatchObject({
      totalCount: 1000,
      items: [{ message: 'A secret\uFFFD fault', user: { username: 'clerk' } }],
    });
    expect(text).toContain(errorLogs.items[0].errorId);
  });

  it('changes no answer when it cannot be written', async () => {
    await database.orm.em.getConnection().execute('drop table error_logs');
    expect((await server.send('/fail')).status).toBe(500);
    const hasFailed = () => logger.error.mock.calls.some(([, message]) => message === 'onError failed');
    await until(hasFailed);
    expect(hasFailed()).toBe(true);
    expect((await server.send('/healthz')).status).toBe(200);
  });
});
