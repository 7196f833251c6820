import { execFile } from 'node:child_process';
import { quoteName } from './catalog';

/** What a stored value looks like. Numbers are told apart by size, which also tells the unit of a time. */
export type ValueClass =
  | 'null'
  /** 0 or 1. */
  | 'bit'
  /** Under 10^8, and so not a time since 1973 in any unit. */
  | 'small'
  | 'int'
  /** Past 32 bits and under 10^11. */
  | 'lateSeconds'
  /** Under 10^14. */
  | 'milliseconds'
  | 'bigint'
  | 'real'
  | 'julianDay'
  | 'largeReal'
  /** With more fraction digits than the column declares. */
  | 'longReal'
  | 'empty'
  | 'date'
  | 'midnight'
  | 'datetime'
  | 'time'
  | 'truth'
  | 'uuid'
  /** Longer than the column declares. */
  | 'longText'
  | 'text'
  | 'blob';

export type Sample = readonly ReadonlySet<ValueClass>[];

export interface SampledColumn {
  readonly name: string;
  readonly kind?: string;
  readonly scale?: number;
  readonly maxLength?: number;
}

export const FIRST_ROWS = 20_000;
const LAST_ROWS = 5000;
export const FIRST_VIEW_ROWS = 1000;
export const MOST_VIEW_ROWS = 100_000;
/** Bytes of the largest file whose tables are read to their ends. */
export const SMALL_FILE = 32 * 2 ** 20;
/** Milliseconds that a view has to give its first rows. */
const VIEW_PATIENCE = 2000;
/** After this many views have run out of time, the rest are not tried. */
const MOST_SLOW_VIEWS = 3;

const UUID_PATTERN = [8, 4, 4, 4, 12].map((length) => '[0-9a-f]'.repeat(length)).join('-');

/** The tests for text that a column of this kind could be read from. Other columns are spared them. */
function textTests(value: string, { kind, maxLength }: SampledColumn): string {
  switch (kind) {
    case 'date':
    case 'datetime':
      return `WHEN ${value} GLOB '????-??-??*' AND julianday(${value}) IS NOT NULL THEN
        CASE WHEN length(${value}) = 10 THEN 'date' WHEN julianday(${value}) = julianday(substr(${value}, 1, 10)) THEN 'midnight' ELSE 'datetime' END`;
    case 'time':
      return `WHEN ${value} GLOB '??:??*' AND time(${value}) IS NOT NULL THEN 'time'`;
    case 'boolean':
      return `WHEN lower(${value}) IN ('t', 'f', 'true', 'false', 'y', 'n', 'yes', 'no') THEN 'truth'`;
    case 'uuid':
      return `WHEN ${value} GLOB '${UUID_PATTERN}' THEN 'uuid'`;
    default:
      return maxLength === undefined ? '' : `WHEN length(${value}) > ${String(maxLength)} THEN 'longText'`;
  }
}

function classOf(column: SampledColumn): string {
  const value = `(${quoteName(column.name)} COLLATE BINARY)`;
  const within = (bound: string): string => `${value} BETWEEN -${bound} AND ${bound}`;
  const isLong =
    column.scale === undefined
      ? 'FALSE'
      : `abs(${value} - round(${value}, ${String(column.scale)})) > abs(${value}) * 1e-14`;
  return `CASE typeof(${quoteName(column.name)})
    WHEN 'integer' THEN CASE WHEN ${value} IN (0, 1) THEN 'bit' WHEN ${within('99999999')} THEN 'small'
      WHEN ${value} BETWEEN -2147483648 AND 2147483647 THEN 'int' WHEN ${within('1e11')} THEN 'lateSeconds'
      WHEN ${within('1e14')} THEN 'milliseconds' ELSE 'bigint' END
    WHEN 'real' THEN CASE WHEN ${isLong} THEN 'longReal' WHEN ${value} BETWEEN 1721425 AND 5373484 THEN 'julianDay'
      WHEN ${within('1e11')} THEN 'real' ELSE 'largeReal' END
    WHEN 'text' THEN CASE WHEN octet_length(${quoteName(column.name)}) = 0 THEN 'empty' ${textTests(value, column)} ELSE 'text' END
    ELSE typeof(${quoteName(column.name)}) END`;
}

/** One row, with each column's classes joined by commas. `ends` are the clauses that pick rows. */
function sampleSql(table: string, columns: readonly SampledColumn[], ends: readonly string[]): string {
  const classes = columns.map((column, index) => `${classOf(column)} AS c${String(index)}`).join(', ');
  const parts = ends.map(
    (end) => `SELECT DISTINCT * FROM (SELECT ${classes} FROM ${quoteName(table)} ${end})`,
  );
  const lists = columns.map((_, index) => `group_concat(DISTINCT c${String(index)})`).join(', ');
  return `SELECT ${lists} FROM (${parts.join(' UNION ')})`;
}

/** The rows to sample. Only a rowid can find a table's newest. */
type Extent = 'all' | 'oldest' | 'oldestAndNewest';

export function tableSampleSql(table: string, columns: readonly SampledColumn[], extent: Extent): string {
  const oldest = `NOT INDEXED LIMIT ${String(FIRST_ROWS)}`;
  const newest = `ORDER BY _rowid_ DESC LIMIT ${String(LAST_ROWS)}`;
  const ends = { all: ['NOT INDEXED'], oldest: [oldest], oldestAndNewest: [oldest, newest] };
  return sampleSql(table, columns, ends[extent]);
}

export function viewSampleSql(view: string, columns: readonly SampledColumn[], rows: number): string {
  return sampleSql(view, columns, [`LIMIT ${String(rows)}`]);
}

export function toSample(row: readonly (string | null)[]): Sample {
  return row.map((classes) => new Set(classes?.split(',') as ValueClass[] | undefined));
}

/** Prints a line of JSON for each statement: its row, or its error's message. */
const SAMPLER = `
  const { readFileSync, writeSync } = require('node:fs');
  const { driver, path, statements } = JSON.parse(readFileSync(0, 'utf8'));
  const database = new (require(driver))(path, { readonly: true });
  for (const statement of statements) {
    let result;
    try { result = database.prepare(statement).raw().get(); } catch (error) { result = error.message; }
    writeSync(1, JSON.stringify(result) + '\\n');
  }`;

function runApart(path: string, statements: readonly string[]): Promise<(Sample | Error)[]> {
  return new Promise((resolve) => {
    const child = execFile(process.execPath, ['-e', SAMPLER], { maxBuffer: Infinity }, (_, output) => {
      clearTimeout(timer);
      const results = output
        .split('\n')
        .slice(0, -1)
        .map((line) => JSON.parse(line) as string | (string | null)[]);
      resolve(results.map((result) => (typeof result === 'string' ? new Error(result) : toSample(result))));
    });
    const timer = setTimeout(() => child.kill('SIGKILL'), VIEW_PATIENCE);
    child.stdout?.on('data', () => timer.refresh());
    child.stdin
      ?.on('error', () => undefined)
      .end(JSON.stringify({ driver: require.resolve('better-sqlite3'), path, statements }));
  });
}

/**
 * Runs the samples of views. A view may take any time to give its first row, and only the end of its process
 * stops SQLite, so they run in a process of their own. A view that was too slow has no result.
 */
export async function sampleViews(
  path: string,
  statements: readonly string[],
): Promise<(Sample | Error | undefined)[]> {
  const results: (Sample | Error | undefined)[] = [];
  for (let slow = 0; slow < MOST_SLOW_VIEWS && results.length < statements.length; slow++) {
    results.push(...(await runApart(path, statements.slice(results.length))), undefined);
  }
  return results;
}
