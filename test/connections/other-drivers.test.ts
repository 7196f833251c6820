import type { MikroORM, Options } from '@mikro-orm/core';
import { createSqliteDatabase } from '../support/database';
import { apiError, counting, execute, FOR_EVER, NAMES, openReads, temporary, withNames } from './fixture';

/**
 * libsql ships its binary. To test a driver that has to be compiled, install @mikro-orm/sqlite or
 * @mikro-orm/better-sqlite anywhere and give its folder in TEST_SQLITE_DRIVER.
 */
const DRIVER = process.env.TEST_SQLITE_DRIVER ?? '@mikro-orm/libsql';
const driver = jest.requireActual<{ MikroORM: typeof MikroORM }>(DRIVER);

describe.each(['a file', 'memory'])(`${DRIVER} on %s`, (place) => {
  let orm: MikroORM;

  beforeEach(async () => {
    const dbName = place === 'memory' ? ':memory:' : await temporary(createSqliteDatabase());
    const options: Options = { dbName, discovery: { warnWhenNoEntities: false } };
    orm = await withNames(await driver.MikroORM.init(options));
  });

  test('reads with parameters', async () => {
    const database = await openReads(orm);
    const sql = 'select json_array(name, ?, ?, hex(?)) from names where id = ?';
    expect(await database.run(sql, ["'?", null, Buffer.from([255]), 1])).toBe('["Émile","\'?",null,"FF"]');
    expect(await database.run('select name from names where id = ?', [2])).toBeNull();
    expect(await database.run('select ?', [null])).toBeNull();
    expect(await database.read(counting('?'), [1000], {})).toBe('1000');
    await database.ping();
  });

  test('waits for an open transaction rather than see its rows', async () => {
    const database = await openReads(orm);
    const connection = orm.em.getConnection();
    const transaction: unknown = await connection.begin();
    await execute(orm, 'delete from names', transaction);
    const outside = database.run(NAMES);
    expect(await database.run(NAMES, [], { transaction })).toBe('0');
    await connection.rollback(transaction);
    expect(await outside).toBe('1');
  });

  test('writes, with the rows and counts of the database', async () => {
    const database = await openReads(orm);
    const command = (text: string, ...values) => ({ statement: { text, interruptibleText: text }, values });
    const outcomes = await orm.em
      .getConnection()
      .transactional((transaction) =>
        database.write(
          [
            command(
              'INSERT INTO names VALUES (?, ?), (3, ?) RETURNING json_array(id, name)',
              9007199254740993n,
              5n,
              'x',
            ),
            command('UPDATE names SET name = name WHERE id < ?', 4n),
            command('DELETE FROM names WHERE id = 2 RETURNING name'),
            command('SELECT name FROM names WHERE id = 2'),
          ],
          transaction,
        ),
      );
    expect(JSON.parse(JSON.stringify(outcomes))).toEqual([
      { rows: ['[9007199254740993,"5"]', '[3,"x"]'], count: 2 },
      { rows: [], count: 2 },
      { rows: [], count: 0 },
      { rows: [], count: 0 },
    ]);
  });

  test('explains errors', async () => {
    const database = await openReads(orm);
    const raising = database.run("select json_extract('{}', 'querylane: Division by zero.')");
    await expect(raising).rejects.toMatchObject(apiError('BAD_USER_INPUT', /^Division by zero\.$/));
    const joining = database.run(`select 1 from ${Array(65).fill('names').join(', ')}`);
    await expect(joining).rejects.toMatchObject({ code: 'LIMIT_EXCEEDED' });
  });

  (DRIVER.includes('libsql') ? test.skip : test)('times a runaway read out', async () => {
    const database = await openReads(orm, { timeoutMs: 300 });
    await expect(database.read(counting('?'), [FOR_EVER], {})).rejects.toMatchObject({ code: 'TIMEOUT' });
    expect(await database.run(NAMES)).toBe('1');
  });
});
