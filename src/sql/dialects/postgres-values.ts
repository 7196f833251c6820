import type { Column } from '../../model/model';
import type { ScalarKind, ScalarType } from '../../model/scalar-type';
import { storedEnumValue } from '../../model/values';
import { number, sql, type Sql } from '../fragment';
import { booleanText, enumJson, enumName, infinityJson, quoted, sharing } from './common';

export const share = sharing(sql`OFFSET 0`);

const TYPE_NAMES: Record<ScalarKind, Sql> = {
  string: sql`text`,
  uuid: sql`uuid`,
  enum: sql`text`,
  boolean: sql`boolean`,
  int: sql`int`,
  bigint: sql`bigint`,
  decimal: sql`numeric`,
  float: sql`float8`,
  date: sql`date`,
  datetime: sql`timestamptz`,
  time: sql`time`,
  binary: sql`bytea`,
  json: sql`jsonb`,
};

export function typeName(type: ScalarType): Sql {
  return typeof type.enum?.members[0]?.value === 'number' ? TYPE_NAMES.int : TYPE_NAMES[type.kind];
}

export function encode(value: unknown, type: ScalarType): string | number | boolean {
  if (type.kind === 'enum') return storedEnumValue(type, value) ?? '';
  if (type.kind === 'binary') return `\\x${Buffer.from(value as string, 'base64').toString('hex')}`;
  return type.kind === 'json' ? JSON.stringify(value) : (value as string | number | boolean);
}

/** A `timestamptz` as UTC's clock shows it, or the reverse, so that the session's zone never matters. */
export function inUtc(value: Sql): Sql {
  return sql`(${value} AT TIME ZONE 'UTC')`;
}

export function readColumn(stored: Sql, type: ScalarType, storage: Column['storage']): Sql {
  if (storage === 'uniform') return stored;
  if (type.kind === 'datetime') return inUtc(stored);
  // By way of text, a single-precision 0.1 stays 0.1.
  if (type.kind === 'float') return sql`${stored}::text::float8`;
  return type.kind === 'json' ? stored : sql`${stored}::${typeName(type)}`;
}

/** A value as text, as it is written in a result. */
export function textOf(value: Sql, type: ScalarType, exact = false): Sql {
  switch (type.kind) {
    case 'boolean':
      return booleanText(value);
    case 'enum':
      return enumName(value, type, (name) => name);
    case 'decimal':
      return type.scale === undefined || exact || type.precision !== undefined
        ? sql`${value}::text`
        : sql`round(${value}, ${number(type.scale)})::text`;
    case 'date':
      return sql`to_char(${value}::timestamp, 'YYYY-MM-DD')`;
    case 'datetime':
      return sql`replace(to_char(${inUtc(value)}, 'YYYY-MM-DD"T"HH24:MI:SS.US"Z"'), '000Z', 'Z')`;
    default:
      return sql`${value}::text`;
  }
}

export function jsonOf(value: Sql, type: ScalarType, exact: boolean): Sql {
  switch (type.kind) {
    case 'int':
    case 'boolean':
      return sql`coalesce(${value}::text, 'null')`;
    case 'float':
      // JSON has no infinity and no NaN, which sorts above it.
      return share([value], (float) => {
        const infinity = sql`'Infinity'::float8`;
        const otherwise = exact
          ? sql`coalesce(${infinityJson(float, infinity)}, to_json(${float})::text, 'null')`
          : sql`'null'`;
        return sql`CASE WHEN abs(${float}) < ${infinity} THEN ${float}::text ELSE ${otherwise} END`;
      });
    case 'enum':
      return enumJson(value, type);
    case 'binary':
      return quoted(sql`replace(encode(${value}, 'base64'), chr(10), '')`);
    case 'string':
    case 'json':
    case 'date':
      return sql`coalesce(to_json(${value})::text, 'null')`;
    default:
      return quoted(textOf(value, type, exact));
  }
}
