import { ApiError, badInput } from '../errors';
import { limitExceeded } from '../limits';
import {
  isComparable,
  isNumeric,
  isWhole,
  widerKind,
  type ScalarKind,
  type ScalarType,
} from '../model/scalar-type';
import type { ArithmeticOperator, ComparisonOperator } from './expression';
import type { PlanInput } from './input';
import {
  BIGINT,
  BOOLEAN,
  call,
  compare,
  DATETIME,
  FALSE,
  FLOAT,
  isNull,
  isNullConstant,
  isTrue,
  nullOf,
  or,
} from './logic';
import type { Value } from './plan';
import type { Scope } from './scope';

const NOUNS: Record<ScalarKind, string> = {
  string: 'text',
  uuid: 'a UUID',
  enum: 'an enum value',
  boolean: 'a boolean',
  int: 'a number',
  bigint: 'a number',
  decimal: 'a number',
  float: 'a number',
  date: 'a date',
  datetime: 'a date and time',
  time: 'a time of day',
  binary: 'binary data',
  json: 'JSON',
};

export function nounOf(type: { readonly kind: ScalarKind }): string {
  return NOUNS[type.kind];
}

export function isDated({ kind }: ScalarType): boolean {
  return kind === 'date' || kind === 'datetime';
}

/** The type that holds values of both, if there is one. */
export function commonType(a: ScalarType, b: ScalarType): ScalarType | undefined {
  if (isNumeric(a) && isNumeric(b)) return { kind: widerKind(a.kind, b.kind) };
  if (a.kind === b.kind) return a.enum?.name === b.enum?.name ? a : undefined;
  return isDated(a) && isDated(b) ? DATETIME : undefined;
}

export function convert(value: Value, type: ScalarType): Value {
  const from = value.type;
  if (isNullConstant(value)) return nullOf(type);
  if (from.kind === type.kind) return value;
  const isSafe = commonType(from, type)?.kind === type.kind || (isDated(from) && isDated(type));
  return { ...call('cast', [value], type), nullable: value.nullable || !isSafe };
}

export function compareValues(operator: ComparisonOperator, left: Value, right: Value, where: string): Value {
  if (isNullConstant(left) || isNullConstant(right)) return compare(operator, left, right);
  const type = commonType(left.type, right.type);
  if (!type) {
    const kinds = [left.type, right.type];
    const hint = kinds.some(isNumeric) ? ' Text is written in single quotes, and numbers without.' : '';
    throw badInput(`Cannot compare ${kinds.map(nounOf).join(' with ')}${where}.${hint}`);
  }
  if (!isComparable(type)) throw badInput(`Can only compare ${nounOf(type)} with null${where}.`);
  // The databases compare integers with any number as they are. A decimal may not fit a float, so that cast must show.
  const fit = (value: Value): Value => (isWhole(value.type) ? value : convert(value, type));
  return compare(operator, fit(left), fit(right));
}

/** Whether `operand` is among the values of `list`, which have the given type or are null. */
export function inList(
  { binder }: Scope,
  operand: Value,
  type: ScalarType,
  given: PlanInput<unknown[]>,
): Value {
  const { limits, assumptions } = binder;
  const list = given.once();
  const present = list.map((values) => {
    if (values.length <= limits.listLength) return values.filter((value) => value !== null);
    throw limitExceeded(limits, 'listLength', 'The list has too many values', 'Split the query.');
  });
  const hasNull = assumptions.pin(list.map((values) => values.includes(null)));
  const operands = [{ ...operand, type }];
  const found: Value = {
    kind: 'in',
    operands,
    lists: [present.read],
    type: BOOLEAN,
    nullable: operand.nullable,
  };
  return or([isTrue(found), hasNull ? isNull(operand) : FALSE]);
}

function scaleOf(type: ScalarType): number {
  return isWhole(type) ? 0 : (type.scale ?? NaN);
}

function arithmeticType(operator: ArithmeticOperator, left: ScalarType, right: ScalarType): ScalarType {
  const kind = widerKind(left.kind, right.kind);
  if (kind === 'float' || operator === 'divby') return FLOAT;
  if (kind !== 'decimal') return BIGINT;
  const scale = operator === 'mul' ? scaleOf(left) + scaleOf(right) : Math.max(scaleOf(left), scaleOf(right));
  return operator === 'div' || Number.isNaN(scale) ? { kind } : { kind, scale };
}

export function arithmetic(operator: ArithmeticOperator, left: Value, right: Value, where: string): Value {
  if (isNullConstant(left) || isNullConstant(right)) {
    const other = isNullConstant(left) ? right : left;
    return nullOf(isNullConstant(other) ? BIGINT : other.type);
  }
  if (operator === 'sub' && isDated(left.type) && isDated(right.type)) {
    throw new ApiError('NOT_IMPLEMENTED', `Subtracting one date from another${where} is not supported.`);
  }
  const wrong = [left.type, right.type].find((type) => !isNumeric(type));
  if (wrong) {
    const hint = wrong.kind === 'string' && operator === 'add' ? " Did you mean 'concat'?" : '';
    throw badInput(`'${operator}'${where} takes numbers, not ${nounOf(wrong)}.${hint}`);
  }
  const type = arithmeticType(operator, left.type, right.type);
  const value = call(operator, [left, right], type);
  // Zero divided by zero is not a number, which reads as null.
  return type === FLOAT && operator.startsWith('div') ? { ...value, nullable: true } : value;
}
