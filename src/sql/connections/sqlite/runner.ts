import BetterSqlite3 from 'better-sqlite3';
import type { Outcome, SqlValue } from '../../database';
import { statementCache } from '../statement-cache';

function mapCase(
  map: (text: string) => string,
): (value: string | number | bigint | Buffer | null) => string | null {
  return (value) => (value === null ? null : map(value.toString()));
}

type Prepared = BetterSqlite3.Statement<[readonly SqlValue[]], string | null>;

const runners = new WeakMap<BetterSqlite3.Database, Runner>();

/** Runs statements on one better-sqlite3 connection, on which it registers the functions that the dialect calls. */
export class Runner {
  private readonly statements = statementCache<Prepared>();
  private deadline = Infinity;
  private reserveMs = 0;

  /** @param isCancelled Asked at each checkpoint, since no event can arrive while a statement runs. */
  private constructor(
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
    const carried: unknown[] = [];
    const exact = { safeIntegers: true };
    connection.function(
      'querylane_carry',
      exact,
      (position, value) => void (carried[Number(position)] = value),
    );
    connection.function('querylane_carried', exact, (position) => carried[Number(position)]);
    connection.function('querylane_refuse', () => {
      throw new BetterSqlite3.SqliteError('the row was not written', 'SQLITE_ABORT');
    });
  }

  /** The one runner of a connection that belongs to the ORM. */
  static of(connection: BetterSqlite3.Database): Runner {
    let runner = runners.get(connection);
    if (!runner) runners.set(connection, (runner = new Runner(connection)));
    return runner;
  }

  /** Opens a connection of its own. It never waits for a lock, since waiting would block the thread. */
  static open(file: string, isCancelled?: () => boolean): Runner {
    return new Runner(
      new BetterSqlite3(file, { readonly: true, fileMustExist: true, timeout: 0 }),
      isCancelled,
    );
  }

  /** Throws SQLITE_INTERRUPT at the first checkpoint after `budgetMs`, which does not include preparing. */
  read(text: string, values: readonly SqlValue[], budgetMs: number): string | null {
    return this.start(text, budgetMs).get(values) ?? null;
  }

  write(text: string, values: readonly SqlValue[], budgetMs = Infinity): Outcome {
    const statement = this.start(text, budgetMs);
    if (!statement.reader) return { rows: [], count: statement.run(values).changes };
    const rows = statement.all(values);
    return { rows, count: rows.length };
  }

  close(): void {
    this.connection.close();
  }

  private start(text: string, budgetMs: number): Prepared {
    let statement = this.statements.get(text);
    if (!statement) {
      statement = this.connection.prepare<[readonly SqlValue[]], string | null>(text);
      this.statements.set(text, statement.reader ? statement.pluck() : statement);
    }
    this.reserveMs = budgetMs / 2;
    this.deadline = performance.now() + this.reserveMs;
    return statement;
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
