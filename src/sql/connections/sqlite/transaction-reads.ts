import type { Transaction } from '@mikro-orm/core';
import { seesOnlyCommitted } from '../../../orm/sqlite-client';
import type { SqlValue, StatementText } from '../../database';
import { driverCode, tooSlowAfterWrite } from '../errors';
import { transactionConnection } from '../orm-pool';
import type { SqliteDriver } from './drivers';
import type { FileReads } from './file-reads';
import { Turns } from './turns';

/** Longer than other reads get, since the write lock is held while this one waits for a thread. */
const BEFORE_MOVING_MS = 100;
/** What a read that cannot be moved may take: this share of the timeout, but at least that long. */
const UNMOVABLE_SHARE = 0.1;
const UNMOVABLE_MIN_MS = 500;

export function unmovableBudget(timeoutMs: number): number {
  return Math.min(timeoutMs, Math.max(UNMOVABLE_MIN_MS, Math.round(timeoutMs * UNMOVABLE_SHARE)));
}

/**
 * Reads in the ORM's transactions on a file, which hold the main thread. Until a transaction has written, a slow
 * read can move to a worker thread. After that only its own connection sees its rows, so the read is cut short.
 */
export class TransactionReads {
  private readonly turns = new Turns();
  private readonly unmovableMs: number;

  constructor(
    private readonly driver: SqliteDriver,
    private readonly fileReads: FileReads,
    private readonly timeoutMs: number,
  ) {
    this.unmovableMs = unmovableBudget(timeoutMs);
  }

  async read(
    transaction: Transaction,
    statement: StatementText,
    values: readonly SqlValue[],
  ): Promise<string | null> {
    if (this.turns.isSpent) await this.turns.wait();
    const connection = await transactionConnection<object>(transaction);
    const canMove = seesOnlyCommitted(connection);
    const budgetMs = canMove ? Math.min(BEFORE_MOVING_MS, this.timeoutMs) : this.unmovableMs;
    const start = performance.now();
    try {
      return await this.driver.read(connection, statement, values, budgetMs);
    } catch (error) {
      if (driverCode(error) !== 'SQLITE_INTERRUPT' || budgetMs === this.timeoutMs) throw error;
      if (!canMove) throw tooSlowAfterWrite(budgetMs, error);
    } finally {
      this.turns.spend(performance.now() - start);
    }
    return this.fileReads.read(statement, values, undefined);
  }
}
