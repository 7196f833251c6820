/** OData's rules for values (URL Conventions 5.1.1), written without reference to the engine. */
import { ENUMS, type Kind } from './world';

export type Value = string | number | bigint | boolean | null;
export type Truth = boolean | null;

/** The form in which a value that the API gives or takes is compared. */
export function comparable(kind: Kind, value: unknown): Value {
  if (value === null || value === undefined) return null;
  if (kind in ENUMS) return ENUMS[kind][value as string];
  if (kind === 'bigint') return BigInt(value as string);
  return kind === 'decimal' ? Number(value) : (value as Value);
}

/** Nulls first, and text by code point. */
export function order(a: Value, b: Value): number {
  if (a === null || b === null) return Number(b === null) - Number(a === null);
  if (typeof a === 'string') return Buffer.compare(Buffer.from(a), Buffer.from(b as string));
  return Number(a > b) - Number(a < b);
}

const comparison =
  (holds: (sign: number) => boolean) =>
  (a: Value, b: Value): boolean =>
    (a === null) === (b === null) && holds(order(a, b));

export const COMPARISONS: Record<string, (a: Value, b: Value) => boolean> = {
  eq: comparison((sign) => sign === 0),
  ne: (a, b) => !COMPARISONS.eq(a, b),
  gt: comparison((sign) => sign > 0),
  ge: comparison((sign) => sign >= 0),
  lt: comparison((sign) => sign < 0),
  le: comparison((sign) => sign <= 0),
};

export const not = (truth: Truth): Truth => (truth === null ? null : !truth);
export const and = (truths: Truth[]): Truth =>
  truths.includes(false) ? false : truths.includes(null) ? null : true;
export const or = (truths: Truth[]): Truth => not(and(truths.map(not)));

const characters = (text: string): string[] => Array.from(text);
const digits = (text: string, from: number, to: number): number => Number(text.slice(from, to));
const clock = (text: string): string => text.split('T').at(-1) ?? '';

const FUNCTIONS: Record<string, (...values: never[]) => Value> = {
  contains: (text: string, part: string) => text.includes(part),
  startswith: (text: string, part: string) => text.startsWith(part),
  endswith: (text: string, part: string) => text.endsWith(part),
  length: (text: string) => characters(text).length,
  indexof: (text: string, part: string) =>
    text.includes(part) ? characters(text.slice(0, text.indexOf(part))).length : -1,
  substring: (text: string, start: number, length?: number) =>
    characters(text).slice(start).slice(0, length).join(''),
  concat: (a: string, b: string) => a + b,
  tolower: (text: string) => text.toLowerCase(),
  toupper: (text: string) => text.toUpperCase(),
  trim: (text: string) => text.trim(),
  year: (text: string) => digits(text, 0, 4),
  month: (text: string) => digits(text, 5, 7),
  day: (text: string) => digits(text, 8, 10),
  hour: (text: string) => digits(clock(text), 0, 2),
  minute: (text: string) => digits(clock(text), 3, 5),
  second: (text: string) => digits(clock(text), 6, 8),
  fractionalseconds: (text: string) => digits(clock(text), 8, 12),
  date: (text: string) => text.slice(0, 10),
  round: (x: number) => Math.sign(x) * Math.round(Math.abs(x)),
  floor: Math.floor,
  ceiling: Math.ceil,
  negate: (x: number) => -x,
  add: (a: number, b: number) => a + b,
  sub: (a: number, b: number) => a - b,
  mul: (a: number, b: number) => a * b,
  wholeDiv: (a: number, b: number) => Math.trunc(a / b),
  // `+ 0` turns a negative zero into zero.
  div: (a: number, b: number) => (a === 0 && b === 0 ? null : a / (b + 0)),
  mod: (a: number, b: number) => a % b,
};

/** A function or an arithmetic operator, which is null if any operand is. */
export function apply(name: string, ...values: Value[]): Value {
  return values.includes(null) ? null : FUNCTIONS[name](...(values as never[]));
}
