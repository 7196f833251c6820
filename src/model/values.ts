import { badInput } from '../errors';
import type { ScalarKind, ScalarType } from './scalar-type';

const DATE = /^(\d{4})-(\d\d)-(\d\d)$/;
const TIME = /^([01]\d|2[0-3]):([0-5]\d)(?::([0-5]\d)(?:\.(\d{1,12}))?)?$/;
const DATETIME = /^(\d{4}-\d\d-\d\d)[Tt ]([\d:.]+)([Zz]|[+-](?:[01]\d|2[0-3]):[0-5]\d)$/;
const DECIMAL = /^[+-]?(?:\d{1,400}(?:\.\d{0,400})?|\.\d{1,400})(?:[eE][+-]?\d{1,3})?$/;
const UUID = /^[0-9a-f]{8}(?:-[0-9a-f]{4}){3}-[0-9a-f]{12}$/i;
const BASE64 = /^[\w+/-]*={0,2}$/;
/** PostgreSQL's text holds no NUL, and UTF-8 no half of a surrogate pair. */
const UNSTORABLE = /[\0\p{Surrogate}]/u;

function isoOf(raw: Date): string | undefined {
  const year = raw.getUTCFullYear();
  return year >= 1 && year <= 9999 ? raw.toISOString() : undefined;
}

function date(raw: unknown): string | undefined {
  if (raw instanceof Date) return isoOf(raw)?.slice(0, 10);
  if (typeof raw !== 'string' || !DATE.test(raw)) return undefined;
  // Date moves 30 February on to March instead of refusing it.
  return isoOf(new Date(raw))?.startsWith(raw) ? raw : undefined;
}

/** `HH:MM:SS` and six digits of fraction. */
function splitTime(raw: unknown): [clock: string, micros: string] | undefined {
  const [whole, hours = '', minutes = '', seconds = '00', fraction = ''] =
    (typeof raw === 'string' && TIME.exec(raw)) || [];
  if (whole === undefined) return undefined;
  return [`${hours}:${minutes}:${seconds}`, fraction.padEnd(6, '0').slice(0, 6)];
}

function time(raw: unknown): string | undefined {
  return splitTime(raw)
    ?.join('.')
    .replace(/\.?0*$/, '');
}

function datetime(raw: unknown): string | undefined {
  if (raw instanceof Date) return isoOf(raw);
  const [, day, clockText, zone = ''] = (typeof raw === 'string' && DATETIME.exec(raw)) || [];
  const clock = splitTime(clockText);
  if (day === undefined || !clock || !date(day)) return undefined;
  const seconds = isoOf(new Date(`${day}T${clock[0]}${zone.toUpperCase()}`))?.slice(0, 19);
  return seconds && `${seconds}.${clock[1].replace(/000$/, '')}Z`;
}

/** Whether it is a datetime in the engine's form that is finer than a Date can hold. */
export function hasMicroseconds(value: unknown): value is string {
  return typeof value === 'string' && /^[\d-]{10}T[\d:]{8}\.\d{6}Z$/.test(value);
}

function bigint(raw: unknown): string | undefined {
  const isWhole =
    typeof raw === 'bigint' ||
    Number.isSafeInteger(raw) ||
    (typeof raw === 'string' && /^[+-]?\d{1,40}$/.test(raw));
  if (!isWhole) return undefined;
  const value = BigInt(raw as bigint | number | string);
  return BigInt.asIntN(64, value) === value ? value.toString() : undefined;
}

function decimal(raw: unknown): string | undefined {
  const text = typeof raw === 'number' || typeof raw === 'bigint' ? raw.toString() : raw;
  return typeof text === 'string' && DECIMAL.test(text) ? text.replace(/^\+/, '') : undefined;
}

function binary(raw: unknown): string | undefined {
  if (raw instanceof Uint8Array) return Buffer.from(raw).toString('base64');
  if (typeof raw !== 'string' || !BASE64.test(raw)) return undefined;
  return Buffer.from(raw, 'base64').toString('base64');
}

type Parser = readonly [expected: string, parse: (raw: unknown, type: ScalarType) => unknown];

const PARSERS: Record<ScalarKind, Parser> = {
  string: [
    'text without NUL characters or unpaired surrogates',
    (raw) => (typeof raw === 'string' && !UNSTORABLE.test(raw) ? raw : undefined),
  ],
  uuid: ['a UUID', (raw) => (typeof raw === 'string' && UUID.test(raw) ? raw.toLowerCase() : undefined)],
  enum: [
    'one of',
    (raw, { enum: { members = [] } = {} }) =>
      (members.find(({ name }) => name === raw) ?? members.find(({ value }) => value === raw))?.name,
  ],
  boolean: ['true or false', (raw) => (typeof raw === 'boolean' ? raw : undefined)],
  int: ['a 32-bit integer', (raw) => (typeof raw === 'number' && (raw | 0) === raw ? raw : undefined)],
  bigint: ['a 64-bit integer, written as a string if it is beyond 2^53', bigint],
  decimal: ['a decimal number', decimal],
  float: ['a number', (raw) => (typeof raw === 'number' && !Number.isNaN(raw) ? raw : undefined)],
  date: ['a date such as 2024-01-31', date],
  datetime: ['a time with its zone, such as 2024-01-31T09:30:00Z', datetime],
  time: ['a time of day such as 09:30:00', time],
  binary: ['base64 text', binary],
  json: ['JSON', (raw) => raw],
};

/** A value in the form that `ScalarKind` describes, or undefined if it is not one of this type. */
export function tryParseValue(type: ScalarType, raw: unknown): unknown {
  return PARSERS[type.kind][1](raw, type);
}

function show(raw: unknown): string {
  if (typeof raw === 'object' && raw !== null) return Array.isArray(raw) ? 'a list' : 'an object';
  if (typeof raw !== 'string') return String(raw);
  return JSON.stringify(raw.length > 60 ? `${raw.slice(0, 60)}…` : raw);
}

/** As {@link tryParseValue}, but refuses a bad value. `where` continues the message, as in " for 'id'". */
export function parseValue(type: ScalarType, raw: unknown, where = ''): unknown {
  const value = tryParseValue(type, raw);
  if (value !== undefined) return value;
  const members = type.enum ? ` ${type.enum.members.map(({ name }) => name).join(', ')}` : '';
  throw badInput(`Expected ${PARSERS[type.kind][0]}${members}${where}, but got ${show(raw)}.`);
}

/** What an enum's column holds for the member with this name. */
export function storedEnumValue(type: ScalarType, name: unknown): string | number | undefined {
  return type.enum?.members.find((member) => member.name === name)?.value;
}
