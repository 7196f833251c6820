import { ConfigurationError } from '../../src/errors';
import type { Orm } from '../../src/orm/open';
import { translateDriverError } from '../../src/sql/connections/errors';
import { openDatabase } from '../../src/sql/connections/open-database';
import { createTestDatabase, databaseKind } from '../support/database';
import { apiError, counting, execute, FOR_EVER, NAMES, openNames, openReads, temporary } from './fixture';

const PARAMETER = { sqlite: '?', postgres: '$1' }[databaseKind];
const COUNTING = counting(PARAMETER);
const TIMEOUT = apiError('TIMEOUT', /the limit 'timeoutMs' is 300\. Ask for fewer/);

let orm: Orm;

beforeEach(async () => {
  orm = await openNames(await temporary(createTestDatabase()));
});

test('gives the one value of the one row, and null for no row', async () => {
  const database = await openReads(orm);
  const byId = `select name from names where id = ${PARAMETER}`;
  expect(await database.run(byId, [1])).toBe('Émile');
  expect(await database.run(byId, [2])).toBeNull();
  expect(await database.run(byId, [null])).toBeNull();
  await database.ping();
  expect(await database.writePosition()).toBeUndefined();
});

test.each(["O'Neil", '?', '$1', '\\', '"{,}"', '😀', ''])('passes %j as a value', async (text) => {
  const database = await openReads(orm);
  expect(await database.run(`select cast(${PARAMETER} as text)`, [text])).toBe(text);
});

test('shows uncommitted rows only to their own transaction', async () => {
  const database = await openReads(orm);
  await orm.em.getConnection().transactional(async (transaction) => {
    await execute(orm, "insert into names values (2, 'Zoë')", transaction);
    expect(await database.run(NAMES, [], { transaction })).toBe('2');
    expect(await database.run(NAMES)).toBe('1');
  });
  expect(await database.run(NAMES)).toBe('2');
});

test('refuses a transaction that has ended', async () => {
  const database = await openReads(orm);
  const connection = orm.em.getConnection();
  const transaction = await connection.begin();
  await connection.commit(transaction);
  await expect(database.run(NAMES, [], { transaction })).rejects.toThrow('already ended');
});

test('times a runaway read out, and goes on working', async () => {
  const database = await openReads(orm, { timeoutMs: 300, poolSize: 1 });
  await expect(database.read(COUNTING, [FOR_EVER], {})).rejects.toMatchObject(TIMEOUT);
  expect(await database.run(NAMES)).toBe('1');
});

test('times a runaway read out inside a transaction, which is undone', async () => {
  const database = await openReads(orm, { timeoutMs: 300 });
  const writing = orm.em.getConnection().transactional(async (transaction) => {
    await database.limitTransaction?.(transaction);
    await execute(orm, "insert into names values (2, 'Zoë')", transaction);
    await database.read(COUNTING, [FOR_EVER], { transaction });
  });
  await expect(writing).rejects.toMatchObject(TIMEOUT);
  expect(await database.run(NAMES)).toBe('1');
});

test('answers cheap reads while a slow one runs', async () => {
  const database = await openReads(orm, { timeoutMs: 1500 });
  const slow = database.read(COUNTING, [FOR_EVER], {}).catch((error: unknown) => error);
  const cheap = async (): Promise<unknown> => {
    await new Promise((resolve) => setTimeout(resolve, 50));
    await database.ping();
    return database.run(NAMES);
  };
  expect(await Promise.race([slow, cheap()])).toBe('1');
  expect(await slow).toMatchObject({ code: 'TIMEOUT' });
});

test('reads a table that was rebuilt under a prepared statement', async () => {
  const database = await openReads(orm, { poolSize: 1 });
  const byId = `select name from names where id = ${PARAMETER}`;
  expect(await database.run(byId, ['1'])).toBe('Émile');
  await execute(orm, 'drop table names');
  await execute(orm, 'create table names (name varchar(10), id text)');
  await execute(orm, "insert into names values ('Zoë', 'z')");
  expect(await database.run(byId, ['z'])).toBe('Zoë');
});

test('leaves a bug as it is, for the caller to log and mask', async () => {
  const database = await openReads(orm);
  await expect(database.run('select missing from names')).rejects.not.toMatchObject({ name: 'ApiError' });
  await expect(database.run(NAMES, [1])).rejects.not.toMatchObject({ name: 'ApiError' });
});

test('is unavailable once closed, and leaves the ORM open', async () => {
  const database = await openReads(orm);
  await database.run(NAMES);
  await database.close();
  await expect(database.run(NAMES)).rejects.toMatchObject(apiError('UNAVAILABLE', /shutting down/));
  await expect(database.ping()).rejects.toMatchObject({ code: 'UNAVAILABLE' });
  expect(await execute(orm, 'select name from names')).toEqual([{ name: 'Émile' }]);
});

test.each([
  { timeoutMs: 0 },
  { timeoutMs: NaN },
  { timeoutMs: 2 ** 31 },
  { poolSize: 1.5 },
  { readReplicas: ['x'] },
])('refuses the option %j at start', async (options) => {
  await expect(openReads(orm, options)).rejects.toThrow(ConfigurationError);
});

test('refuses an ORM on another kind of database', async () => {
  Object.assign(orm.em.getConnection().getKnex().client as object, { driverName: 'mysql2' });
  await expect(openDatabase(orm, { timeoutMs: 1000 })).rejects.toThrow(/runs on PostgreSQL and SQLite/);
});

describe('errors', () => {
  const list = (length: number, item: string, separator: string): string =>
    Array(length).fill(item).join(separator);
  const TOO_COMPLEX = apiError('LIMIT_EXCEEDED', /too complex/);
  const bad = (message: RegExp): object => apiError('BAD_USER_INPUT', message);
  const cases: Record<typeof databaseKind, [string, string, object][]> = {
    sqlite: [
      ['a raised error', "select json_extract('{}', 'querylane: It''s 1 - 1.')", bad(/^It's 1 - 1\.$/)],
      ['overflow', 'select abs(-9223372036854775807 - 1)', bad(/out of range/)],
      ['too many joins', `select 1 from ${list(65, 'names', ', ')}`, TOO_COMPLEX],
      ['too many columns', `select ${list(2001, '1', ', ')}`, TOO_COMPLEX],
      ['a deep expression', `select ${list(1100, '1', ' + ')}`, TOO_COMPLEX],
      ['deep brackets', `select ${'('.repeat(5000)}1${')'.repeat(5000)}`, TOO_COMPLEX],
      ['a huge value', 'select zeroblob(2000000000)', apiError('LIMIT_EXCEEDED', /too large/)],
    ],
    postgres: [
      ['division by zero', 'select 1 / 0', bad(/^Division by zero/)],
      ['overflow', 'select 2147483647 + 1', bad(/number is out of range/)],
      ['date overflow', "select timestamp '294276-12-31' + interval '1 year'", bad(/time is out of range/)],
      ['a negative length', "select substring('abc' from 1 for -1)", bad(/cannot be negative/)],
      ['invalid text', "select convert_from('\\xff', 'utf8')", bad(/NUL or a character/)],
      ['a malformed value', "select 'secret'::uuid", bad(/^A value is not valid[^']*$/)],
      ['too many columns', `select ${list(2001, '1', ', ')}`, TOO_COMPLEX],
      ['a deep expression', `select ${list(50_000, '1', ' + ')}`, TOO_COMPLEX],
      ['a huge value', "select repeat('x', 2000000000)", apiError('LIMIT_EXCEEDED', /too large/)],
    ],
  };

  test.each(cases[databaseKind])(
    'explains %s, from a read or through the ORM',
    async (_name, sql, expected) => {
      const database = await openReads(orm);
      await expect(database.run(sql)).rejects.toMatchObject(expected);
      const wrapped = await orm.em
        .getDriver()
        .execute(sql)
        .catch((error: unknown) => error);
      expect(translateDriverError(wrapped, { timeoutMs: 1 })).toMatchObject(expected);
    },
  );

  test('explains too many parameters', async () => {
    const database = await openReads(orm);
    const reading = database.run(
      `select 1 where 1 in (${list(70_000, PARAMETER, ',')})`,
      Array(70_000).fill(1),
    );
    await expect(reading).rejects.toMatchObject(TOO_COMPLEX);
  });

  test.each([
    "insert into names values (1, 'a - too many ')",
    "select missing, ' - integer overflow', ' - bad JSON path: ''querylane: Hello''' from names",
  ])("takes no user's text for a driver's message in %s", async (sql) => {
    const wrapped = await orm.em
      .getDriver()
      .execute(sql)
      .catch((error: unknown) => error);
    expect(wrapped).toHaveProperty('code');
    expect(translateDriverError(wrapped, { timeoutMs: 1 })).toBeUndefined();
  });
});
