import { isNumeric } from '../model/scalar-type';
import { and, BOOLEAN, TRUE } from './logic';
import type { FunctionName, Join, Source, Value } from './plan';

/** Functions that have an answer for all operands. Even `year` has none for PostgreSQL's infinite dates. */
const TOTAL: readonly FunctionName[] = [
  'contains',
  'startswith',
  'endswith',
  'between',
  'length',
  'indexof',
  'concat',
  'tolower',
  'toupper',
  'fold',
  'trim',
];

function joinConditions(joins: readonly Join[]): Value[] {
  return joins.map(({ on }) => on);
}

function conditionsOf({ where, joins }: Source): Value[] {
  return [where, ...joinConditions(joins)];
}

function partsOf(value: Value): readonly Value[] {
  if ('source' in value) return conditionsOf(value.source);
  if ('operands' in value) return value.operands;
  if ('left' in value) return [value.left, value.right].flat();
  if (value.kind === 'case') return value.branches.flatMap(({ when, then }) => [when, then]);
  if (value.kind === 'within') return [value.operand, ...joinConditions(value.joins)];
  return 'operand' in value ? [value.operand] : [];
}

/** Whether it is a time that the request gives, perhaps moved by a duration: those are checked to be in range. */
function isGivenTime(value: Value): boolean {
  if (value.kind !== 'call') return value.kind === 'parameter' && !isNumeric(value.type);
  const [time] = value.operands;
  if (value.name === 'shift') return time?.kind === 'parameter';
  return value.name === 'cast' && !isNumeric(value.type) && time !== undefined && isGivenTime(time);
}

function failsItself(value: Value): boolean {
  if (value.kind === 'formula') return true;
  return value.kind === 'call' && !TOTAL.includes(value.name) && !isGivenTime(value);
}

/** Whether evaluating a value can raise an error for some row, as a division can. */
function canFail(value: Value): boolean {
  return failsItself(value) || partsOf(value).some(canFail);
}

/**
 * A caller's `condition` on the rows that are `allowed`. A database tests conditions in any order, so a division
 * by zero on a hidden row would tell the caller about that row. A condition that can fail is therefore evaluated
 * only for allowed rows, from left to right. Its parts that cannot fail also stand outside, where indexes serve them.
 */
export function fenced(allowed: Value, joins: readonly Join[], condition: Value): Value {
  if (!canFail(condition)) return condition;
  const guard = and([allowed, ...joins.map((join) => join.allowed)]);
  const harmless = condition.kind === 'and' ? condition.operands.filter((part) => !canFail(part)) : [];
  if (guard === TRUE && condition.kind !== 'and') return condition;
  return and([...harmless, { kind: 'fence', guard, operand: condition, type: BOOLEAN, nullable: false }]);
}
