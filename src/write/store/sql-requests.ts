import { columnOf } from '../../model/foreign-keys';
import { isWhole } from '../../model/scalar-type';
import type { Assignment, Cell, ColumnInput } from '../../query/write-request';
import type { InputRow } from '../parse/row';
import { cellOf, type ColumnValue } from './columns';
import { cellAt } from './statements';

/** Equal for two lists that one statement can store, given their cells. */
export function signatureOf(columns: readonly ColumnValue[]): string {
  return JSON.stringify(columns.map(({ column, sql, isSum, field }) => [column, sql ?? isSum, field && 1]));
}

export function haveOneSignature(a: readonly ColumnValue[], b: readonly ColumnValue[]): boolean {
  return (
    a.length === b.length &&
    a.every(
      ({ column, sql, isSum }, index) =>
        column === b[index]?.column && sql === b[index].sql && isSum === b[index].isSum,
    )
  );
}

export function cellsOf(columns: readonly ColumnValue[], cells: Cell[] = []): Cell[] {
  for (const { cell = null } of columns) cells.push(cell);
  return cells;
}

/** `offset` is the place of the first column's cell among the statement's. */
export function inputsOf(columns: readonly ColumnValue[], offset = 0): ColumnInput[] {
  return columns.map(({ sql, isSum }, index) =>
    sql === undefined
      ? { kind: isSum ? 'sum' : 'cell', cell: cellAt(offset + index) }
      : { kind: 'sql', text: sql },
  );
}

/**
 * An update leaves a row alone, version and all, unless it changes something. That is not asked of SQL, whose value
 * is unknown, nor of a write-only field, where the answer would confirm a guess.
 */
export function assignmentsOf(columns: readonly ColumnValue[]): {
  assignments: Assignment[];
  always: boolean;
} {
  const inputs = inputsOf(columns);
  return {
    assignments: columns.map(({ column, field }, index) => ({
      column,
      input: inputs[index] as ColumnInput,
      compared: field,
    })),
    always: columns.some(
      ({ field, sql }) => field !== undefined && (sql !== undefined || field.writeOnly === true),
    ),
  };
}

/** Has the database add to whole numbers. Other sums are set as the planner worked them out, since SQLite would round. */
export function withSums({ increments }: InputRow, columns: readonly ColumnValue[]): readonly ColumnValue[] {
  const sums = [...(increments ?? [])]
    .filter(([field]) => isWhole(field.type))
    .map(([field, amount]) => ({ column: columnOf(field), field, isSum: true, cell: cellOf(field, amount) }));
  if (sums.length === 0) return columns;
  return [...columns.filter(({ column }) => !sums.some((sum) => sum.column === column)), ...sums];
}
