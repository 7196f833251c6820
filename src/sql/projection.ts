import type { Row } from '../query/plan';
import { alias, identifier, join, repeatable, sql, type Sql } from './fragment';

/**
 * The columns that a page's inner SELECT hands to the outer one. The inner one filters, orders and cuts, and
 * the outer one builds JSON, so that JSON is built only for the page's rows. Both call the row by one alias.
 */
export class Projection {
  private readonly columns = new Map<string, Sql>();

  constructor(private readonly row: Row) {}

  /** Hands a table's column on under its own name. */
  column(name: string): Sql {
    const reference = repeatable(sql`${alias(this.row)}.${identifier(name)}`);
    // SQLite renames a subquery's columns `true` and `false`, and names with `#` are ours.
    if (/^(true$|false$|#)/i.test(name)) return this.value(reference);
    this.columns.set(name, reference);
    return reference;
  }

  /** Hands on a value that only the inner SELECT can compute. */
  value(value: Sql): Sql {
    const name = `#${String(this.columns.size + 1)}`;
    this.columns.set(name, sql`${value} AS ${identifier(name)}`);
    return repeatable(sql`${alias(this.row)}.${identifier(name)}`);
  }

  /** What the inner SELECT must list, for all that was asked of it so far. */
  list(): Sql {
    return this.columns.size === 0 ? sql`1` : join([...this.columns.values()]);
  }
}
