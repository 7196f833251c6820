import { isNumeric, type ScalarType } from '../../model/scalar-type';
import type { Read } from '../../query/plan';
import type { Dialect, Operand } from '../dialect';
import { EMPTY, join, number, placeholder, repeatable, sql, tuple, type Sql } from '../fragment';
import { byCodePoint, sqliteFunctions, toScale } from './sqlite-functions';
import { decode, encode, jsonOf, readColumn, share } from './sqlite-values';
import { sqliteWrites } from './sqlite-writes';

/** All lists travel as one JSON parameter, so their length meets no limit on parameters. */
function inLists(operands: readonly Operand[], lists: readonly Read<unknown[]>[]): Sql {
  const types = operands.map(({ type }) => type);
  const json = placeholder((request) => {
    const columns = lists.map((read, index) =>
      read(request).map((value) => encode(value, types[index] as ScalarType)),
    );
    const [first = []] = columns;
    return JSON.stringify(
      columns.length === 1 ? first : first.map((_, row) => columns.map((column) => column[row])),
    );
  });
  const selected = types.map((type, index) =>
    decode(types.length === 1 ? sql`value` : sql`value ->> ${number(index)}`, type),
  );
  return sql`${tuple(operands.map((operand) => operand.sql))} IN (SELECT ${join(selected)} FROM json_each(${json}))`;
}

/** `functions` says whether the connection has Querylane's user-defined functions. */
export function sqliteDialect({ functions }: { readonly functions: boolean }): Dialect {
  return {
    placeholder: () => '?',
    // A call into JavaScript for every row would double a scan's time, so one row in 64 makes it.
    checkpoint: functions ? '(random() & 63 OR querylane_on_time())' : undefined,
    share,
    column: readColumn,
    parameter: (read, type) =>
      repeatable(
        decode(
          placeholder((request) => encode(read(request), type)),
          type,
        ),
      ),
    typedNull: () => sql`NULL`,
    inLists,
    same: sql`IS`,
    distinct: sql`IS NOT`,
    byCodePoint,
    // An index seeks by a tuple's later parts only if they have a collation, which a rowid lacks, and no
    // affinity, which a cast gives and a plus takes away.
    seekValue: (value, type) => (isNumeric(type) ? sql`+${byCodePoint(value)}` : value),
    orderKey: (value, descending) => (descending ? sql`${value} DESC` : value),
    // From `owner = ? AND …`, SQLite puts `?` for `owner` in the other terms, which makes a guard always true.
    // It does not look for such terms inside `likely`, and yet finds them there for its indexes.
    asWritten: (clause) => sql`likely(${clause})`,
    cut: (select, { top = sql`-1`, skip }) =>
      sql`${select} LIMIT ${top}${skip ? sql` OFFSET ${skip}` : EMPTY}`,
    functions: sqliteFunctions(functions),
    aggregate: (name, operand, type) => {
      const value = { sum: sql`sum`, avg: sql`avg`, min: sql`min`, max: sql`max` }[name];
      const plain = sql`${value}(${operand.sql})`;
      return name === 'sum' ? toScale(repeatable(plain), type) : plain;
    },
    json: jsonOf,
    joinTexts: sql`group_concat`,
    character: (code) => sql`char(${number(code)})`,
    marksBinary: true,
    writes: sqliteWrites,
  };
}
