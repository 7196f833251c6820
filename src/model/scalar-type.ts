/**
 * The type of a value. Inside the engine and in a read's JSON, values have these forms:
 *
 * | kind | form |
 * |---|---|
 * | `int` (32 bits), `float` | number |
 * | `bigint`, `decimal` | string of digits |
 * | `date`, `time` | `YYYY-MM-DD`, `HH:MM:SS[.ffffff]` |
 * | `datetime` | ISO 8601 in UTC, with 3 or 6 fraction digits |
 * | `binary` | base64 |
 * | `enum` | the member's name |
 * | `json` | any JSON |
 */
export type ScalarKind =
  | 'string'
  | 'uuid'
  | 'enum'
  | 'boolean'
  | 'int'
  | 'bigint'
  | 'decimal'
  | 'float'
  | 'date'
  | 'datetime'
  | 'time'
  | 'binary'
  | 'json';

export interface EnumMember {
  /** A valid GraphQL and OData identifier. */
  readonly name: string;
  /** What the column holds. */
  readonly value: string | number;
}

export interface EnumType {
  readonly name: string;
  readonly members: readonly EnumMember[];
}

export interface ScalarType {
  readonly kind: ScalarKind;
  /** Of a decimal, where declared. */
  readonly precision?: number;
  /** Digits after the point of a decimal, where declared. */
  readonly scale?: number;
  readonly maxLength?: number;
  readonly enum?: EnumType;
}

const NUMERIC_KINDS: readonly ScalarKind[] = ['int', 'bigint', 'decimal', 'float'];

export function isNumeric(type: ScalarType): boolean {
  return NUMERIC_KINDS.includes(type.kind);
}

export function isWhole(type: ScalarType): boolean {
  return type.kind === 'int' || type.kind === 'bigint';
}

/** Binary and JSON values can only be tested for null. */
export function isComparable(type: ScalarType): boolean {
  return type.kind !== 'binary' && type.kind !== 'json';
}

/** Whether `min` and `max` apply. */
export function hasExtremes(type: ScalarType): boolean {
  return isNumeric(type) || ['string', 'date', 'datetime', 'time'].includes(type.kind);
}

/** The kind that holds both numeric kinds without loss. */
export function widerKind(a: ScalarKind, b: ScalarKind): ScalarKind {
  return NUMERIC_KINDS.indexOf(a) >= NUMERIC_KINDS.indexOf(b) ? a : b;
}
