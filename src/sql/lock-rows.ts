import type { Limits } from '../limits';
import { columnOf } from '../model/foreign-keys';
import type { Key, Resource } from '../model/model';
import { assemble } from './assemble';
import type { Statement } from './compile';
import type { Dialect } from './dialect';
import { identifier, join, sql } from './fragment';
import { tableName } from './value-writer';

/** The statement that locks rows until the transaction ends, or undefined where the database needs none. */
export function lockStatement(
  { table, key }: Resource,
  keys: readonly Key[],
  dialect: Dialect,
  limits: Limits,
): Statement | undefined {
  if (!dialect.rowLock) return undefined;
  const operands = key.map((field) => {
    const storage = field.source.kind === 'column' ? field.source.storage : 'uniform';
    return {
      sql: dialect.column(identifier(columnOf(field)), field.type, storage),
      type: field.type,
      fixed: false,
    };
  });
  const lists = key.map(
    ({ name }) =>
      () =>
        keys.map((values) => values[name]),
  );
  // Writers that all lock in the order of the key cannot deadlock over these rows.
  const order = join(operands.map((operand) => operand.sql));
  const rows = sql`SELECT 1 FROM ${tableName(table)} WHERE ${dialect.inLists(operands, lists)} ORDER BY ${order} ${dialect.rowLock}`;
  return {
    ...assemble(sql`SELECT CAST(count(*) AS text) FROM (${rows}) locked`, dialect, limits),
    hasMarks: false,
  };
}
