import type { MikroORM } from '@mikro-orm/core';
import { openOrm, type Orm } from '../../src/orm/open';
import { openDatabase } from '../../src/sql/connections/open-database';
import type { DatabaseOptions } from '../../src/sql/connections/options';
import type { Database, ReadOptions, SqlValue, StatementText } from '../../src/sql/database';

/** Counts to `$1` or `?`, in a time that grows with it. */
export function counting(parameter: string, tag = ''): StatementText {
  const text = (checkpoint: string): string =>
    `with recursive n(i) as (select 1 union all select i + 1 from n where ${checkpoint} i < ${parameter}) ` +
    `select cast(count(*) as text) from n /* ${tag} */`;
  return { text: text(''), interruptibleText: text('(random() & 63 OR querylane_on_time()) and') };
}

/** Counting this far takes minutes. */
export const FOR_EVER = 2_000_000_000;
export const NAMES = 'select cast(count(*) as text) from names';

export interface Reads extends Database {
  run(text: string, values?: readonly SqlValue[], options?: ReadOptions): Promise<string | null>;
}

const cleanUps: (() => unknown)[] = [];

/** Runs `cleanUp` when the test ends, before those that were registered earlier. */
export function afterTest(cleanUp: () => unknown): void {
  cleanUps.push(cleanUp);
}

afterEach(async () => {
  for (const cleanUp of cleanUps.splice(0).reverse()) await cleanUp();
});

export async function execute(orm: MikroORM, sql: string, transaction?: unknown): Promise<unknown> {
  return orm.em.getConnection().execute(sql, [], 'all', transaction);
}

/** Closes the ORM after the test, and gives it the table `names` with one row. */
export async function withNames<Opened extends MikroORM>(orm: Opened): Promise<Opened> {
  afterTest(() => orm.close(true));
  await execute(orm, 'create table names (id integer primary key, name text)');
  await execute(orm, "insert into names values (1, 'Émile')");
  return orm;
}

export async function openNames(location: string): Promise<Orm> {
  return withNames(await openOrm(location));
}

/** The location of a database that is dropped after the test. */
export async function temporary(
  creating: Promise<{ location: string; drop(): Promise<void> }>,
): Promise<string> {
  const database = await creating;
  afterTest(() => database.drop());
  return database.location;
}

export async function openReads(orm: MikroORM, options: Partial<DatabaseOptions> = {}): Promise<Reads> {
  const database = await openDatabase(orm, { timeoutMs: 30_000, ...options });
  afterTest(() => database.close());
  return {
    ...database,
    run: (text, values = [], readOptions = {}) =>
      database.read({ text, interruptibleText: text }, values, readOptions),
  };
}

/** What to match a rejection against. */
export function apiError(code: string, message: RegExp): object {
  const retryAfter = code === 'UNAVAILABLE' ? 1 : undefined;
  return { name: 'ApiError', code, retryAfter, message: expect.stringMatching(message) as unknown };
}
