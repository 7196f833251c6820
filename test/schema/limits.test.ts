import { getIntrospectionQuery } from 'graphql';
import { openFixture, type Fixture } from '../query/support/fixture';
import { expression, readPage } from '../query/support/reads';
import { ADMIN, randomWorld, times, type Row } from '../query/support/world';

let api: Fixture;
beforeAll(async () => (api = await openFixture(randomWorld(1))));
afterAll(() => api.close());

const repeat = (count: number, make: (index: number) => string, separator = ' '): string =>
  times(count, make).join(separator);
const nest = (count: number, open: string, middle: string, close: string): string =>
  open.repeat(count) + middle + close.repeat(count);
const withFilter = (filter: unknown): [string, Row] => [
  'query($filter: PersonFilter) { people(filter: $filter) { totalCount } }',
  { filter },
];
const withOData = (odata: string): [string, Row] => withFilter({ odata });
const inline = (filter: string): [string] => [`{ people(filter: ${filter}) { totalCount } }`];

async function refusal(query: string, variables?: Row): Promise<Row> {
  return api.error(query, variables).catch(({ code, message }) => ({ code, message: message.slice(0, 200) }));
}

const refusedFor = (limit: string): Row => ({
  code: 'LIMIT_EXCEEDED',
  message: expect.stringContaining(`the limit '${limit}'`),
});

describe('a request beyond a limit is refused, naming it', () => {
  const doubling = repeat(
    30,
    (index) => `fragment F${index} on Query { ...F${index + 1} ... { ...F${index + 1} } }`,
  );
  const long = 'x'.repeat(100_000);

  it.each<[string, string, [string, Row?]]>([
    [
      'a fragment that doubles itself',
      'fields',
      [`{ ...F0 } ${doubling} fragment F30 on Query { __typename }`],
    ],
    [
      'a chain of fragments',
      'fields',
      [`{ ...F0 } ${repeat(5000, (index) => `fragment F${index} on Query { ...F${index + 1} }`)}`],
    ],
    ['5,000 aliases', 'aliases', [`{ ${repeat(5000, (index) => `a${index}: __typename`)} }`]],
    ['one field over and over', 'fields', [`{ ${'people { totalCount } '.repeat(900)} }`]],
    ['10,000 open brackets', 'nesting', inline('['.repeat(10_000))],
    ['too many tokens', 'tokens', inline(`{ id: { in: [${'1 '.repeat(100_001)}] } }`)],
    ['a deep selection', 'depth', [`{ person(id: 1) { ${nest(25, 'manager {', 'id', '}')} } }`]],
    [
      'four levels without top',
      'cost',
      [`{ people { items { ${nest(3, 'reports { items {', 'id', '} }')} } } }`],
    ],
    ['a large top', 'maxTop', ['{ people(top: 1001) { totalCount } }']],
    ['a deep filter', 'nesting', inline(nest(70, '{ not: ', '{}', '}'))],
    ['a deep variable', 'nesting', withFilter(times(20_000, String).reduce((not) => ({ not }), {}))],
    ['a wide filter', 'filterNodes', withFilter({ or: times(50_000, (id) => ({ id: { eq: id } })) })],
    ['a huge list', 'listLength', withFilter({ id: { in: times(100_001, Number) } })],
    ['a huge list in text', 'listLength', withOData(`id in (${repeat(100_001, String, ',')})`)],
    ['deep brackets in text', 'nesting', withOData(nest(10_000, '(', 'true', ')'))],
    ['nested functions', 'nesting', withOData(`${nest(500, 'trim(', 'name', ')')} eq ''`)],
    ['a chain of sums', 'nesting', withOData(`id${' add 1'.repeat(1500)} eq 1`)],
    ['a chain of negations', 'nesting', withOData(`${'not '.repeat(1500)}true`)],
    ['a long path', 'nesting', withOData(`${'manager/'.repeat(50_000)}id eq 1`)],
    ['a chain of conditions', 'filterNodes', withOData(repeat(50_000, (id) => `id eq ${id}`, ' or '))],
    ['lists that double their operand', 'filterNodes', withOData(nest(28, '(', 'flag', ' in (true, null))'))],
    [
      'many long paths',
      'filterNodes',
      withOData(repeat(300, () => `reports/any(r: r/${'manager/'.repeat(50)}id eq 1)`, ' or ')),
    ],
    [
      'many root fields, each with many conditions in text',
      'filterNodes',
      [
        `{ ${repeat(100, (n) => `a${n}: people(filter: { odata: "${repeat(900, (id) => `id eq ${n + id}`, ' or ')}" }) { totalCount }`)} }`,
      ],
    ],
    [
      'many search words',
      'filterNodes',
      ['query($text: String) { people(search: $text) { totalCount } }', { text: 'a '.repeat(500_000) }],
    ],
    ['many order keys', 'nesting', [`{ people(orderBy: [${'{ id: ASC }'.repeat(65)}]) { endCursor } }`]],
    [
      'one large variable in many places',
      'bodyBytes',
      [
        `query($ids: [Int]) { people(filter: { or: [${'{ id: { in: $ids } }'.repeat(900)}] }) { totalCount } }`,
        { ids: times(100_000, Number) },
      ],
    ],
    [
      'one large variable in a fragment that is spread in many places',
      'bodyBytes',
      [
        `query($text: String) { ${repeat(100, (id) => `a${id}: person(id: ${id}) { ...F }`)} } fragment F on Person { reports(search: $text) { totalCount } }`,
        { text: long },
      ],
    ],
    [
      'one large default in many places',
      'bodyBytes',
      [
        `query($text: String = "${long}") { people(filter: { or: [${'{ name: { eq: $text } }'.repeat(900)}] }) { totalCount } }`,
      ],
    ],
    [
      'one large argument in a fragment that is spread in many places',
      'bodyBytes',
      [
        `{ ${repeat(100, (id) => `a${id}: person(id: ${id}) { ...F }`)} } fragment F on Person { reports(search: "${long}") { totalCount } }`,
      ],
    ],
  ])('%s', async (_, limit, [query, variables]) => {
    expect(await refusal(query, variables)).toMatchObject(refusedFor(limit));
  });

  it('computed values that double each other', async () => {
    const compute = times(40, (index) => ({
      name: `c${index + 1}`,
      expression: expression(index === 0 ? 'rank' : `c${index} add c${index}`),
    }));
    await expect(readPage(api, null, 'Person', { compute }, 'c40')).rejects.toMatchObject({
      code: 'LIMIT_EXCEEDED',
    });
  });

  it('a statement that a computed field makes too long', async () => {
    const small = await openFixture(randomWorld(1), { filterNodes: 4, fields: 4 });
    const share = 'share: { in: [1, null], notIn: [2, null], gt: 1, lt: 9, ge: 1, le: 9, ne: 5, eq: 4 }';
    const query = `{ notes(filter: { ${share}, not: { ${share} } }) { a: totalCount b: totalCount c: totalCount } }`;
    const error = await small.error(query).finally(small.close);
    expect(error.message).toMatch(/^The query is too complex/);
  });

  it('a top in a variable, by its value in each request', async () => {
    const query = `query($top: Int) { people(top: $top) { items { ${nest(2, 'reports(top: $top) { items {', 'id', '} }')} } } }`;
    await api.data(query, { top: 10 });
    expect(await refusal(query, { top: 1000 })).toMatchObject(refusedFor('cost'));
    await api.data(query, { top: 10 });
  });
});

describe('a request within the limits is answered', () => {
  it.each<[string, [string, Row?]]>([
    [
      'standard introspection',
      [
        getIntrospectionQuery({
          specifiedByUrl: true,
          directiveIsRepeatable: true,
          schemaDescription: true,
          inputValueDeprecation: true,
        }),
      ],
    ],
    [
      'three levels without top',
      [
        '{ teams { items { name members { totalCount items { id name nick tasks { totalCount items { title hours region number tag { id title } } } } } } } }',
      ],
    ],
    [
      'the deepest selection',
      [
        `{ people(top: 1) { items { ${nest(8, 'reports(top: 1) { hasNextPage endCursor items {', 'manager { id }', '} }')} } } }`,
      ],
    ],
    [
      '900 conditions',
      withFilter({ or: times(900, (id) => ({ name: { eq: String(id), ignoreCase: true } })) }),
    ],
    ['900 conditions in text', withOData(repeat(900, (id) => `id eq ${id}`, ' or '))],
    [
      'as many root fields as there may be aliases, each with a few conditions',
      [
        `{ ${repeat(500, (n) => `a${n}: people(filter: { odata: "${repeat(20, (id) => `id eq ${n + id}`, ' or ')}" }) { totalCount }`)} }`,
      ],
    ],
    ['12 levels of to-many filters', inline(nest(12, '{ reports: { any: ', '{}', '} }'))],
    ['a long path', withOData(`${'manager/'.repeat(20)}id eq 1`)],
    ['a chain of decimal sums', withOData(`price${' add 0.5'.repeat(50)} gt 1`)],
    ['a chain of divisions', withOData(`id${' div 1'.repeat(50)} gt 1`)],
    ['nested functions', withOData(`${nest(25, 'tolower(substring(', 'name', ', 0))')} eq ''`)],
    [
      'nested lambdas that can fail',
      withOData(
        times(10, String).reduce(
          (inner, n) => `reports/any(r${n}: r${n}/id gt 0 and r${n}/manager/id div 2 gt 0 and ${inner})`,
          'true',
        ),
      ),
    ],
    [
      'a long search',
      [
        'query($text: String) { people(search: $text) { totalCount } }',
        { text: `${'a'.repeat(2000)} `.repeat(600) },
      ],
    ],
  ])('%s', async (_, [query, variables]) => {
    const { errors, statements } = await api.run(query, variables);
    expect(errors).toBeUndefined();
    for (const { sql } of statements) expect(sql.length).toBeLessThan(500_000);
  });

  it('a cursor of 64 keys in mixed directions', async () => {
    const fields = ['nick', 'age', 'big', 'price', 'score', 'born', 'seen', 'wakes'];
    const keys = repeat(64, (index) =>
      nest(index >> 3, '{ manager: ', `{ ${fields[index % 8]}: ${index % 2 ? 'ASC' : 'DESC'} }`, ' }'),
    );
    const query = `query($top: Int, $after: String) { people(orderBy: [${keys}], top: $top, after: $after) { endCursor items { id } } }`;
    const page = async (variables: Row): Promise<Row> => (await api.data(query, variables, ADMIN)).people;
    const rest = await page({ top: 100, after: (await page({ top: 9 })).endCursor });
    expect(rest.items).toEqual((await page({ top: 100 })).items.slice(9));
  });
});
