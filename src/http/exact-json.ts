import { randomUUID } from 'node:crypto';
import { badInput } from '../errors';
import { limitExceeded, type Limits } from '../limits';

/** Goes up whenever `JSON.stringify` meets a long number, which spares {@link stringifyExact} a search for one. */
let roundings = 0;

/** A JSON number that a double may not hold. Code that does not know of it gets the nearest double. */
export class LongNumber {
  constructor(readonly digits: string) {}

  toJSON(): number {
    roundings++;
    return Number(this.digits);
  }

  toString(): string {
    return this.digits;
  }
}

const TOKENS = /"[^"\\]*(?:\\.[^"\\]*)*"|-?\d[\d.eE+-]*|[[\]{}]/g;
/** Every number of up to 15 digits survives a double, if its exponent has at most two. */
const LONG = /^-?\d(?:[\d.]{15}|[\d.]{0,14}[eE][+-]?\d{3})/;
/** The same where a value can start, which passes over most digits in strings. */
const LONG_VALUES = /(?:^|[:,[\s])(-?\d(?:[\d.]{15}|[\d.]{0,14}[eE][+-]?\d{3})[\d.eE+-]*)/g;
const NUMBER = /^-?(\d+)(?:\.(\d+))?(?:e([+-]?\d+))?$/i;
/** How a statement spells an infinite float. */
const INFINITY = /^-?9e999$/;
/** Enough to tell any two doubles apart. */
const FLOAT_DIGITS = 17;
const UTF8 = new TextDecoder('utf-8', { fatal: true });

export function decodeText(body: Buffer): string {
  try {
    return UTF8.decode(body);
  } catch {
    throw badInput('The body is not valid UTF-8.');
  }
}

/** A number's size as 0.`digits` times ten to the `exponent`, with no zero at either end of the digits. */
function scientific(text: string): { digits: string; exponent: number } {
  const [, whole = '', fraction = '', power = '0'] = NUMBER.exec(text) ?? [];
  const padded = (whole + fraction).replace(/^0+/, '');
  let end = padded.length;
  while (padded[end - 1] === '0') end--;
  const exponent = end === 0 ? 0 : padded.length - fraction.length + Number(power);
  return { digits: padded.slice(0, end), exponent };
}

/** Whether a number would have another value after `JSON.parse` and `JSON.stringify`. */
function isRounded(text: string): boolean {
  if (!LONG.test(text)) return false;
  const printed = String(Number(text));
  if (printed === text) return false;
  const [before, after] = [scientific(text), scientific(printed)];
  return before.digits !== after.digits || before.exponent !== after.exponent;
}

/** SQLite gives 17 digits of a float that 15 cannot tell, and the last may be off by one. */
function isPrintedFloat(text: string): boolean {
  if (INFINITY.test(text)) return true;
  const number = Number(text);
  const { digits } = scientific(text);
  if (!/[.e]/.test(text) || digits.length > FLOAT_DIGITS || Number(number.toPrecision(15)) === number)
    return false;
  const nearest = scientific(number.toPrecision(FLOAT_DIGITS)).digits;
  const error = BigInt(digits.padEnd(FLOAT_DIGITS, '0')) - BigInt(nearest.padEnd(FLOAT_DIGITS, '0'));
  return error >= -1n && error <= 1n;
}

/** The value of a JSON number: a double if that keeps it, and else a {@link LongNumber}. */
export function exactNumber(digits: string): number | LongNumber {
  return isRounded(digits) ? new LongNumber(digits) : Number(digits);
}

/** Whether JSON text may hold a number that a double would round. Most does not, and needs no second look. */
export function mayHoldLongNumber(json: string): boolean {
  return json.search(LONG_VALUES) !== -1;
}

/** Parses valid JSON with a {@link LongNumber} for each token that `isLong` picks. Undefined if it picks none. */
function parseLongNumbers(text: string, isLong: (token: string) => boolean): unknown {
  // Node 20 does not show a reviver the source text, so long numbers pass through it as marked strings.
  let mark: string | undefined;
  const marked = text.replace(TOKENS, (token) =>
    isLong(token) ? `"${(mark ??= randomUUID())}${token}"` : token,
  );
  const prefix = mark;
  if (prefix === undefined) return undefined;
  return JSON.parse(marked, (_key, item: unknown) =>
    typeof item === 'string' && item.startsWith(prefix) ? new LongNumber(item.slice(prefix.length)) : item,
  );
}

/** Parses a client's JSON, giving a {@link LongNumber} for each number that `JSON.parse` might round. */
export function parseExactJson(text: string, limits: Limits): unknown {
  let value: unknown;
  try {
    value = JSON.parse(text);
  } catch (error) {
    throw badInput(`The body is not valid JSON: ${(error as Error).message}.`);
  }
  let depth = 0;
  const exact = parseLongNumbers(text, (token) => {
    if (token === '}' || token === ']') depth--;
    if ((token === '{' || token === '[') && ++depth > limits.nesting) {
      throw limitExceeded(limits, 'nesting', 'The body is nested too deeply', 'Flatten it.');
    }
    return LONG.test(token);
  });
  return exact ?? value;
}

/** Parses the database's JSON, giving a {@link LongNumber} only where a double would lose the value. */
export function parseResultJson(text: string): unknown {
  const isLost = (token: string): boolean => isRounded(token) && !isPrintedFloat(token);
  for (const [, token = ''] of text.matchAll(LONG_VALUES)) {
    if (isLost(token)) return parseLongNumbers(text, isLost) ?? JSON.parse(text);
  }
  return JSON.parse(text);
}

/** As `JSON.stringify`, with every digit of each {@link LongNumber}. */
export function stringifyExact(value: unknown): string {
  const before = roundings;
  const plain = JSON.stringify(value);
  if (roundings === before) return plain;
  const mark = randomUUID();
  const marked = JSON.stringify(value, function (this: Record<string, unknown>, key, item: unknown) {
    const original = this[key];
    return original instanceof LongNumber ? mark + original.digits : item;
  });
  return marked.replace(new RegExp(`"${mark}([^"]*)"`, 'g'), '$1');
}

/** Lists and plain objects. Any other object, such as a Date or a Buffer, is a value of its own. */
function isContainer(value: unknown): value is object {
  if (typeof value !== 'object' || value === null) return false;
  const prototype: unknown = Object.getPrototypeOf(value);
  return Array.isArray(value) || prototype === null || Object.getPrototypeOf(prototype) === null;
}

export function holdsLongNumber(value: unknown): boolean {
  return value instanceof LongNumber || (isContainer(value) && Object.values(value).some(holdsLongNumber));
}

function mapLongNumbers(value: unknown, convert: (digits: string) => unknown): unknown {
  if (value instanceof LongNumber) return convert(value.digits);
  if (!isContainer(value)) return value;
  if (Array.isArray(value)) return value.map((item) => mapLongNumbers(item, convert));
  return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, mapLongNumbers(item, convert)]));
}

/** A copy with the nearest double for each {@link LongNumber}, or the value itself if it holds none. */
export function withRoundedNumbers(value: unknown): unknown {
  return holdsLongNumber(value) ? mapLongNumbers(value, Number) : value;
}

/** As {@link withRoundedNumbers}, but a number that a double would change stays a {@link LongNumber}. */
export function withExactNumbers(value: unknown): unknown {
  return holdsLongNumber(value) ? mapLongNumbers(value, exactNumber) : value;
}
