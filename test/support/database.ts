import { randomBytes } from 'node:crypto';
import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Client } from 'pg';
import { seedDemo } from '../../seeds';
import { entities, migrations } from '../../src/apps';
import { migrate } from '../../src/orm/migrate';
import { openOrm, type Orm } from '../../src/orm/open';

export interface TestDatabase {
  /** A SQLite path or a `postgres://` URL. */
  readonly location: string;
  readonly kind: 'sqlite' | 'postgres';
  drop(): Promise<void>;
}

export interface DemoDatabase extends TestDatabase {
  readonly orm: Orm;
}

const serverUrl = process.env.TEST_DATABASE_URL;

/** The database that this run tests, for choosing tests before any is opened. */
export const databaseKind: TestDatabase['kind'] = serverUrl ? 'postgres' : 'sqlite';

/** A fresh database on `TEST_DATABASE_URL` or, without it, the path of a SQLite file that is not there yet. */
export function createTestDatabase(): Promise<TestDatabase> {
  return serverUrl ? createPostgresDatabase(serverUrl) : createSqliteDatabase();
}

/** A fresh database with the bundled apps' tables and, unless `seed` is false, the sample data. */
export async function openDemoDatabase({ seed = true } = {}): Promise<DemoDatabase> {
  const database = await createTestDatabase();
  let orm: Orm | undefined;
  const drop = async (): Promise<void> => {
    await orm?.close(true);
    await database.drop();
  };
  try {
    orm = await openOrm(database.location, { entities, migrations });
    await migrate(orm);
    if (seed) await seedDemo(orm);
    return { ...database, orm, drop };
  } catch (error) {
    await drop();
    throw error;
  }
}

/** A SQLite path, whichever database this run tests. */
export async function createSqliteDatabase(): Promise<TestDatabase> {
  const directory = await mkdtemp(join(tmpdir(), 'querylane-test-'));
  return {
    location: join(directory, 'test.sqlite'),
    kind: 'sqlite',
    drop: () => rm(directory, { recursive: true, force: true }),
  };
}

/** A fresh database on the server that `url` leads to. */
export async function createPostgresDatabase(url: string): Promise<TestDatabase> {
  const name = `querylane_test_${randomBytes(8).toString('hex')}`;
  await administer(url, `create database ${name}`);
  const location = new URL(url);
  location.pathname = `/${name}`;
  return {
    location: location.href,
    kind: 'postgres',
    drop: () => administer(url, `drop database if exists ${name} with (force)`),
  };
}

async function administer(url: string, sql: string): Promise<void> {
  const client = new Client(url);
  await client.connect();
  try {
    await client.query(sql);
  } finally {
    await client.end();
  }
}
