import type { Column } from './model';
import type { ScalarKind, ScalarType } from './scalar-type';

const KIND_BY_NAME: readonly (readonly [RegExp, ScalarKind])[] = [
  [/\[\]$|^jsonb?$/, 'json'],
  [/^(bool|boolean)$/, 'boolean'],
  [/^(bigint|int8|bigserial|serial8|unsigned big int)( unsigned)?$/, 'bigint'],
  [/^((tiny|small|medium)?int|integer|int[24]|(small)?serial[24]?)( unsigned)?$/, 'int'],
  [/^(numeric|decimal)( unsigned)?$/, 'decimal'],
  [/^(real|float[48]?|double( precision)?)$/, 'float'],
  [/^date$/, 'date'],
  [/^((small)?datetime2?|timestamptz|timestamp( with(out)? time zone)?)$/, 'datetime'],
  [/^time( without time zone)?$/, 'time'],
  [/^uuid$/, 'uuid'],
  [/^(bytea|(tiny|medium|long)?blob|(var)?binary)$/, 'binary'],
  [/^(n?(var)?char|character( varying)?|bpchar|n?text|clob)$/, 'string'],
];

function nameOf(declared: string): string {
  return declared
    .toLowerCase()
    .replace(/\(.*?\)/, ' ')
    .replace(/\s+/g, ' ')
    .trim();
}

/** The type that a declaration such as `numeric(10, 2)` stands for, if it is a known one. */
export function typeOfColumn(declared: string): ScalarType | undefined {
  const name = nameOf(declared);
  const kind = KIND_BY_NAME.find(([pattern]) => pattern.test(name))?.[1];
  if (kind === undefined) return undefined;
  const [, size, scale = '0'] = /\(\s*(\d+)\s*(?:,\s*(\d+)\s*)?\)/.exec(declared) ?? [];
  if (size === undefined) return { kind };
  if (kind === 'decimal') return { kind, precision: Number(size), scale: Number(scale) };
  return kind === 'string' ? { kind, maxLength: Number(size) } : { kind };
}

/** The storage of a column in a database that holds every value to its declared type. */
export function enforcedStorage(kind: ScalarKind, declared: string): Column['storage'] {
  const name = nameOf(declared);
  const usualNames: Partial<Record<ScalarKind, RegExp>> = {
    string: /^(text|varchar|character varying)$/,
    enum: /^(text|varchar|character varying|smallint|int[248]?|integer|bigint)$/,
    datetime: /^(timestamptz|timestamp with time zone)$/,
    float: /^(float8?|double precision)$/,
    json: /^jsonb?$/,
  };
  return (usualNames[kind]?.test(name) ?? true) ? 'uniform' : 'mixed';
}
