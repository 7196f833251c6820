import { literal } from '../write/served/protocols';
import { describeOnPostgres, describeOnSqlite, REFLECTED, useApi } from '../write/served/serve';

/** A key's type, and two close values of it in SQL. `unnamed` marks values that no argument can name. */
type Key = [type: string, first: string, second: string, unnamed?: true];

const POSTGRES_KEYS: Key[] = [
  ['inet', "'10.0.0.1'", "'10.0.0.1/24'"],
  ['cidr', "'10.0.0.0/8'", "'::1'"],
  ['macaddr', "'08:00:2b:01:02:03'", "'08:00:2b:01:02:04'"],
  ['interval', "'-1 day -2 hours'", "'-1 day +2 hours'"],
  ['real', '0.5', '0.50000006'],
  ['real', '0.1', '0.10000001', true],
  ['double precision', '0.3', '0.30000000000000004'],
  ['double precision', "'NaN'", "'-Infinity'", true],
  ['numeric', '1.10', '1.100000000000000000000000000001'],
  ['numeric', "'NaN'", '1e30', true],
  ['money', "'1234.56'", "'-1234.56'"],
  ['mood', "'so so'", "'glad'"],
  ['citext', "'MiXed'", "'other'"],
  ['char(5)', "'ab'", "' ab'"],
  ['text', `'{"a",\\}'`, "'NULL'"],
  ['bit(3)', "'101'", "'100'"],
  ['boolean', 'true', 'false'],
  ['uuid', "'a0eebc99-9c0b-4ef8-bb6d-6bb9bd380a11'", "'a0eebc99-9c0b-4ef8-bb6d-6bb9bd380a12'"],
  ['code', "'abc'", "'abd'"],
  ['date', "'2021-02-03'", "'2021-03-02'"],
  ['date', "'infinity'", "'0044-03-15 BC'", true],
  ['time', "'10:00:00.000001'", "'10:00:00'"],
  ['timetz', "'10:00+02'", "'10:00+03'"],
  ['timestamp', "'2021-02-03 04:05:06.000007'", "'2021-02-03 04:05:06'"],
  ['timestamp', "'infinity'", "'-infinity'", true],
  ['timestamptz', "'2021-02-03 04:05:06.000007Z'", "'2021-02-03 04:05:06Z'"],
  ['timestamptz', "'infinity'", "'1800-01-01 00:00Z'", true],
  ['daterange', "'[2021-02-03,2021-03-02)'", "'empty'"],
];

const SQLITE_KEYS: Key[] = [
  ['datetime', "'2021-02-03 04:05:06'", "'2021-02-03 04:05:07'"],
  ['datetime', "'2021-02-03T04:05:06.007Z'", "'2021-02-03T04:05:06.008Z'"],
  ['datetime', '1612325106', '1612325107'],
  ['datetime', '1612325106007', '1612325106008'],
  ['datetime', '2459215.5', '2459215.75'],
  ['datetime', "'2021-02-03 04:05:06'", "'2021-02-03T06:05:07+02:00'", true],
  ['datetime', "'2021-02-03 04:05:06'", "'2021-02-03T04:05:06Z'", true],
  ['datetime', "'2021-02-03 04:05:06'", '1612325107', true],
  ['date', "'2021-02-03'", "'2021-03-02'"],
  ['boolean', "'Y'", "'N'"],
  ['real', '0.30000000000000004', '0.3'],
  ['real', '9e999', '5e-324', true],
  ['numeric(8, 2)', '1.1', '1'],
  ['bigint', '9007199254740993', '9007199254740992'],
  ['text collate nocase', "'MiXed'", "'other'"],
  ['text', "'1'", "'01'"],
  ['', '1', "'one'", true],
  ['', '1', "'1'", true],
];

/** Each key gets a table in which it stands alone, one in which it is a part, and one that refers to it. */
function tablesFor(keys: Key[]): string {
  const tables = keys.map(
    ([type], at) => `
      create table t${at}_row (k ${type} not null primary key, n int);
      create table t${at}_part (k ${type} not null, seq int not null, n int, primary key (seq, k));
      create table t${at}_note (id int primary key, row_k ${type} references t${at}_row on delete cascade);`,
  );
  return tables.join('');
}

function testKeys(keys: Key[], before = '', after = ''): void {
  const api = useApi(REFLECTED, { tables: before + tablesFor(keys) + after });

  describe.each(keys.map((key, at) => [key[0], key[1], key[2], at, key[3]]))(
    'a key of %j with %s and %s',
    (sqlType, first, second, at, unnamed) => {
      const [table, type] = [`t${at}_row`, `T${at}Row`];
      const stored = async () => (await api.sql(`select n from ${table} order by n`)).flat();
      const fill = () =>
        api.sql(
          `delete from t${at}_note; delete from ${table}; insert into ${table} values (${first}, 1), (${second}, 2)`,
        );

      it('picks its own rows among many', async () => {
        await fill();
        await api.sql(
          `delete from t${at}_part; insert into t${at}_part values (${first}, 1, 1), (${second}, 1, 2)`,
        );
        for (const name of [type, `T${at}Part`]) {
          const outcome = await api.attempt(`
            one: update${name}s(filter: { n: { eq: 1 } }, input: { n: 3 }, atMost: 1) { count items { n } }
            other: delete${name}s(filter: { n: { eq: 2 } }, atMost: 1) { count }`);
          expect(outcome).toEqual({
            code: 'OK',
            data: { one: { count: 1, items: [{ n: 3 }] }, other: { count: 1 } },
          });
        }
        expect(await api.sql(`select n from ${table} union all select n from t${at}_part`)).toEqual([
          [3],
          [3],
        ]);
      });

      if (unnamed) return;

      it('is written by the value that a read gives', async () => {
        await fill();
        const { data } = await api.graphql(`{ it: t${at}Rows(filter: { n: { eq: 1 } }) { items { k } } }`);
        const { k } = data.it.items[0];
        const key = `k: ${sqlType === 'mood' ? k : literal(k)}`;
        const note = `t${at}Notes: { create: [{ id: 1 }] }`;
        expect(await api.mutate(`update${type}(${key}, input: { n: 3, ${note} }) { k n }`)).toEqual({
          k,
          n: 3,
        });
        expect(await api.sql(`select n from ${table} join t${at}_note on k = row_k`)).toEqual([[3]]);
        expect(await api.mutate(`delete${type}(${key}) { n }`)).toEqual({ n: 3 });
        expect(await stored()).toEqual([2]);
        expect(await api.mutate(`create${type}(input: { ${key}, n: 4 }) { k n }`)).toEqual({ k, n: 4 });
        expect(await api.sql(`select n from ${table} where k = ${first}`)).toEqual([[4]]);
      });

      it('is written at the URL that OData gives', async () => {
        await fill();
        const { data } = await api.odata('GET', `${type}s?$orderby=n`, undefined, undefined, {
          accept: 'application/json;odata.metadata=full',
        });
        const [one, other] = data.value.map((row) => row['@odata.id'].split('/odata/')[1]);
        expect(await api.odata('PATCH', one, { n: 3 })).toMatchObject({ code: 'OK' });
        expect(await api.odata('DELETE', other)).toMatchObject({ code: 'OK' });
        expect(await stored()).toEqual([3]);
      });
    },
  );
}

describeOnPostgres.each([
  ['the usual settings', []],
  [
    'odd settings',
    [
      "DateStyle = 'SQL, DMY'",
      "TimeZone = 'Asia/Kolkata'",
      "IntervalStyle = 'sql_standard'",
      'extra_float_digits = -3',
      'standard_conforming_strings = off',
    ],
  ],
])('on PostgreSQL with %s', (_, settings) => {
  const types = `
    create extension citext;
    create type mood as enum ('so so', 'glad');
    create domain code as varchar(3) check (value <> '');`;
  const role = settings.map((setting) => `alter role :role set ${setting};`).join('');
  testKeys(POSTGRES_KEYS, types, `grant all on all tables in schema public to :role; ${role}`);
});

describeOnSqlite('on SQLite', () => {
  // A column's type and spelling are told from the values that it has at start.
  const samples = SQLITE_KEYS.map(
    ([, first, second], at) => `
      insert into t${at}_row values (${first}, 1), (${second}, 2);
      insert into t${at}_part values (${first}, 1, 1), (${second}, 1, 2);
      insert into t${at}_note values (1, ${first}), (2, ${second});`,
  );
  testKeys(SQLITE_KEYS, '', samples.join(''));
});
