import type { DriverException, Transaction } from '@mikro-orm/core';
import { AbstractSqlDriver } from '@mikro-orm/knex';
import { ApiError } from '../errors';

/** What both drivers share, and the upkeep that each does in its own way. */
export abstract class SqlDriver extends AbstractSqlDriver {
  /**
   * Waits for any other transaction that has called this, and holds later ones until this one ends.
   * @internal
   */
  abstract excludeOtherServers(transaction: Transaction): Promise<void>;

  /**
   * Makes a table's next generated `id` follow those that were inserted explicitly.
   * @internal
   */
  abstract continueIds(table: string, transaction: Transaction): Promise<void>;

  /**
   * Refreshes what the query planner knows about the tables.
   * @internal
   */
  abstract gatherStatistics(): Promise<void>;

  /** The refusal of a value that cannot be stored is for the caller, and MikroORM would wrap it. */
  override convertException(error: Error): DriverException {
    if (error instanceof ApiError) throw error;
    return super.convertException(error);
  }
}
