import type { Read, Row } from '../query/plan';
import type { SqlValue } from './database';

/** Stands for a row's alias, which is chosen when the statement is assembled. */
export interface AliasPart {
  readonly kind: 'alias';
  readonly row: Row;
  /** Makes SQL that an entity defines around the alias. */
  readonly around?: (alias: string) => string;
}

export type Part =
  | string
  | Sql
  | AliasPart
  | { readonly kind: 'parameter'; readonly read: Read<SqlValue> }
  /** SQL that only the statement's interruptible text has. */
  | { readonly kind: 'interruptible'; readonly sql: string };

/**
 * A piece of SQL. A bare string cannot become one: it comes from a template in the source, a quoted
 * identifier, an escaped literal or a parameter.
 */
export class Sql {
  constructor(
    readonly parts: readonly Part[],
    /** Whether it is cheap to write and to evaluate more than once. */
    readonly repeatable = false,
  ) {}
}

export function sql(strings: TemplateStringsArray, ...fragments: Sql[]): Sql {
  return new Sql(strings.flatMap((text, index) => (fragments[index] ? [text, fragments[index]] : [text])));
}

export const EMPTY = sql``;

export function repeatable(fragment: Sql): Sql {
  return new Sql([fragment], true);
}

export function join(fragments: readonly Sql[], separator: Sql = sql`, `): Sql {
  return new Sql(fragments.flatMap((fragment, index) => (index === 0 ? [fragment] : [separator, fragment])));
}

function quoted(name: string): string {
  return `"${name.replaceAll('"', '""')}"`;
}

export function identifier(name: string): Sql {
  return new Sql([quoted(name)], true);
}

/** SQL that an entity or the database's catalogue defines. */
export function defined(text: string): Sql {
  return new Sql([text]);
}

/** Text from the model or the source. What callers send is a {@link placeholder}. */
export function literal(text: string): Sql {
  return new Sql([`'${text.replaceAll("'", "''")}'`], true);
}

export function number(value: number): Sql {
  if (!Number.isFinite(value)) throw new RangeError(`${String(value)} cannot be written in SQL.`);
  return new Sql([value < 0 ? `(${String(value)})` : String(value)], true);
}

export function placeholder(read: Read<SqlValue>): Sql {
  return new Sql([{ kind: 'parameter', read }], true);
}

export function alias(row: Row): Sql {
  if (row.name !== undefined) return new Sql([{ kind: 'alias', row, around: quoted }], true);
  return new Sql([{ kind: 'alias', row }], true);
}

/** Writes nothing, but keeps the aliases that follow from taking the name of a row that has its own. */
export function reserve(row: Row): Sql {
  return new Sql([{ kind: 'alias', row, around: () => '' }]);
}

/** `(a, b)`, or just `a`. */
export function tuple(fragments: readonly Sql[]): Sql {
  return fragments.length === 1 ? join(fragments) : sql`(${join(fragments)})`;
}

/** Longer chains are grouped, because SQLite limits the depth of an expression's tree. */
const LONGEST_CHAIN = 50;

/** `(a OP b OP c)` for an associative operator. */
export function chain(fragments: readonly Sql[], operator: Sql): Sql {
  if (fragments.length <= LONGEST_CHAIN) return sql`(${join(fragments, operator)})`;
  const middle = Math.ceil(fragments.length / 2);
  return chain(
    [chain(fragments.slice(0, middle), operator), chain(fragments.slice(middle), operator)],
    operator,
  );
}
