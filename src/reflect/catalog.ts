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
  /** Puts a value into the form that the column keeps, where that is not the ORM's. Stored values pass unchanged. */
  readonly encode?: (value: unknown) => unknown;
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
