import { stringifyExact } from '../../http/exact-json';
import { columnOf } from '../../model/foreign-keys';
import type { Field } from '../../model/model';
import { hasMicroseconds, storedEnumValue } from '../../model/values';
import type { Cell } from '../../query/write-request';
import { RESET, type InputRow } from '../parse/row';

/** What one column of a row is given: a cell, an amount to add, or SQL that the model defines. */
export interface ColumnValue {
  readonly column: string;
  readonly cell?: Cell;
  readonly isSum?: boolean;
  readonly sql?: string;
  /** The field that the input has set. Absent where the value only follows from a change, as `onUpdate`'s does. */
  readonly field?: Field;
}

/** A row's columns. It is asked once the row has all that it inherits. */
export type ColumnsOf = (row: InputRow) => readonly ColumnValue[];

/** A value as drivers and entities hold it: a time as a `Date`, bytes as a `Buffer`, an enum as its stored value. */
export function toStored({ type }: Field, value: unknown): unknown {
  if (value == null) return null;
  if (type.kind === 'enum') return storedEnumValue(type, value);
  if (type.kind === 'datetime') return new Date(value as string);
  return type.kind === 'binary' ? Buffer.from(value as string, 'base64') : value;
}

/** As {@link toStored}, but a time with microseconds, which a Date would lose, stays text. */
export function toStoredExactly(field: Field, value: unknown): unknown {
  return field.type.kind === 'datetime' && hasMicroseconds(value) ? value : toStored(field, value);
}

/** The cell for a value in the engine's form. It throws if the column cannot take the value. */
export function cellOf(field: Field, value: unknown): Cell {
  if (value == null) return null;
  const stored = toStoredExactly(field, value);
  if (field.destination?.encode) return field.destination.encode(stored) as Cell;
  if (field.type.kind === 'json') return stringifyExact(value);
  return field.type.kind === 'bigint' && /^-?\d+$/.test(value as string)
    ? BigInt(value as string)
    : (stored as Cell);
}

/** What a field's column gets where no entity has a say. */
export function columnValueOf({ values, copied }: InputRow, field: Field): ColumnValue {
  const column = columnOf(field);
  const value = values.get(field);
  if (value !== RESET) return { column, field, cell: copied?.get(field) ?? cellOf(field, value) };
  const sql = field.destination?.defaultSql;
  return sql === undefined ? { column, field, cell: null } : { column, field, sql };
}

/** The columns of a row of a table that has no entity. */
export const plainColumns: ColumnsOf = (row) =>
  [...row.values.keys()].map((field) => columnValueOf(row, field as Field));
