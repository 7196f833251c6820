import { statSync } from 'node:fs';
import Database from 'better-sqlite3';
import { isWhole } from '../model/scalar-type';
import {
  quoteName,
  type Catalog,
  type CatalogColumn,
  type CatalogTable,
  type ChooseTables,
  type ForeignKey,
  type Skipped,
} from './catalog';
import {
  FIRST_ROWS,
  FIRST_VIEW_ROWS,
  MOST_VIEW_ROWS,
  SMALL_FILE,
  sampleViews,
  tableSampleSql,
  toSample,
  viewSampleSql,
  type Sample,
  type SampledColumn,
} from './sqlite-sample';
import { spellingOf } from './sqlite-spelling';
import { declaredType, readingOf } from './sqlite-types';

interface Listed {
  readonly name: string;
  readonly label: string;
  readonly type: 'table' | 'view' | 'virtual' | 'shadow';
  readonly withoutRowid: number;
}

interface ColumnInfo {
  readonly name: string;
  readonly type: string;
  readonly notnull: number;
  readonly dflt_value: string | null;
  /** The position in the primary key, from 1. */
  readonly pk: number;
  /** 1 for a virtual table's hidden column; 2 and 3 for a generated one. */
  readonly hidden: number;
}

interface Found {
  readonly table: Listed;
  readonly columns: readonly ColumnInfo[];
}

/** Reads a SQLite file's tables and views, and samples their values, without changing it. */
export async function readSqliteCatalog(path: string, choose: ChooseTables): Promise<Catalog> {
  const database = new Database(path, { readonly: true, fileMustExist: true });
  try {
    return await new SqliteCatalog(database).read(choose);
  } finally {
    database.close();
  }
}

class SqliteCatalog {
  private readonly skipped: Skipped[] = [];
  /** The columns whose sampled values all fit in 32 bits. */
  private readonly fitsInt = new Set<CatalogColumn>();

  private readonly isSmall: boolean;

  constructor(private readonly database: Database.Database) {
    this.isSmall = statSync(database.name).size <= SMALL_FILE;
  }

  async read(choose: ChooseTables): Promise<Catalog> {
    const listed = choose(
      this.all<Listed>(`SELECT name, name AS label, type, wr AS withoutRowid FROM pragma_table_list
        WHERE schema = 'main' AND type <> 'shadow' AND name NOT LIKE 'sqlite!_%' ESCAPE '!' ORDER BY name`),
    );
    const found = listed.flatMap((table) =>
      this.orSkip(table, () => ({ table, columns: this.columnsOf(table.name) })),
    );
    const views = found.filter(({ table }) => table.type !== 'table');
    const samples = await this.sampleViews(views);
    const tables = found.flatMap((each) =>
      this.orSkip(each.table, () => {
        const sample = views.includes(each) ? samples.get(each) : this.sample(each.table, each.columns);
        if (sample instanceof Error) throw new Database.SqliteError(sample.message, 'SQLITE_ERROR');
        return this.describe(each.table, each.columns, sample);
      }),
    );
    return { tables: tables.map((table) => this.withKeyTypes(table, tables)), skipped: this.skipped };
  }

  /**
   * Gives a foreign key the integer type of its target, if its values allow. Django, for one, declares
   * `bigint` foreign keys to `integer` keys, and the same id would be a string here and a number there.
   */
  private withKeyTypes(table: CatalogTable, tables: readonly CatalogTable[]): CatalogTable {
    const columns = table.columns.map((column) => {
      const key = table.foreignKeys.find((each) => each.columns.includes(column.name));
      const name = key?.targetColumns[key.columns.indexOf(column.name)];
      const type = tables
        .find(({ label }) => label === key?.target)
        ?.columns.find((each) => each.name === name)?.type;
      const fits =
        type && isWhole(type) && isWhole(column.type) && (type.kind === 'bigint' || this.fitsInt.has(column));
      return fits ? { ...column, type } : column;
    });
    return { ...table, columns };
  }

  private all<Row>(sql: string, ...parameters: string[]): Row[] {
    return this.database.prepare<string[], Row>(sql).all(...parameters);
  }

  /** Why SQLite cannot compile a statement, if it cannot. Nothing is run. */
  private objectionTo(sql: string): string | undefined {
    try {
      this.database.prepare(sql);
      return undefined;
    } catch (error) {
      return (error as Error).message;
    }
  }

  private orSkip<Result>({ name }: Listed, read: () => Result): Result[] {
    try {
      return [read()];
    } catch (error) {
      // Not `instanceof`: the addon keeps the error class of whichever copy of its module was loaded first.
      const { code, message } = error as NodeJS.ErrnoException;
      if (!code?.startsWith('SQLITE_')) throw error;
      this.skipped.push({ name, reason: `SQLite cannot read it: ${message}` });
      return [];
    }
  }

  private columnsOf(table: string): ColumnInfo[] {
    return this.all<ColumnInfo>('SELECT * FROM pragma_table_xinfo(?) WHERE hidden <> 1', table);
  }

  private sample({ name, withoutRowid }: Listed, columns: readonly ColumnInfo[]): Sample {
    const ends = withoutRowid === 0 ? 'oldestAndNewest' : 'oldest';
    const sql = tableSampleSql(name, columns.map(toSampled), this.isSmall ? 'all' : ends);
    return toSample(this.database.prepare<[], (string | null)[]>(sql).raw().get() ?? []);
  }

  /** A view that has given its first rows is read further, which counts only if it ends well and in time. */
  private async sampleViews(views: readonly Found[]): Promise<Map<Found, Sample | Error | undefined>> {
    const read = (some: readonly Found[], rows: number): ReturnType<typeof sampleViews> =>
      sampleViews(
        this.database.name,
        some.map(({ table, columns }) => viewSampleSql(table.name, columns.map(toSampled), rows)),
      );
    const first = await read(views, FIRST_VIEW_ROWS);
    const quick = this.isSmall ? views.filter((_, index) => Array.isArray(first[index])) : [];
    const further = await read(quick, MOST_VIEW_ROWS);
    return new Map(
      views.map((view, index) => {
        const sample = further[quick.indexOf(view)];
        return [view, Array.isArray(sample) ? sample : first[index]];
      }),
    );
  }

  private describe(table: Listed, infos: readonly ColumnInfo[], sample: Sample | undefined): CatalogTable {
    const { name, label, type } = table;
    const primaryKey = primaryKeyOf(infos);
    const indexes = this.all<{ origin: string; columns: string }>(
      `SELECT origin, (SELECT json_group_array(name ORDER BY seqno) FROM pragma_index_info(list.name)) AS columns
       FROM pragma_index_list(?) list WHERE "unique" AND NOT partial ORDER BY name`,
      name,
    );
    // Any other primary key has an index of its own.
    const isRowid =
      type === 'table' && primaryKey.length === 1 && !indexes.some(({ origin }) => origin === 'pk');
    const columns = infos.map((info, index): CatalogColumn => {
      const classes = sample?.[index];
      const reading = readingOf(info.type, classes);
      const isCounter = isRowid && info.pk > 0;
      const readsEmptyAsNull =
        classes?.has('empty') === true &&
        !['string', 'json', 'binary', 'boolean'].includes(reading.type.kind);
      const isNeverNull =
        info.notnull === 1 || isCounter || (info.pk > 0 && !this.holdsNull(name, info, classes));
      const hasDefault = info.dflt_value !== null && !/^null$/i.test(info.dflt_value);
      const column: CatalogColumn = {
        name: info.name,
        ...reading,
        nullable: !isNeverNull || readsEmptyAsNull,
        generation: info.hidden > 0 ? 'always' : isCounter ? 'counter' : hasDefault ? 'default' : undefined,
        defaultSql: hasDefault ? defaultOf(info) : undefined,
        encode: type === 'table' ? spellingOf(reading, () => this.exampleOf(name, info.name)) : undefined,
        formula: this.formulaOf(name, info.name),
      };
      if (readingOf('int', classes).type.kind === 'int') this.fitsInt.add(column);
      return column;
    });
    const others = indexes
      .filter(({ origin }) => origin !== 'pk')
      .map((index) => JSON.parse(index.columns) as (string | null)[])
      // An index on an expression has no name for it.
      .filter((names): names is string[] => !names.includes(null));
    return {
      name,
      label,
      isView: type !== 'table',
      columns,
      uniques: primaryKey.length > 0 ? [primaryKey, ...others] : others,
      foreignKeys: this.foreignKeysOf(name),
      refusals: type === 'table' ? this.refusalsOf(name, columns) : {},
    };
  }

  /** SQLite allows null in a primary key. The key's index finds one at once, but only in its first column. */
  private holdsNull(table: string, { name, pk }: ColumnInfo, classes: Sample[number] | undefined): boolean {
    const sql = `SELECT 1 FROM ${quoteName(table)} WHERE ${quoteName(name)} IS NULL LIMIT 1`;
    return (
      classes?.has('null') === true ||
      (pk === 1 && this.objectionTo(sql) === undefined && this.all(sql).length > 0)
    );
  }

  private exampleOf(table: string, column: string): unknown {
    const first = `SELECT ${quoteName(column)} AS value FROM ${quoteName(table)} LIMIT ${String(FIRST_ROWS)}`;
    return this.all<{ value: unknown }>(`SELECT value FROM (${first}) WHERE length(value) > 0 LIMIT 1`)[0]
      ?.value;
  }

  /** A collation that only the file's own app defines would fail every comparison and order. */
  private formulaOf(table: string, column: string): CatalogColumn['formula'] {
    if (this.objectionTo(`SELECT ${quoteName(column)} < '' FROM ${quoteName(table)}`) === undefined)
      return undefined;
    return (alias) => `${quoteName(alias)}.${quoteName(column)} COLLATE BINARY`;
  }

  /** SQLite checks no name in a foreign key until it is used, and ignores the case of ASCII letters. */
  private foreignKeysOf(table: string): ForeignKey[] {
    const rows = this.all<{ target: string; columns: string; targetColumns: string }>(
      `SELECT coalesce((SELECT name FROM sqlite_schema WHERE type = 'table' AND name = keys."table" COLLATE NOCASE), "table") AS target,
         json_group_array("from" ORDER BY seq) AS columns, json_group_array("to" ORDER BY seq) AS targetColumns
       FROM pragma_foreign_key_list(?) keys GROUP BY id`,
      table,
    );
    // No pragma tells which are deferred. Taking one for that which is not only leaves its check to the database.
    const [{ sql } = { sql: '' }] = this.all<{ sql: string }>(
      'SELECT sql FROM sqlite_schema WHERE name = ?',
      table,
    );
    const checked = /initially\s+deferred/i.test(sql) ? 'at commit' : 'at once';
    return rows.map(({ target, columns, targetColumns }) => {
      const exists = this.objectionTo(`SELECT * FROM ${quoteName(target)}`) === undefined;
      const infos = exists ? this.columnsOf(target) : [];
      const named = (JSON.parse(targetColumns) as (string | null)[]).filter((name) => name !== null);
      const spell = (name: string): string =>
        infos.find((info) => info.name.toLowerCase() === name.toLowerCase())?.name ?? name;
      if (!exists)
        this.skipped.push({
          name: `${table} -> ${target}`,
          reason: 'the foreign key names a table that does not exist',
        });
      return {
        columns: JSON.parse(columns) as string[],
        target,
        targetColumns: named.length > 0 ? named.map(spell) : primaryKeyOf(infos),
        // Enforcement is off unless each writer turns it on.
        isEnforced: false,
        checked,
      };
    });
  }

  /** A trigger may call the app's own functions, and a foreign key may lead nowhere. */
  private refusalsOf(table: string, columns: readonly CatalogColumn[]): CatalogTable['refusals'] {
    const target = quoteName(table);
    const assignments = columns
      .filter(({ generation }) => generation !== 'always' && generation !== 'counter')
      .map(({ name }) => `${quoteName(name)} = ?`);
    return {
      create: this.objectionTo(`INSERT INTO ${target} DEFAULT VALUES`),
      update:
        assignments.length > 0
          ? this.objectionTo(`UPDATE ${target} SET ${assignments.join(', ')}`)
          : undefined,
      delete: this.objectionTo(`DELETE FROM ${target}`),
    };
  }
}

/** A default may be written as a bare or a double-quoted word, which in an expression would name a column. */
function defaultOf({ dflt_value: text }: ColumnInfo): string {
  const [, quoted, bare] =
    /^(?:"((?:[^"]|"")*)"|(?!(?:true|false|current_\w+)$)([a-z_]\w*))$/i.exec(text ?? '') ?? [];
  const word = quoted?.replaceAll('""', '"') ?? bare;
  return word === undefined ? `(${text ?? 'NULL'})` : `'${word.replaceAll("'", "''")}'`;
}

function primaryKeyOf(columns: readonly ColumnInfo[]): string[] {
  return columns
    .filter(({ pk }) => pk > 0)
    .sort((a, b) => a.pk - b.pk)
    .map(({ name }) => name);
}

function toSampled({ name, type }: ColumnInfo): SampledColumn {
  return { name, ...declaredType(type) };
}
