import { setTimeout as sleep } from 'node:timers/promises';
import { ForeignKeyConstraintViolationException, LockWaitTimeoutException, MikroORM } from '@mikro-orm/core';
import Database from 'better-sqlite3';
import { SqliteDriver } from '../../src';
import type { Orm } from '../../src/orm/open';
import { createSqliteDatabase, type TestDatabase } from '../support/database';

let database: TestDatabase;
let orm: Orm;
let other: Database.Database;

beforeEach(async () => {
  database = await createSqliteDatabase();
  orm = await MikroORM.init({
    driver: SqliteDriver,
    dbName: database.location,
    discovery: { warnWhenNoEntities: false },
    driverOptions: { connection: { busyTimeout: 500 } },
  });
  other = new Database(database.location, { timeout: 0 });
  other.exec(`
    create table parent (id integer primary key on conflict rollback);
    create table child (parent_id integer references parent deferrable initially deferred);
    create table strict_child (parent_id integer references parent on delete restrict)`);
});

afterEach(async () => {
  other.close();
  await orm.close();
  await database.drop();
});

const insertParent = (em: Orm['em'], id: number): Promise<unknown> =>
  em.execute('insert into parent values (?)', [id]);

const parents = (): unknown[] => other.prepare('select id from parent').pluck().all();

test('the file is in WAL mode, with foreign keys on and every commit synced', async () => {
  const sql = 'select * from pragma_journal_mode, pragma_foreign_keys, pragma_synchronous';
  expect(await orm.em.execute(sql)).toEqual([{ journal_mode: 'wal', foreign_keys: 1, synchronous: 2 }]);
});

test('a transaction holds the write lock before its first statement', async () => {
  await orm.em.fork().transactional(() => {
    expect(() => other.exec('insert into parent values (1)')).toThrow('database is locked');
  });
});

test.each([
  ['a transaction', (em: Orm['em']) => em.transactional((inner) => insertParent(inner, 1))],
  ['a lone statement', (em: Orm['em']) => insertParent(em, 1)],
])('%s waits for a lock with the event loop free, and gives up in the end', async (_, write) => {
  other.exec('begin immediate');
  await expect(write(orm.em.fork())).rejects.toBeInstanceOf(LockWaitTimeoutException);
  const writing = write(orm.em.fork());
  // Only this thread can release the lock, so a wait that blocked it could not succeed.
  await sleep(20);
  other.exec('commit');
  await writing;
  expect(parents()).toEqual([1]);
});

test('a commit that fails is undone, and the next write is unaffected', async () => {
  const failing = orm.em.fork().transactional(async (em) => {
    await insertParent(em, 1);
    await em.execute('insert into child values (99)');
  });
  await expect(failing).rejects.toBeInstanceOf(ForeignKeyConstraintViolationException);
  await insertParent(orm.em.fork(), 2);
  expect(parents()).toEqual([2]);
});

test('nothing more is written in a transaction that SQLite itself rolled back', async () => {
  const failing = orm.em.fork().transactional(async (em) => {
    await insertParent(em, 1);
    await insertParent(em, 1).catch(() => undefined);
    await insertParent(em, 2);
  });
  await expect(failing).rejects.toThrow('rolled this transaction back');
  await insertParent(orm.em.fork(), 3);
  expect(parents()).toEqual([3]);
});

test('a nested transaction can fail alone', async () => {
  await orm.em.fork().transactional(async (em) => {
    await insertParent(em, 1);
    const nested = em.transactional(async (inner) => {
      await insertParent(inner, 2);
      throw new Error('Changed my mind');
    });
    await expect(nested).rejects.toThrow('Changed my mind');
  });
  expect(parents()).toEqual([1]);
});

test('ON DELETE RESTRICT is reported as a foreign key violation', async () => {
  other.exec('insert into parent values (1); insert into strict_child values (1)');
  await expect(orm.em.execute('delete from parent')).rejects.toBeInstanceOf(
    ForeignKeyConstraintViolationException,
  );
});
