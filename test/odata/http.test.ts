import { startServer } from '../support/server';

const PUBLIC_URL = 'https://data.example/api';
let server: Awaited<ReturnType<typeof startServer>>;

beforeAll(async () => {
  server = await startServer({ publicUrl: PUBLIC_URL });
});
afterAll(() => server.close());

test('behind a proxy, every URL in an answer starts with the public URL', async () => {
  const { json } = await server.send('/odata/Companies?%24expand=employees(%24select=id)&%24select=name', {
    headers: { prefer: 'maxpagesize=1' },
  });
  expect(json).toMatchObject({
    '@odata.context': `${PUBLIC_URL}/odata/$metadata#Companies(name,employees(id))`,
    '@odata.nextLink': expect.stringContaining(`${PUBLIC_URL}/odata/Companies?`),
    value: [
      {
        '@odata.id': `${PUBLIC_URL}/odata/Companies(1)`,
        'employees@odata.nextLink': expect.stringContaining(`${PUBLIC_URL}/odata/Companies(1)/employees?`),
      },
    ],
  });
});

test.each(['/odata', '/odata/'])('%s is the service document', async (path) => {
  expect((await server.send(path)).json.value).toContainEqual(expect.objectContaining({ name: 'Employees' }));
});

test("the server's own refusals are in OData's format too", async () => {
  expect(await server.send('/odata/Companies', { headers: { authorization: 'Bearer wrong' } })).toMatchObject(
    {
      status: 401,
      headers: { 'www-authenticate': expect.stringMatching(/^Basic /), 'odata-version': '4.0' },
      json: { error: { code: 'UNAUTHENTICATED' } },
    },
  );
});

test('HEAD, 204 and 304 have no body', async () => {
  const replies = [
    await server.send('/odata/Companies(1)', { method: 'HEAD' }),
    await server.send('/odata/Employees(1)/manager'),
    await server.send('/odata/Companies(1)', { headers: { 'if-none-match': 'W/"1"' } }),
  ];
  expect(replies.map(({ status, text }) => `${status}${text}`)).toEqual(['200', '204', '304']);
});
