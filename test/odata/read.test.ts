import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Session } from '../../src/engine/session';
import { callers, openDemoApi } from '../support/api';
import { Client, type Entity, ROOT, withoutAnnotations } from './client';

const { admin, clerk, alice, bob } = callers;
let api: Awaited<ReturnType<typeof openDemoApi>>;
let odata: Client;
/** Every employee, through GraphQL, in key order. */
let employees: Entity[];

beforeAll(async () => {
  api = await openDemoApi({ limits: { defaultTop: 20, maxTop: 60, depth: 5 } });
  odata = new Client(api);
  employees = [];
  for (let skip = 0; skip === employees.length; skip += 60) {
    const fields = 'id firstName surname email hiredOn salary companyId addressId managerId';
    employees.push(
      ...(await api.data(`{ employees(top: 60, skip: ${skip}) { items { ${fields} } } }`, {}, admin))
        .employees.items,
    );
  }
});
afterAll(() => api.close());

const ids = (rows: Entity[]): unknown[] => rows.map(({ id }) => id);
const idsWhere = (test: (employee: Entity) => boolean): unknown[] => ids(employees.filter(test));

describe('paths', () => {
  test('the service document lists every entity set', async () => {
    const { value, '@odata.context': context } = await odata.json('');
    expect(context).toBe(`${ROOT}$metadata`);
    expect(value).toContainEqual({ name: 'Employees', kind: 'EntitySet', url: 'Employees' });
    expect(value).toHaveLength(api.engine.model.resources.length);
  });

  test('names match in any case and come back as declared', async () => {
    const [first] = employees;
    expect(await odata.json('EMPLOYEES?SELECT=FirstName,Surname,Email&$Top=1')).toEqual({
      '@odata.context': `${ROOT}$metadata#Employees(firstName,surname,email)`,
      value: [
        {
          '@odata.id': `${ROOT}Employees(1)`,
          '@odata.etag': 'W/"1"',
          firstName: first.firstName,
          surname: first.surname,
          email: first.email,
        },
      ],
    });
  });

  test('navigation, however long, is one statement', async () => {
    expect(await odata.json('Employees(55)/Address')).toMatchObject({
      '@odata.context': `${ROOT}$metadata#Addresses/$entity`,
      id: employees[54].addressId,
    });
    const { json, statements } = await odata.get(
      'Companies(1)/Employees(2)/Company/Employees?$skip=10&$top=3&$expand=address',
    );
    expect(ids(json.value)).toEqual(idsWhere(({ companyId }) => companyId === 1).slice(10, 13));
    expect(statements).toHaveLength(1);
  });

  test('properties, raw values, counts and references', async () => {
    expect(await odata.json('Employees(id=1)/Surname')).toEqual({
      '@odata.context': `${ROOT}$metadata#Employees(1)/surname`,
      value: employees[0].surname,
    });
    expect(await odata.get('Employees(@k)/surname/$value?@k=2')).toMatchObject({
      text: employees[1].surname,
      headers: { 'content-type': 'text/plain;charset=utf-8' },
    });
    expect((await odata.get('Companies(1)/employees/$count?$filter=id gt 3&$top=1')).text).toBe(
      String(idsWhere(({ companyId, id }) => companyId === 1 && Number(id) > 3).length),
    );
    expect(await odata.json('Employees(1)/company/$ref')).toEqual({
      '@odata.context': `${ROOT}$metadata#$ref`,
      '@odata.id': `${ROOT}Companies(1)`,
    });
    expect(await odata.rows('Companies(1)/employees/$ref')).toEqual(
      idsWhere(({ companyId }) => companyId === 1).map((id) => ({ '@odata.id': `${ROOT}Employees(${id})` })),
    );
  });

  test.each([
    ['Employees(1)/manager', 204],
    ['Employees(1)/managerId', 204],
    ['Employees(1)/managerId/$value', 204],
    ["Employees('1')/", 200],
    ['Employees/Querylane.Employee(1)', 200],
    ['Employees(99999)', 404],
    ['Employees(99999)/address', 404],
    ['Employees(1)/manager/surname', 404],
    ['Employees(1)/manager/reports', 404],
    ['Companies(2)/employees(1)', 404],
    ['Employees(1)/surname/length', 404],
    ['Employees/surname', 404],
    ["Employees('x')", 400],
    ['Employees(null)', 400],
    ['Employees(1,2)', 400],
    ['Employees(1)/$count', 400],
    ['Employees(1)?$top=1', 400],
    ['Employees?$top=-1', 400],
    ['Employees?$count=yes', 400],
    ['Employees?$top=1&TOP=2', 400],
    ['Employees?$filter=%E0%A4', 400],
    ['Employees?$expand=surname', 400],
    ['Employees?$expand=company,company', 400],
    ['Employees?$expand=company($top=1)', 400],
    ['Employees?$select=company/name', 400],
    ['Employees?$id=x', 400],
    ['$metadata?$top=1', 400],
    ['Employees?tracking=1', 200],
    ['Employees?$expand=manager($levels=2)', 501],
    ['Employees?$expand=reports($filter=$it/id eq 1)', 501],
    ['Employees?$deltatoken=1', 501],
    ["Employees?$filter=matchesPattern(surname,'^R')", 501],
    ['Employees?$apply=topcount(2,id)', 501],
    ['Employees?$apply=groupby((company))', 501],
    ['Employees/1', 501],
    ['$crossjoin(Employees,Companies)', 501],
  ])('%s answers %i', async (url, status) => {
    const reply = await odata.get(url);
    expect(reply.status).toBe(status);
    expect(reply.headers['odata-version']).toBe('4.0');
    if (status >= 400)
      expect(reply.json.error).toEqual({ code: expect.any(String), message: expect.any(String) });
  });

  test.each([
    ['Employes', "Did you mean 'Employees'?"],
    ['Employees?$fliter=true', "Did you mean '$filter'?"],
    ['Employees?$select=surnme', "Did you mean 'surname'?"],
    ["Employees?$filter=surnme eq 'x'", "Unknown property 'surnme' at position 0. Did you mean 'surname'?"],
    ['Companies?$expand=employees($filter=id = 1)', "at position 21 of $expand. Did you mean 'eq'?"],
  ])('%s says what was meant', async (url, advice) => {
    expect((await odata.get(url)).json.error.message).toContain(advice);
  });
});

describe('query options', () => {
  test.each([
    "$filter=surname+eq+'Rice'",
    '%24filter=surname%20eq%20%27Rice%27',
    "filter=Surname EQ @s&@s='Rice'",
    '$filter=surname in @s&@s=["Rice"]',
  ])('%s', async (query) => {
    const expected = idsWhere(({ surname }) => surname === 'Rice');
    expect(expected).not.toEqual([]);
    expect(ids(await odata.rows(`Employees?${query}`))).toEqual(expected);
  });

  test('escaped characters stay inside their literal', async () => {
    const { text } = await odata.json("Employees(1)?$compute='a%26b%2Fc%2B''d%23%3F%25;)' as text");
    expect(text).toBe("a&b/c+'d#?%;)");
  });

  test('a to-one navigation property compares with null', async () => {
    expect(ids(await odata.rows('Employees?$filter=manager eq null'))).toEqual(
      idsWhere(({ managerId }) => managerId === null),
    );
  });

  test('$search takes AND, OR, NOT and phrases', async () => {
    const has = (employee: Entity, word: string): boolean =>
      `${employee.firstName}|${employee.surname}|${employee.email}`.toLowerCase().includes(word);
    const expected = idsWhere((it) => (has(it, 'émile') || has(it, 'rice')) && !has(it, 'grace'));
    expect(expected).not.toEqual([]);
    expect(ids(await odata.rows('Employees?$search=(ÉMILE OR "rice") NOT grace'))).toEqual(expected);
  });

  test('$compute can be selected, filtered and ordered on', async () => {
    const { value } = await odata.json(
      'Employees?$compute=id mul 2 as Twice&$filter=twice le 4&$orderby=twice desc&$select=id,twice',
    );
    expect(value).toMatchObject([
      { id: 2, Twice: 4, 'Twice@odata.type': expect.stringMatching(/^#Int/) },
      { id: 1, Twice: 2 },
    ]);
  });

  test('$expand takes nested options, counts and references', async () => {
    const url =
      'Companies(2)?$select=id&$expand=Employees($filter=id gt @least;$orderby=id desc;$skip=1;$top=2;$count=true;$select=id;$expand=company/$ref,reports/$count)&@least=0';
    const staff = idsWhere(({ companyId }) => companyId === 2).reverse();
    expect(await odata.json(url)).toMatchObject({
      'employees@odata.count': staff.length,
      employees: staff.slice(1, 3).map((id) => ({
        id,
        company: { '@odata.id': `${ROOT}Companies(2)` },
        'reports@odata.count': idsWhere(({ managerId }) => managerId === id).length,
      })),
    });
    expect(await odata.json('Employees(1)?$expand=*')).toMatchObject({
      company: { id: 1 },
      address: { id: 1 },
      manager: null,
      reports: expect.any(Array),
    });
  });

  test('$apply filters, groups and aggregates, and the other options apply to the groups', async () => {
    const groups = [1, 2, 3].map((id) => {
      const members = idsWhere((it) => it.companyId === id && Number(it.id) > 5) as number[];
      return { company: { id }, n: members.length, last: Math.max(...members) };
    });
    const apply = '$apply=filter(id gt 5)/groupby((Company/Id),aggregate($count as n,id with max as last))';
    const page = await odata.json(
      `Employees?${apply}&$filter=company/id le 3&$orderby=last desc&$count=true`,
    );
    expect(withoutAnnotations(page.value)).toEqual(groups.sort((a, b) => b.last - a.last));
    expect(page).toMatchObject({
      '@odata.context': `${ROOT}$metadata#Employees(company(id),n,last)`,
      '@odata.count': 3,
    });
    expect(
      withoutAnnotations(await odata.rows('Companies?$apply=aggregate(employees/$count as staff)')),
    ).toEqual([{ staff: employees.length }]);
    const years = await odata.rows('Employees?$apply=compute(year(hiredOn) as y)/groupby((y))', {
      headers: { prefer: 'maxpagesize=3' },
    });
    expect(years).toHaveLength(
      new Set(employees.map(({ hiredOn }) => (hiredOn as string | null)?.slice(0, 4))).size,
    );
  });

  test('options can be the body of a POST to $query', async () => {
    const { json } = await odata.send('POST', 'Employees/$query?$select=id', {
      headers: { 'content-type': 'text/plain' },
      body: '$filter=id%20in%20(3,5)',
    });
    expect(ids(json.value)).toEqual([3, 5]);
  });

  test('URLs of one shape share a statement and keep their own values', async () => {
    const replies = [
      await odata.get("Employees?$filter=id eq 3 or surname eq 'a'"),
      await odata.get("Employees?$filter=id eq 77 or surname eq 'x''y'"),
    ];
    expect(replies.map(({ json }) => ids(json.value))).toEqual([[3], [77]]);
    expect(replies[1].statements[0].sql).toBe(replies[0].statements[0].sql);
    expect(replies[1].text).toContain('"@Querylane.explain":{"statements":[{"sql":');
    expect((await odata.json('Employees(1)/company')).id).toBe(1);
    expect((await odata.json('Employees(200)/company')).id).toBe(employees[199].companyId);
  });
});

describe('paging', () => {
  test('page sizes share a few plans, and each is priced by its own value', async () => {
    const priced = new Client({
      ...api,
      engine: { ...api.engine, limits: { ...api.engine.limits, cost: 150 } },
    });
    const planned = jest.spyOn(Session.prototype, 'prepare');
    const statuses: number[] = [];
    for (let top = 32; top <= 60; top++)
      statuses.push((await priced.get(`Employees?$select=id&$top=${top}`)).status);
    const plans = planned.mock.calls.length;
    planned.mockRestore();
    expect(statuses.join()).toMatch(/^(200,)+(400,)*400$/);
    expect(plans).toBe(1);
  });

  const sizes = async (url: string, prefer?: string): Promise<number[]> =>
    (await odata.pages(url, { headers: prefer ? { prefer } : {} })).map(({ length }) => length);

  test('next links are absolute and give each row once, whatever the ties', async () => {
    const url = 'Employees?$orderby=companyId desc&$select=email&$filter=id gt @n&@n=7';
    expect((await odata.json(url))['@odata.nextLink']).toMatch(
      /^https:\/\/data\.example\/api\/odata\/Employees\?\S+\$skiptoken=[\w-]+$/,
    );
    const expected = employees.slice(7).sort((a, b) => Number(b.companyId) - Number(a.companyId));
    expect((await odata.rows(url)).map(({ email }) => email)).toEqual(expected.map(({ email }) => email));
  });

  test('$top bounds all pages together, and $skip applies once', async () => {
    expect(await sizes('Employees?$top=130')).toEqual([60, 60, 10]);
    expect(await sizes('Employees?$top=120')).toEqual([60, 60]);
    expect(await sizes('Employees?$top=0')).toEqual([0]);
    expect(await sizes('Employees?$filter=id le 40')).toEqual([20, 20]);
    expect(ids(await odata.rows('Employees?$top=99999999999999999999&$skip=70'))).toEqual(
      ids(employees.slice(70)),
    );
  });

  test('the client can prefer a page size', async () => {
    expect(await sizes('Employees?$top=12', 'odata.maxpagesize=5')).toEqual([5, 5, 2]);
    expect(await sizes('Employees?$top=12', 'odata.maxpagesize=5, maxpagesize=7')).toEqual([7, 5]);
    expect(await sizes('Employees?$top=12', 'maxpagesize=0')).toEqual([12]);
    const { headers, json } = await odata.get('Employees', { headers: { prefer: 'odata.maxpagesize=5000' } });
    expect([headers['preference-applied'], json.value.length]).toEqual(['odata.maxpagesize=60', 60]);
  });

  test('an expanded collection continues at its own link', async () => {
    for (const least of [0, 3]) {
      const [company] = (
        await odata.json(
          `Companies?$top=1&$select=name&$expand=employees($filter=id gt ${least};$orderby=id desc;$select=id;$top=25)`,
          { headers: { prefer: 'maxpagesize=4' } },
        )
      ).value;
      expect(company.employees).toHaveLength(4);
      const rest = await odata.rows(company['employees@odata.nextLink'] as string);
      expect(ids([...(company.employees as Entity[]), ...rest])).toEqual(
        idsWhere(({ companyId, id }) => companyId === 1 && Number(id) > least)
          .reverse()
          .slice(0, 25),
      );
    }
    expect(await odata.json('Companies(1)?$expand=employees')).toHaveProperty(['employees@odata.nextLink']);
  });

  test('a damaged token, or one from another order, is refused', async () => {
    const link = (await odata.json('Employees?$orderby=surname'))['@odata.nextLink'] as string;
    expect((await odata.get(link.slice(0, -3))).status).toBe(400);
    expect((await odata.get(link.replace('surname', 'email'))).status).toBe(400);
  });
});

describe('access', () => {
  test('the default selection holds what each caller may read', async () => {
    for (const user of [admin, clerk, null, admin]) {
      const employee = await odata.json('Employees(1)', { user });
      expect('salary' in employee).toBe(user === admin);
    }
  });

  test.each([
    '?$select=salary',
    '?$filter=salary gt 1',
    '?$orderby=salary',
    '?$compute=salary as s',
    '?$apply=aggregate(salary with sum as s)',
    '(1)/salary/$value',
    '?$expand=manager($select=salary)',
  ])('Employees%s is refused to staff', async (rest) => {
    expect((await odata.get(`Employees${rest}`, { user: admin })).status).toBe(200);
    expect((await odata.get(`Employees${rest}`, { user: clerk })).status).toBe(403);
  });

  test('a suggestion does not name an unreadable property', async () => {
    expect((await odata.get('Employees?$select=salery', { user: clerk })).json.error.message).not.toContain(
      'salary',
    );
  });

  test('an anonymous caller is challenged', async () => {
    expect(await odata.get('Customers')).toMatchObject({
      status: 401,
      headers: { 'www-authenticate': expect.stringMatching(/^Basic /) },
    });
  });

  test('a cached plan carries no caller, and a hidden row is a missing one', async () => {
    const [ofAlice, ofBob] = [
      await odata.rows('Boards', { user: alice }),
      await odata.rows('Boards', { user: bob }),
    ];
    expect(new Set(ofAlice.map(({ ownerId }) => ownerId))).toEqual(new Set([alice.id]));
    expect(new Set(ofBob.map(({ ownerId }) => ownerId))).toEqual(new Set([bob.id]));
    expect((await odata.get(`Boards(${ofAlice[0].id})/bookmarks`, { user: bob })).json).toEqual(
      (await odata.get('Boards(99999)/bookmarks', { user: bob })).json,
    );
  });
});

describe('headers', () => {
  test.each([
    [{}, '4.0', 'Employees(id)'],
    [{ 'odata-maxversion': '4.0' }, '4.0', 'Employees(id)'],
    [{ 'odata-maxversion': '4.01' }, '4.01', 'Employees(id,company())'],
    [{ 'odata-version': '4.01' }, '4.01', 'Employees(id,company())'],
  ])('%j is answered in %s', async (headers, version, context) => {
    const reply = await odata.get('Employees?$select=id&$expand=company', { headers });
    expect([reply.headers['odata-version'], reply.json['@odata.context']]).toEqual([
      version,
      `${ROOT}$metadata#${context}`,
    ]);
    expect((await odata.get('$metadata', { headers })).text).toContain(` Version="${version}">`);
  });

  test.each([
    [{ 'odata-maxversion': '3.0' }, 400],
    [{ 'odata-version': '5.0' }, 400],
    [{ accept: 'application/atom+xml' }, 406],
    [{ accept: 'application/json;odata=verbose' }, 406],
    [{ accept: 'application/json;q=0' }, 406],
    [{ accept: 'text/html,application/xml;q=0.9,*/*;q=0.8' }, 200],
    [
      {
        accept:
          'application/json;odata.metadata=minimal;odata.streaming=true;q=1.0,application/atom+xml;q=0.8',
      },
      200,
    ],
    [{ isolation: 'snapshot' }, 412],
    [{ 'if-none-match': 'W/"1"' }, 304],
    [{ 'if-none-match': '"7", "1"' }, 304],
    [{ 'if-none-match': 'W/"2"' }, 200],
    [{ 'if-match': 'W/"2"' }, 412],
  ])('%j gives %i', async (headers, status) => {
    expect((await odata.get('Employees(1)', { headers })).status).toBe(status);
  });

  test('an ETag does not vouch for expanded or computed values', async () => {
    for (const url of ['Employees(1)?$expand=company', 'Movies(1)']) {
      expect((await odata.get(url, { headers: { 'if-none-match': 'W/"1"' } })).status).toBe(200);
    }
  });

  test('the metadata level decides the annotations, and a charset is named only when asked for', async () => {
    const none = await odata.get('Companies(1)?$select=name', {
      headers: { accept: 'application/json;metadata=none;charset=UTF-8' },
    });
    expect([none.json, none.headers['content-type'], none.headers.etag]).toEqual([
      { name: 'Acme' },
      'application/json;odata.metadata=none;charset=utf-8',
      'W/"1"',
    ]);
    expect(await odata.json('Companies(1)?$format=application/json;odata.metadata=full')).toMatchObject({
      '@odata.type': '#Querylane.Company',
      '@odata.editLink': `${ROOT}Companies(1)`,
      'employees@odata.navigationLink': `${ROOT}Companies(1)/employees`,
    });
  });
});

describe('limits', () => {
  test.each([
    [`Employees?$expand=${'manager($expand='.repeat(5)}manager${')'.repeat(5)}`, 'depth'],
    [`Employees(1)${'/manager'.repeat(5)}`, 'depth'],
    [`Employees?$expand=${'reports($top=60;$expand='.repeat(4)}reports${')'.repeat(4)}`, 'cost'],
    [`Employees?$expand=${'manager($expand='.repeat(10_000)}`, 'nesting'],
    [`Employees?$filter=${'('.repeat(10_000)}`, 'nesting'],
    [`Employees?$select=${'*,'.repeat(10_000)}*`, 'fields'],
    [`Employees?$top=60&$expand=company($expand=employees)&@unused=${'a'.repeat(1e6)}`, 'responseBytes'],
    [`Employees?$search=${'NOT '.repeat(10_000)}a`, 'nesting'],
    [`Employees?$apply=${'concat('.repeat(10_000)}`, 'nesting'],
  ])('case %# is refused by name', async (url, limit) => {
    expect((await odata.get(url)).json.error).toMatchObject({
      code: 'LIMIT_EXCEEDED',
      message: expect.stringContaining(`'${limit}'`),
    });
  });
});

test('the URLs that the documentation gives for reading are answered', async () => {
  const page = readFileSync(join(__dirname, '../../docs/odata.md'), 'utf8');
  const table = page.slice(page.indexOf('## Reading'), page.indexOf('Without `$select`'));
  const urls = [...table.matchAll(/`([^`]+)`/g)].map(([, url]) => url);
  expect(urls.length).toBeGreaterThan(10);
  for (const url of urls) {
    const { status, json } = await odata.get(url);
    expect([url, status, json.value?.length === 0]).toEqual([url, 200, false]);
  }
});
