import type { Column, Table } from '../model/model';
import type { ScalarType } from '../model/scalar-type';
import type { ArithmeticOperator, ComparisonOperator } from './expression';
import type { RequestValues } from './input';
import type { AggregateFunction } from './request';

/** One use of a table or grouping in a statement. Identity tells two uses of one table apart. */
export interface Row {
  /** What it is a row of, from which its alias is made. */
  readonly label: string;
  /** For the row that a statement writes: its table's name, since SQLite's `RETURNING` knows no alias. */
  readonly name?: string;
}

/** Finds a parameter's value in a request. */
export type Read<T = unknown> = (request: RequestValues) => T;

export type FunctionName =
  | ArithmeticOperator
  | 'negate'
  | 'round'
  | 'floor'
  | 'ceiling'
  | 'contains'
  | 'startswith'
  | 'endswith'
  /** `(text, from, below)`: whether text is in that range of code-point order. */
  | 'between'
  | 'length'
  | 'indexof'
  | 'substring'
  | 'concat'
  | 'tolower'
  | 'toupper'
  /** One form for all letter cases of a text. */
  | 'fold'
  | 'trim'
  | 'year'
  | 'month'
  | 'day'
  | 'hour'
  | 'minute'
  | 'second'
  | 'fractionalseconds'
  | 'time'
  | 'startofyear'
  | 'startofmonth'
  /** `(datetime, milliseconds)` */
  | 'shift'
  /** To the type of the call; null where the value does not fit. */
  | 'cast';

interface Typed {
  readonly type: ScalarType;
  readonly nullable: boolean;
}

/** A bound, typed expression with OData's meaning: a comparison is never null, a function of null is. */
export type Value = Typed &
  (
    | { readonly kind: 'column'; readonly row: Row; readonly column: Column }
    | { readonly kind: 'formula'; readonly row: Row; readonly sql: (alias: string) => string }
    | { readonly kind: 'parameter'; readonly read: Read }
    | { readonly kind: 'constant'; readonly value: boolean | null }
    | {
        readonly kind: 'compare';
        readonly operator: ComparisonOperator;
        readonly left: Value;
        readonly right: Value;
      }
    /** Compares the lists position by position, as a dictionary does. Null where an operand is. */
    | {
        readonly kind: 'tuples';
        readonly operator: 'eq' | 'gt' | 'lt';
        readonly left: readonly Value[];
        readonly right: readonly Value[];
      }
    /** `lists` has one list for each operand, and none holds a null. Null where an operand is. */
    | { readonly kind: 'in'; readonly operands: readonly Value[]; readonly lists: Read<unknown[]>[] }
    /** A column's value as text that loses nothing. */
    | { readonly kind: 'stored'; readonly operand: Value }
    /** As `in`, for columns of `table` and lists of such texts. */
    | {
        readonly kind: 'inStored';
        readonly table: Table;
        readonly operands: readonly ColumnValue[];
        readonly tuples: Read<readonly (readonly unknown[])[]>;
      }
    /** A part of the key of the row that the statement before has inserted. */
    | { readonly kind: 'carried'; readonly position: number }
    | {
        readonly kind: 'inSource';
        readonly operands: readonly Value[];
        readonly source: Source;
        readonly selected: readonly Value[];
      }
    | { readonly kind: 'not' | 'isNull' | 'isTrue'; readonly operand: Value }
    | { readonly kind: 'and' | 'or'; readonly operands: readonly Value[] }
    | { readonly kind: 'call'; readonly name: FunctionName; readonly operands: readonly Value[] }
    | { readonly kind: 'case'; readonly branches: readonly { readonly when: Value; readonly then: Value }[] }
    | { readonly kind: 'exists' | 'count'; readonly source: Source }
    /** A value that needs joins where there is no FROM clause to add them to. */
    | { readonly kind: 'within'; readonly joins: readonly Join[]; readonly operand: Value }
    /** A condition that the database may neither take apart nor evaluate for a row that fails `guard`. */
    | { readonly kind: 'fence'; readonly guard: Value; readonly operand: Value }
  );

export type ColumnValue = Value & { readonly kind: 'column' };

/** A left join along a to-one relation. */
export interface Join {
  readonly row: Row;
  readonly table: Table;
  readonly on: Value;
  /** Holds unless the row is one that rules hide, which a database may meet before it applies `on`. */
  readonly allowed: Value;
}

export interface GroupColumn {
  readonly name: string;
  readonly type: ScalarType;
  /** Absent for a column that the rows are grouped by. */
  readonly aggregate?: AggregateFunction;
  readonly value?: Value;
}

export interface Groups {
  readonly kind: 'groups';
  readonly source: Source;
  readonly columns: readonly GroupColumn[];
}

/** Rows, in no order. */
export interface Source {
  readonly row: Row;
  readonly from: { readonly kind: 'table'; readonly table: Table } | Groups;
  readonly joins: readonly Join[];
  readonly where: Value;
  /** Whether a unique key finds its one row, so that reading it cannot take long. */
  readonly single: boolean;
}

export interface OrderKey {
  readonly value: Value;
  readonly descending: boolean;
}

/** A stretch of a source's rows, in order. */
export interface Slice {
  readonly order: readonly OrderKey[];
  /** Holds for the rows that follow a cursor. */
  readonly after: Value;
  readonly skip?: Value;
  /** A number where the operation itself fixes it. */
  readonly top?: Value | number;
  /** A round number above `skip + top`, for a planner that cannot see parameters. */
  readonly reach?: number;
}

export interface Property {
  readonly key: string;
  readonly json: Json;
}

/** How to build JSON. The kinds from `items` on stand directly in the properties of a `page`. */
export type Json =
  | { readonly kind: 'constant'; readonly value: string | null }
  | { readonly kind: 'value'; readonly value: Value; readonly exact?: boolean }
  | { readonly kind: 'object'; readonly properties: readonly Property[]; readonly nullWhen?: Value }
  /** The JSON of a source's only row, or null. */
  | { readonly kind: 'row'; readonly source: Source; readonly json: Json }
  /** `json` is an `items`, or an `object` that describes the slice. */
  | { readonly kind: 'page'; readonly source: Source; readonly slice: Slice; readonly json: Json }
  | { readonly kind: 'items'; readonly json: Json }
  | { readonly kind: 'hasNextPage' }
  /** Without a key to continue from, a cursor holds the number of rows before it. */
  | { readonly kind: 'endCursor'; readonly fingerprint: string; readonly byPosition: boolean }
  /** JSON about all of the page's source, not its slice. */
  | { readonly kind: 'summary'; readonly json: Json };

export interface Plan {
  readonly json: Json;
  /** Whether collections nest, so that the result can be many times the size of a page. */
  readonly multiplies: boolean;
}
