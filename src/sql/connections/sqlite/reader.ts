import BetterSqlite3 from 'better-sqlite3';
import type { SqlValue } from '../../database';
import { statementCache } from '../statement-cache';

function mapCase(
  map: (text: string) => string,
): (value: string | number | bigint | Buffer | null) => string | null {
  return (value) => (value === null ? null : map(value.toString()));
}

/** Runs reads on one better-sqlite3 connection, on which it registers the functions that the dialect calls. */
export class Reader {
  private readonly statements =
    statementCache<BetterSqlite3.Statement<[readonly SqlValue[]], string | null>>();
  private deadline = Infinity;

  /** @param isCancelled Asked at each checkpoint, since no event can arrive while a statement runs. */
  constructor(
    private readonly connection: BetterSqlite3.Database,
    isCancelled?: () => boolean,
  ) {
    const pure = { deterministic: true, safeIntegers: true };
    connection.function(
      'querylane_lower',
      pure,
      mapCase((text) => text.toLowerCase()),
    );
    connection.function(
      'querylane_upper',
      pure,
      mapCase((text) => text.toUpperCase()),
    );
    connection.function('querylane_on_time', () => {
      if (performance.now() < this.deadline && !isCancelled?.()) return 1;
      throw new BetterSqlite3.SqliteError('interrupted', 'SQLITE_INTERRUPT');
    });
  }

  /** Opens a connection of its own. It never waits for a lock, since waiting would block the thread. */
  static open(file: string, isCancelled?: () => boolean): Reader {
    return new Reader(
      new BetterSqlite3(file, { readonly: true, fileMustExist: true, timeout: 0 }),
      isCancelled,
    );
  }

  /** Throws SQLITE_INTERRUPT at the first checkpoint after `budgetMs`, which does not include preparing. */
  read(text: string, values: readonly SqlValue[], budgetMs: number): string | null {
    let statement = this.statements.get(text);
    if (!statement) {
      statement = this.connection.prepare<[readonly SqlValue[]], string | null>(text).pluck();
      this.statements.set(text, statement);
    }
    this.deadline = performance.now() + budgetMs;
    return statement.get(values) ?? null;
  }

  close(): void {
    this.connection.close();
  }
}
