import { existsSync } from 'node:fs';
import { setImmediate as nextTurn } from 'node:timers/promises';
import type { MikroORM } from '@mikro-orm/core';
import BetterSqlite3 from 'better-sqlite3';
import { openOrm } from '../../src/orm/open';
import { translateDriverError } from '../../src/sql/connections/errors';
import { borrowConnection, ormPool, type OrmPool } from '../../src/sql/connections/orm-pool';
import { MAX_CACHED_STATEMENTS } from '../../src/sql/connections/statement-cache';
import { createSqliteDatabase } from '../support/database';
import {
  afterTest,
  apiError,
  counting,
  execute,
  FOR_EVER,
  NAMES,
  openNames,
  openReads,
  temporary,
  type Reads,
} from './fixture';

const COUNTING = counting('?');
/** Far too much for the main thread, and a fraction of a second on another. */
const SLOW = 1_000_000;
const LEFT = apiError('UNAVAILABLE', /client left/);

let file: string;
let orm: MikroORM;

beforeEach(async () => {
  file = await temporary(createSqliteDatabase());
  orm = await openNames(file);
});

/** Starts a read that runs until the function that is returned abandons it, and gives its error. */
function occupy(database: Reads, statement = COUNTING): () => Promise<unknown> {
  let left = false;
  const ended = database
    .read(statement, [FOR_EVER], { isAbandoned: () => left })
    .catch((error: unknown) => error);
  return () => {
    left = true;
    return ended;
  };
}

/** Counts the statements that the main thread prepares from now on. */
function watchPrepares(): jest.SpyInstance {
  const prepare = jest.spyOn(BetterSqlite3.prototype, 'prepare');
  afterTest(() => {
    prepare.mockRestore();
  });
  return prepare;
}

test('maps case for all of Unicode, in and out of transactions and on worker threads', async () => {
  const database = await openReads(orm);
  const cases = "json_array(querylane_lower(name), querylane_upper('straße'), querylane_lower(null))";
  const expected = '["émile","STRASSE",null]';
  expect(await database.run(`select ${cases} from names`)).toBe(expected);
  expect(await database.run(`select ${cases} from names where (${COUNTING.interruptibleText})`, [SLOW])).toBe(
    expected,
  );
  await orm.em.getConnection().transactional(async (transaction: unknown) => {
    expect(await database.run(`select ${cases} from names`, [], { transaction })).toBe(expected);
  });
});

test('prepares a statement once, and keeps only the latest', async () => {
  const database = await openReads(orm);
  const prepare = watchPrepares();
  await database.run(NAMES);
  await database.run(NAMES);
  expect(prepare).toHaveBeenCalledTimes(1);
  for (let i = 0; i < MAX_CACHED_STATEMENTS; i++) await database.run(`select '${String(i)}'`);
  await database.run(NAMES);
  expect(prepare).toHaveBeenCalledTimes(MAX_CACHED_STATEMENTS + 2);
});

test('cannot write', async () => {
  const database = await openReads(orm);
  await expect(database.run('delete from names returning name')).rejects.toThrow('read-only');
});

test("uses a function that the app gave only to the ORM's connection", async () => {
  const pool = ormPool(orm) as OrmPool<BetterSqlite3.Database>;
  await borrowConnection(pool, 1000, (connection) =>
    connection.function('greet', (name: string) => `Hi ${name}`),
  );
  const database = await openReads(orm);
  expect(await database.run('select greet(name) from names')).toBe('Hi Émile');
});

describe('slow reads', () => {
  test('finish on another thread, with their own results and errors', async () => {
    const database = await openReads(orm, { poolSize: 1 });
    const counts = [SLOW, SLOW + 1, SLOW + 2];
    const results = await Promise.all(counts.map((count) => database.read(COUNTING, [count], {})));
    expect(results).toEqual(counts.map(String));
    const raising = `select json_extract('{}', 'querylane: ' || (${COUNTING.interruptibleText}))`;
    await expect(database.run(raising, [SLOW])).rejects.toMatchObject(
      apiError('BAD_USER_INPUT', /^1000000$/),
    );
  });

  test('skip the main thread until they prove quick again', async () => {
    const database = await openReads(orm, { poolSize: 1 });
    const staysInline = (): Promise<boolean> => {
      const reading = database.read(COUNTING, [1], {});
      // Only promises settle before the next tick that a promise asks for; a thread's answer cannot.
      const tick = Promise.resolve().then(
        () =>
          new Promise<boolean>((resolve) => {
            process.nextTick(resolve, false);
          }),
      );
      return Promise.race([reading.then(() => true), tick]).finally(() => reading);
    };
    expect(await staysInline()).toBe(true);
    await database.read(COUNTING, [SLOW], {});
    const after = [];
    for (let i = 0; i < 5; i++) after.push(await staysInline());
    expect([after.at(0), after.at(-1)]).toEqual([false, true]);
  });

  test('do not hold up the same statement with cheap values, though every thread is busy', async () => {
    const database = await openReads(orm, { poolSize: 1 });
    const leave = occupy(database);
    expect(await database.read(COUNTING, [300], {})).toBe('300');
    expect(await leave()).toMatchObject(LEFT);
  });

  test('let the event loop and cheap reads go on in a flood of different statements', async () => {
    const database = await openReads(orm, { poolSize: 1 });
    const prepare = watchPrepares();
    const flood = Array.from({ length: 100 }, (_, i) => occupy(database, counting('?', String(i))));
    await nextTurn();
    await nextTurn();
    expect(await database.read(COUNTING, [300], {})).toBe('300');
    expect(prepare.mock.calls.length).toBeLessThan(flood.length);
    for (const error of await Promise.all(flood.map((leave) => leave()))) expect(error).toMatchObject(LEFT);
  });

  test('time out while they wait for a thread', async () => {
    const database = await openReads(orm, { poolSize: 1, timeoutMs: 300 });
    const reads = [1, 2, 3].map(() =>
      database.read(COUNTING, [FOR_EVER], {}).catch((error: unknown) => error),
    );
    for (const error of await Promise.all(reads)) expect(error).toMatchObject({ code: 'TIMEOUT' });
  });

  test('stop when their client leaves, and free their thread', async () => {
    const database = await openReads(orm, { poolSize: 1 });
    await database.read(COUNTING, [SLOW], {});
    const [running, waiting] = [occupy(database), occupy(database)];
    expect(await waiting()).toMatchObject(LEFT);
    expect(await running()).toMatchObject(LEFT);
    expect(await database.read(COUNTING, [SLOW], {})).toBe(String(SLOW));
  });

  test('end at close, which leaves no connection to the file open', async () => {
    const database = await openReads(orm);
    await database.read(COUNTING, [SLOW], {});
    const reading = database
      .run(`${NAMES} where (${COUNTING.interruptibleText})`, [FOR_EVER])
      .catch((error: unknown) => error);
    await database.close();
    expect(await reading).toMatchObject(apiError('UNAVAILABLE', /shutting down/));
    await orm.close();
    // Only the last connection to close removes the log.
    expect(existsSync(`${file}-wal`)).toBe(false);
  });
});

describe('a file in trouble', () => {
  const failure = async (target: MikroORM, sql: string): Promise<unknown> =>
    translateDriverError(await execute(target, sql).catch((error: unknown) => error), { timeoutMs: 1 });

  async function lockOutReaders(timeoutMs: number): Promise<[Reads, BetterSqlite3.Database]> {
    await execute(orm, 'pragma journal_mode = delete');
    const database = await openReads(orm, { timeoutMs });
    const writer = new BetterSqlite3(file);
    afterTest(() => writer.close());
    return [database, writer.exec("begin exclusive; insert into names values (2, 'Zoë')")];
  }

  test('is read once a writer on this thread lets go of its lock', async () => {
    const [database, writer] = await lockOutReaders(30_000);
    setTimeout(() => writer.exec('commit'), 50);
    expect(await database.run(NAMES)).toBe('2');
  });

  test('is reported as locked when the writer never does', async () => {
    const [database] = await lockOutReaders(200);
    await expect(database.run(NAMES)).rejects.toMatchObject(apiError('UNAVAILABLE', /locked/));
    await expect(database.ping()).rejects.toMatchObject(apiError('UNAVAILABLE', /locked/));
  });

  test('is reported as read-only, and is still read', async () => {
    const readOnly = await openOrm(file, { fileMode: 'read' });
    afterTest(() => readOnly.close());
    expect(await failure(readOnly, 'delete from names')).toMatchObject(apiError('UNAVAILABLE', /read-only/));
    expect(await (await openReads(readOnly)).run(NAMES)).toBe('1');
  });

  test('is reported as full', async () => {
    await execute(orm, 'pragma max_page_count = 5');
    const error = await failure(orm, 'insert into names values (2, hex(zeroblob(100000)))');
    expect(error).toMatchObject(apiError('UNAVAILABLE', /storage space/));
  });
});

describe('a database in memory', () => {
  test('is read between transactions, never inside one that is not its own', async () => {
    const memory = await openNames(':memory:');
    const database = await openReads(memory);
    const connection = memory.em.getConnection();
    const transaction = await connection.begin();
    await execute(memory, "insert into names values (2, 'Zoë')", transaction);
    const outside = database.run(NAMES);
    const left = database.run(NAMES, [], { isAbandoned: () => true }).catch((error: unknown) => error);
    expect(await database.run(NAMES, [], { transaction })).toBe('2');
    await connection.rollback(transaction);
    expect(await outside).toBe('1');
    expect(await left).toMatchObject(LEFT);
  });

  test('bounds the wait for its one connection, and the read', async () => {
    const memory = await openNames(':memory:');
    const database = await openReads(memory, { timeoutMs: 200 });
    await memory.em.getConnection().transactional(async () => {
      await expect(database.run(NAMES)).rejects.toMatchObject(
        apiError('UNAVAILABLE', /connections are in use/),
      );
    });
    await expect(database.read(COUNTING, [FOR_EVER], {})).rejects.toMatchObject({ code: 'TIMEOUT' });
    expect(await database.run(NAMES)).toBe('1');
  });
});
