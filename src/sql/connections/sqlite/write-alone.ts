import type BetterSqlite3 from 'better-sqlite3';
import { whenUnlocked } from '../../../orm/sqlite-client';
import type { Command, Outcome } from '../../database';
import { driverCode } from '../errors';
import { Runner } from './runner';

/** Result codes that tell of the file's state, not of the statement. */
const FILE_TROUBLE = /^SQLITE_(BUSY|LOCKED|READONLY|FULL|CANTOPEN|IOERR|CORRUPT)$/;

/** Runs statements as one transaction, each within `budgetMs`. Undefined if one was refused, and all are undone. */
export async function writeAlone(
  connection: BetterSqlite3.Database,
  commands: readonly Command[],
  budgetMs: number,
): Promise<Outcome[] | undefined> {
  const runner = Runner.of(connection);
  await whenUnlocked(() => runner.write('begin immediate', []));
  try {
    const outcomes = commands.map(({ statement, values }) =>
      runner.write(statement.interruptibleText, values, budgetMs),
    );
    await whenUnlocked(() => runner.write('commit', []));
    return outcomes;
  } catch (error) {
    if (connection.inTransaction) connection.exec('rollback');
    if (FILE_TROUBLE.test(driverCode(error))) throw error;
    return undefined;
  }
}
