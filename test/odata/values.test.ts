import { world } from '../query/support/awkward-world';
import { type Fixture, openFixture } from '../query/support/fixture';
import { ADMIN, times } from '../query/support/world';
import { Client, type Entity, withoutAnnotations } from './client';

let api: Fixture;
let odata: Client;
beforeAll(async () => {
  api = await openFixture(world);
  odata = new Client(api);
});
afterAll(() => api.close());

/** Every page is one row long, so that each answer also rests on its next links. */
async function ids(options: Record<string, string>, user: unknown = ADMIN): Promise<unknown[]> {
  const url = `People?${new URLSearchParams({ $select: 'id', ...options }).toString()}`;
  return (await odata.rows(url, { user, headers: { prefer: 'maxpagesize=1' } })).map(({ id }) => id);
}

test.each([
  ['nick eq null', [3]],
  ["nick ne 'Ohio'", [2, 3, 4, 5]],
  ['not (born gt 2020-01-01)', [2, 3, 4, 5]],
  ["nick in ('Ohio', null)", [1, 3]],
  ['nick in []', []],
  ["endswith(name, '_a')", [3]],
  ["contains(name, '50%')", [3]],
  ["contains(name, '\\')", [4]],
  ["name eq 'O''Neil'", [2]],
  ["contains(name, '?')", [5]],
  ["tolower(name) eq 'émile'", [1]],
  ['big eq 9007199254740993', [1]],
  ['price eq 0.10', [1]],
  ['score eq 0.30000000000000004', [1]],
  ['seen ge 2021-01-01T09:00:00+09:00', [1]],
  ['seen lt 2020-12-31T19:00:00-05:00', [2]],
])('the filter %s finds %j', async ($filter, expected) => {
  expect(await ids({ $filter })).toEqual(expected);
});

test.each([
  ['isActive desc', [1, 2, 3, 4, 5]],
  ['born', [3, 4, 5, 2, 1]],
  ['rank desc,name', [4, 5, 2, 1, 3]],
  ['name,rank desc', [4, 3, 2, 5, 1]],
  ['big', [3, 4, 5, 2, 1]],
])('next links continue exactly in the order %s', async ($orderby, expected) => {
  expect(await ids({ $orderby })).toEqual(expected);
});

test('a to-many filter repeats no parent, and an expanded $top holds for each', async () => {
  const page = await odata.json(
    'People?$filter=tasks/any(t: t/hours eq 1)&$top=2&$count=true&$expand=tasks($top=2)',
    { user: ADMIN },
  );
  expect(page['@odata.count']).toBe(3);
  expect(page.value.map(({ id, tasks }) => [id, (tasks as Entity[]).length])).toEqual([
    [1, 2],
    [2, 2],
  ]);
});

test('no limit of the database shows', async () => {
  const names = times(150, (index) => `f${index}`.padEnd(100, 'x'));
  const computed = names.map((name) => `name as ${name}`).join();
  expect(
    withoutAnnotations(await odata.json(`People(1)?$compute=${computed}&$select=${names.join()}`)),
  ).toEqual(Object.fromEntries(names.map((name) => [name, 'Émile'])));
  expect(await ids({ $filter: `id in (${times(40_000, (index) => index + 4).join()})` })).toEqual([4, 5]);
});

test('hidden rows are missing from filters, counts and groups', async () => {
  expect(await ids({ $filter: 'tasks/any()' }, null)).toEqual([1, 2]);
  expect(await ids({ $filter: 'team eq null' }, null)).toEqual([3, 4]);
  expect((await odata.get('People(2)/tasks/$count')).text).toBe('2');
  expect(
    withoutAnnotations(await odata.rows('Tasks?$apply=groupby((personId),aggregate($count as n))')),
  ).toEqual([
    { personId: 1, n: 3 },
    { personId: 2, n: 2 },
  ]);
});
