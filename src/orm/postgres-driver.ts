import type { Configuration, Transaction } from '@mikro-orm/core';
import { PostgreSqlConnection, PostgreSqlPlatform, type Knex } from '@mikro-orm/postgresql';
import { checkBegun } from './check-begun';
import { hideValuesInErrors } from './hide-values';
import { SqlDriver } from './sql-driver';
import { assertStorable } from './storable-text';

/** The key of an advisory lock: any number that other programs are unlikely to pick. */
const UPKEEP_LOCK = 0x51_4c_61_6e_65;

class PostgresPlatform extends PostgreSqlPlatform {
  /** As on SQLite, no literal holds a question mark, which a second substitution would take for a placeholder. */
  override escape(value: unknown): string {
    if (typeof value === 'number' && !Number.isFinite(value)) return `'${value}'`;
    if (typeof value !== 'string') return super.escape(value);
    assertStorable(value);
    const quoted = `'${value.replaceAll("'", "''")}'`;
    return /[\\?]/.test(value) ? ` E${quoted.replaceAll('\\', '\\\\').replaceAll('?', '\\077')}` : quoted;
  }
}

class PostgresConnection extends PostgreSqlConnection {
  override createKnex(): void {
    super.createKnex();
    hideValuesInErrors(this.client);
  }

  override async begin(options?: Parameters<PostgreSqlConnection['begin']>[0]): Promise<Knex.Transaction> {
    return checkBegun(await super.begin(options));
  }
}

/** MikroORM's PostgreSQL driver, with the same care for text as the SQLite one. */
export class PostgresDriver extends SqlDriver {
  constructor(config: Configuration) {
    super(config, new PostgresPlatform(), PostgresConnection, ['knex', 'pg']);
  }

  override async excludeOtherServers(transaction: Transaction): Promise<void> {
    await this.execute('select pg_advisory_xact_lock(?)', [UPKEEP_LOCK], 'run', transaction);
  }

  override async continueIds(table: string, transaction: Transaction): Promise<void> {
    const sql = `select setval(pg_get_serial_sequence(?, 'id'), max(id)) from ??`;
    await this.execute(sql, [table, table], 'run', transaction);
  }

  override async gatherStatistics(): Promise<void> {
    // Vacuuming fills the visibility map, without which no index can answer a count alone.
    await this.execute('vacuum (analyze)');
  }
}
