import type BetterSqlite3 from 'better-sqlite3';
import type { SqlValue, StatementText } from '../../database';
import { Reader } from './reader';

/** How to read on a connection that belongs to the ORM. */
export interface SqliteDriver<Connection = unknown> {
  /** Whether the driver has user-defined functions. */
  readonly functions: boolean;
  read(
    connection: Connection,
    statement: StatementText,
    values: readonly SqlValue[],
    timeoutMs: number,
  ): string | null | Promise<string | null>;
}

type Row = Record<string, string | null>;

interface Sqlite3Connection {
  all(text: string, values: readonly SqlValue[], done: (error: Error | null, rows: Row[]) => void): void;
  interrupt(): void;
}

interface LibsqlConnection {
  prepare(text: string): { all(values: readonly SqlValue[]): Row[] };
}

/** An interrupt is lost if it comes before the statement has started, so it is repeated. */
const INTERRUPT_INTERVAL_MS = 50;

const readers = new WeakMap<BetterSqlite3.Database, Reader>();

function firstValue([row]: readonly Row[]): string | null {
  return Object.values(row ?? {})[0] ?? null;
}

const betterSqlite3: SqliteDriver<BetterSqlite3.Database> = {
  functions: true,
  read(connection, { interruptibleText }, values, timeoutMs) {
    let reader = readers.get(connection);
    if (!reader) readers.set(connection, (reader = new Reader(connection)));
    return reader.read(interruptibleText, values, timeoutMs);
  },
};

const sqlite3: SqliteDriver<Sqlite3Connection> = {
  functions: false,
  read: (connection, { text }, values, timeoutMs) =>
    new Promise((resolve, reject) => {
      let timer = setTimeout(function interrupt() {
        connection.interrupt();
        timer = setTimeout(interrupt, INTERRUPT_INTERVAL_MS);
      }, timeoutMs);
      connection.all(text, values, (error, rows) => {
        clearTimeout(timer);
        if (error) reject(error);
        else resolve(firstValue(rows));
      });
    }),
};

/** libsql is synchronous and has no user-defined functions, so nothing can stop its statements. */
const libsql: SqliteDriver<LibsqlConnection> = {
  functions: false,
  read: (connection, { text }, values) => firstValue(connection.prepare(text).all(values)),
};

/** By knex's name for the driver. */
export const SQLITE_DRIVERS = new Map<string, SqliteDriver>([
  ['better-sqlite3', betterSqlite3],
  ['sqlite3', sqlite3],
  ['libsql', libsql],
]);
