import type { Column } from '../../model/model';
import type { ScalarType } from '../../model/scalar-type';
import { storedEnumValue } from '../../model/values';
import { literal, number, sql, type Sql } from '../fragment';
import { BINARY_MARK } from '../marks';
import { booleanText, enumJson, enumName, infinityJson, quoted, sharing } from './common';

/*
 * How values are held while SQLite computes with them: a datetime is epoch milliseconds, with microseconds
 * as its fraction; a date or time is ISO text; a decimal is an integer or a float; a boolean is 0 or 1.
 */

export const share = sharing(sql`LIMIT 1 OFFSET 0`);

/** Must round as `readDatetime` does, for the same time to give the same float. */
function epochMilliseconds(iso: string): number {
  return Date.parse(`${iso.slice(0, 19)}Z`) + Number(iso.slice(20, -1).padEnd(6, '0')) / 1000;
}

/** A value as it is bound, or as it stands in a JSON list. `decode` finishes it in SQL. */
export function encode(value: unknown, type: ScalarType): string | number {
  switch (type.kind) {
    case 'boolean':
      return value ? 1 : 0;
    case 'datetime':
      return epochMilliseconds(value as string);
    case 'enum':
      return storedEnumValue(type, value) ?? '';
    case 'binary':
      return Buffer.from(value as string, 'base64').toString('hex');
    case 'json':
      return JSON.stringify(value);
    default:
      return value as string | number;
  }
}

/** Drivers bind every number as a float, and 64-bit integers and decimals travel as text. */
export function decode(encoded: Sql, { kind }: ScalarType): Sql {
  if (kind === 'int' || kind === 'bigint') return sql`CAST(${encoded} AS INTEGER)`;
  if (kind === 'decimal') return sql`CAST(${encoded} AS NUMERIC)`;
  return kind === 'binary' ? sql`unhex(${encoded})` : encoded;
}

/** Numbers between these are Julian days, which SQLite's own date functions give. */
const JULIAN_DAYS = sql`BETWEEN 1721425 AND 5373484`;

function readDatetime(stored: Sql, storage: Column['storage']): Sql {
  const fraction = sql`CAST(substr(${stored}, 20, 7) AS REAL)`;
  const micros = sql`iif(substr(${stored}, 20, 1) = '.', round(${fraction} * 1000000) / 1000, 0)`;
  // Without its fraction, which `unixepoch` could round up into the next second.
  const whole = sql`iif(substr(${stored}, 20, 1) = '.', substr(${stored}, 1, 19) || ltrim(substr(${stored}, 21), '0123456789'), ${stored})`;
  const epoch = storage === 'seconds' ? sql`${stored} * 1000` : sql`${stored} + 0`;
  return sql`CASE WHEN ${stored} GLOB '????-??-??*' THEN unixepoch(${whole}) * 1000 + ${micros} WHEN typeof(${stored}) = 'real' AND ${stored} ${JULIAN_DAYS} THEN round((${stored} - 2440587.5) * 86400000) WHEN ${stored} = CAST(${stored} AS NUMERIC) THEN ${epoch} END`;
}

/** Formats the whole second that a datetime falls in. */
export function formatDatetime(pattern: string, milliseconds: Sql): Sql {
  return sql`strftime(${literal(pattern)}, floor(${milliseconds} / 1000.0), 'unixepoch')`;
}

export function microseconds(milliseconds: Sql): Sql {
  return sql`CAST(round((${milliseconds} - floor(${milliseconds} / 1000.0) * 1000) * 1000) AS INTEGER)`;
}

/** A time of day with no zeros at the end of its fraction, so that equal times are equal texts. */
export function timeOfDay(clock: Sql, micros: Sql): Sql {
  return sql`(${clock} || rtrim(rtrim(format('.%06d', ${micros}), '0'), '.'))`;
}

export function readColumn(stored: Sql, type: ScalarType, storage: Column['storage']): Sql {
  if (storage === 'uniform') return stored;
  switch (type.kind) {
    case 'datetime':
      return readDatetime(stored, storage);
    case 'date':
      return formatDatetime('%Y-%m-%d', readDatetime(stored, storage));
    case 'time':
      return timeOfDay(sql`time(${stored})`, sql`round(CAST(substr(${stored}, 9, 7) AS REAL) * 1000000)`);
    case 'int':
    case 'bigint':
    case 'decimal':
    case 'float':
      return sql`CASE WHEN ${stored} = CAST(${stored} AS NUMERIC) THEN CAST(${stored} AS NUMERIC) END`;
    case 'boolean':
      return sql`(lower(${stored}) NOT IN ('0', '0.0', 'f', 'false', 'n', 'no', ''))`;
    case 'string':
      return sql`CAST(${stored} AS TEXT)`;
    case 'uuid':
      return sql`lower(${stored})`;
    default:
      return stored;
  }
}

/** 15 digits where they read back as the same float, which is the usual case, and 17 where not. */
function floatText(value: Sql): Sql {
  const short = sql`format('%!.15g', ${value})`;
  return sql`CASE WHEN typeof(${value}) = 'integer' THEN CAST(${value} AS TEXT) WHEN CAST(${short} AS REAL) = ${value} THEN ${short} WHEN typeof(${value}) = 'real' AND abs(${value}) < 9e999 THEN format('%!.17g', ${value}) END`;
}

function decimalText(value: Sql, { precision, scale }: ScalarType, exact: boolean): Sql {
  if (scale === undefined || exact) return floatText(value);
  const fixed = sql`format(${literal(`%.${String(scale)}f`)}, ${value})`;
  // SQLite holds no column to its scale. Only what is computed, and so has no precision, is rounded to it.
  const units = sql`${value} * ${number(10 ** Math.min(scale, 15))}`;
  const isLonger = sql`abs(${units} - round(${units})) > abs(${units}) * 1e-14`;
  const real = precision === undefined ? fixed : sql`iif(${isLonger}, format('%!.15g', ${value}), ${fixed})`;
  // An integer may have more digits than a float holds.
  const zeros = literal(scale === 0 ? '' : `.${'0'.repeat(scale)}`);
  return sql`CASE typeof(${value}) WHEN 'integer' THEN ${value} || ${zeros} WHEN 'real' THEN ${real} END`;
}

function datetimeText(value: Sql): Sql {
  const micros = sql`replace(format('.%06dZ', ${microseconds(value)}), '000Z', 'Z')`;
  return sql`CASE typeof(${value}) WHEN 'integer' THEN strftime('%Y-%m-%dT%H:%M:%fZ', ${value} / 1000.0, 'unixepoch') ELSE ${formatDatetime('%Y-%m-%dT%H:%M:%S', value)} || ${micros} END`;
}

/** A value as text, as it is written in a result. */
export function textOf(value: Sql, type: ScalarType, exact = false): Sql {
  switch (type.kind) {
    case 'boolean':
      return booleanText(value);
    case 'enum':
      return enumName(value, type, (name) => name);
    case 'float':
      return share([value], floatText);
    case 'decimal':
      return share([value], (shared) => decimalText(shared, type, exact));
    case 'datetime':
      return share([value], datetimeText);
    default:
      return sql`CAST(${value} AS TEXT)`;
  }
}

/** Any column may hold any value, so nothing reaches the result unescaped unless it was formatted here. */
export function jsonOf(value: Sql, type: ScalarType, exact: boolean): Sql {
  switch (type.kind) {
    case 'boolean':
    case 'float':
      return exact && type.kind === 'float'
        ? share(
            [value],
            (float) => sql`coalesce(${floatText(float)}, ${infinityJson(float, sql`9e999`)}, 'null')`,
          )
        : sql`coalesce(${textOf(value, type)}, 'null')`;
    case 'decimal':
    case 'datetime':
      return quoted(textOf(value, type, exact));
    case 'enum':
      return enumJson(value, type);
    case 'binary': {
      const mark = sql`char(${number(BINARY_MARK)})`;
      return share(
        [value],
        (bytes) => sql`iif(${bytes} IS NULL, 'null', ${mark} || hex(${bytes}) || ${mark})`,
      );
    }
    case 'json':
      return share(
        [value],
        (text) => sql`iif(json_valid(${text}), json(${text}), json_quote(CAST(${text} AS TEXT)))`,
      );
    case 'int':
      // `json_quote` fails on a blob, or takes it for binary JSON. What is computed is a number already.
      return value.repeatable
        ? sql`CASE typeof(${value}) WHEN 'integer' THEN ${value} WHEN 'real' THEN json_quote(${value}) ELSE 'null' END`
        : sql`json_quote(${value})`;
    default:
      return sql`json_quote(CAST(${value} AS TEXT))`;
  }
}
