import { mkdirSync } from 'node:fs';
import { dirname } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { BetterSqliteKnexDialect } from '@mikro-orm/knex';
import Database from 'better-sqlite3';

/**
 * How a SQLite file is opened.
 * - `own`: created if it is missing, and kept in WAL mode.
 * - `write`, `read`: it must exist, and its journal mode is left as it is.
 */
export type FileMode = 'own' | 'write' | 'read';

/** What `driverOptions.connection` can hold. */
export interface SqliteSettings {
  readonly filename: string;
  readonly fileMode?: FileMode;
  /** Milliseconds to wait for another process's lock. */
  readonly busyTimeout?: number;
}

/** A statement as knex hands it over, and the places where it expects the result. */
interface KnexQuery {
  readonly sql: string;
  readonly bindings?: readonly unknown[];
  response?: unknown;
  context?: { lastID: unknown; changes: number };
}

/** The part of knex's client that is used here, which its typings leave out. */
interface KnexClient {
  readonly connectionSettings: SqliteSettings;
  _formatBindings(bindings: KnexQuery['bindings']): unknown[];
}

const BUSY_TIMEOUT = 5000;
const LONGEST_PAUSE = 25;

/** Runs knex's statements on better-sqlite3. */
export class SqliteClient extends (BetterSqliteKnexDialect as unknown as new () => KnexClient) {
  /** Called by knex. */
  async acquireRawConnection(): Promise<Database.Database> {
    const { filename, fileMode = 'own', busyTimeout } = this.connectionSettings;
    if (fileMode === 'own') mkdirSync(dirname(filename), { recursive: true });
    const connection = new Database(filename, {
      readonly: fileMode === 'read',
      fileMustExist: fileMode !== 'own',
      timeout: 0,
    });
    try {
      await whenUnlocked(() => {
        if (fileMode === 'own') connection.pragma('journal_mode = wal');
        // In WAL mode the default is NORMAL, which can lose the last commits in a power cut.
        connection.pragma('synchronous = full');
        connection.pragma('foreign_keys = on');
      }, busyTimeout);
    } catch (error) {
      connection.close();
      throw error;
    }
    return connection.defaultSafeIntegers();
  }

  /** Called by knex. */
  async _query(connection: Database.Database, query: KnexQuery): Promise<KnexQuery> {
    const { busyTimeout } = this.connectionSettings;
    if (query.sql === 'BEGIN;') {
      // A deferred transaction that reads first cannot wait for the write lock later: it just fails.
      const begin = connection.readonly ? 'begin' : 'begin immediate';
      await whenUnlocked(() => connection.exec(begin), busyTimeout);
      inKnexTransaction.add(connection);
      if (!connection.readonly) unchanged.add(connection);
    } else if (query.sql === 'COMMIT;') {
      try {
        await whenUnlocked(() => connection.exec('commit'), busyTimeout);
      } finally {
        // A failed commit leaves the transaction open, and knex would hand it to the next request.
        abandonTransaction(connection);
      }
    } else if (query.sql === 'ROLLBACK') {
      abandonTransaction(connection);
    } else if (inKnexTransaction.has(connection) && !connection.inTransaction) {
      // After a full disk or RAISE(ROLLBACK), each further statement would be committed on its own.
      throw new Error('SQLite has rolled this transaction back after an earlier error.');
    } else {
      await whenUnlocked(() => {
        run(connection, query, this._formatBindings(query.bindings));
      }, busyTimeout);
    }
    return query;
  }
}

const inKnexTransaction = new WeakSet<Database.Database>();
const unchanged = new WeakSet<object>();

/** Whether it holds the write lock and has written nothing, so that other connections see just what it sees. */
export function seesOnlyCommitted(connection: object): boolean {
  return unchanged.has(connection);
}

/** Tells it of a write that has gone past knex. */
export function noteWrite(connection: object): void {
  unchanged.delete(connection);
}

function abandonTransaction(connection: Database.Database): void {
  unchanged.delete(connection);
  inKnexTransaction.delete(connection);
  if (connection.inTransaction) connection.exec('rollback');
}

function run(connection: Database.Database, query: KnexQuery, bindings: unknown[]): void {
  const statement = connection.prepare<[unknown[]], Record<string, unknown>>(query.sql);
  if (!statement.readonly) unchanged.delete(connection);
  if (statement.reader) {
    const rows = statement.all(bindings);
    for (const row of rows) for (const column in row) row[column] = narrow(row[column]);
    query.response = rows;
  } else {
    const { changes, lastInsertRowid } = statement.run(bindings);
    const lastID = narrow(lastInsertRowid);
    query.response = { changes, lastInsertRowid: lastID };
    query.context = { changes, lastID };
  }
}

/** An integer is a number where that is exact, and otherwise its digits, as PostgreSQL's driver gives it. */
function narrow(value: unknown): unknown {
  if (typeof value !== 'bigint') return value;
  return Number.isSafeInteger(Number(value)) ? Number(value) : String(value);
}

/** SQLite's own busy timeout sleeps on the event loop, so the waiting is done here. */
export async function whenUnlocked(attempt: () => unknown, timeout = BUSY_TIMEOUT): Promise<void> {
  const deadline = performance.now() + timeout;
  for (let pause = 1; ; pause = Math.min(pause * 2, LONGEST_PAUSE)) {
    try {
      attempt();
      return;
    } catch (error) {
      const isBusy = String((error as { code?: unknown }).code).startsWith('SQLITE_BUSY');
      if (!isBusy || performance.now() >= deadline) throw error;
    }
    await sleep(pause);
  }
}
