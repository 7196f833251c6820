import type { Configuration } from '@mikro-orm/core';
import { BaseSqliteConnection, type Knex } from '@mikro-orm/knex';
import { checkBegun } from './check-begun';
import { hideValuesInErrors } from './hide-values';
import { SqlDriver } from './sql-driver';
import { SqliteClient } from './sqlite-client';
import { SqlitePlatform } from './sqlite-platform';

class SqliteConnection extends BaseSqliteConnection {
  override createKnex(): void {
    this.client = this.createKnexClient(SqliteClient as never);
    hideValuesInErrors(this.client);
    this.connected = true;
  }

  /** The base class would create the file's directory, whatever the file mode. */
  override connect(): Promise<void> {
    this.createKnex();
    return Promise.resolve();
  }

  override async begin(options?: Parameters<BaseSqliteConnection['begin']>[0]): Promise<Knex.Transaction> {
    try {
      return await checkBegun(await super.begin(options));
    } catch (error) {
      throw this.converted(error);
    }
  }

  override async commit(...args: Parameters<BaseSqliteConnection['commit']>): Promise<void> {
    try {
      await super.commit(...args);
    } catch (error) {
      throw this.converted(error);
    }
  }

  /** MikroORM converts the errors of statements, but not those of BEGIN and COMMIT. */
  private converted(error: unknown): unknown {
    const isSqlite = String((error as { code?: unknown }).code).startsWith('SQLITE_');
    return isSqlite ? this.platform.getExceptionConverter().convertException(error as Error) : error;
  }
}

/**
 * A MikroORM driver for SQLite on better-sqlite3: `MikroORM.init({ driver: SqliteDriver, dbName: 'app.sqlite' })`.
 *
 * The file is kept in WAL mode with foreign keys on, and every commit is synced to disk. Transactions take
 * the write lock at once, and wait up to five seconds for it without blocking the event loop.
 */
export class SqliteDriver extends SqlDriver {
  constructor(config: Configuration) {
    super(config, new SqlitePlatform(), SqliteConnection, ['knex', 'better-sqlite3']);
  }

  /** @internal Every transaction already holds the only write lock. */
  override excludeOtherServers(): Promise<void> {
    return Promise.resolve();
  }

  /** @internal SQLite always continues from the highest id. */
  override continueIds(): Promise<void> {
    return Promise.resolve();
  }

  /** @internal */
  override async gatherStatistics(): Promise<void> {
    // With a limit no sqlite_stat4 samples are kept. They make a prepared statement plan again at each bind.
    await this.execute('pragma analysis_limit = 10000');
    await this.execute('analyze');
  }
}
