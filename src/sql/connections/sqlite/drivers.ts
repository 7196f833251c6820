import { promisify } from 'node:util';
import type BetterSqlite3 from 'better-sqlite3';
import type { Command, Outcome, SqlValue, StatementText } from '../../database';
import { Runner } from './runner';
import { writeAlone } from './write-alone';

/** How to run statements on a connection that belongs to the ORM. */
export interface SqliteDriver<Connection = unknown> {
  /** Whether the driver has user-defined functions. */
  readonly functions: boolean;
  read(
    connection: Connection,
    statement: StatementText,
    values: readonly SqlValue[],
    timeoutMs: number,
  ): string | null | Promise<string | null>;
  write(connection: Connection, command: Command): Outcome | Promise<Outcome>;
  /** As `Database.writeAlone`. It takes user-defined functions. */
  writeAlone?(
    connection: Connection,
    commands: readonly Command[],
    budgetMs: number,
  ): Promise<Outcome[] | undefined>;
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

function firstValue([row]: readonly Row[]): string | null {
  return Object.values(row ?? {})[0] ?? null;
}

/** For a driver that gives either a statement's rows or its count, and cannot tell beforehand which it has. */
async function writeThrough(
  all: (text: string, values: readonly SqlValue[]) => Row[] | Promise<Row[]>,
  { statement, values }: Command,
): Promise<Outcome> {
  const rows = (await all(statement.text, values)).map((row) => firstValue([row]));
  if (rows.length > 0 || statement.text.startsWith('SELECT')) return { rows, count: rows.length };
  return { rows, count: Number(firstValue(await all('select changes()', []))) };
}

/** sqlite3 binds no bigint. It takes a whole number of 32 bits for an integer, and a column converts digits. */
function withoutBigint(value: SqlValue): SqlValue {
  if (typeof value !== 'bigint') return value;
  return Number.isSafeInteger(Number(value)) ? Number(value) : String(value);
}

const betterSqlite3: SqliteDriver<BetterSqlite3.Database> = {
  functions: true,
  read: (connection, { interruptibleText }, values, timeoutMs) =>
    Runner.of(connection).read(interruptibleText, values, timeoutMs),
  write(connection, { statement, values }) {
    // After a full disk or RAISE(ROLLBACK), each further statement would be committed on its own.
    if (!connection.inTransaction)
      throw new Error('SQLite has rolled this transaction back after an earlier error.');
    return Runner.of(connection).write(statement.text, values);
  },
  writeAlone,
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
  write(connection, { statement, values }) {
    const all = promisify(connection.all.bind(connection));
    return writeThrough(all, { statement, values: values.map(withoutBigint) });
  },
};

/** libsql is synchronous and has no user-defined functions, so nothing can stop its statements. */
const libsql: SqliteDriver<LibsqlConnection> = {
  functions: false,
  read: (connection, { text }, values) => firstValue(connection.prepare(text).all(values)),
  write: (connection, command) =>
    writeThrough((text, values) => connection.prepare(text).all(values), command),
};

/** By knex's name for the driver. */
export const SQLITE_DRIVERS = new Map<string, SqliteDriver>([
  ['better-sqlite3', betterSqlite3],
  ['sqlite3', sqlite3],
  ['libsql', libsql],
]);
