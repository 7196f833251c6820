import { isDate } from 'node:util/types';
import { StoredText } from '../../query/write-request';
import { identifier, join, literal, placeholder, sql, tuple, type Sql } from '../fragment';
import type { WriteDialect } from '../write-dialect';
import { byCodePoint } from './postgres-functions';
import { typeName } from './postgres-values';

/** Plain SQL has no way to raise an error, but asking for a setting that does not exist is one. */
const REFUSAL = sql`current_setting('querylane.row_not_written')`;

const carriedName = (position: number): Sql => literal(`querylane.key${String(position)}`);

export const postgresWrites: WriteDialect = {
  bind(cell) {
    if (typeof cell !== 'object' || cell === null) return typeof cell === 'bigint' ? String(cell) : cell;
    if (cell instanceof StoredText) return cell.text;
    // A `timestamp` drops the zone, and so keeps the time in UTC, as reads take it.
    return isDate(cell) ? cell.toISOString() : `\\x${Buffer.from(cell).toString('hex')}`;
  },
  differs(column, cell, { kind }) {
    if (kind !== 'string' && kind !== 'json' && kind !== 'enum')
      return sql`${column} IS DISTINCT FROM ${cell}`;
    // Some of these types have no `=`, and that of others ignores case. The CASE gives the cell the column's type.
    const typed = sql`(CASE WHEN FALSE THEN ${column} ELSE ${cell} END)`;
    return sql`${byCodePoint(sql`${column}::text`)} IS DISTINCT FROM ${typed}::text`;
  },
  // In JSON a time has the ISO form, whatever the session's DateStyle.
  storedText: (column, { kind }) =>
    kind === 'datetime' || kind === 'date' ? sql`(to_json(${column}) #>> '{}')` : sql`${column}::text`,
  asStoredText: String,
  inStored(table, columns, tuples) {
    const list = (index: number): Sql =>
      placeholder((request) => tuples(request).map((each) => each[index] as string));
    const values = tuple(columns.map(({ value }) => value));
    if (columns.length === 1) return sql`${values} = ANY(${list(0)})`;
    // `unnest` cannot tell its arguments' types, so each is shown beside an empty array of its column's.
    const lists = columns.map(
      ({ name }, index) => sql`coalesce(${list(index)}, ARRAY(SELECT ${name} FROM ${table} WHERE FALSE))`,
    );
    return sql`${values} IN (SELECT * FROM unnest(${join(lists)}))`;
  },
  carry: (position, value) => sql`set_config(${carriedName(position)}, ${value}::text, true)`,
  carried: (position, type) => sql`current_setting(${carriedName(position)})::${typeName(type)}`,
  refusal: REFUSAL,
  orRefuse(before, write, otherwise) {
    const others = before.map((each, index) => sql`${identifier(`#${String(index)}`)} AS (${each})`);
    const all = join([...others, sql`"#written" (json) AS (${write})`]);
    return [sql`WITH ${all} SELECT coalesce((SELECT json FROM "#written"), ${otherwise}, ${REFUSAL})`];
  },
  // FOR UPDATE would also hold up, and deadlock with, inserts that only refer to the row.
  rowLock: sql`FOR NO KEY UPDATE`,
  valueLock(table, values) {
    const number = sql`${placeholder(table)}::int`;
    if (!values) return sql`SELECT pg_advisory_xact_lock(${number}, 0)`;
    const lock = sql`CASE value WHEN 0 THEN pg_advisory_xact_lock_shared(${number}, 0) ELSE pg_advisory_xact_lock(${number}, value) END`;
    return sql`SELECT ${lock} FROM unnest(0 || ${placeholder(values)}::int[]) value`;
  },
  forgetPlans: 'DISCARD PLANS',
};
