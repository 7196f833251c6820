import type { Transaction } from '@mikro-orm/core';
import type { ClientBase, DatabaseError } from 'pg';
import type { Outcome } from '../../database';
import { driverCode, lostStatements } from '../errors';
import type { DatabaseOptions } from '../options';
import { borrowConnection, transactionConnection, type OrmPool } from '../orm-pool';
import { PostgresSession, type Call } from './session';
import { applySettings, engineSettings } from './settings';

/** Classes of SQLSTATE that tell of the server's state, not of the statement. A second try would only wait again. */
const SERVER_TROUBLE = /^(08|25|40|5[3578]|XX)/;

/**
 * Runs statements on the ORM's connections. Writers may wait for each other's locks, so they must not take the
 * connections that reads need.
 */
export class PostgresWrites {
  private readonly settings: Call;
  private readonly prepares: boolean;

  constructor(
    private readonly orm: OrmPool,
    private readonly options: DatabaseOptions,
  ) {
    this.settings = { text: applySettings(engineSettings(options.timeoutMs), 'transaction'), values: [] };
    this.prepares = options.preparedStatements !== false;
  }

  async limit(transaction: Transaction): Promise<void> {
    await this.within(transaction, [this.settings]);
  }

  async within(transaction: Transaction, calls: readonly Call[]): Promise<Outcome[]> {
    const session = PostgresSession.of(await transactionConnection<ClientBase>(transaction));
    try {
      return await session.send(calls, this.prepares);
    } catch (error) {
      throw driverCode(error) === '26000' ? lostStatements(error) : error;
    }
  }

  /** All that comes before one Sync is a transaction of its own, with no need for BEGIN or COMMIT. */
  alone(calls: readonly Call[]): Promise<Outcome[] | undefined> {
    return borrowConnection(this.orm as OrmPool<ClientBase>, this.options.timeoutMs, async (client) => {
      try {
        return (await PostgresSession.of(client).send([this.settings, ...calls], this.prepares)).slice(1);
      } catch (error) {
        // Only the server's own answer says that nothing was committed.
        const isAnswer = (error as DatabaseError).severity !== undefined;
        if (isAnswer && !SERVER_TROUBLE.test(driverCode(error))) return undefined;
        throw error;
      }
    });
  }
}
