import type { Read } from '../../query/plan';
import type { Cut, Dialect, Operand } from '../dialect';
import { alias, EMPTY, join, number, placeholder, repeatable, sql, tuple, type Sql } from '../fragment';
import { byCodePoint, postgresFunctions } from './postgres-functions';
import { encode, jsonOf, readColumn, share, typeName } from './postgres-values';
import { postgresWrites } from './postgres-writes';

/** Each list travels as one array, so its length meets no limit on parameters. */
function inLists(operands: readonly Operand[], lists: readonly Read<unknown[]>[]): Sql {
  const arrays = operands.map(({ type }, index) => {
    const read = lists[index] as Read<unknown[]>;
    return sql`${placeholder((request) => read(request).map((value) => encode(value, type)))}::${typeName(type)}[]`;
  });
  const left = tuple(operands.map((operand) => operand.sql));
  return operands.length === 1
    ? sql`${left} = ANY(${join(arrays)})`
    : sql`${left} IN (SELECT * FROM unnest(${join(arrays)}))`;
}

/**
 * A LIMIT that is a parameter is planned as a tenth of the table, so PostgreSQL would never settle on
 * one plan for the statement. The round number inside tells it how few rows are wanted. Unless that part is
 * planned on its own, the tenth still counts, and favours walking the key's index over seeking in a filter's.
 */
function cut(select: Sql, { top, skip, reach }: Cut): Sql {
  const page = alias({ label: 'page' });
  const near =
    reach === undefined
      ? select
      : sql`WITH ${page} AS MATERIALIZED (${select} LIMIT ${number(reach)}) SELECT * FROM ${page}`;
  return sql`${near}${top ? sql` LIMIT ${top}` : EMPTY}${skip ? sql` OFFSET ${skip}` : EMPTY}`;
}

function orderKey(value: Sql, descending: boolean, nullable: boolean): Sql {
  // Naming the place of nulls where there are none would keep an ordinary index from serving the order.
  if (!nullable) return descending ? sql`${value} DESC` : value;
  return descending ? sql`${value} DESC NULLS LAST` : sql`${value} NULLS FIRST`;
}

/** `caseCollation` is a collation that maps the case of all Unicode, if the database has one. */
export function postgresDialect({ caseCollation }: { readonly caseCollation: string | undefined }): Dialect {
  return {
    placeholder: (position) => `$${String(position)}`,
    share,
    column: readColumn,
    parameter: (read, type) =>
      repeatable(sql`${placeholder((request) => encode(read(request), type))}::${typeName(type)}`),
    typedNull: (type) => sql`NULL::${typeName(type)}`,
    inLists,
    same: sql`IS NOT DISTINCT FROM`,
    distinct: sql`IS DISTINCT FROM`,
    byCodePoint,
    seekValue: (value) => value,
    orderKey,
    asWritten: (clause) => clause,
    cut,
    functions: postgresFunctions(caseCollation),
    aggregate: (name, { sql: value }) =>
      ({
        sum: sql`sum(${value})`,
        avg: sql`avg(${value})::float8`,
        min: sql`min(${value})`,
        max: sql`max(${value})`,
      })[name],
    json: jsonOf,
    joinTexts: sql`string_agg`,
    character: (code) => sql`chr(${number(code)})`,
    marksBinary: false,
    writes: postgresWrites,
  };
}
