import type { RequestValues } from '../../query/input';
import type { PlanContext } from '../../query/scope';
import type { JsonFormat, Version } from '../http/negotiation';

/** An object of a statement's JSON. */
export type JsonRow = Readonly<Record<string, unknown>>;

/** What a plan is made for. All of it is in the plan's key or pinned in its assumptions. */
export interface Shaping extends PlanContext {
  readonly format: JsonFormat;
  readonly version: Version;
  readonly maxPageSize: number | undefined;
  /** How many properties the plan selects so far. */
  readonly selected: { count: number };
}

/** What differs between the responses that one plan prints. */
export interface Printing {
  readonly serviceRoot: string;
  readonly values: RequestValues;
  /** The options that every next link repeats: aliases, `$format` and custom options. */
  readonly sharedOptions: () => [name: string, text: string][];
}

/** Prints some name/value pairs of a JSON object, each with a comma in front. */
export type Printer = (row: JsonRow, printing: Printing) => string;

export function braced(pairs: string): string {
  return `{${pairs.slice(1)}}`;
}
