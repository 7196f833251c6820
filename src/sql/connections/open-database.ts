import type { MikroORM } from '@mikro-orm/core';
import { ConfigurationError } from '../../errors';
import type { Database } from '../database';
import type { DatabaseOptions } from './options';
import { ormPool } from './orm-pool';
import { SQLITE_DRIVERS } from './sqlite/drivers';
import { openSqlite } from './sqlite/open-sqlite';

/** The most that a timer, and PostgreSQL's statement_timeout, can hold, less some room for grace periods. */
const MAX_SETTING = 2_000_000_000;

/** Opens the read side of the database that `orm` is connected to. */
export async function openDatabase(orm: MikroORM, options: DatabaseOptions): Promise<Database> {
  for (const name of ['timeoutMs', 'poolSize'] as const) {
    const value = options[name];
    if (value !== undefined && !(Number.isInteger(value) && value >= 1 && value <= MAX_SETTING)) {
      throw new ConfigurationError(`'${name}' must be a whole number from 1 to ${String(MAX_SETTING)}.`);
    }
  }
  const pool = ormPool(orm);
  if (pool?.driverName === 'pg') {
    // eslint-disable-next-line @typescript-eslint/no-require-imports -- loading pg would slow every start on SQLite
    const postgres = require('./postgres/open-postgres') as typeof import('./postgres/open-postgres');
    return postgres.openPostgres(pool, options);
  }
  const driver = pool && SQLITE_DRIVERS.get(pool.driverName);
  if (driver) return openSqlite(pool, driver, options);
  const platform = orm.em.getPlatform().constructor.name;
  throw new ConfigurationError(`Querylane runs on PostgreSQL and SQLite, but the ORM uses ${platform}.`);
}
