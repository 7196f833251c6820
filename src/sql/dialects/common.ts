import type { ScalarType } from '../../model/scalar-type';
import type { Operand, Share, SqlFunction } from '../dialect';
import { alias, identifier, join, literal, number, repeatable, sql, type Sql } from '../fragment';

/** Unicode's White_Space characters. */
export const WHITE_SPACE = [
  0x09, 0x0a, 0x0b, 0x0c, 0x0d, 0x20, 0x85, 0xa0, 0x1680, 0x2000, 0x2001, 0x2002, 0x2003, 0x2004, 0x2005,
  0x2006, 0x2007, 0x2008, 0x2009, 0x200a, 0x2028, 0x2029, 0x202f, 0x205f, 0x3000,
];

/** `barrier` ends a subquery that the planner must not merge into its parent, which would repeat the values. */
export function sharing(barrier: Sql): Share {
  return (values, body) => {
    const row = alias({ label: 'values' });
    const columns: Sql[] = [];
    const shared = values.map((value) => {
      if (value.repeatable) return value;
      const name = identifier(`v${String(columns.length + 1)}`);
      columns.push(sql`${value} AS ${name}`);
      return repeatable(sql`${row}.${name}`);
    });
    const result = body(...(shared as { [K in keyof typeof values]: Sql }));
    return columns.length === 0
      ? result
      : sql`(SELECT ${result} FROM (SELECT ${join(columns)} ${barrier}) ${row})`;
  };
}

/** The name of an enum's member for its stored value, written by `show`; null for any other value. */
export function enumName(value: Sql, type: ScalarType, show: (name: string) => string): Sql {
  const branches = (type.enum?.members ?? []).map(({ name, value: stored }) => {
    const match = typeof stored === 'number' ? number(stored) : literal(stored);
    return sql`WHEN ${match} THEN ${literal(show(name))}`;
  });
  return sql`CASE ${value} ${join(branches, sql` `)} END`;
}

export function enumJson(value: Sql, type: ScalarType): Sql {
  return sql`coalesce(${enumName(value, type, (name) => JSON.stringify(name))}, 'null')`;
}

/** JSON for text that needs no escaping. */
export function quoted(text: Sql): Sql {
  return sql`coalesce('"' || ${text} || '"', 'null')`;
}

export function booleanText(value: Sql): Sql {
  return sql`CASE ${value} WHEN TRUE THEN 'true' WHEN FALSE THEN 'false' END`;
}

/** SQL's one-based start for OData's zero-based one, which counts from the end when it is negative. */
export function substringStart(text: Sql, start: Sql): Sql {
  const fromEnd = sql`length(${text}) + ${start}`;
  return sql`CASE WHEN ${start} >= 0 THEN ${start} + 1 WHEN ${fromEnd} > 0 THEN ${fromEnd} + 1 WHEN ${start} < 0 THEN 1 END`;
}

/** Floating-point division: by zero it is infinite, or null in place of NaN. */
export function divideFloats(
  share: Share,
  a: Sql,
  b: Sql,
  infinity: Sql,
  divide: (a: Sql, b: Sql) => Sql,
): Sql {
  return share(
    [a, b],
    (x, y) => sql`CASE WHEN ${y} = 0 THEN nullif(sign(${x}), 0) * ${infinity} ELSE ${divide(x, y)} END`,
  );
}

export function fitsWhole(value: Sql, type: ScalarType): Sql {
  const bound = type.kind === 'int' ? sql`2147483647` : sql`9223372036854775807`;
  return sql`${value} BETWEEN -${bound} - 1 AND ${bound}`;
}

/** Text functions that differ only in how a database finds text, and how it compares by code point. */
export function textFunctions(
  share: Share,
  position: Sql,
  byCodePoint: (text: Sql) => Sql,
): Record<'contains' | 'indexof' | 'startswith' | 'endswith' | 'between' | 'length' | 'concat', SqlFunction> {
  const find = (text: Operand, part: Operand): Sql => sql`${position}(${byCodePoint(text.sql)}, ${part.sql})`;
  return {
    contains: ([text, part]) => sql`(${find(text, part)} > 0)`,
    indexof: ([text, part]) => sql`(${find(text, part)} - 1)`,
    startswith: ([text, part]) => sql`(${find(text, part)} = 1)`,
    endswith: ([text, part]) =>
      share(
        [text.sql, part.sql],
        (all, end) =>
          sql`(${byCodePoint(sql`substr(${all}, length(${all}) - length(${end}) + 1)`)} = ${end})`,
      ),
    between: ([text, from, below = from]) =>
      share(
        [text.sql],
        (all) => sql`(${byCodePoint(all)} >= ${from.sql} AND ${byCodePoint(all)} < ${below.sql})`,
      ),
    length: ([text]) => sql`length(${text.sql})`,
    concat: ([first, second]) => sql`(${first.sql} || ${second.sql})`,
  };
}

/** For an infinite float, a JSON number so large that it reads back as one. Null for any other. */
export function infinityJson(float: Sql, infinity: Sql): Sql {
  return sql`CASE ${float} WHEN ${infinity} THEN '9e999' WHEN -${infinity} THEN '-9e999' END`;
}
