import { stringifyExact } from '../../http/exact-json';
import type { ScalarType } from '../../model/scalar-type';
import { edmTypeOf, toBase64Url } from '../edm';
import type { JsonFormat } from '../http/negotiation';

const JSON_NUMBER = /^-?(?:0|[1-9]\d*)(?:\.\d+)?(?:e[-+]?\d+)?$/i;
// eslint-disable-next-line no-control-regex -- these are the characters that JSON escapes
const NEEDS_ESCAPE = /["\\\0-\x1f\ud800-\udfff]/;

/** As `JSON.stringify`, which takes several times as long on a short plain string. */
export function printJson(value: unknown): string {
  if (typeof value === 'string' && !NEEDS_ESCAPE.test(value)) return `"${value}"`;
  return typeof value === 'number' ? String(value) : stringifyExact(value ?? null);
}

/** A value's text as `/$value` gives it. The infinities have OData's names. */
export function rawText(type: ScalarType, value: unknown): string {
  if (type.kind === 'json') return stringifyExact(value);
  const text = String(value);
  return type.kind === 'float' || type.kind === 'decimal' ? text.replace('Infinity', 'INF') : text;
}

/** Prints values of a type as JSON. Int64 and Decimal keep every digit, since they never become doubles. */
export function valuePrinter(type: ScalarType, format: JsonFormat): (value: unknown) => string {
  switch (type.kind) {
    case 'bigint':
    case 'decimal':
    case 'float': {
      const quoted = format.numbersAsStrings && type.kind !== 'float';
      return (value) => {
        if (value == null) return 'null';
        const text = rawText(type, value);
        return !quoted && JSON_NUMBER.test(text) ? text : printJson(text);
      };
    }
    case 'binary':
      return (value) => printJson(typeof value === 'string' ? toBase64Url(value) : null);
    default:
      return printJson;
  }
}

/** `,"name@odata.type":"#Decimal"`, unless the JSON value tells the type by itself (JSON Format 4.5.3). */
export function typeAnnotation(name: string, type: ScalarType): string {
  if (['string', 'boolean', 'float', 'json'].includes(type.kind)) return '';
  return `,${JSON.stringify(`${name}@odata.type`)}:"#${edmTypeOf(type).replace('Edm.', '')}"`;
}
