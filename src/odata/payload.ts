import { LongNumber, withExactNumbers } from '../http/exact-json';
import type { ScalarType } from '../model/scalar-type';
import { tryParseValue } from '../model/values';

const INFINITIES: ReadonlyMap<unknown, number> = new Map([
  ['INF', Infinity],
  ['-INF', -Infinity],
]);

/** A value from an OData payload in the engine's form. A bad one is passed on, to be reported with the others. */
export function scalarFromPayload(type: ScalarType, value: unknown): unknown {
  if (value === null) return null;
  if (type.kind === 'json') return withExactNumbers(value);
  const isExact = type.kind === 'bigint' || type.kind === 'decimal';
  let raw = value;
  if (value instanceof LongNumber) raw = isExact ? value.digits : Number(value.digits);
  else if (type.kind === 'float') raw = INFINITIES.get(value) ?? value;
  return tryParseValue(type, raw) ?? raw;
}
