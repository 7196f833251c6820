import type { Column, Operation, Table } from '../model/model';
import type { ScalarType } from '../model/scalar-type';

/** What a database says about itself, in the same form for SQLite and PostgreSQL. */
export interface Catalog {
  readonly tables: readonly CatalogTable[];
  readonly skipped: readonly Skipped[];
}

/** Something in the database that is not served, or not in full. */
export interface Skipped {
  readonly name: string;
  /** One line. */
  readonly reason: string;
}

export type Write = Exclude<Operation, 'read'>;

export interface CatalogTable extends Table {
  /** The name in messages and patterns. It has the schema in front, unless that is the default one. */
  readonly label: string;
  readonly isView: boolean;
  readonly comment?: string;
  readonly columns: readonly CatalogColumn[];
  /** Sets of columns whose values no two rows share, the primary key first. */
  readonly uniques: readonly (readonly string[])[];
  readonly foreignKeys: readonly ForeignKey[];
  /** The writes that the database would refuse, each with the reason. */
  readonly refusals: Readonly<Partial<Record<Write, string>>>;
  /** Whether a trigger runs before each insert, and so may give any column its value. */
  readonly fillsColumns?: boolean;
  /** Whether a rule puts other statements in the place of those that write it. */
  readonly isRewritten?: boolean;
  /** Whether rows may be added to it, but none of its columns read. */
  readonly isBlind?: boolean;
}

export interface CatalogColumn {
  readonly name: string;
  readonly type: ScalarType;
  readonly storage: Column['storage'];
  readonly nullable: boolean;
  /** `default` and `counter` give a value that a write leaves out, and `always` takes none. */
  readonly generation?: 'default' | 'counter' | 'always';
  /** SQL for the value that it has by default. */
  readonly defaultSql?: string;
  /** Puts a value into the form that the column keeps, where that is not its type's usual one. */
  readonly encode?: (value: unknown) => unknown;
  /** The writes that may set it, where those are not all. */
  readonly grants?: readonly Exclude<Write, 'delete'>[];
  /** Whether it may be written but not read. */
  readonly isWriteOnly?: boolean;
  /** SQL that reads it, where its plain name will not do. */
  readonly formula?: (alias: string) => string;
  readonly comment?: string;
}

export interface ForeignKey {
  readonly columns: readonly string[];
  /** The label of a table, which may not be in the catalog. */
  readonly target: string;
  readonly targetColumns: readonly string[];
  /** Whether every row is sure to have its target. */
  readonly isEnforced: boolean;
  /** When the database refuses a write of ours that links to a row which we cannot see, if it is sure to. */
  readonly checked?: 'at once' | 'at commit' | null;
}

/** Keeps those of a database's tables that are to be served. */
export type ChooseTables = <Found extends Table & { readonly label: string }>(
  tables: readonly Found[],
) => Found[];

export function sameColumns(a: readonly string[], b: readonly string[]): boolean {
  return a.length === b.length && a.every((name) => b.includes(name));
}

export function quoteName(name: string): string {
  return `"${name.replaceAll('"', '""')}"`;
}
