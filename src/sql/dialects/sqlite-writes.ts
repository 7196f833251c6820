import { isDate } from 'node:util/types';
import { badInput } from '../../errors';
import { StoredText } from '../../query/write-request';
import type { SqlValue } from '../database';
import { join, number, placeholder, sql, tuple, type Sql } from '../fragment';
import type { WriteDialect } from '../write-dialect';
import { byCodePoint } from './sqlite-functions';
import { readColumn } from './sqlite-values';

/*
 * Any column may hold any storage class, so a stored text starts with the first letter of its `typeof`.
 * The functions that are called here are registered by `Runner`.
 */

const REFUSAL = sql`querylane_refuse()`;

function storedValue({ text }: StoredText): SqlValue {
  const content = text.slice(1);
  if (text.startsWith('i')) return BigInt(content);
  if (text.startsWith('r')) return Number(content);
  return text.startsWith('b') ? Buffer.from(content, 'hex') : content;
}

function fromStored(text: Sql): Sql {
  const content = sql`substr(${text}, 2)`;
  return sql`CASE substr(${text}, 1, 1) WHEN 'i' THEN CAST(${content} AS INTEGER) WHEN 'r' THEN CAST(${content} AS REAL) WHEN 'b' THEN unhex(${content}) ELSE ${content} END`;
}

export const sqliteWrites: WriteDialect = {
  bind(cell) {
    if (cell === null || typeof cell === 'string' || typeof cell === 'bigint') return cell;
    if (cell instanceof StoredText) return storedValue(cell);
    if (typeof cell === 'object' && !isDate(cell)) return Buffer.from(cell);
    const value = Number(cell);
    if (Number.isNaN(value)) throw badInput('SQLite cannot store NaN or an invalid date.');
    // A number is bound as a float, which a text column would keep as `5.0`.
    return Number.isSafeInteger(value) ? BigInt(value) : value;
  },
  differs(column, cell, type, storage) {
    const hasSpellings = storage !== 'uniform' && ['datetime', 'date', 'time', 'boolean'].includes(type.kind);
    if (!hasSpellings) return sql`${column} IS NOT ${byCodePoint(cell)}`;
    const [before, after] = [column, cell].map((value) => readColumn(value, type, storage)) as [Sql, Sql];
    return sql`(${before} IS NOT ${after} OR (${column} IS NULL) <> (${cell} IS NULL))`;
  },
  storedText: (column) =>
    sql`(substr(typeof(${column}), 1, 1) || CASE typeof(${column}) WHEN 'real' THEN quote(${column}) WHEN 'blob' THEN hex(${column}) ELSE ${column} END)`,
  asStoredText(value) {
    if (Buffer.isBuffer(value)) return `b${value.toString('hex')}`;
    return (typeof value === 'bigint' ? 'i' : typeof value === 'number' ? 'r' : 't') + String(value);
  },
  inStored(_table, columns, tuples) {
    const json = placeholder((request) => JSON.stringify(tuples(request)));
    const selected = columns.map((_, index) => fromStored(sql`(value ->> ${number(index)})`));
    return sql`${tuple(columns.map(({ value }) => value))} IN (SELECT ${join(selected)} FROM json_each(${json}))`;
  },
  carry: (position, value) => sql`querylane_carry(${number(position)}, ${value})`,
  carried: (position) => sql`(SELECT querylane_carried(${number(position)}))`,
  refusal: REFUSAL,
  orRefuse: (before, write, otherwise) => [
    ...before,
    write,
    sql`SELECT CASE changes() WHEN 0 THEN coalesce(${otherwise}, ${REFUSAL}) WHEN 1 THEN NULL ELSE ${REFUSAL} END`,
  ],
  decimalDigits: 15,
};
