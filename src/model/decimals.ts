import type { ScalarType } from './scalar-type';
import { tryParseValue } from './values';

/** A decimal without an exponent. Its fraction keeps the zeros that it was written with. */
export function plainDecimal(text: string): string {
  const [, sign = '', whole = '', fraction = '', exponent = '0'] =
    /^(-?)(\d*)\.?(\d*)(?:e(.+))?$/i.exec(text) ?? [];
  const point = whole.length + Number(exponent);
  const digits = '0'.repeat(Math.max(-point, 0)) + (whole + fraction).padEnd(point, '0');
  const before = digits.slice(0, Math.max(point, 0)).replace(/^0+/, '') || '0';
  const after = digits.slice(Math.max(point, 0));
  return `${/[1-9]/.test(digits) ? sign : ''}${before}${after && `.${after}`}`;
}

/** The same text for equal decimals. */
export function shortestDecimal(text: string): string {
  const plain = plainDecimal(text);
  return plain.includes('.') ? plain.replace(/\.?0*$/, '') : plain;
}

/** Why a column would round or refuse a decimal. `floatDigits` is the dialect's `decimalDigits`. */
export function decimalProblem(
  text: string,
  { precision, scale }: ScalarType,
  floatDigits: number | undefined,
): string | undefined {
  const [whole = '', fraction = ''] = shortestDecimal(text).replace(/^-?0*/, '').split('.');
  if (scale !== undefined && fraction.length > scale) {
    return `must have at most ${String(scale)} digits after the point`;
  }
  if (precision !== undefined && whole.length > precision - (scale ?? 0)) {
    return `must have at most ${String(precision - (scale ?? 0))} digits before the point`;
  }
  const isInteger = tryParseValue({ kind: 'bigint' }, text) !== undefined;
  if (floatDigits === undefined || isInteger) return undefined;
  const fits =
    (whole + fraction).replace(/^0+/, '').length <= floatDigits && (fraction === '' || Number(text) !== 0);
  return fits
    ? undefined
    : `must have at most ${String(floatDigits)} significant digits, which is all that this database keeps`;
}

/** The exact sum, with as many digits after the point as the longer of the two has. */
export function addDecimals(a: string, b: string): string {
  const parts = [a, b].map((text) => plainDecimal(text).split('.'));
  const scale = Math.max(...parts.map(([, fraction = '']) => fraction.length));
  const sum = parts.reduce(
    (total, [whole = '', fraction = '']) => total + BigInt(whole + fraction.padEnd(scale, '0')),
    0n,
  );
  return plainDecimal(`${String(sum)}e-${String(scale)}`);
}
