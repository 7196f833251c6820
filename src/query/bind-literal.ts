import { ApiError, badInput } from '../errors';
import { isNumeric, type ScalarKind, type ScalarType } from '../model/scalar-type';
import { parseValue, tryParseValue } from '../model/values';
import type { Literal } from './expression';
import { toInput, type PlanInput } from './input';
import { BIGINT, BOOLEAN, FLOAT, INT, nullOf, parameter, STRING } from './logic';
import type { Value } from './plan';
import type { Scope } from './scope';
import { at } from './suggest';

/** The kinds that a quoted string stands for when it meets one. */
const WRITTEN_AS_STRINGS: readonly ScalarKind[] = ['enum', 'uuid', 'date', 'datetime', 'time', 'binary'];
const DURATION = /^([+-])?P(?:(\d+)D)?(?:T(?:(\d+)H)?(?:(\d+)M)?(?:(\d+(?:\.\d+)?)S)?)?$/i;
/** Any time that a request can give, moved this far, is still one that the databases hold. */
const LONGEST_DURATION_DAYS = 1_000_000;

function wholeKind(text: string): ScalarKind {
  if (tryParseValue(INT, Number(text)) !== undefined) return 'int';
  return tryParseValue(BIGINT, text) === undefined ? 'decimal' : 'bigint';
}

function literalType({ binder }: Scope, literal: Literal, wanted: ScalarType | undefined): ScalarType {
  const text = toInput(literal.text);
  if (wanted?.kind === 'float' && (literal.type === 'integer' || literal.type === 'decimal')) return wanted;
  switch (literal.type) {
    case 'null':
      return wanted ?? BOOLEAN;
    case 'integer': {
      const kind = binder.assumptions.pin(text.map(wholeKind));
      return kind === 'decimal' ? { kind, scale: 0 } : { kind };
    }
    case 'decimal':
      return {
        kind: 'decimal',
        scale: binder.assumptions.pin(text.map((t) => t.length - t.indexOf('.') - 1)),
      };
    case 'string':
      return wanted && WRITTEN_AS_STRINGS.includes(wanted.kind) ? wanted : STRING;
    case 'enum':
      if (wanted?.kind === 'enum') return wanted;
      throw badInput(`The enum value${at(literal)} can only be compared with a property of its type.`);
    case 'duration':
      throw new ApiError('NOT_IMPLEMENTED', `A duration${at(literal)} can only be added to a date or time.`);
    case 'uuid':
      return wanted?.kind === 'string' ? STRING : { kind: 'uuid' };
    default:
      return { kind: literal.type };
  }
}

/** The JavaScript value that a literal's text stands for, ready for `parseValue`. */
export function rawValue(type: ScalarType, text: string): unknown {
  if (type.kind === 'boolean') return { true: true, false: false }[text.toLowerCase()] ?? text;
  if (type.kind === 'enum' && /^-?\d+$/.test(text)) return tryParseValue(type, text) ?? Number(text);
  if (type.kind !== 'int' && type.kind !== 'float') return text;
  return text.trim() === '' ? text : Number(text.replace('INF', 'Infinity'));
}

export function literalInput(literal: Literal, type: ScalarType): PlanInput {
  const where = at(literal);
  return toInput(literal.text).map((text) => parseValue(type, rawValue(type, text), where));
}

/** `wanted` is the type of what the literal is compared with, if anything. */
export function bindLiteral(scope: Scope, literal: Literal, wanted?: ScalarType): Value {
  const type = literalType(scope, literal, wanted);
  if (literal.type === 'null') return nullOf(type);
  if (isNumeric(type) && scope.binder.assumptions.pin(toInput(literal.text).map((text) => text === 'NaN'))) {
    // NaN equals nothing. SQLite has no NaN, and PostgreSQL's equals itself, so it is an unknown number.
    return {
      kind: 'case',
      branches: [{ when: nullOf(BOOLEAN), then: nullOf(FLOAT) }],
      type,
      nullable: false,
    };
  }
  return parameter(literalInput(literal, type), type);
}

/** The milliseconds in a duration such as `P1DT12H`, times `sign`. */
export function bindDuration(literal: Literal, sign: number): Value {
  const where = at(literal);
  const milliseconds = toInput(literal.text).map((text) => {
    const [whole, negative, days = 0, hours = 0, minutes = 0, seconds = 0] = DURATION.exec(text) ?? [];
    if (whole === undefined) throw badInput(`Expected a duration such as 'P1DT12H'${where}.`);
    const total = ((Number(days) * 24 + Number(hours)) * 60 + Number(minutes)) * 60 + Number(seconds);
    if (total > LONGEST_DURATION_DAYS * 86_400) {
      throw badInput(`The duration${where} must not be longer than ${String(LONGEST_DURATION_DAYS)} days.`);
    }
    return total * 1000 * sign * (negative === '-' ? -1 : 1);
  });
  return parameter(milliseconds, FLOAT);
}
