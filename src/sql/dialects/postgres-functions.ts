import { isWhole, type ScalarType } from '../../model/scalar-type';
import type { Dialect, Operand, SqlFunction } from '../dialect';
import { EMPTY, identifier, literal, sql, type Sql } from '../fragment';
import { divideFloats, fitsWhole, substringStart, textFunctions, WHITE_SPACE } from './common';
import { inUtc, share, textOf, typeName } from './postgres-values';

const NUMBER_TEXT = literal(
  '^[[:space:]]*[+-]?([0-9]{1,300}[.]?[0-9]{0,300}|[.][0-9]{1,300})([eE][+-]?[0-9]{1,2})?[[:space:]]*$',
);

export function byCodePoint(text: Sql): Sql {
  return sql`(${text} COLLATE "C")`;
}

/** Two 32-bit integers must not overflow where 64 bits hold the result. */
function as(operand: Operand, type: ScalarType): Sql {
  return operand.type.kind === type.kind ? operand.sql : sql`${operand.sql}::${typeName(type)}`;
}

function arithmetic(operator: Sql): SqlFunction {
  return ([a, b], type) => sql`(${as(a, type)} ${operator} ${as(b, type)})`;
}

function datePart(part: Sql): SqlFunction {
  return ([{ sql: value, type }]) =>
    sql`floor(extract(${part} FROM ${type.kind === 'datetime' ? inUtc(value) : value}))::int`;
}

function toNumber({ sql: value, type: from }: Operand, type: ScalarType): Sql {
  const numeric =
    from.kind === 'string'
      ? share(
          [value],
          (text) => sql`CASE WHEN ${byCodePoint(text)} ~ ${NUMBER_TEXT} THEN ${text}::numeric END`,
        )
      : value;
  if (!isWhole(type)) return sql`(${numeric})::${typeName(type)}`;
  return share(
    [sql`round((${numeric})::numeric)`],
    (whole) => sql`CASE WHEN ${fitsWhole(whole, type)} THEN ${whole}::${typeName(type)} END`,
  );
}

const cast: SqlFunction = ([operand], type) => {
  if (type.kind === 'string') return byCodePoint(textOf(operand.sql, operand.type));
  if (type.kind === 'date') return sql`${inUtc(operand.sql)}::date`;
  return type.kind === 'datetime' ? inUtc(sql`${operand.sql}::timestamp`) : toNumber(operand, type);
};

/** `caseCollation` knows Unicode's case mappings; a column's own, such as "C", may know only ASCII's. */
export function postgresFunctions(caseCollation: string | undefined): Dialect['functions'] {
  const collation = identifier(caseCollation ?? 'default');
  const mapCase = (text: Sql, ascii: Sql, unicode: (text: Sql) => Sql): Sql =>
    share([text], (all) => {
      const mapped = byCodePoint(unicode(sql`${all} COLLATE ${collation}`));
      return sql`CASE WHEN length(${all}) < octet_length(${all}) THEN ${mapped} ELSE ${ascii}(${byCodePoint(all)}) END`;
    });
  const fold = (text: Sql): Sql => mapCase(text, sql`upper`, (all) => sql`upper(lower(${all}))`);
  const infinity = sql`'Infinity'::float8`;
  return {
    ...textFunctions(share, sql`strpos`, byCodePoint),
    substring: ([text, start, length]) =>
      share([text.sql, start.sql], (all, from) => {
        const count = length ? sql`, ${length.sql}::int` : EMPTY;
        return sql`substr(${all}, (${substringStart(all, from)})::int${count})`;
      }),
    tolower: ([text]) => mapCase(text.sql, sql`lower`, (all) => sql`lower(${all})`),
    toupper: ([text]) => mapCase(text.sql, sql`upper`, (all) => sql`upper(${all})`),
    // As a subquery, a fixed text is folded once and not for each row.
    fold: ([text]) => (text.fixed ? sql`(SELECT ${fold(text.sql)})` : fold(text.sql)),
    trim: ([text]) => sql`btrim(${text.sql}, ${literal(String.fromCodePoint(...WHITE_SPACE))})`,
    add: arithmetic(sql`+`),
    sub: arithmetic(sql`-`),
    mul: arithmetic(sql`*`),
    div: (operands, type) => {
      if (type.kind !== 'float') return arithmetic(sql`/`)(operands, type);
      return divideFloats(
        share,
        as(operands[0], type),
        as(operands[1], type),
        infinity,
        (x, y) => sql`${x} / nullif(${y}, 0)`,
      );
    },
    // A float becomes a numeric with 15 digits, which makes 0.3 divby 0.1 exactly 3.
    divby: ([a, b], type) =>
      divideFloats(
        share,
        as(a, type),
        as(b, type),
        infinity,
        (x, y) => sql`(${x} / nullif(${y}, 0))::numeric::float8`,
      ),
    mod: (operands, type) => {
      if (type.kind !== 'float') return arithmetic(sql`%`)(operands, type);
      return share(
        [as(operands[0], type), as(operands[1], type)],
        (x, y) => sql`(${x} - ${y} * trunc(${x} / ${y}))`,
      );
    },
    negate: ([value], type) => sql`(- ${as(value, type)})`,
    // A float's own `round` takes halves to the even neighbour.
    round: ([value], type) => sql`round(${value.sql}::numeric)::${typeName(type)}`,
    floor: ([value]) => sql`floor(${value.sql})`,
    ceiling: ([value]) => sql`ceil(${value.sql})`,
    year: datePart(sql`year`),
    month: datePart(sql`month`),
    day: datePart(sql`day`),
    hour: datePart(sql`hour`),
    minute: datePart(sql`minute`),
    second: datePart(sql`second`),
    fractionalseconds: ([time]) => sql`(extract(second FROM ${time.sql})::numeric % 1)`,
    time: ([time]) => sql`${inUtc(time.sql)}::time`,
    startofyear: ([date]) => sql`date_trunc('year', ${date.sql}::timestamp)::date`,
    startofmonth: ([date]) => sql`date_trunc('month', ${date.sql}::timestamp)::date`,
    shift: ([time, milliseconds]) => sql`(${time.sql} + ${milliseconds.sql} * interval '1 millisecond')`,
    cast,
  };
}
