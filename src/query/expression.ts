import type { Given } from './input';

/** An expression as written, before it is bound to a model. */
export type Expression = Literal | Path | Unary | Binary | In | Call | Cast | Case | Lambda | Count;

interface Located {
  /** Offset in the text that it was parsed from. */
  readonly position?: number;
}

export type LiteralType =
  | 'null'
  | 'boolean'
  | 'string'
  /** Digits with an optional sign, of any size. */
  | 'integer'
  /** With a point and no exponent. */
  | 'decimal'
  /** With an exponent, or `INF`, `-INF`, `NaN`. */
  | 'float'
  | 'date'
  | 'datetime'
  | 'time'
  | 'duration'
  | 'uuid'
  | 'binary'
  /** `Namespace.Type'Member'`; the text is the member. */
  | 'enum';

export interface Literal extends Located {
  readonly kind: 'literal';
  readonly type: LiteralType;
  /** Without quotes, escapes or type prefix. Binding converts it to the type it is used as. */
  readonly text: Given<string>;
}

export interface Segment extends Located {
  readonly name: string;
}

/** Member names. The first may instead be a lambda variable, `$it` or `$this`. */
export interface Path extends Located {
  readonly kind: 'path';
  readonly segments: readonly Segment[];
}

export interface Unary extends Located {
  readonly kind: 'not' | 'negate';
  readonly operand: Expression;
}

export type ComparisonOperator = 'eq' | 'ne' | 'gt' | 'ge' | 'lt' | 'le';
export type ArithmeticOperator = 'add' | 'sub' | 'mul' | 'div' | 'divby' | 'mod';

export interface Binary extends Located {
  readonly kind: 'binary';
  readonly operator: ComparisonOperator | ArithmeticOperator | 'and' | 'or' | 'has';
  readonly left: Expression;
  readonly right: Expression;
}

export interface In extends Located {
  readonly kind: 'in';
  readonly operand: Expression;
  readonly list: readonly Expression[];
}

/** A canonical function. The name is in lower case; binding rejects one that it does not know. */
export interface Call extends Located {
  readonly kind: 'call';
  readonly name: string;
  readonly operands: readonly Expression[];
}

export interface Cast extends Located {
  readonly kind: 'cast';
  readonly operand: Expression;
  /** As written, such as `Edm.String`. */
  readonly type: string;
}

export interface Case extends Located {
  readonly kind: 'case';
  readonly branches: readonly { readonly when: Expression; readonly then: Expression }[];
}

export interface Lambda extends Located {
  readonly kind: 'any' | 'all';
  readonly collection: Path;
  /** Both are absent in `any()`. */
  readonly variable?: string;
  readonly predicate?: Expression;
}

/** `collection/$count`, or `collection/$count($filter=…)` with a filter on the collection's rows. */
export interface Count extends Located {
  readonly kind: 'count';
  readonly collection: Path;
  readonly filter?: Expression;
}

/** Words and phrases to look for in a resource's search fields. */
export type Search =
  | { readonly kind: 'term'; readonly text: Given<string> }
  | { readonly kind: 'not'; readonly operand: Search }
  | { readonly kind: 'and' | 'or'; readonly operands: readonly Search[] };

export function pathOf(names: readonly string[]): Path {
  return { kind: 'path', segments: names.map((name) => ({ name })) };
}
