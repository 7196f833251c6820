import BetterSqlite3 from 'better-sqlite3';
import { ConfigurationError } from '../../../errors';
import { noteWrite } from '../../../orm/sqlite-client';
import type { Database, Outcome, SqlValue, StatementText } from '../../database';
import { sqliteDialect } from '../../dialects/sqlite';
import { abandoned, driverCode, translateDriverError } from '../errors';
import type { DatabaseOptions } from '../options';
import { borrowConnection, transactionConnection, type OrmPool } from '../orm-pool';
import type { SqliteDriver } from './drivers';
import { FileReads } from './file-reads';
import { TransactionReads, unmovableBudget } from './transaction-reads';

const plain = (text: string): StatementText => ({ text, interruptibleText: text });
/** Empty for a database in memory. */
const FILE_NAME = plain("select file from pragma_database_list where name = 'main'");
const VIEWS = plain(`select json_group_array(printf('"%w"', name)) from sqlite_master where type = 'view'`);
/** Unlike `select 1`, this touches the file. */
const PING = plain('select name from sqlite_master limit 1');

/** Whether a statement needs a function, an extension or an attached file that the app gave the ORM's connection. */
function needsOrmConnection(error: unknown): boolean {
  const missing = /^no such (function|table|module|collation)/;
  return driverCode(error) === 'SQLITE_ERROR' && missing.test((error as Error).message);
}

export async function openSqlite(
  orm: OrmPool,
  driver: SqliteDriver,
  options: DatabaseOptions,
): Promise<Database> {
  if (options.readReplicas?.length) {
    throw new ConfigurationError('Read replicas need PostgreSQL, but the database is SQLite.');
  }
  const { timeoutMs } = options;
  const readBorrowed = (
    statement: StatementText,
    values: readonly SqlValue[],
    isAbandoned?: () => boolean,
  ): Promise<string | null> =>
    borrowConnection(orm, timeoutMs, (connection) => {
      if (isAbandoned?.()) throw abandoned();
      return driver.read(connection, statement, values, timeoutMs);
    });
  // Two copies of the SQLite library in one process drop each other's POSIX locks, which corrupts the file.
  const file = orm.driver === BetterSqlite3 ? await readBorrowed(FILE_NAME, []) : null;
  const views = async (): Promise<string[]> =>
    JSON.parse((await readBorrowed(VIEWS, [])) ?? '[]') as string[];
  const fileReads = file ? new FileReads(file, await views(), options) : undefined;
  const transactionReads = fileReads && new TransactionReads(driver, fileReads, timeoutMs);

  const read: Database['read'] = async (statement, values, { transaction, isAbandoned }) => {
    try {
      try {
        if (transaction && transactionReads)
          return await transactionReads.read(transaction, statement, values);
        if (fileReads) return await fileReads.read(statement, values, isAbandoned);
      } catch (error) {
        if (!needsOrmConnection(error)) throw error;
      }
      if (transaction) {
        return await driver.read(await transactionConnection(transaction), statement, values, timeoutMs);
      }
      return await readBorrowed(statement, values, isAbandoned);
    } catch (error) {
      throw translateDriverError(error, options) ?? error;
    }
  };

  const alone = driver.writeAlone?.bind(driver);
  const budgetMs = unmovableBudget(timeoutMs);

  return {
    dialect: sqliteDialect({ functions: driver.functions }),
    read,
    async write(commands, transaction) {
      const connection = await transactionConnection<object>(transaction);
      noteWrite(connection);
      const outcomes: Outcome[] = [];
      for (const command of commands) outcomes.push(await driver.write(connection, command));
      return outcomes;
    },
    writeAlone:
      alone &&
      ((commands) =>
        borrowConnection(orm, timeoutMs, (connection) => alone(connection, commands, budgetMs)).catch(
          (error: unknown) => {
            throw translateDriverError(error, options) ?? error;
          },
        )),
    writePosition: () => Promise.resolve(undefined),
    async ping() {
      await read(PING, [], {});
    },
    async close() {
      await fileReads?.close();
    },
  };
}
