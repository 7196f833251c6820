import { isDate } from 'node:util/types';
import { upperFirst } from '../model/names';
import type { CatalogColumn } from './catalog';
import type { Reading } from './sqlite-types';

const TRUTHS = [
  ['t', 'f'],
  ['true', 'false'],
  ['y', 'n'],
  ['yes', 'no'],
].flatMap((pair) => [pair, pair.map((word) => word.toUpperCase()), pair.map(upperFirst)]);

const DAY = 86_400_000;
const JULIAN_DAY_OF_EPOCH = 2_440_587.5;

function timeSpelling(example: unknown, { storage }: Reading): (iso: string) => string | number {
  if (typeof example === 'number') {
    const isJulian = !Number.isInteger(example) && example >= 1_721_425 && example <= 5_373_484;
    if (isJulian) return (iso) => Date.parse(iso) / DAY + JULIAN_DAY_OF_EPOCH;
    return (iso) => Date.parse(iso) / (storage === 'seconds' ? 1000 : 1);
  }
  // Without an example, it is the form of SQLite's own `current_timestamp`.
  const text = typeof example === 'string' ? example : '';
  const separator = text.includes('T') ? 'T' : ' ';
  const zone = text.endsWith('Z') ? 'Z' : /:\d\d.*[+-]\d\d:\d\d$/.test(text) ? '+00:00' : '';
  return (iso) => {
    const fraction = text.includes('.') || !iso.endsWith('.000Z');
    return iso.slice(0, fraction ? -1 : 19).replace('T', separator) + zone;
  };
}

/**
 * Writes times and truth values the way the column has them already, so that the file's own app can still
 * read and compare them. `findExample` gives one of the column's values, if it has any.
 */
export function spellingOf(reading: Reading, findExample: () => unknown): CatalogColumn['encode'] {
  if (reading.type.kind === 'datetime') {
    const spell = timeSpelling(findExample(), reading);
    return (value) => spell(isDate(value) ? value.toISOString() : (value as string));
  }
  if (reading.type.kind !== 'boolean' || reading.storage === 'uniform') return undefined;
  const example = findExample();
  const words = TRUTHS.find((pair) => pair.some((word) => word === example));
  return words && ((value) => words[value ? 0 : 1]);
}
