import { existsSync, readFileSync } from 'node:fs';
import { reflectDatabase } from '../../src/reflect/reflect-database';
import { SMALL_FILE } from '../../src/reflect/sqlite-sample';
import { createSqliteDatabase } from '../support/database';
import { kindsOf, reflect, relationNames, runSql, serve, type Reflected } from './fixture';

let api: Reflected | undefined;
afterEach(async () => {
  await api?.close();
  api = undefined;
});

async function open(script: string): Promise<Reflected> {
  return (api = await reflect(script, {}, createSqliteDatabase));
}

describe('the type of a column', () => {
  const JAN_1 = '2021-01-01T00:00:00.000Z';
  const UUID = '123e4567-e89b-12d3-a456-426614174000';

  it.each<[declared: string, stored: string, kind: string, served: unknown[]]>([
    ['integer', '1, -2147483648', 'int', [1, -2147483648]],
    ['integer', '1, 9007199254740993', 'bigint', ['1', '9007199254740993']],
    ['integer', '1, 2.5', 'float', [1, 2.5]],
    ['integer', '9007199254740993, 2.5', 'decimal', ['9007199254740993', '2.5']],
    ['integer', "1, 'n/a'", 'string', ['1', 'n/a']],
    ['integer not null', "1, ''", 'int', [1, null]],
    ['numeric(10,2)', '1, 2.5', 'decimal', ['1.00', '2.50']],
    ['numeric(10,2)', '1, 2.505', 'decimal', ['1', '2.505']],
    ['money', '1.5', 'decimal', ['1.5']],
    ['real', '0.1 + 0.2', 'float', [0.1 + 0.2]],
    ['varchar(2)', "'longer'", 'string', ['longer']],
    ['text', "'a', x'62'", 'string', ['a', 'b']],
    ['string', "'a', '7'", 'string', ['a', '7']],
    ['blob', "x'00ff'", 'binary', ['AP8=']],
    ['blob', "'words'", 'string', ['words']],
    ['', '1, 2', 'int', [1, 2]],
    ['', "1, 'a'", 'string', ['1', 'a']],
    ['geography', 'null', 'string', [null]],
    ['boolean', "1, 't', 'f', 0", 'boolean', [true, true, false, false]],
    ['boolean', '0, 2', 'int', [0, 2]],
    ['json', `'{"a": [1]}', 'plain'`, 'json', [{ a: [1] }, 'plain']],
    ['uuid', `'${UUID}'`, 'uuid', [UUID]],
    ['uuid', "'not one'", 'string', ['not one']],
    ['time', "'09:30', '09:30:01.500'", 'time', ['09:30:00', '09:30:01.5']],
    ['date', "'2021-01-01', '2021-01-02 00:00:00', ''", 'date', ['2021-01-01', '2021-01-02', null]],
    ['date', "'2021-01-01', '2021-01-01 10:00'", 'datetime', [JAN_1, '2021-01-01T10:00:00.000Z']],
    ['date', "'01/02/2021'", 'string', ['01/02/2021']],
    ['date', '20210101', 'int', [20210101]],
    [
      'datetime',
      `1609459200000, '2021-01-01', '2021-01-01 01:00:00+01:00', '${JAN_1}', 2459215.5`,
      'datetime',
      Array(5).fill(JAN_1),
    ],
    ['timestamp', "1609459200, '2021-01-01 00:00:00'", 'datetime', [JAN_1, JAN_1]],
    ['timestamp', '1609459200000000', 'bigint', ['1609459200000000']],
  ])('declared "%s" and holding %s is %s', async (declared, stored, kind, served) => {
    const values = stored.split(/, (?![^{]*\})/).map((value) => `(${value})`);
    const { data, resource } = await open(
      `create table cell (id integer primary key, value ${declared}); insert into cell (value) values ${values.join()}`,
    );
    expect(kindsOf(resource('Cell')).value).toBe(kind);
    expect((await data('{ cells { items { value } } }')).cells.items).toEqual(
      served.map((value) => ({ value })),
    );
  });

  const MANY_CELLS = `create table cell (middle integer, newest integer); create view same as select * from cell;
    insert into cell with recursive n (i) as (select 1 union all select i + 1 from n where i < 30000)
    select iif(i = 22000, 'n/a', i), iif(i = 30000, 1 << 40, i) from n`;

  it('is judged by every row in a small file, in views too', async () => {
    const { resource } = await open(MANY_CELLS);
    const kinds = { middle: 'string', newest: 'bigint' };
    expect([kindsOf(resource('Cell')), kindsOf(resource('Same'))]).toEqual([kinds, kinds]);
  });

  it('is judged by the oldest and newest rows in a large file', async () => {
    const { resource } = await open(
      `${MANY_CELLS}; create table ballast as select zeroblob(${String(SMALL_FILE)}) as bytes`,
    );
    expect(kindsOf(resource('Cell'))).toEqual({ middle: 'int', newest: 'bigint' });
  });

  it('does not round away digits that arrive after the start', async () => {
    const { data, database } = await open('create table cell (id integer primary key, price numeric(8, 2))');
    await runSql(database, 'insert into cell (price) values (2.505), (0.1 + 0.2), (-0.001), (19.9)');
    expect((await data('{ cells { items { price } } }')).cells.items).toEqual(
      ['2.505', '0.30', '-0.001', '19.90'].map((price) => ({ price })),
    );
  });

  it("is its target's, for a foreign key", async () => {
    const { resource } = await open(
      'create table a (id integer primary key); create table b (a_id bigint references a, n bigint)',
    );
    expect(kindsOf(resource('B'))).toEqual({ aId: 'int', n: 'bigint' });
  });
});

describe('tables', () => {
  it('may be strict, without rowid, virtual, or have generated columns', async () => {
    const { data, model } = await open(`
      create table setting (name text primary key, value any, size int as (length(name))) strict, without rowid;
      create virtual table note using fts5(body);
      insert into setting values ('ab', 1); insert into note values ('hello')`);
    expect(model.resources.map(({ name }) => name)).toEqual(['Setting', 'Note']);
    expect(await data('{ setting(name: "ab") { value size } notes { items { body } } }')).toEqual({
      setting: { value: 1, size: 2 },
      notes: { items: [{ body: 'hello' }] },
    });
  });

  it('have no key if their primary key holds null', async () => {
    const { resource, data } =
      await open(`create table a (code text primary key); create table b (code text primary key);
      insert into a values ('x'); insert into b values ('x'), (null), (null)`);
    expect([resource('A').key.length, resource('B').key.length]).toEqual([1, 0]);
    expect(await data('{ bs { items { code } } }')).toEqual({
      bs: { items: expect.arrayContaining([{ code: null }, { code: 'x' }]) },
    });
  });

  it("are ordered by code point where they name a collation of their app's", async () => {
    const { data } = await open(`create table contact (id integer primary key, name text collate nocase);
      create index by_name on contact (name); insert into contact (name) values ('b'), ('C');
      pragma writable_schema = on; update sqlite_schema set sql = replace(sql, 'nocase', 'localized')`);
    expect(
      await data(
        '{ contacts(filter: { name: { ne: "x" } }, orderBy: [{ name: ASC }]) { totalCount items { name } } all: contacts { totalCount } }',
      ),
    ).toEqual({
      contacts: { totalCount: 2, items: [{ name: 'C' }, { name: 'b' }] },
      all: { totalCount: 2 },
    });
  });
});

describe('what cannot be read', () => {
  it('is skipped with a reason while the rest works', async () => {
    const { skipped, model } = await open(`
      create table book (id integer primary key, title text); create table gone (id); insert into book values (1, 'not json');
      create view stale as select * from gone; drop table gone;
      create view custom as select sortconcat(title) from book;
      create view failing as select json(title) as title from book;
      pragma writable_schema = on;
      insert into sqlite_schema values ('table', 'shapes', 'shapes', 0, 'CREATE VIRTUAL TABLE shapes USING VirtualSpatialIndex()')`);
    expect(model.resources.map(({ name }) => name)).toEqual(['Book']);
    expect(Object.fromEntries(skipped.map(({ name, reason }) => [name, reason]))).toEqual({
      stale: 'SQLite cannot read it: no such table: main.gone',
      custom: 'SQLite cannot read it: no such function: sortconcat',
      failing: 'SQLite cannot read it: malformed JSON',
      shapes: 'SQLite cannot read it: no such module: VirtualSpatialIndex',
    });
  });

  it('does not hold up the start, if it is a view that never ends', async () => {
    const { resource } = await open(`
      create view endless as with recursive n (i) as (select 1 union all select i + 1 from n) select count(*) as total from n;
      create view quick as select 1 + 1 as total`);
    expect([kindsOf(resource('Endless')), kindsOf(resource('Quick'))]).toEqual([
      { total: 'string' },
      { total: 'int' },
    ]);
  });
});

describe('foreign keys', () => {
  it('may spell their target in another case, or lead to rows that are gone', async () => {
    const { data } = await open(`create table Author (Id integer primary key, name text);
      create table book (id integer primary key, author integer not null references AUTHOR (ID));
      insert into author values (1, 'Ada'); insert into book values (1, 1), (2, 9)`);
    expect((await data('{ books { items { author authorRecord { name } } } }')).books.items).toEqual([
      { author: 1, authorRecord: { name: 'Ada' } },
      { author: 9, authorRecord: null },
    ]);
  });

  it('give no relation where they lead nowhere, or to many rows', async () => {
    const { skipped, resource } = await open(`create table tag (name text);
      create table post (id integer primary key, a references missing, b references tag (name), c references tag, d references tag (nope))`);
    expect(relationNames(resource('Post'))).toEqual([]);
    expect(skipped.map(({ name }) => name)).toEqual([
      'post -> missing',
      'post(b) -> tag',
      'post(c) -> tag',
      'post(d) -> tag',
    ]);
  });

  it('give their relation its name though no word break marks them', async () => {
    const { resource } = await open(
      'create table region (code text primary key); create table town (regioncode text references region)',
    );
    expect(relationNames(resource('Town'))).toEqual(['region']);
  });

  it('may be blobs', async () => {
    const { data } =
      await open(`create table a (id blob primary key, name text); create table b (id integer primary key, a_id blob references a);
      insert into a values (x'01', 'one'), (x'02', 'two'); insert into b values (1, x'02')`);
    expect(await data('{ b(id: 1) { a { id name } } }')).toEqual({ b: { a: { id: 'Ag==', name: 'two' } } });
  });
});

describe('the file', () => {
  it.each(['delete', 'wal'])('keeps its bytes and its journal mode %s', async (mode) => {
    const database = await createSqliteDatabase();
    await runSql(
      database,
      `pragma journal_mode = ${mode}; create table t (id integer primary key); insert into t values (1); create view v as select * from t`,
    );
    const before = readFileSync(database.location);
    const served = await serve(database);
    expect(await served.data('{ ts { totalCount } vs(filter: { id: { gt: 0 } }) { totalCount } }')).toEqual({
      ts: { totalCount: 1 },
      vs: { totalCount: 1 },
    });
    await served.close();
    expect(readFileSync(database.location).equals(before)).toBe(true);
    expect(await runSql(database, 'select * from pragma_journal_mode')).toEqual([[mode]]);
    await database.drop();
  });

  it.each([false, true])('is not created if it is missing (write: %s)', async (write) => {
    const database = await createSqliteDatabase();
    await expect(reflectDatabase(database.location, { write })).rejects.toThrow('there is no such file');
    expect(existsSync(database.location)).toBe(false);
    await database.drop();
  });
});
