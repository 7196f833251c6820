import { callers, openDemoApi } from '../support/api';
import { Client, type Entity, type Reply, ROOT } from './client';

const user = callers.admin;
let api: Awaited<ReturnType<typeof openDemoApi>>;
let odata: Client;

beforeAll(async () => {
  api = await openDemoApi({ limits: { batchParts: 8, cost: 5000, responseBytes: 40_000 } });
  odata = new Client(api);
});
afterAll(() => api.close());

async function exists(name: string): Promise<boolean> {
  return (await odata.get(`Companies/$count?$filter=name eq '${name}'`)).text === '1';
}

describe('in JSON', () => {
  const post = (requests: unknown, headers?: Record<string, string>): Promise<Reply> =>
    odata.send('POST', '$batch', { user, body: { requests }, headers });
  const answers = async (requests: Entity[], headers?: Record<string, string>): Promise<Entity[]> =>
    (
      await post(
        requests.map((request, index) => ({ id: String(index + 1), method: 'get', ...request })),
        headers,
      )
    ).json.responses as Entity[];
  const company = (name: string, more: Entity = {}): Entity => ({
    method: 'post',
    url: 'Companies',
    body: { name },
    ...more,
  });

  test('later requests refer to earlier ones, and see their writes', async () => {
    const atomicityGroup = 'g';
    const employee = {
      firstName: 'A',
      surname: 'B',
      email: 'batch@example.org',
      addressId: 1,
      'company@odata.bind': '$1',
    };
    expect(
      await answers([
        company('Batched', { atomicityGroup }),
        { method: 'POST', url: `${ROOT}Employees`, body: employee, atomicityGroup, dependsOn: ['1'] },
        { method: 'patch', url: '$2', headers: { 'If-Match': '$2' }, body: { surname: 'C' }, atomicityGroup },
        { url: '$1/employees?$select=surname', dependsOn: ['g'] },
        { url: '/api/odata/Companies(1)/name/$value' },
      ]),
    ).toMatchObject([
      { id: '1', atomicityGroup, status: 201, headers: { location: expect.stringContaining(ROOT) } },
      { id: '2', status: 201 },
      { id: '3', status: 204 },
      { id: '4', status: 200, body: { value: [{ surname: 'C' }] } },
      { id: '5', status: 200, body: 'Acme' },
    ]);
  });

  test('a failure undoes its group, and nothing in it is reported as done', async () => {
    const responses = await answers([
      company('Undone', { atomicityGroup: 'g' }),
      { method: 'delete', url: 'Companies(1)', atomicityGroup: 'g' },
      company('Never', { atomicityGroup: 'g' }),
      company('Dependent', { dependsOn: ['g'] }),
      { url: '$1' },
      company('Independent'),
    ]);
    expect(responses.map(({ status }) => status)).toEqual([424, 409, 424, 424, 424, 201]);
    expect(await Promise.all(['Undone', 'Never', 'Dependent', 'Independent'].map(exists))).toEqual([
      false,
      false,
      false,
      true,
    ]);
  });

  test('can be told to stop at a failure', async () => {
    expect(
      await answers([{ url: 'Nothing' }, { url: 'Companies(1)' }], { prefer: 'continue-on-error=false' }),
    ).toMatchObject([{ status: 404 }]);
  });

  test('a request cannot nest a batch, change the caller, leave the service or be more than HTTP allows', async () => {
    const responses = await answers([
      { method: 'post', url: '$batch', body: { requests: [] } },
      { url: 'Companies', headers: { Authorization: 'Bearer x' } },
      { url: 'https://other.example/api/odata/Companies' },
      { url: '/graphql' },
      { url: 'Companies?a=\ud800' },
      { url: 'Companies', headers: { accept: 'a,'.repeat(100_000) } },
    ]);
    expect(responses.map(({ status }) => status)).toEqual([400, 400, 400, 400, 400, 431]);
  });

  test.each<[string, unknown]>([
    ["'requests' array", {}],
    ["'id'", [{ method: 'get', url: '' }]],
    ['used twice', ['a', 'a'].map((id) => ({ id, method: 'get', url: '' }))],
    [
      'adjacent',
      ['g', 'h', 'g'].map((atomicityGroup, id) => ({
        id: String(id),
        atomicityGroup,
        method: 'get',
        url: '',
      })),
    ],
    ['does not come before', [{ id: 'a', method: 'get', url: '', dependsOn: ['b'] }]],
    ["'batchParts'", Array(9).fill({})],
  ])('a malformed batch is refused whole: %s', async (message, requests) => {
    expect(await post(requests)).toMatchObject({
      status: 400,
      json: { error: { message: expect.stringContaining(message) } },
    });
  });

  test.each([
    ['cost', 'Employees?$top=200&$filter=id eq 1'],
    ['responseBytes', '$metadata'],
  ])('its reads share the limit on %s', async (limit, url) => {
    const responses = await answers(Array(4).fill({ url }));
    expect(responses[0].status).toBe(200);
    expect(responses[3].body).toMatchObject({ error: { message: expect.stringContaining(`'${limit}'`) } });
  });
});

describe('in multipart', () => {
  const request = (line: string, body?: Entity, id?: string): string =>
    [
      'Content-Type: application/http',
      ...(id ? [`Content-ID: ${id}`] : []),
      '',
      `${line} HTTP/1.1`,
      ...(body ? ['Content-Type: application/json'] : []),
      '',
      body ? JSON.stringify(body) : '',
    ].join('\r\n');
  const enclose = (boundary: string, parts: string[]): string =>
    `${parts.map((part) => `--${boundary}\r\n${part}\r\n`).join('')}--${boundary}--`;
  const changeSet = (...parts: string[]): string =>
    `Content-Type: multipart/mixed; boundary=b(1)_set\r\n\r\n${enclose('b(1)_set', parts)}`;
  const post = (body: string, headers?: Record<string, string>): Promise<Reply> =>
    odata.send('POST', '$batch', {
      user,
      body,
      headers: { 'content-type': 'multipart/mixed; boundary="b(1)"', ...headers },
    });
  const statuses = ({ text }: Reply): number[] =>
    [...text.matchAll(/^HTTP\/1\.1 (\d+)/gm)].map(([, status]) => Number(status));

  test('answers in the structure of the request', async () => {
    const body = enclose('b(1)', [
      changeSet(
        request('POST Companies', { name: 'Première' }, '1'),
        request('PATCH $1', { name: 'Deuxième' }, '2'),
      ),
      request("GET Companies?$filter=name eq 'Deuxième'&$select=name"),
    ]);
    const reply = await post(`preamble\r\n${body}\r\n`);
    const outer = /boundary=(.+)/.exec(reply.headers['content-type'])?.[1] ?? '';
    const [, set, read, end] = reply.text.split(`--${outer}`);
    expect(statuses(reply)).toEqual([201, 204, 200]);
    expect(set).toMatch(
      /^\r\nContent-Type: multipart\/mixed; boundary=(\S+)\r\n\r\n--\1\r\n[^]*Content-ID: 1\r\n[^]*\r\nLocation: https[^]*Content-ID: 2\r\n[^]*\r\n--\1--\r\n/,
    );
    expect(read).toContain('"name":"Deuxième"');
    expect(end).toBe('--\r\n');
  });

  test('a failed change set is one error, and ends the batch unless told otherwise', async () => {
    const body = enclose('b(1)', [
      changeSet(
        request('POST Companies', { name: 'Lost' }, '1'),
        request('DELETE Companies(1)', undefined, '2'),
      ),
      request('GET Companies(1)'),
    ]);
    expect(statuses(await post(body))).toEqual([409]);
    expect(
      statuses(await post(body.replaceAll('\r\n', '\n'), { prefer: 'odata.continue-on-error' })),
    ).toEqual([409, 200]);
    expect(await exists('Lost')).toBe(false);
  });

  test('a batch that is cut short, too long or malformed does nothing', async () => {
    const first = request('POST Companies', { name: 'Cut' });
    for (const body of [
      enclose('b(1)', [first, first]).slice(0, -4),
      enclose('b(1)', [first, changeSet(...Array(8).fill(first))]),
      enclose('b(1)', [first, 'junk']),
    ]) {
      expect((await post(body)).status).toBe(400);
    }
    expect(await exists('Cut')).toBe(false);
  });
});
