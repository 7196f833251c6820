import type { ScalarType } from '../model/scalar-type';
import type { ComparisonOperator } from './expression';
import type { PlanInput } from './input';
import type { FunctionName, Source, Value } from './plan';

export const BOOLEAN: ScalarType = { kind: 'boolean' };
export const INT: ScalarType = { kind: 'int' };
export const BIGINT: ScalarType = { kind: 'bigint' };
export const FLOAT: ScalarType = { kind: 'float' };
export const STRING: ScalarType = { kind: 'string' };
export const DATE: ScalarType = { kind: 'date' };
export const DATETIME: ScalarType = { kind: 'datetime' };

const CERTAIN = { type: BOOLEAN, nullable: false } as const;
export const TRUE: Value = { ...CERTAIN, kind: 'constant', value: true };
export const FALSE: Value = { ...CERTAIN, kind: 'constant', value: false };

export function nullOf(type: ScalarType): Value {
  return { kind: 'constant', value: null, type, nullable: true };
}

export function isNullConstant(value: Value): boolean {
  return value.kind === 'constant' && value.value === null;
}

function anyNullable(values: readonly Value[]): boolean {
  return values.some((value) => value.nullable);
}

export function parameter(input: PlanInput, type: ScalarType): Value {
  return { kind: 'parameter', read: input.read, type, nullable: false };
}

export function call(name: FunctionName, operands: readonly Value[], type: ScalarType): Value {
  if (operands.some(isNullConstant)) return nullOf(type);
  return { kind: 'call', name, operands, type, nullable: anyNullable(operands) };
}

function junction(kind: 'and' | 'or', values: readonly Value[], neutral: Value, decisive: Value): Value {
  if (values.includes(decisive)) return decisive;
  const operands = values.flatMap((value) => {
    if (value === neutral) return [];
    return value.kind === kind ? value.operands : [value];
  });
  if (operands.length < 2) return operands[0] ?? neutral;
  return { kind, operands, type: BOOLEAN, nullable: anyNullable(operands) };
}

export function and(values: readonly Value[]): Value {
  return junction('and', values, TRUE, FALSE);
}

export function or(values: readonly Value[]): Value {
  return junction('or', values, FALSE, TRUE);
}

export function not(operand: Value): Value {
  if (operand === TRUE) return FALSE;
  if (operand === FALSE) return TRUE;
  if (operand.kind === 'not') return operand.operand;
  return { kind: 'not', operand, type: BOOLEAN, nullable: operand.nullable };
}

export function isNull(operand: Value): Value {
  if (isNullConstant(operand)) return TRUE;
  return operand.kind === 'parameter' ? FALSE : { ...CERTAIN, kind: 'isNull', operand };
}

/** False in place of null. */
export function isTrue(operand: Value): Value {
  return operand.nullable ? { ...CERTAIN, kind: 'isTrue', operand } : operand;
}

/** OData URL Conventions 5.1.1.1: null equals itself, and is neither above nor below anything. */
export function compare(operator: ComparisonOperator, left: Value, right: Value): Value {
  if (!isNullConstant(left) && !isNullConstant(right)) {
    return { ...CERTAIN, kind: 'compare', operator, left, right };
  }
  if (operator === 'gt' || operator === 'lt') return FALSE;
  const bothNull = isNull(isNullConstant(left) ? right : left);
  return operator === 'ne' ? not(bothNull) : bothNull;
}

export function compareTuples(
  operator: 'eq' | 'gt' | 'lt',
  left: readonly Value[],
  right: readonly Value[],
): Value {
  return { kind: 'tuples', operator, left, right, type: BOOLEAN, nullable: anyNullable([...left, ...right]) };
}

export function exists(source: Source): Value {
  return source.where === FALSE ? FALSE : { ...CERTAIN, kind: 'exists', source };
}

export function count(source: Source): Value {
  return { kind: 'count', source, type: INT, nullable: false };
}

/** `value` where `condition` holds, and null elsewhere. */
export function onlyIf(condition: Value, value: Value): Value {
  if (condition === TRUE) return value;
  return { kind: 'case', branches: [{ when: condition, then: value }], type: value.type, nullable: true };
}
