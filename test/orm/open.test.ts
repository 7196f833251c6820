import { once } from 'node:events';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { type AddressInfo, createServer } from 'node:net';
import { dirname, join } from 'node:path';
import { ReadOnlyException } from '@mikro-orm/core';
import Database from 'better-sqlite3';
import { ConfigurationError } from '../../src/errors';
import { openOrm, type OpenOptions } from '../../src/orm/open';
import {
  createSqliteDatabase,
  createTestDatabase,
  databaseKind,
  type TestDatabase,
} from '../support/database';

async function refusal(location: string, options?: OpenOptions): Promise<string> {
  const error: unknown = await openOrm(location, options).then(
    (orm) => orm.close(),
    (reason: unknown) => reason,
  );
  expect(error).toBeInstanceOf(ConfigurationError);
  const { message } = error as Error;
  expect(message).not.toMatch(/\n|hunter2/);
  return message;
}

async function queryOnce(location: string, sql: string, options?: OpenOptions): Promise<unknown> {
  const orm = await openOrm(location, options);
  return orm.em.execute(sql).finally(() => orm.close());
}

describe('a SQLite file', () => {
  let file: TestDatabase;
  let folder: string;

  beforeEach(async () => {
    file = await createSqliteDatabase();
    folder = dirname(file.location);
  });

  afterEach(() => file.drop());

  const createExisting = (): void => void new Database(file.location).exec('create table t (n)').close();

  test('is created with its folders, and nothing else is', async () => {
    await queryOnce(join(folder, 'a', 'new.sqlite'), 'create table t (n)');
    expect(readdirSync(folder, { recursive: true })).toEqual(['a', join('a', 'new.sqlite')]);
  });

  test('is opened whatever MIKRO_ORM_DB_NAME says', async () => {
    process.env.MIKRO_ORM_DB_NAME = join(folder, 'other.sqlite');
    await queryOnce(file.location, 'select 1').finally(() => delete process.env.MIKRO_ORM_DB_NAME);
    expect(readdirSync(folder)).toEqual(['test.sqlite']);
  });

  test.each(['read', 'write'] as const)('is not created in %s mode', async (fileMode) => {
    expect(await refusal(join(folder, 'a', 'missing.sqlite'), { fileMode })).toMatch(
      /missing.sqlite: .*no such file/,
    );
    expect(readdirSync(folder)).toEqual([]);
  });

  test('stays the same to the byte in read mode', async () => {
    createExisting();
    const before = readFileSync(file.location);
    const writing = queryOnce(file.location, 'insert into t values (1)', { fileMode: 'read' });
    await expect(writing).rejects.toBeInstanceOf(ReadOnlyException);
    expect(readFileSync(file.location).equals(before)).toBe(true);
  });

  test('keeps its journal mode in write mode', async () => {
    createExisting();
    await queryOnce(file.location, 'insert into t values (1)', { fileMode: 'write' });
    const rows = await queryOnce(file.location, 'select * from t, pragma_journal_mode', { fileMode: 'read' });
    expect(rows).toEqual([{ n: 1, journal_mode: 'delete' }]);
  });

  test.each(['own', 'read'] as const)(
    'that is no database is refused in %s mode, untouched',
    async (fileMode) => {
      const text = 'Shopping list\n'.repeat(100);
      writeFileSync(file.location, text);
      expect(await refusal(file.location, { fileMode })).toBe(
        `Cannot open the SQLite database ${file.location}: file is not a database`,
      );
      expect(readFileSync(file.location, 'utf8')).toBe(text);
    },
  );

  test('cannot be a folder', async () => {
    expect(await refusal(folder)).toContain('unable to open');
  });
});

test.each([
  ['', 'SQLite file or a postgres:// URL'],
  ['mysql://root:hunter2@127.0.0.1/app', 'SQLite file or a postgres:// URL'],
  ['postgres://me:hunter2@127.0.0.1', 'has the form'],
  ['postgres://me:hunter2#@127.0.0.1/app', 'has the form'],
  ['postgres://me:hunter2%@127.0.0.1/app', 'has the form'],
])('the location %p is refused', async (location, reason) => {
  expect(await refusal(location)).toContain(reason);
});

test('a server that is not PostgreSQL is named, without the password', async () => {
  const server = createServer((socket) => socket.resume().end()).listen(0, '127.0.0.1');
  await once(server, 'listening');
  const address = `127.0.0.1:${(server.address() as AddressInfo).port}/app`;
  const message = await refusal(`postgres://me:hunter2@${address}`).finally(() => server.close());
  expect(message).toContain(`Cannot open the PostgreSQL database ${address}: Connection terminated`);
});

if (databaseKind === 'postgres') {
  test('a PostgreSQL database that does not exist is not created', async () => {
    const database = await createTestDatabase();
    await database.drop();
    expect(await refusal(database.location)).toContain('does not exist');
    expect(await refusal(database.location)).toContain('does not exist');
  });

  test("a PostgreSQL URL's parameters reach the server", async () => {
    const database = await createTestDatabase();
    const url = new URL(database.location);
    url.searchParams.set('application_name', 'from-the-url');
    const rows = await queryOnce(url.href, 'show application_name').finally(() => database.drop());
    expect(rows).toEqual([{ application_name: 'from-the-url' }]);
  });
}
