import type { Field, FilterObject, Key, Operation, Resource } from '../model/model';
import type { Expression, Search } from './expression';
import type { Given, RequestValues } from './input';

/**
 * One read, as either protocol asks for it: which rows, and the JSON to build from them.
 * It becomes one statement, whose one value is that JSON.
 */
export interface ReadRequest {
  readonly resource: Resource;
  readonly rows: Rows;
  readonly result: Result;
  /** A rule that the top-level rows must pass besides the read rule. Rows that fail it are left out. */
  readonly alsoAllowedTo?: Exclude<Operation, 'read'>;
  /** Reads as the server itself: `alsoAllowedTo` and the resource's scope apply, but no read rule does. */
  readonly unrestricted?: boolean;
  /** Lets names match in any letter case, where that is unambiguous. */
  readonly looseNames?: boolean;
}

/**
 * Rows that a writer names by the values of some fields. Read rules on those fields do not apply.
 * - `values`: each of `tuples` holds values in the engine's forms. `value` is the same for exactly one tuple.
 * - `stored`: each holds what the output `stored` gave, which names a row whatever its columns hold.
 * - `carried`: the row that the statement before has inserted.
 */
export type Among = { readonly fields: readonly Field[] } & (
  | { readonly by: 'carried' }
  | {
      readonly by: 'value' | 'values' | 'stored';
      readonly tuples: (request: RequestValues) => readonly (readonly unknown[])[];
    }
);

/** The steps apply in the order of these properties. All conditions must hold. */
export interface Rows {
  /** Rows with one of these primary keys. */
  readonly keys?: readonly Key[];
  readonly among?: Among;
  /** Values that later steps and outputs can name as if they were fields. */
  readonly compute?: readonly { readonly name: string; readonly expression: Expression }[];
  /** Its scalars may be {@link PlanInput}s. */
  readonly filter?: FilterObject;
  /** Refuses a filter with an empty or undefined part, which would otherwise match every row. */
  readonly strictFilter?: boolean;
  readonly where?: Expression;
  /** Plain text is split into words, all of which must match. */
  readonly search?: Given<string> | Search;
  /** From here on, the rows are the groups, and their only members are the grouping's values. */
  readonly group?: Grouping;
  /** The key is always appended. */
  readonly orderBy?: readonly Ordering[];
  /** An `endCursor` of the same order. */
  readonly after?: Given<string>;
  readonly skip?: Given<number>;
  /** Absent means every row. Front ends check it against the limits with `checkedTop`. */
  readonly top?: Given<number>;
}

export interface Ordering {
  readonly expression: Expression;
  readonly descending: Given<boolean>;
}

export type AggregateFunction = 'count' | 'countdistinct' | 'sum' | 'avg' | 'min' | 'max';

/** A value of each group, which later steps and outputs find at `path`. */
export interface GroupValue {
  readonly path: readonly string[];
  /** Absent for a value that the rows are grouped by. */
  readonly aggregate?: AggregateFunction;
  /** Absent only for `count`. */
  readonly expression?: Expression;
}

export interface Grouping {
  /** With nothing to group by, there is exactly one group. */
  readonly values: readonly GroupValue[];
  readonly filter?: FilterObject;
  readonly where?: Expression;
}

export type Result =
  /** An object, or null, for rows that number at most one. */
  | { readonly kind: 'row'; readonly outputs: readonly RowOutput[] }
  /** An array of objects. */
  | { readonly kind: 'list'; readonly outputs: readonly RowOutput[] }
  /** An object that describes a page of the rows. */
  | { readonly kind: 'page'; readonly outputs: readonly PageOutput[] };

interface Keyed {
  /** The property's name in the JSON. */
  readonly key: string;
}

export interface ConstantOutput extends Keyed {
  readonly kind: 'constant';
  readonly value: string;
}

export type RowOutput =
  | ConstantOutput
  /** A scalar, in the form that `ScalarKind` describes. For a field, the expression is its path. */
  | (Keyed & {
      readonly kind: 'value';
      readonly expression: Expression;
      /** Gives a float that is not finite as it is, in place of null. */
      readonly exact?: boolean;
    })
  /** More outputs of the same row, as an object; null if `embedded` names an embedded value that is. */
  | (Keyed & {
      readonly kind: 'object';
      readonly embedded?: readonly string[];
      readonly outputs: readonly RowOutput[];
    })
  /** The rows at the other end of a relation. */
  | (Keyed & {
      readonly kind: 'related';
      readonly relation: string;
      readonly rows: Rows;
      readonly result: Result;
    })
  /** An object of the named fields, hidden ones too, whatever their read rules. It must not reach the caller. */
  | (Keyed & { readonly kind: 'private'; readonly fields: readonly string[] })
  /** A column's value as text that loses nothing, for a writer to hand back to the database. */
  | (Keyed & { readonly kind: 'stored'; readonly field: Field })
  /** Whether the caller's rule for an operation allows the row. */
  | (Keyed & { readonly kind: 'allowed'; readonly operation: Operation });

export type PageOutput =
  | ConstantOutput
  | (Keyed & { readonly kind: 'items'; readonly outputs: readonly RowOutput[] })
  /** `totalCount` ignores `after`, `skip` and `top`. `endCursor` is null on an empty page. */
  | (Keyed & { readonly kind: 'totalCount' | 'hasNextPage' | 'endCursor' })
  /** An object built from aggregates over the rows that `totalCount` counts. */
  | (Keyed & {
      readonly kind: 'aggregate';
      readonly values: readonly GroupValue[];
      readonly outputs: readonly RowOutput[];
    });
