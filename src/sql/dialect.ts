import type { Column } from '../model/model';
import type { ScalarType } from '../model/scalar-type';
import type { FunctionName, Read } from '../query/plan';
import type { AggregateFunction } from '../query/request';
import type { Sql } from './fragment';
import type { WriteDialect } from './write-dialect';

export interface Operand {
  readonly sql: Sql;
  readonly type: ScalarType;
  /** Whether it is the same for every row. */
  readonly fixed: boolean;
}

/** Writes a function. The planner has checked the number and types of its operands. */
export type SqlFunction = (operands: readonly [Operand, Operand, Operand?], result: ScalarType) => Sql;

/** Lets `body` use each value more than once, while it is written and evaluated only once. */
export type Share = <const T extends readonly Sql[]>(
  values: T,
  body: (...shared: { [K in keyof T]: Sql }) => Sql,
) => Sql;

export interface Cut {
  readonly top?: Sql;
  readonly skip?: Sql;
  readonly reach?: number;
}

/** Where databases differ. Everything that they agree on is written once, outside the dialects. */
export interface Dialect {
  /** The text of the parameter with this number, counted from 1. */
  placeholder(position: number): string;
  /** A condition that is always true, and that ends a statement which has run past its deadline. */
  readonly checkpoint?: string;
  readonly share: Share;
  /** A column's value in the form that this dialect computes with. */
  column(reference: Sql, type: ScalarType, storage: Column['storage']): Sql;
  /** `read` gives a value in the engine's form. */
  parameter(read: Read, type: ScalarType): Sql;
  typedNull(type: ScalarType): Sql;
  /** Whether the operands equal the values at any one position of their lists. */
  inLists(operands: readonly Operand[], lists: readonly Read<unknown[]>[]): Sql;
  /** The operator for which null equals null, and its opposite. */
  readonly same: Sql;
  readonly distinct: Sql;
  /** Makes text compare by code point. */
  byCodePoint(text: Sql): Sql;
  /** A parameter in a tuple that rows are to follow, in the form in which an index can seek to it. */
  seekValue(value: Sql, type: ScalarType): Sql;
  /** Puts nulls first going up and last going down. */
  orderKey(value: Sql, descending: boolean, nullable: boolean): Sql;
  /** A whole WHERE or ON clause, from which the planner may not take values for the columns in a fence. */
  asWritten(clause: Sql): Sql;
  /** Cuts an ordered SELECT. */
  cut(select: Sql, cut: Cut): Sql;
  readonly functions: Readonly<Record<FunctionName, SqlFunction>>;
  aggregate(
    name: Exclude<AggregateFunction, 'count' | 'countdistinct'>,
    operand: Operand,
    result: ScalarType,
  ): Sql;
  /** A value's JSON text, which is never null. An `exact` one reads back as the very same value. */
  json(value: Sql, type: ScalarType, exact: boolean): Sql;
  /** The aggregate that joins texts with commas. */
  readonly joinTexts: Sql;
  /** The character with this code. */
  character(code: number): Sql;
  /** Whether the JSON of a binary value is hexadecimal between marks, not base64. */
  readonly marksBinary: boolean;
  readonly writes: WriteDialect;
}
