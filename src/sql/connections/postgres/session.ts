import type { ClientBase } from 'pg';
import type { Outcome, SqlValue } from '../../database';
import { driverCode } from '../errors';
import { statementCache } from '../statement-cache';
import { exchange, type Message } from './exchange';

/**
 * What a prepared statement fails with once the schema has changed under it: its result type differs (0A000),
 * it was deallocated (26000), or its parameters keep types that no longer fit (classes 22 and 42). A missing
 * privilege (42501) and a write's own refusal (42704) say nothing about the statement.
 */
const STALE_STATEMENT = /^(0A000|26000|22003|22P02|42(?!501|704)...)$/;

export interface Call {
  readonly text: string;
  readonly values: readonly SqlValue[];
}

const sessions = new WeakMap<ClientBase, PostgresSession>();

/** A connection, and the statements that the server holds for it. */
export class PostgresSession {
  /** On a replica, the last write position that this connection saw replayed. */
  replayed = -1n;
  private prepared = 0;
  private readonly evicted: string[] = [];
  private readonly names = statementCache<string>((name) => this.evicted.push(name));

  private constructor(private readonly client: ClientBase) {}

  /** Several APIs may share an ORM, and so the names on its connections. */
  static of(client: ClientBase): PostgresSession {
    let session = sessions.get(client);
    if (!session) sessions.set(client, (session = new PostgresSession(client)));
    return session;
  }

  /** Runs a read outside any transaction, where one that has gone stale can be prepared again. */
  async read(call: Call): Promise<string | null> {
    const wasPrepared = this.names.has(call.text);
    const outcomes = await this.send([call], true).catch((error: unknown) => {
      if (!wasPrepared || !STALE_STATEMENT.test(driverCode(error))) throw error;
      return this.send([call], true);
    });
    return outcomes[0]?.rows[0] ?? null;
  }

  /** Sends statements in one flight. Without `prepares`, it leaves nothing in the session. */
  async send(calls: readonly Call[], prepares: boolean): Promise<Outcome[]> {
    if (!prepares)
      return exchange(
        this.client,
        calls.map(({ text, values }) => ({ name: '', text, values })),
      );
    const drop = this.evicted.splice(0);
    const messages = calls.map((call) => this.messageFor(call));
    try {
      return await exchange(this.client, messages, drop);
    } catch (error) {
      const code = driverCode(error);
      if (code === '26000') this.names.clear();
      // A new one may or may not have been prepared. Dropping a statement that does not exist is no error.
      for (const [index, { text }] of calls.entries()) {
        if (messages[index]?.text !== undefined || STALE_STATEMENT.test(code)) this.names.delete(text);
      }
      throw error;
    }
  }

  private messageFor({ text, values }: Call): Message {
    const known = this.names.get(text);
    if (known !== undefined) return { name: known, text: undefined, values };
    const name = `querylane_${String(this.prepared++)}`;
    this.names.set(text, name);
    return { name, text, values };
  }
}
