import { isWhole, type ScalarType } from '../../model/scalar-type';
import type { Dialect, Operand, SqlFunction } from '../dialect';
import { join, literal, number, sql, type Sql } from '../fragment';
import { divideFloats, fitsWhole, substringStart, textFunctions, WHITE_SPACE } from './common';
import { caseMappings } from './sqlite-case';
import { formatDatetime, microseconds, share, textOf, timeOfDay } from './sqlite-values';

export function byCodePoint(text: Sql): Sql {
  return sql`${text} COLLATE BINARY`;
}

/** SQLite has no way to raise an error in a query, but it quotes a bad JSON path in one. */
function fail(message: string): Sql {
  return sql`json_extract('{}', ${literal(`querylane: ${message}`)})`;
}

/** Decimals are floats here. Rounding to the digits that a result must have takes their error out again. */
export function toScale(value: Sql, { kind, scale }: ScalarType): Sql {
  if (kind !== 'decimal') return value;
  if (scale === undefined) return toSignificantDigits(value);
  return share(
    [value],
    (exact) => sql`iif(typeof(${exact}) = 'real', round(${exact}, ${number(scale)}), ${exact})`,
  );
}

function toSignificantDigits(value: Sql): Sql {
  return share(
    [value],
    (exact) => sql`iif(typeof(${exact}) = 'real', CAST(format('%!.15g', ${exact}) AS REAL), ${exact})`,
  );
}

function arithmetic(operator: Sql): SqlFunction {
  return ([a, b], type) => toScale(sql`(${a.sql} ${operator} ${b.sql})`, type);
}

/** SQLite divides by zero to null, where OData fails the request. */
function unlessByZero(a: Operand, b: Operand, divide: (a: Sql, b: Sql) => Sql): Sql {
  const failure = fail('Division by zero.');
  return share(
    [a.sql, b.sql],
    (x, y) => sql`CASE WHEN ${y} = 0 AND ${x} IS NOT NULL THEN ${failure} ELSE ${divide(x, y)} END`,
  );
}

function quotient(a: Sql, b: Sql): Sql {
  return sql`(CAST(${a} AS REAL) / ${b})`;
}

function remainder(a: Sql, b: Sql, type: ScalarType): Sql {
  if (isWhole(type)) return sql`${a} % ${b}`;
  if (type.scale === undefined) return sql`${a} - ${b} * trunc(${quotient(a, b)})`;
  const unit = number(10 ** type.scale);
  return quotient(sql`round(${a} * ${unit}) % round(${b} * ${unit})`, unit);
}

function datePart(pattern: string): SqlFunction {
  return ([{ sql: value, type }]) => {
    const text =
      type.kind === 'datetime'
        ? formatDatetime(pattern, value)
        : sql`strftime(${literal(pattern)}, ${value})`;
    return sql`CAST(${text} AS INTEGER)`;
  };
}

function toNumber({ sql: value, type: from }: Operand, type: ScalarType): Sql {
  return share([value], (given) => {
    const numeric = sql`CAST(${given} AS NUMERIC)`;
    const isNumber = from.kind === 'string' ? sql`${given} = ${numeric}` : sql`TRUE`;
    if (!isWhole(type))
      return sql`CASE WHEN ${isNumber} THEN ${type.kind === 'float' ? sql`CAST(${given} AS REAL)` : numeric} END`;
    const whole = sql`iif(typeof(${numeric}) = 'real', round(${numeric}), ${numeric})`;
    return sql`CASE WHEN ${isNumber} AND ${fitsWhole(whole, type)} THEN CAST(${whole} AS INTEGER) END`;
  });
}

const cast: SqlFunction = ([operand], type) => {
  if (type.kind === 'string') return textOf(operand.sql, operand.type);
  if (type.kind === 'date') return formatDatetime('%Y-%m-%d', operand.sql);
  return type.kind === 'datetime' ? sql`(unixepoch(${operand.sql}) * 1000)` : toNumber(operand, type);
};

const substring: SqlFunction = ([text, start, length]) => {
  if (!length)
    return share([text.sql, start.sql], (all, from) => sql`substr(${all}, ${substringStart(all, from)})`);
  const failure = fail('The length of a substring cannot be negative.');
  return share(
    [text.sql, start.sql, length.sql],
    (all, from, count) =>
      sql`CASE WHEN ${count} < 0 AND ${all} IS NOT NULL THEN ${failure} ELSE substr(${all}, ${substringStart(all, from)}, ${count}) END`,
  );
};

export function sqliteFunctions(userDefinedFunctions: boolean): Dialect['functions'] {
  const { lower, upper, fold } = caseMappings(userDefinedFunctions);
  const infinity = sql`9e999`;
  return {
    ...textFunctions(share, sql`instr`, byCodePoint),
    substring,
    tolower: ([text]) => lower(text.sql),
    toupper: ([text]) => upper(text.sql),
    // As a subquery, a fixed text is folded once and not for each row.
    fold: ([text]) => (text.fixed ? sql`(SELECT ${fold(text.sql)})` : fold(text.sql)),
    trim: ([text]) => sql`trim(${text.sql}, char(${join(WHITE_SPACE.map(number))}))`,
    add: arithmetic(sql`+`),
    sub: arithmetic(sql`-`),
    mul: arithmetic(sql`*`),
    div: ([a, b], type) => {
      if (type.kind === 'float') return divideFloats(share, a.sql, b.sql, infinity, quotient);
      return toScale(unlessByZero(a, b, isWhole(type) ? (x, y) => sql`${x} / ${y}` : quotient), type);
    },
    divby: ([a, b]) =>
      divideFloats(share, a.sql, b.sql, infinity, (x, y) => toSignificantDigits(quotient(x, y))),
    mod: ([a, b], type) => unlessByZero(a, b, (x, y) => remainder(x, y, type)),
    negate: ([value]) => sql`(- ${value.sql})`,
    round: ([value]) => sql`round(${value.sql})`,
    floor: ([value]) => sql`floor(${value.sql})`,
    ceiling: ([value]) => sql`ceil(${value.sql})`,
    year: datePart('%Y'),
    month: datePart('%m'),
    day: datePart('%d'),
    hour: datePart('%H'),
    minute: datePart('%M'),
    second: datePart('%S'),
    fractionalseconds: ([{ sql: value, type }]) =>
      type.kind === 'time'
        ? sql`CAST(substr(${value}, 9) AS REAL)`
        : share([value], (at) => sql`(${microseconds(at)} / 1e6)`),
    time: ([value]) =>
      share([value.sql], (at) => timeOfDay(formatDatetime('%H:%M:%S', at), microseconds(at))),
    startofyear: ([date]) => sql`date(${date.sql}, 'start of year')`,
    startofmonth: ([date]) => sql`date(${date.sql}, 'start of month')`,
    shift: ([time, milliseconds]) => sql`(${time.sql} + ${milliseconds.sql})`,
    cast,
  };
}
