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
  private reserveMs = 0;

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
      if (this.isOnTime() && !isCancelled?.()) return 1;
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
    this.reserveMs = budgetMs / 2;
    this.deadline = performance.now() + this.reserveMs;
    return statement.get(values) ?? null;
  }

  close(): void {
    this.connection.close();
  }

  /** The budget's second half starts when the first is seen to end, so one stall of the thread cannot use up both. */
  private isOnTime(): boolean {
    const now = performance.now();
    if (now >= this.deadline) {
      this.deadline = now + this.reserveMs;
      this.reserveMs = 0;
    }
    return now < this.deadline;
  }
}
