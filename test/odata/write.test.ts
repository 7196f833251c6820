import { callers, openDemoApi } from '../support/api';
import { Client, type Entity, type Reply, ROOT, type Sending } from './client';

const { admin, clerk, alice, bob } = callers;
let api: Awaited<ReturnType<typeof openDemoApi>>;
let odata: Client;
let serial = 0;

beforeAll(async () => {
  api = await openDemoApi();
  odata = new Client(api);
});
afterAll(() => api.close());

function send(method: string, url: string, body?: unknown, more: Sending = {}): Promise<Reply> {
  return odata.send(method, url, { user: admin, body, ...more });
}

const read = (url: string): Promise<Entity> => odata.json(url, { user: admin });
const idsAt = async (url: string): Promise<unknown[]> =>
  (await odata.rows(url, { user: admin })).map(({ id }) => id);

function person(more: Entity = {}): Entity {
  return { firstName: 'Ada', surname: 'Byron', email: `ada${serial++}@example.org`, addressId: 1, ...more };
}

/** The path of a new entity. */
async function create(url: string, body: Entity, user: unknown = admin): Promise<string> {
  const { status, text, headers } = await send('POST', url, body, { user });
  if (status !== 201) throw new Error(text);
  return headers.location.replace(ROOT, '');
}

const hire = (more: Entity = {}): Promise<string> => create('Employees', person({ companyId: 1, ...more }));

describe('POST', () => {
  test('answers 201 with the entity, its location and its ETag', async () => {
    const { status, headers, json } = await send('POST', 'Companies', {
      '@odata.type': '#Querylane.Company',
      id: 0,
      Name: 'Lovelace',
      version: 9,
      'name@Core.Note': 1,
    });
    expect([status, headers.location, headers.etag]).toEqual([201, `${ROOT}Companies(${json.id})`, 'W/"1"']);
    expect(json).toEqual(await read(headers.location));
    expect(json).toMatchObject({ name: 'Lovelace', version: 1 });
  });

  test('takes the nulls that typed clients send for navigation properties', async () => {
    const nulls = { company: null, address: null, manager: null, reports: null };
    const bound = await create('Employees', person({ ...nulls, 'company@odata.bind': 'Companies(2)' }));
    expect(await read(bound)).toMatchObject({ companyId: 2, addressId: 1, managerId: null });
    expect(await read(await create('Companies(3)/employees', person(nulls)))).toMatchObject({ companyId: 3 });
  });

  test('answers 204 with the id when the client prefers that', async () => {
    const { status, headers, text } = await send(
      'POST',
      'Companies',
      { name: 'Quiet' },
      { headers: { prefer: 'return=minimal' } },
    );
    expect([status, text, headers['preference-applied'], headers['odata-entityid']]).toEqual([
      204,
      '',
      'return=minimal',
      headers.location,
    ]);
    expect((await read(headers.location)).name).toBe('Quiet');
  });

  test('inserts deeply, links what exists, and answers to the same depth', async () => {
    const address = { city: 'London', country: 'UK', zipCode: 'W1' };
    const employees = [
      person({ addressId: undefined, address, 'manager@odata.bind': `${ROOT}Employees(1)` }),
      person({ manager: { '@id': 'Employees(2)' } }),
    ];
    const { status, json } = await send('POST', 'Companies', { name: 'Deep', employees });
    expect(status).toBe(201);
    expect(json.employees).toMatchObject([
      { companyId: json.id, managerId: 1, address },
      { companyId: json.id, managerId: 2, addressId: 1 },
    ]);
  });

  test('to a navigation property creates a related entity', async () => {
    expect(await read(await create('Companies(2)/employees', person()))).toMatchObject({ companyId: 2 });
    expect(
      await read(await create('Employees(1)/company/employees', person({ companyId: 1 }))),
    ).toMatchObject({ companyId: 1 });
    expect((await send('POST', 'Companies(2)/employees', person({ companyId: 3 }))).status).toBe(400);
    expect((await send('POST', 'Companies(9999)/employees', person())).status).toBe(404);
    const bookmark = await create(
      'Bookmarks',
      { url: 'https://example.org/a', title: 'A', board: { title: 'Fresh' } },
      alice,
    );
    const tag = await create(`${bookmark}/tags`, { title: 'fresh' }, alice);
    expect((await odata.json(`${bookmark}/tags/$ref`, { user: alice })).value).toContainEqual({
      '@odata.id': ROOT + tag,
    });
  });

  test('reports every problem, with its place', async () => {
    const { status, json } = await send('POST', 'Companies', {
      name: 'Bad',
      employees: [person({ email: 'no', hiredOn: 'soon', surnme: 'x' })],
    });
    expect(status).toBe(400);
    expect(json.error.details?.map(({ target }) => target).sort()).toEqual([
      'employees/0/email',
      'employees/0/hiredOn',
      'employees/0/surnme',
    ]);
  });

  test('a mistake in $select undoes it', async () => {
    expect((await send('POST', 'Companies?$select=nope', { name: 'Undone' })).status).toBe(400);
    expect(await idsAt("Companies?$filter=name eq 'Undone'")).toEqual([]);
  });
});

describe('PATCH, PUT and DELETE', () => {
  test('PATCH keeps what it leaves out, and PUT resets it', async () => {
    const url = await hire({ hiredOn: '2020-01-01', salary: 10, managerId: 1 });
    expect(await send('PATCH', url, { surname: 'King' })).toMatchObject({
      status: 204,
      headers: { etag: 'W/"2"' },
    });
    expect(await read(url)).toMatchObject({ surname: 'King', hiredOn: '2020-01-01' });
    const { status, json } = await send('PUT', url, person(), {
      user: clerk,
      headers: { prefer: 'return=representation' },
    });
    expect([status, json.hiredOn]).toEqual([200, null]);
    expect(await read(url)).toMatchObject({ salary: 10, managerId: 1, companyId: 1 });
    expect((await send('PUT', url, { surname: 'Only' })).status).toBe(400);
  });

  test('an entity can be sent back as it was read, but not with another owner', async () => {
    const url = await create('Boards', { title: 'Mine' }, alice);
    const board = await odata.json(url, { user: alice });
    expect((await send('PUT', url, { ...board, title: 'Still mine' }, { user: alice })).status).toBe(204);
    expect((await send('PATCH', url, { title: 'Yours', ownerId: bob.id }, { user: alice })).status).toBe(403);
    expect(await odata.json(url, { user: alice })).toMatchObject({ title: 'Still mine', ownerId: alice.id });
    expect((await send('PATCH', url, { title: 'Taken' }, { user: bob })).status).toBe(404);
    expect((await send('DELETE', url, undefined, { user: bob })).status).toBe(404);
  });

  test('of two updates with one ETag, one wins', async () => {
    const url = await hire();
    const replies = await Promise.all(
      ['A', 'B'].map((surname) => send('PATCH', url, { surname }, { headers: { 'if-match': 'W/"1"' } })),
    );
    expect(replies.map(({ status }) => status).sort()).toEqual([204, 412]);
  });

  test.each([
    ['PATCH', { 'if-match': '"5", W/"1"' }, 204],
    ['PATCH', { 'if-match': '*' }, 204],
    ['PATCH', { 'if-match': 'W/"2"' }, 412],
    ['PATCH', { 'if-match': 'junk' }, 412],
    ['PATCH', { 'if-none-match': '*' }, 412],
    ['PATCH', { 'if-none-match': 'W/"1"' }, 412],
    ['PATCH', { 'if-none-match': 'W/"2"' }, 204],
    ['DELETE', { 'if-match': 'W/"2"' }, 412],
    ['DELETE', { 'if-match': 'junk' }, 412],
    ['DELETE', { 'if-none-match': '*' }, 412],
    ['DELETE', { 'if-match': 'W/"1"' }, 204],
  ])('%s with %j gives %i', async (method, headers, status) => {
    const url = await hire();
    expect((await send(method, url, { surname: 'New' }, { headers })).status).toBe(status);
    expect((await odata.get(url)).json.surname === 'Byron').toBe(status === 412);
  });

  test('in 4.01, an ETag in the body must be current', async () => {
    const url = await hire();
    const body = { '@etag': 'W/"7"', surname: 'New' };
    expect((await send('PATCH', url, body, { headers: { 'odata-version': '4.01' } })).status).toBe(412);
    expect((await send('PATCH', url, body, { headers: { 'odata-version': '4.0' } })).status).toBe(204);
  });

  test('one property can be set and cleared', async () => {
    const url = await hire();
    expect(
      (
        await send(
          'PUT',
          `${url}/HiredOn`,
          { value: '2021-02-03' },
          { headers: { prefer: 'return=representation' } },
        )
      ).json.value,
    ).toBe('2021-02-03');
    expect(
      (await send('PUT', `${url}/surname/$value`, 'Éa "x"', { headers: { 'content-type': 'text/plain' } }))
        .status,
    ).toBe(204);
    expect(
      (await send('DELETE', `${url}/hiredOn`, undefined, { headers: { 'if-match': 'W/"1"' } })).status,
    ).toBe(412);
    expect((await send('DELETE', `${url}/hiredOn`)).status).toBe(204);
    expect((await send('DELETE', `${url}/surname`)).status).toBe(400);
    expect(await read(url)).toMatchObject({ surname: 'Éa "x"', hiredOn: null });
  });

  test('an entity can be changed at the end of a navigation path', async () => {
    const manager = await hire();
    const url = await hire({ 'manager@odata.bind': manager });
    await send('PATCH', `${url}/manager`, { surname: 'Boss' });
    expect((await read(manager)).surname).toBe('Boss');
    expect((await send('DELETE', `${url}/manager`)).status).toBe(204);
    expect((await odata.get(manager)).status).toBe(404);
  });
});

describe('links', () => {
  test('a single link is set and removed', async () => {
    const url = await hire();
    expect((await send('PUT', `${url}/manager/$ref`, { '@odata.id': `${ROOT}Employees(2)` })).status).toBe(
      204,
    );
    expect(await read(url)).toMatchObject({ managerId: 2, version: 2 });
    await send('PATCH', url, { 'manager@odata.bind': '/api/odata/Employees(3)', managerId: 3 });
    expect((await read(url)).managerId).toBe(3);
    expect((await send('DELETE', `${url}/manager/$ref`)).status).toBe(204);
    expect((await read(url)).managerId).toBeNull();
  });

  test('a collection gains, loses and replaces members', async () => {
    const [boss, a, b, c] = [await hire(), await hire(), await hire(), await hire()];
    const reports = async (): Promise<unknown[]> =>
      (await odata.rows(`${boss}/reports/$ref`)).map((row) => String(row['@odata.id']).replace(ROOT, ''));
    await send('POST', `${boss}/reports/$ref`, { '@odata.id': a });
    await send('PATCH', boss, { 'reports@odata.bind': [b, c] });
    expect(await reports()).toEqual([a, b, c]);
    await send('DELETE', `${boss}/reports/$ref?$id=../../${a}`);
    await send('DELETE', `${boss}/${b.replace('Employees', 'reports')}/$ref`);
    expect(await reports()).toEqual([c]);
    expect((await send('DELETE', `${boss}/reports/$ref?$id=${a}`)).status).toBe(404);
    await send('PUT', `${boss}/reports/$ref`, { value: [{ '@id': a }] });
    expect(await reports()).toEqual([a]);
    await send('PATCH', boss, { reports: [{ '@id': b }] });
    expect((await send('DELETE', `${boss}/reports/$ref`)).status).toBe(400);
    expect(await reports()).toEqual([b]);
    await send('DELETE', `${boss}/reports/$ref`, undefined, { headers: { 'odata-version': '4.01' } });
    expect(await reports()).toEqual([]);
  });

  test("another's row cannot be linked", async () => {
    const theirs = await create('Tags', { title: 'private' }, bob);
    const mine = await create(
      'Bookmarks',
      { url: 'https://example.org/b', title: 'B', board: { title: 'Other' } },
      alice,
    );
    const { json } = await send('POST', `${mine}/tags/$ref`, { '@odata.id': theirs }, { user: alice });
    expect(json.error.message).toMatch(/^There is no tag/);
    expect(await odata.rows(`${mine}/tags`, { user: alice })).toMatchObject([{ title: 'General' }]);
  });
});

describe('refusals', () => {
  test.each<[string, string, unknown, number, string]>([
    ['POST', 'Companies', '{"name":', 400, 'not valid JSON'],
    ['POST', 'Companies', [], 400, 'JSON object'],
    ['POST', 'Companies', '['.repeat(5000) + ']'.repeat(5000), 400, "'nesting'"],
    ['POST', 'Companies', '{"name":"x","__proto__":{"a":1}}', 400, "no property '__proto__'"],
    ['POST', 'Companies', { name: 'x', Name: 'y' }, 400, 'more than once'],
    ['POST', 'Companies', { name: 'x', '@odata.type': '#Querylane.Address' }, 400, 'Querylane.Company'],
    ['POST', 'Companies?$top=1', { name: 'x' }, 400, '$top'],
    ['PATCH', 'Employees(1)', { id: 2 }, 400, 'key'],
    ['PATCH', 'Employees(1)', { 'company@odata.bind': 'Addresses(1)' }, 400, 'Companies(1)'],
    [
      'PATCH',
      'Employees(1)',
      { 'company@odata.bind': 'https://other.example/api/odata/Companies(1)' },
      400,
      'not a URL of this service',
    ],
    ['PATCH', 'Employees(1)', { 'compny@odata.bind': 'Companies(1)' }, 400, 'not a navigation property'],
    ['PATCH', 'Employees(99999)', { surname: 'x' }, 404, 'no employee'],
    ['PATCH', 'Employees(2)', { email: 'grace.rice@acme.example' }, 409, 'email'],
    ['DELETE', 'Companies(1)', undefined, 409, 'employees'],
    ['POST', 'Employees(1)', {}, 405, 'GET, HEAD, PATCH, PUT, DELETE'],
    ['DELETE', 'Employees', undefined, 405, 'GET, HEAD, POST'],
    ['PATCH', 'Rentals(1)', {}, 405, 'GET, HEAD.'],
    ['PUT', 'Employees(1)/version', { value: 5 }, 405, 'GET, HEAD.'],
  ])('%s %s, case %#', async (method, url, body, status, message) => {
    expect(await send(method, url, body)).toMatchObject({
      status,
      json: { error: { message: expect.stringContaining(message) } },
    });
  });

  test('by caller and by media type', async () => {
    expect((await send('POST', 'Companies', { name: 'x' }, { user: null })).status).toBe(401);
    expect((await send('DELETE', 'Employees(1)', undefined, { user: alice })).status).toBe(403);
    expect((await send('PATCH', 'Employees(1)', { salary: 1 }, { user: clerk })).status).toBe(403);
    expect(
      (await send('POST', 'Companies', { name: 'x' }, { headers: { 'content-type': 'text/plain' } })).status,
    ).toBe(415);
  });
});
