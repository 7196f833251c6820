import type { ClientBase } from 'pg';
import type { SqlValue } from '../../database';
import { driverCode } from '../errors';
import { statementCache } from '../statement-cache';
import { exchange } from './exchange';

/**
 * What a prepared statement fails with once the schema has changed under it: its result type differs (0A000),
 * it was deallocated (26000), or its parameters keep types that no longer fit (classes 22 and 42).
 */
const STALE_STATEMENT = /^(0A000|26000|22003|22P02|42...)$/;

/** One of our own connections, and what the server holds for it. */
export class PostgresSession {
  /** On a replica, the last write position that this connection saw replayed. */
  replayed = -1n;
  private prepared = 0;
  private evicted: string[] = [];
  private readonly names = statementCache<string>((name) => this.evicted.push(name));

  /** @param before Sent with every statement, where the session itself may keep nothing. */
  constructor(
    private readonly client: ClientBase,
    private readonly before: string | undefined,
  ) {}

  async run(text: string, values: readonly SqlValue[]): Promise<string | null> {
    if (this.before !== undefined)
      return exchange(this.client, { name: '', text, values, before: this.before });
    const name = this.names.get(text);
    if (name !== undefined) {
      try {
        return await exchange(this.client, { name, text: undefined, values });
      } catch (error) {
        if (!STALE_STATEMENT.test(driverCode(error))) throw error;
        this.names.delete(text);
      }
    }
    return this.prepareAndRun(text, values);
  }

  private async prepareAndRun(text: string, values: readonly SqlValue[]): Promise<string | null> {
    const name = `querylane_${String(this.prepared++)}`;
    this.names.set(text, name);
    const drop = this.evicted;
    this.evicted = [];
    try {
      return await exchange(this.client, { name, text, values, drop });
    } catch (error) {
      // It may or may not have been prepared. Dropping a statement that does not exist is no error.
      this.names.delete(text);
      throw error;
    }
  }
}
