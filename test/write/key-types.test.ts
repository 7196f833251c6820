import { entity, openToAll, optional } from './served/entities';
import { literal } from './served/protocols';
import { isPostgres, useApi, WAYS } from './served/serve';

/** A key's column, its property, and two close values of it as the API spells them. */
const KEYS: [column: string, property: object, first: unknown, second: unknown][] = [
  ['bigint', { type: 'bigint', autoincrement: false }, '9007199254740993', '9007199254740992'],
  ['numeric(8, 2)', { type: 'decimal', precision: 8, scale: 2 }, '1.10', '1.11'],
  ['double precision', { type: 'double' }, 0.1 + 0.2, 0.3],
  ['date', { type: 'date' }, '2021-02-03', '2021-03-02'],
  [
    isPostgres ? 'timestamptz' : 'datetime',
    { type: 'datetime' },
    '2021-02-03T04:05:06.007Z',
    '2021-02-03T04:05:06.008Z',
  ],
  ['uuid', { type: 'uuid' }, 'a0eebc99-9c0b-4ef8-bb6d-6bb9bd380a11', 'a0eebc99-9c0b-4ef8-bb6d-6bb9bd380a12'],
  ['text', { type: 'text' }, 'a~~~b', '{"a",?}'],
  ...(isPostgres
    ? [
        ['inet', { type: 'string', columnType: 'inet' }, '10.0.0.1/24', '10.0.0.1/25'],
        ['citext', { type: 'string', columnType: 'citext' }, 'MiXed', 'other'],
        ['char(5)', { type: 'character', length: 5 }, 'ab', ' ab'],
      ]
    : []),
];

const ODD_SESSION = `
  grant all on all tables in schema public to :role;
  alter role :role set TimeZone = 'Asia/Kolkata';
  alter role :role set DateStyle = 'ISO, DMY'`;

const own = KEYS.map(([column], at) => `create table t${at}_row (k ${column} primary key, n int);`).join('');
const tables = isPostgres ? `create extension citext; ${own} ${ODD_SESSION}` : own;

describe.each(WAYS)('%s', (way) => {
  const entities = KEYS.map(([, property], at) =>
    entity(
      `T${at}Row`,
      { k: { ...property, primary: true }, n: optional('integer') },
      { tableName: `t${at}_row` },
    ),
  );
  const api = useApi(way, { tables, ...openToAll(...entities) });

  it.each(KEYS.map(([column, , first, second], at) => [column, at, first, second]))(
    'are written by a key of %s',
    async (_, at, first, second) => {
      const type = `T${at}Row`;
      const stored = async () => (await api.sql(`select n from t${at}_row order by n`)).flat();
      const inputs = [first, second].map((k, n) => ({ k, n }));
      expect(await api.mutate(`create${type}s(inputs: ${literal(inputs)}) { items { k n } }`)).toEqual({
        items: inputs,
      });
      await api.mutate(`update${type}(k: ${literal(first)}, input: { n: 2 }) { n }`);
      await api.mutate(`update${type}s(filter: { n: { eq: 1 } }, input: { n: 3 }, atMost: 1) { count }`);
      expect(await stored()).toEqual([2, 3]);
      await api.mutate(`delete${type}(k: ${literal(second)}) { n }`);
      expect(await stored()).toEqual([2]);
      await api.mutate(`delete${type}s(filter: { n: { eq: 2 } }, atMost: 1) { count }`);
      expect(await stored()).toEqual([]);
    },
  );
});
