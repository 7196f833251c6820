import { isDate } from 'node:util/types';
import {
  CheckConstraintViolationException,
  ConnectionException,
  type DriverException,
  ExceptionConverter,
  ForeignKeyConstraintViolationException,
  LockWaitTimeoutException,
  NotNullConstraintViolationException,
  ReadOnlyException,
  TableNotFoundException,
  UniqueConstraintViolationException,
} from '@mikro-orm/core';
import { BaseSqlitePlatform, BaseSqliteSchemaHelper } from '@mikro-orm/knex';
import { badInput } from '../errors';
import { assertStorable } from './storable-text';

/** By prefix of SQLite's extended result code. */
const EXCEPTIONS: readonly (readonly [string, typeof DriverException])[] = [
  ['SQLITE_CONSTRAINT_UNIQUE', UniqueConstraintViolationException],
  ['SQLITE_CONSTRAINT_PRIMARYKEY', UniqueConstraintViolationException],
  ['SQLITE_CONSTRAINT_FOREIGNKEY', ForeignKeyConstraintViolationException],
  ['SQLITE_CONSTRAINT_NOTNULL', NotNullConstraintViolationException],
  ['SQLITE_CONSTRAINT_CHECK', CheckConstraintViolationException],
  ['SQLITE_BUSY', LockWaitTimeoutException],
  ['SQLITE_READONLY', ReadOnlyException],
  ['SQLITE_CANTOPEN', ConnectionException],
];

class SqliteExceptionConverter extends ExceptionConverter {
  override convertException(error: Error & { code?: unknown }): DriverException {
    const code = String(error.code);
    // SQLite reports ON DELETE RESTRICT as a trigger's failure.
    if (code === 'SQLITE_CONSTRAINT_TRIGGER' && error.message.endsWith('FOREIGN KEY constraint failed')) {
      return new ForeignKeyConstraintViolationException(error);
    }
    if (code === 'SQLITE_ERROR' && /no such table: \S+$/.test(error.message)) {
      return new TableNotFoundException(error);
    }
    const Exception = EXCEPTIONS.find(([prefix]) => code.startsWith(prefix))?.[1];
    return Exception ? new Exception(error) : super.convertException(error);
  }
}

class SqliteSchemaHelper extends BaseSqliteSchemaHelper {}

/** MikroORM 6 writes values into the SQL text, and its own escaping is MySQL's, which SQLite misreads. */
export class SqlitePlatform extends BaseSqlitePlatform {
  protected override readonly schemaHelper: BaseSqliteSchemaHelper = new SqliteSchemaHelper(this);
  protected override readonly exceptionConverter: ExceptionConverter = new SqliteExceptionConverter();

  override escape(value: unknown): string {
    if (value == null) return 'null';
    if (typeof value === 'string') return textLiteral(value);
    if (typeof value === 'bigint') return String(value);
    if (typeof value === 'number' || typeof value === 'boolean' || isDate(value)) {
      return numberLiteral(Number(value));
    }
    if (ArrayBuffer.isView(value)) {
      return `x'${Buffer.from(value.buffer, value.byteOffset, value.byteLength).toString('hex')}'`;
    }
    if (Array.isArray(value)) {
      return value
        .map((item) => (Array.isArray(item) ? `(${this.escape(item)})` : this.escape(item)))
        .join(', ');
    }
    return textLiteral((value as { toString(): string }).toString());
  }

  override quoteValue(value: unknown): string {
    return isDate(value) ? this.escape(value) : super.quoteValue(value);
  }

  /** A loaded entity's snapshot holds a Date. Against the base class's number, it would always look changed. */
  override processDateProperty(value: unknown): string | number | Date {
    return value as Date;
  }

  /** A date used as a version is set by `current_timestamp`, so it is compared in that form. */
  override quoteVersionValue(value: Date | number): string | number {
    return isDate(value) ? value.toISOString().slice(0, 19).replace('T', ' ') : value;
  }

  override getBeginTransactionSQL(): string[] {
    return ['begin immediate'];
  }
}

/**
 * MikroORM and knex pass some fragments through placeholder substitution twice, and neither skips
 * string literals. So no literal holds a question mark.
 */
function textLiteral(text: string): string {
  assertStorable(text);
  const quoted = `'${text.replaceAll("'", "''")}'`;
  return text.includes('?') ? `unistr(${quoted.replaceAll('\\', '\\\\').replaceAll('?', '\\003f')})` : quoted;
}

function numberLiteral(value: number): string {
  if (Number.isNaN(value)) throw badInput('SQLite cannot store NaN or an invalid date.');
  if (Number.isFinite(value)) return String(value);
  return value > 0 ? '9e999' : '-9e999';
}
