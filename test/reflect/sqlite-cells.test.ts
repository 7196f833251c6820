import fc from 'fast-check';
import { createSqliteDatabase } from '../support/database';
import { kindsOf, reflect, runSql, type Reflected } from './fixture';

/** Each column's declaration, and the values that settle its type before the odd ones arrive. */
const COLUMNS: Record<string, [declared: string, first: string, second: string]> = {
  whole: ['integer', '1', '2'],
  looseWhole: ['integer', '1', "''"],
  large: ['bigint', '1', '2'],
  looseLarge: ['bigint', '1', "''"],
  ratio: ['real', '1.5', '2'],
  looseRatio: ['real', '1.5', "''"],
  price: ['numeric(10,2)', '1.5', '2'],
  loosePrice: ['numeric', '1.5', "''"],
  words: ['', "'a'", "'b'"],
  looseWords: ['', "'a'", '1'],
  flag: ['boolean', '1', '0'],
  looseFlag: ['boolean', "'t'", '0'],
  day: ['date', "'2021-01-01'", "'2021-01-02'"],
  looseDay: ['date', "'2021-01-01 00:00'", "'2021-01-02'"],
  instant: ['datetime', "'2021-01-01 10:00'", '1609459200000'],
  seconds: ['datetime', '1609459200', '1609459201'],
  clock: ['time', "'10:00'", "'11:00'"],
  token: ['uuid', 'null', 'null'],
  bytes: ['blob', "x'00'", "x'01'"],
  document: ['json', "'{}'", "'[]'"],
};

const text = (bytes: Uint8Array): string => `cast(x'${Buffer.from(bytes).toString('hex')}' as text)`;
const PIECES = [
  '"',
  '\\',
  '\0',
  '\x01',
  '\x02',
  '\x1e',
  '\x1f',
  '\n',
  '%s',
  '{',
  '}',
  '[',
  ']',
  '1',
  ',',
  '.',
  'e',
  '-',
  ' ',
  'é',
  '😀',
  '2021-01-01',
  'T10:00:00',
  'true',
  '/**/',
];

const ODD_VALUES = [
  ...[
    '9e999',
    '-9e999',
    '1e308',
    '5e-324',
    '-0.0',
    '0.5',
    '1e17',
    '9223372036854775807',
    '-9223372036854775808',
    '2459215.5',
    '-1',
  ],
  ...[
    "x''",
    "x'00'",
    "x'0c'",
    "x'1731'",
    "x'ff22'",
    "x'7b7d'",
    "x'31'",
    "x'3331323a'",
    "''",
    "'now'",
    "'{a:1}'",
    "'NaN'",
    "'0x10'",
    "'9e999'",
    "'0000-00-00'",
    "'24:00'",
  ],
  ...['1\0x', '"a\0"', '{}\0{', '"\\u0000"', '"\\ud800"', '\ufeff1'].map((each) => text(Buffer.from(each))),
  ...[
    [0x22, 0xe2, 0x22],
    [0xf0, 0x9f],
    [0x22, 0xc3, 0x5c, 0x22, 0x22],
    [0xed, 0xa0, 0x80],
  ].map((each) => text(Uint8Array.from(each))),
  ...fc.sample(
    fc.oneof(
      fc
        .array(fc.constantFrom(...PIECES), { maxLength: 5 })
        .map((pieces) => text(Buffer.from(pieces.join('')))),
      fc.uint8Array({ maxLength: 6 }).map(text),
      fc.uint8Array({ maxLength: 6 }).map((bytes) => `x'${Buffer.from(bytes).toString('hex')}'`),
      fc.double({ noNaN: true, noDefaultInfinity: true }).map(String),
      fc.bigInt({ min: -(2n ** 63n), max: 2n ** 63n - 1n }).map(String),
    ),
    { seed: 5, numRuns: 600 },
  ),
];

const JSON_TYPES: Record<string, string | undefined> = { int: 'number', float: 'number', boolean: 'boolean' };

describe('values that were stored after the sample was taken', () => {
  const names = Object.keys(COLUMNS);
  let api: Reflected;

  beforeAll(async () => {
    const row = (index: number): string =>
      `(null, ${Object.values(COLUMNS)
        .map((column) => column[index])
        .join()})`;
    const declarations = Object.entries(COLUMNS).map(([name, [declared]]) => `${name} ${declared}`);
    api = await reflect(
      `create table cell (id integer primary key, ${declarations.join()}); insert into cell values ${row(1)}, ${row(2)}`,
      {},
      createSqliteDatabase,
    );
    await runSql(
      api.database,
      ODD_VALUES.map((value) => `insert into cell values (null, ${names.map(() => value).join()});`).join(''),
    );
  });
  afterAll(() => api.close());

  it.each(names)('leave the JSON of %s valid, and of its type', async (name) => {
    const kind = kindsOf(api.resource('Cell'))[name] ?? '';
    const response = await api.run(`{ cells(top: 1000) { endCursor items { id value: ${name} } } }`);
    expect(response).toMatchObject({ compiled: true });
    const { items } = response.data.cells;
    expect(items.map(({ id }) => id)).toEqual(
      Array.from({ length: ODD_VALUES.length + 2 }, (_, index) => index + 1),
    );
    const isWrong = ({ value }: { value: unknown }): boolean =>
      value !== null && kind !== 'json' && typeof value !== (JSON_TYPES[kind] ?? 'string');
    expect(items.filter(isWrong).slice(0, 3)).toEqual([]);
  });

  it.each(names.filter((name) => name !== 'bytes' && name !== 'document'))(
    'leave groups and cursors on %s valid',
    async (name) => {
      const { cellGroups, first, last } = await api.data(`{
      cellGroups(top: 1000) { key { ${name} } count }
      first: cells(orderBy: [{ ${name}: ASC }], top: 400) { endCursor }
      last: cells(orderBy: [{ ${name}: DESC }], top: 1) { endCursor }
    }`);
      expect(cellGroups.reduce((sum, { count }) => sum + count, 0)).toBe(ODD_VALUES.length + 2);
      expect([first.endCursor, last.endCursor]).toEqual([expect.any(String), expect.any(String)]);
    },
  );

  it.each(names.filter((name) => !/flag|token|bytes|document/i.test(name)))(
    'leave the extremes of %s valid',
    async (name) => {
      const extremes = `min { ${name} } max { ${name} }`;
      const { cells, cellGroups } = await api.data(
        `{ cells { aggregate { ${extremes} } } cellGroups(top: 1000) { key { id } ${extremes} } }`,
      );
      const kind = kindsOf(api.resource('Cell'))[name] ?? '';
      const values = [cells.aggregate, ...cellGroups].flatMap(({ min, max }) => [min[name], max[name]]);
      const types = values.filter((value) => value !== null).map((value) => typeof value);
      expect([...new Set(types)]).toEqual([JSON_TYPES[kind] ?? 'string']);
    },
  );
});

it("serves the result of a view's JSON function as the text that it is", async () => {
  const api = await reflect(
    "create view pair as select json_array(1, 'a') as both_",
    {},
    createSqliteDatabase,
  );
  expect(
    await api.data('{ pairs { items { both } } pairGroups { key { both } } }').finally(api.close),
  ).toEqual({
    pairs: { items: [{ both: '[1,"a"]' }] },
    pairGroups: [{ key: { both: '[1,"a"]' } }],
  });
});
