import type { Column } from '../model/model';
import type { ScalarType } from '../model/scalar-type';
import type { Read } from '../query/plan';
import type { Cell } from '../query/write-request';
import type { SqlValue } from './database';
import type { Sql } from './fragment';

/** Where databases differ in how they are written. */
export interface WriteDialect {
  /** A cell as a parameter. It has no type of its own, and takes its column's. */
  bind(cell: Cell): SqlValue;
  /** Whether storing `cell` would change what the column gives, if only in letter case. */
  differs(column: Sql, cell: Sql, type: ScalarType, storage: Column['storage']): Sql;
  /** A column's value as text from which `bind` and `inStored` get the very same value. */
  storedText(column: Sql, type: ScalarType): Sql;
  /** Such a text for what `bind` has given. */
  asStoredText(value: SqlValue): string;
  /** Whether some columns of a table hold what one of the tuples of such texts stands for. */
  inStored(
    table: Sql,
    columns: readonly { readonly name: Sql; readonly value: Sql }[],
    tuples: Read<readonly (readonly unknown[])[]>,
  ): Sql;
  /** Keeps a value for the later statements of the transaction, which `carried` gives. */
  carry(position: number, value: Sql): Sql;
  carried(position: number, type: ScalarType): Sql;
  /** A text value that fails its statement when it is reached. */
  readonly refusal: Sql;
  /**
   * Statements that run `before`, then `write`, whose first returned column is JSON. They give that or, if no row was
   * written, `otherwise`. If that is null too, or if several rows were written, they fail.
   */
  orRefuse(before: readonly Sql[], write: Sql, otherwise: Sql): Sql[];
  /** Ends a SELECT that keeps other writers from its rows. Absent where a writer locks the whole database. */
  readonly rowLock?: Sql;
  /**
   * A statement that makes writers take turns at creating rows with the same values in one table: by the numbers
   * of some `values` or, without them, whatever the values. Absent as `rowLock` is.
   */
  readonly valueLock?: (table: Read<number>, values?: Read<number[]>) => Sql;
  /**
   * Drops the connection's plans. Absent unless foreign keys are checked by plans that are kept, of which one
   * made for a small table goes on scanning all of it for each row.
   */
  readonly forgetPlans?: string;
  /** The significant digits that a decimal with a fraction keeps, where it is stored as a float. */
  readonly decimalDigits?: number;
}
