import {
  exactNumber,
  holdsLongNumber,
  LongNumber,
  parseExactJson,
  parseResultJson,
  stringifyExact,
  withRoundedNumbers,
} from '../../src/http/exact-json';
import { DEFAULT_LIMITS } from '../../src/limits';

const LOST = [
  '9007199254740993',
  '-912345678901234567',
  '912345678901234560',
  '0.10000000000000001',
  '3.14159265358979323846',
  '1e400',
  '-1.5E-400',
  '1.23456789e-320',
];

test.each(LOST)('%s keeps its digits, wherever it stands', (digits) => {
  expect(exactNumber(digits)).toEqual(new LongNumber(digits));
  for (const text of [digits, `[${digits}]`, `{"a":[1,${digits}],"b":"x: ${digits}","c":${digits}}`]) {
    expect(stringifyExact(parseResultJson(text))).toBe(text);
    expect(stringifyExact(parseExactJson(text, DEFAULT_LIMITS))).toBe(text);
  }
  expect(parseResultJson(`{"a": ${digits}}`)).toEqual({ a: new LongNumber(digits) });
});

test.each([
  '9007199254740992',
  '0.30000000000000004',
  '1.50000000000000000000',
  '1000000000000000000000000',
  '1e+300',
  '0e999',
  // Floats as SQLite prints them. The second one's last digit is off by one.
  '0.79999999999999993',
  '9625.4699813076441',
  '8.7953906119076275e+117',
  '9e999',
  '-9e999',
  '"a, 912345678901234567"',
])('%s in a result is what JSON.parse makes of it', (text) => {
  expect(parseResultJson(`[${text}]`)).toEqual([JSON.parse(text)]);
  expect(parseResultJson(`[${text},1e400]`)).toEqual([JSON.parse(text), new LongNumber('1e400')]);
});

test('rounding changes only the long numbers, and only in a copy', () => {
  const others = { at: new Date(0), bytes: Buffer.from('a') };
  const value = { ...others, list: [{ n: new LongNumber('9007199254740993') }] };
  expect(withRoundedNumbers(value)).toStrictEqual({ ...others, list: [{ n: 9007199254740992 }] });
  expect(holdsLongNumber(value)).toBe(true);
  expect(holdsLongNumber(others)).toBe(false);
  expect(withRoundedNumbers(others)).toBe(others);
});
