import { databaseKind } from '../support/database';
import { world } from './support/awkward-world';
import { openFixture, type Fixture } from './support/fixture';
import { ADMIN, times, type Row } from './support/world';

let api: Fixture;
beforeAll(async () => (api = await openFixture(world)));
afterAll(() => api.close());

const idsOf = ({ items }: Row): number[] => items.map(({ id }: Row) => id);
const ids = async (args: string, user: unknown = ADMIN): Promise<number[]> =>
  idsOf((await api.data(`{ people(${args}) { items { id } } }`, {}, user)).people);
const odata = (text: string): string => `filter: { odata: ${JSON.stringify(text)} }`;

describe('filters', () => {
  it.each([
    [odata("nick ne 'Ohio'"), [2, 3, 4, 5]],
    [odata('not (born gt 2020-01-01)'), [2, 3, 4, 5]],
    [odata("not contains(nick, 'h')"), [4, 5]],
    [odata("contains(nick, 'h') ne true"), [3, 4, 5]],
    [odata("nick in ('Ohio', null)"), [1, 3]],
    [odata('score ne NaN'), [1, 2, 3, 4, 5]],
    ['filter: { nick: { ne: "Ohio" } }', [2, 3, 4, 5]],
    ['filter: { nick: { eq: null } }', [3]],
    ['filter: { nick: { in: ["Ohio", null] } }', [1, 3]],
    ['filter: { nick: { notIn: ["Ohio"] } }', [2, 3, 4, 5]],
    ['filter: { nick: { in: [] } }', []],
    ['filter: { or: [] }', []],
    ['filter: { manager: { name: { ne: "Émile" } } }', [1, 4]],
    ['filter: { manager: null }', [1]],
    ['filter: { manager: { tasks: { none: { hours: { eq: 9 } } } } }', [2, 3, 4, 5]],
  ])('treat null as OData does: %s', async (args, expected) => {
    expect(await ids(args)).toEqual(expected);
  });

  it.each([
    ['endsWith', '_a', [3]],
    ['contains', '50%', [3]],
    ['startsWith', '50%', [3]],
    ['contains', '\\', [4]],
    ['eq', "O'Neil", [2]],
    ['contains', '?', [5]],
    ['contains', 'émile', []],
  ])('take %s %j as plain text', async (operator, text, expected) => {
    expect(await ids(`filter: { name: { ${operator}: ${JSON.stringify(text)} } }`)).toEqual(expected);
  });

  it.each([
    ['search: "émile"', [1]],
    ['search: "e\\u0301mile OHIO"', [1]],
    ['search: "émile utah"', []],
    ['search: "STRASSE"', [4]],
    ['search: "οδος"', [5]],
    ['search: "%"', [3]],
    [odata("tolower(name) eq 'émile'"), [1]],
    ['filter: { name: { in: ["ÉMILE"], ignoreCase: true } }', [1]],
  ])('know the letter cases of all Unicode: %s', async (args, expected) => {
    expect(await ids(args)).toEqual(expected);
  });

  it('take a time in any zone, whatever the zone of the process and the session', async () => {
    expect(new Date('2021-01-01').getTimezoneOffset()).not.toBe(0);
    if (databaseKind === 'postgres') {
      const text = "select current_setting('timezone')";
      expect(await api.engine.database.read({ text, interruptibleText: text }, [], {})).toBe(
        'Asia/Kathmandu',
      );
    }
    expect(await ids('filter: { seen: { ge: "2021-01-01T09:00:00+09:00" } }')).toEqual([1]);
    expect(await ids(odata('seen lt 2020-12-31T19:00:00-05:00'))).toEqual([2]);
    expect(await ids(odata('year(seen) eq 2020 and hour(seen) eq 23 and date(seen) eq 2020-12-31'))).toEqual([
      2,
    ]);
    expect(await ids(odata('seen eq 2021-01-01'))).toEqual([1]);
    expect(await ids(odata("seen add duration'PT0.001S' eq 2021-01-01T00:00:00Z"))).toEqual([2]);
  });

  it('refuse NUL', async () => {
    expect(await api.error('{ people(search: "a\\u0000") { totalCount } }')).toMatchObject({
      code: 'BAD_USER_INPUT',
      message: expect.stringContaining('NUL'),
    });
  });
});

describe('numbers', () => {
  it('are exact on the way out', async () => {
    const query =
      '{ person(id: 1) { big price score } people { aggregate { sum { big price } max { big } } } }';
    expect(await api.data(query)).toEqual({
      person: { big: '9007199254740993', price: '0.10', score: 0.30000000000000004 },
      people: {
        aggregate: { sum: { big: '18014398509481985', price: '0.30' }, max: { big: '9007199254740993' } },
      },
    });
  });

  it.each([
    ['filter: { big: { eq: 9007199254740993 } }', [1]],
    ['filter: { big: { in: ["9007199254740992"] } }', [2]],
    [odata('big eq 9007199254740993'), [1]],
    [odata('big sub 1 eq 9007199254740992'), [1]],
    ['filter: { price: { eq: 0.10 } }', [1]],
    [odata('price add 0.2 eq 0.3'), [1]],
    [odata('price mul 3 eq 0.3'), [1]],
    [odata('0.3 mod price eq 0'), [1]],
    ['filter: { score: { eq: 0.30000000000000004 } }', [1]],
    ['filter: { score: { in: [0.3] } }', [2]],
    [odata(`score gt 0.1 and score lt ${'9'.repeat(399)}`), [1, 2]],
    [odata('rank mul 2147483647 gt 2147483647'), [4, 5]],
    [odata('-(rank sub 2) eq 2 and -(-2147483648) gt 0'), [3]],
  ])('are exact on the way in: %s', async (args, expected) => {
    expect(await ids(args)).toEqual(expected);
  });

  it.each(['1 div rank', '1 mod rank', 'price div (rank sub 1)'])(
    'fail the request for %s by zero',
    async (text) => {
      expect(await api.error(`{ people(${odata(`${text} eq 1`)}) { totalCount } }`)).toMatchObject({
        code: 'BAD_USER_INPUT',
        message: 'Division by zero.',
      });
    },
  );

  it('divide floats by zero to infinity, and zero by zero to null', async () => {
    expect(await ids(odata('score div 0 eq INF'))).toEqual([1, 2]);
    expect(await ids(odata('score div 0 eq -INF'))).toEqual([4]);
    expect(await ids(odata('score div 0 eq null'))).toEqual([3, 5]);
  });

  it.each([ADMIN, null])('are not divided where an earlier condition is false, for %j', async (user) => {
    expect(await ids(odata('rank ne 0 and 2 div rank eq 2'), user)).toEqual([1, 2]);
    expect(await ids(odata('length(trim(name)) mul rank ne 0 and 2 div rank eq 2'), user)).toEqual([1, 2]);
    expect(await ids(odata('reports/any() and 2 div reports/$count eq 2'), user)).toContain(2);
  });
});

describe('pages', () => {
  async function walk(orderBy: string): Promise<string[]> {
    const query = `query($after: String) { people(orderBy: ${orderBy}, top: 1, after: $after) { items { name } endCursor hasNextPage } }`;
    const names: string[] = [];
    for (let page: Row = { hasNextPage: true }; page.hasNextPage && names.length < 10;) {
      page = (await api.data(query, { after: page.endCursor }, ADMIN)).people;
      names.push(page.items[0].name);
    }
    return names;
  }
  const named = (order: number[]): string[] => order.map((id) => world.Person[id - 1].name);

  it.each([
    ['{ isActive: DESC }', [1, 2, 3, 4, 5]],
    ['{ born: ASC }', [3, 4, 5, 2, 1]],
    ['{ born: DESC }', [1, 2, 3, 4, 5]],
    ['[{ rank: DESC }, { name: ASC }]', [4, 5, 2, 1, 3]],
    ['[{ name: ASC }, { rank: DESC }]', [4, 3, 2, 5, 1]],
    ['{ score: ASC }', [5, 4, 3, 2, 1]],
    ['{ big: ASC }', [3, 4, 5, 2, 1]],
  ])('continue exactly in the order %s', async (orderBy, expected) => {
    expect(await walk(orderBy)).toEqual(named(expected));
  });

  it('continue between times that are a microsecond apart', async () => {
    const time = (micros: number): string =>
      databaseKind === 'sqlite' ? `1640995200000.00${micros}` : `'2022-01-01 00:00:00.00000${micros}+00'`;
    await api.execute(
      `update person set seen = case id when 3 then ${time(3)} when 4 then ${time(1)} when 5 then ${time(2)} else seen end`,
    );
    try {
      expect(await walk('{ seen: ASC }')).toEqual(named([2, 1, 4, 5, 3]));
      expect(await api.data('{ person(id: 4) { seen } }')).toEqual({
        person: { seen: '2022-01-01T00:00:00.000001Z' },
      });
    } finally {
      await api.store(world);
    }
  });

  it('refuse a cursor that is damaged, or from another order or collection', async () => {
    const { endCursor } = (await api.data('{ people(orderBy: { name: ASC }, top: 1) { endCursor } }')).people;
    const refusal = (field: string, orderBy: string, after: string): Promise<Row> =>
      api.error(`query($after: String) { ${field}(orderBy: ${orderBy}, after: $after) { items { name } } }`, {
        after,
      });
    for (const after of [endCursor.slice(0, -2), `${endCursor}A`, '', 'not a cursor']) {
      expect(await refusal('people', '{ name: ASC }', after)).toMatchObject({
        code: 'BAD_USER_INPUT',
        message: expect.stringContaining('damaged'),
      });
    }
    for (const [field, orderBy] of [
      ['people', '{ name: DESC }'],
      ['people', '{ nick: ASC }'],
      ['teams', '{ name: ASC }'],
    ]) {
      expect(await refusal(field, orderBy, endCursor)).toMatchObject({
        code: 'BAD_USER_INPUT',
        message: expect.stringContaining('another collection or order'),
      });
    }
  });

  it('do not repeat a parent that a to-many filter matches many times', async () => {
    const { people } = await api.data(
      '{ people(filter: { tasks: { any: {} } }, top: 2) { totalCount items { id } } }',
      {},
      ADMIN,
    );
    expect([people.totalCount, idsOf(people)]).toEqual([3, [1, 2]]);
  });

  it('cut a nested collection for each parent', async () => {
    const { people } = await api.data(
      '{ people(top: 3) { items { tasks(top: 2, orderBy: { number: DESC }) { items { id: number } } } } }',
      {},
      ADMIN,
    );
    expect(people.items.map(({ tasks }: Row) => idsOf(tasks))).toEqual([[3, 2], [6, 5], [7]]);
  });
});

describe('selections', () => {
  it('follow the specification for aliases, fragments and directives', async () => {
    const query = `query($no: Boolean!) { person(id: 1) {
      first: reports(top: 1) { items { id } } last: reports(top: 1, orderBy: { id: DESC }) { items { id } }
      ...More nick @skip(if: true) rank @include(if: $no) __proto__: name
    } } fragment More on Person { first: reports(top: 1) { totalCount items { name } } }`;
    expect(JSON.stringify(await api.data(query, { no: false }))).toBe(
      '{"person":{"first":{"items":[{"id":2,"name":"O\'Neil"}],"totalCount":2},"last":{"items":[{"id":3}]},"__proto__":"Émile"}}',
    );
  });

  it('take variables with the names of inherited properties', async () => {
    const query =
      'query($constructor: Int, $toString: Int) { people(filter: { id: { lt: $constructor } }, top: $toString) { totalCount } }';
    expect(await api.data(query, { constructor: 3, toString: 1 })).toEqual({ people: { totalCount: 2 } });
  });

  it('meet no limit of the database', async () => {
    const aliases = times(150, (index) => `f${index}`.padEnd(100, 'x'));
    const { people } = await api.data(
      `{ people(top: 1) { items { ${aliases.map((alias) => `${alias}: name`).join(' ')} } } }`,
    );
    expect(people.items).toEqual([Object.fromEntries(aliases.map((alias) => [alias, 'Émile']))]);
    const many = times(40_000, (index) => index + 4);
    expect(await ids(`filter: { id: { in: [${many.join()}] } }`)).toEqual([4, 5]);
    expect(await ids(odata(`id in (${many.join()})`))).toEqual([4, 5]);
  });
});

describe('access', () => {
  it('treats hidden rows as missing in filters, counts, orders and groups', async () => {
    expect(await ids('filter: { tasks: { any: {} } }', null)).toEqual([1, 2]);
    expect(await ids('filter: { team: null }', null)).toEqual([3, 4]);
    const query = `{ person(id: 5) { id } team(code: "open") { members { totalCount } tasks { aggregate { sum { hours } } } }
      personGroups { key { team { name } } count } }`;
    expect(await api.data(query)).toEqual({
      person: null,
      team: { members: { totalCount: 2 }, tasks: { aggregate: { sum: { hours: '5' } } } },
      personGroups: [
        { key: { team: { name: null } }, count: 2 },
        { key: { team: { name: 'Open' } }, count: 2 },
      ],
    });
  });

  it.each([
    'people { items { salary } }',
    'people(filter: { salary: { isNull: true } }) { totalCount }',
    'people(filter: { or: [{}, { manager: { salary: { gt: 1 } } }] }) { totalCount }',
    'people(orderBy: { salary: ASC }) { endCursor }',
    'people(orderBy: { salary: ASC }) { totalCount }',
    'people { aggregate { max { salary } } }',
    `people(${odata('reports/any(r: r/salary gt 1)')}) { totalCount }`,
    'personGroups { key { salary } }',
    'personGroups(having: { sum: { salary: { gt: 1 } } }) { count }',
    'personGroups(orderBy: { avg: { salary: ASC } }) { count }',
  ])('refuses a guarded field in %s, also once an admin has run it', async (field) => {
    await api.data(`{ ${field} }`, {}, ADMIN);
    expect(await api.error(`{ ${field} }`, {}, { id: 1, roles: [] })).toMatchObject({ code: 'FORBIDDEN' });
    expect(await api.error(`{ ${field} }`)).toMatchObject({ code: 'UNAUTHENTICATED' });
  });
});

describe('errors in an expression', () => {
  const message = async (text: string, user: unknown = null): Promise<string> => {
    const error = await api.error(`{ people(${odata(text)}) { totalCount } }`, {}, user);
    expect(error.code).toBe('BAD_USER_INPUT');
    return error.message;
  };

  it.each([
    ["nme eq 'a'", "Unknown property 'nme' at position 0. Did you mean 'name'?"],
    ["id eq 1 and team/cod eq 'a'", "Unknown property 'cod' at position 17. Did you mean 'code'?"],
    ['tasks/hours eq 1', "'tasks' is a collection at position 6. Did you mean 'tasks/any(x: x/hours eq …)'?"],
    ["rank eq '1'", /^Cannot compare a number with text at position \d+\. Text is written in single quotes/],
    ["mood eq 'sad'", /^Expected one of calm, angry, VERY_HAPPY at position 8/],
    ['length(rank) eq 1', "Argument 1 of 'length' at position 0 must be text, not a number."],
    ['rank = 1', /position 5.*'eq'/],
    ["contians(name, 'a')", /position 0.*Did you mean 'contains'\?/],
    ["seen gt now() sub duration'P9999999D'", /duration at position 18 must not be longer/],
  ])('give the place and the next step for %s', async (text, expected) => {
    expect(await message(text)).toMatch(expected);
  });

  it('name only what the caller may see', async () => {
    expect(await message('salry eq 1', ADMIN)).toContain("Did you mean 'salary'?");
    expect(await message('salry eq 1')).not.toContain('salary');
    expect(await message("secrt eq 'a'", ADMIN)).not.toContain('secret');
    expect(await message("secret eq 'a'", ADMIN)).toMatch(/^Unknown property 'secret'/);
  });
});
