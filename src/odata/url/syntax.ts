import type { Expression, Literal, Search } from '../../query/expression';
import { type Given, type PlanInput, toInput } from '../../query/input';
import type { GroupValue, Ordering } from '../../query/request';
import type { Parsing } from '../../query/syntax/scanner';

/** A URL as written, before it is bound to a model. Its values are `PlanInput`s. */
export interface ODataUrl {
  /** Still percent-encoded, without the query. */
  readonly path: string;
  readonly segments: readonly PathSegment[];
  readonly options: QueryOptions;
  /** The decoded value of each parameter alias, by its name without `@`. */
  readonly aliases: ReadonlyMap<string, string>;
  /** The decoded value of each option that is neither a system option nor an alias. */
  readonly custom: ReadonlyMap<string, string>;
  /** Holds what the `PlanInput`s read, and a shape that is equal for URLs that differ only in that. */
  readonly parsing: Parsing;
}

export interface PathSegment {
  readonly name: string;
  /** A key, or a function's parameters. */
  readonly arguments?: readonly Argument[];
}

export interface Argument {
  readonly name?: string;
  readonly value: ArgumentValue;
}

/** An array or an object can only come through an alias. */
export type ArgumentValue = Literal | { readonly kind: 'json'; readonly text: string };

export interface Computed {
  readonly name: string;
  readonly expression: Expression;
}

/** `$apply`, as far as one statement can answer it: steps on rows, then at most one grouping. */
export interface Transformations {
  readonly compute: Computed[];
  readonly filters: Expression[];
  search?: Search | Given<string>;
  group?: { readonly values: readonly GroupValue[]; readonly filters: Expression[] };
}

export interface SelectItem {
  /** `*` stands for every structural property. */
  readonly path: readonly string[];
  readonly select?: readonly SelectItem[];
}

export interface ExpandItem {
  /** `*` stands for every navigation property. */
  readonly name: string;
  readonly form: 'entities' | '$ref' | '$count';
  readonly options: QueryOptions;
}

/** The system query options of a URL or of one expanded property, each under its name without `$`. */
export interface OptionValues {
  filter?: Expression;
  search?: Search | Given<string>;
  orderby?: readonly Ordering[];
  skip?: Given<number>;
  top?: Given<number>;
  count?: boolean;
  select?: readonly SelectItem[];
  expand?: readonly ExpandItem[];
  compute?: readonly Computed[];
  apply?: Transformations;
  skiptoken?: Given<string>;
  format?: string;
  id?: string;
}

export type OptionName = keyof OptionValues;

export interface QueryOptions extends Readonly<OptionValues> {
  /** The decoded text of each option, from which next links are made. */
  readonly written: PlanInput<ReadonlyMap<string, string>>;
}

export const NO_OPTIONS: QueryOptions = { written: toInput(new Map<string, string>()) };
