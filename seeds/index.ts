import { setImmediate as yieldToEventLoop } from 'node:timers/promises';
import { Role } from '../src/entities/accounts/role';
import { hashPassword } from '../src/entities/accounts/password';
import { ConfigurationError } from '../src/errors';
import type { Orm } from '../src/orm/open';
import { accountTables, DEMO_PASSWORD } from './accounts';
import { bookmarkTables } from './bookmarks';
import { directoryTables } from './directory';
import { movieTables } from './movies';
import { rentalTables } from './rentals';
import type { Table } from './table';

export { DEMO_PASSWORD, DEMO_USERS } from './accounts';

export interface SeedProgress {
  /** The table that is being filled. */
  readonly table: string;
  /** Rows written so far, and to write, over all tables. */
  readonly done: number;
  readonly total: number;
}

export interface SeedOptions {
  /** Multiplies the data: each unit is 10 companies, 200 employees, 50 movies and 200 customers. */
  readonly scale?: number;
  /** For all the demo accounts. */
  readonly password?: string;
  readonly onProgress?: (progress: SeedProgress) => void;
}

/** The rows are made in memory before they are written. */
const MAX_SCALE = 1000;

const BATCH_ROWS = 1000;

type Manager = Orm['em'];

/**
 * Fills a migrated database with the sample data, in one transaction. If it holds any data already, nothing
 * is changed and the result is false.
 */
export async function seedDemo(orm: Orm, options: SeedOptions = {}): Promise<boolean> {
  const { scale = 1, password = DEMO_PASSWORD, onProgress } = options;
  if (!Number.isInteger(scale) || scale < 1 || scale > MAX_SCALE) {
    throw new ConfigurationError(`The scale must be a whole number from 1 to ${MAX_SCALE}.`);
  }
  if (!(await isEmpty(orm))) return false;
  const tables = [
    ...accountTables(await hashPassword(password)),
    ...[directoryTables, movieTables, rentalTables, bookmarkTables].flatMap((make) => make(scale)),
  ];
  const driver = orm.em.getDriver();
  const seeded = await orm.em.fork().transactional(async (em) => {
    await driver.excludeOtherServers(em.getTransactionContext());
    // Another server may have seeded it in the meantime.
    if (!(await holdsNothing(em))) return false;
    await insert(em, tables, onProgress);
    return true;
  });
  if (seeded) await driver.gatherStatistics();
  return seeded;
}

/** Whether a migrated database holds nothing but the roles that the migration gave it. */
export function isEmpty(orm: Orm): Promise<boolean> {
  return holdsNothing(orm.em.fork());
}

async function holdsNothing(em: Manager): Promise<boolean> {
  for (const { className, tableName } of Object.values(em.getMetadata().getAll())) {
    if (className === Role.name) continue;
    const rows = await em.execute('select 1 from ?? limit 1', [tableName]);
    if (rows.length > 0) return false;
  }
  return true;
}

async function insert(
  em: Manager,
  tables: readonly Table[],
  onProgress: SeedOptions['onProgress'],
): Promise<void> {
  const driver = em.getDriver();
  const ctx: unknown = em.getTransactionContext();
  const total = tables.reduce((sum, { rows }) => sum + rows.length, 0);
  let done = 0;
  for (const { entity, rows } of tables) {
    const meta = em.getMetadata().get(entity);
    for (let start = 0; start < rows.length; start += BATCH_ROWS) {
      const batch = rows.slice(start, start + BATCH_ROWS);
      await driver.nativeInsertMany(meta.className, batch, { ctx, processCollections: false });
      done += batch.length;
      onProgress?.({ table: meta.tableName, done, total });
      // SQLite never waits, so without this a signal would not be heard until the end.
      await yieldToEventLoop();
    }
    if (!meta.pivotTable) await driver.continueIds(meta.tableName, ctx);
  }
}
