import { badInput } from '../errors';
import type { FilterObject, Member, Relation, Shape } from '../model/model';
import { parseValue } from '../model/values';
import { bindCondition } from './bind-expression';
import type { ComparisonOperator } from './expression';
import { fold, startsWith } from './functions';
import { isPlainObject, listInput, toInput, type Given, type PlanInput } from './input';
import { and, BOOLEAN, call, compare, isNull, not, nullOf, or, parameter, TRUE } from './logic';
import { embeddedIsNull, fieldValue, lookUp, memberOf } from './members';
import { inList } from './operators';
import type { Value } from './plan';
import { joinedRow, quantify } from './relations';
import { countNode, deeper, type Scope } from './scope';
import { didYouMean } from './suggest';
import { parseExpression } from './syntax/parse-expression';

const COMPARISONS = ['eq', 'ne', 'gt', 'ge', 'lt', 'le'];
const TEXT_TESTS = { contains: 'contains', startsWith: 'startswith', endsWith: 'endswith' } as const;
const OPERATORS = [...COMPARISONS, 'in', 'notIn', 'isNull', ...Object.keys(TEXT_TESTS), 'ignoreCase'];
const QUESTIONS = ['any', 'all', 'none', 'count'];

/** Binds a filter in GraphQL's form. Its parts must all hold; an undefined part is no part. */
export function bindFilter(scope: Scope, filter: FilterObject): Value {
  return bindShapeFilter(scope, scope.row.shape, filter);
}

/** Refuses a filter that would match more rows than it seems to, because a part of it says nothing. */
export function checkNothingIsEmpty(filter: unknown, path = 'filter'): void {
  if (Array.isArray(filter)) {
    if (filter.length === 0 && path.endsWith('.and')) throw emptyPart(path);
    for (const [index, item] of filter.entries()) checkNothingIsEmpty(item, `${path}[${String(index)}]`);
  } else if (isPlainObject(filter)) {
    const names = Object.keys(filter);
    // `any: {}` and `none: {}` do say something: that a collection has rows, or has none.
    if (names.every((name) => name === 'ignoreCase') && !/\.(any|none)$/.test(path)) throw emptyPart(path);
    for (const name of names) checkNothingIsEmpty(filter[name], `${path}.${name}`);
  } else if (filter === undefined) {
    throw emptyPart(path);
  }
}

function emptyPart(path: string): Error {
  return badInput(`'${path}' has no condition, so it would match every row. Give it one, or remove it.`);
}

function partsOf(filter: unknown, name: string): [string, unknown][] {
  if (isPlainObject(filter)) return Object.entries(filter).filter(([, part]) => part !== undefined);
  const advice = filter === null ? 'Leave it out, or test for null with { isNull: true }' : 'Write { eq: … }';
  throw badInput(`The filter on '${name}' must be an object. ${advice}.`);
}

function required<T>(given: unknown, name: string): Given<T> {
  if (given === null)
    throw badInput(`'${name}' in a filter cannot be null. Leave it out, or give it a value.`);
  return given as Given<T>;
}

function bindShapeFilter(outer: Scope, shape: Shape, filter: unknown): Value {
  const scope = deeper(outer);
  return and(
    partsOf(filter, shape.name).map(([name, part]) => {
      countNode(scope);
      // A member may be named like a combinator, and wins.
      const combined = lookUp(scope, scope.row, shape, name)
        ? undefined
        : bindCombinator(scope, shape, name, part);
      return combined ?? bindMemberFilter(scope, memberOf(scope, scope.row, shape, { name }), part);
    }),
  );
}

function bindCombinator(scope: Scope, shape: Shape, name: string, part: unknown): Value | undefined {
  if (name === 'not') return not(bindShapeFilter(scope, shape, required(part, name)));
  if (name === 'odata') {
    const { assumptions, limits } = scope.binder;
    const expression = parseExpression(assumptions.pin(required<string>(part, name)), limits);
    return bindCondition({ ...scope, variables: new Map([['$it', scope.row]]) }, expression);
  }
  if (name !== 'and' && name !== 'or') return undefined;
  const conditions = [required(part, name)].flat().map((filter) => bindShapeFilter(scope, shape, filter));
  return name === 'and' ? and(conditions) : or(conditions);
}

function bindMemberFilter(scope: Scope, member: Member, filter: unknown): Value {
  const { row } = scope;
  if (member.kind === 'field')
    return bindValueFilter(scope, fieldValue(scope, row, member), filter, member.name);
  if (member.kind === 'embedded') {
    return filter === null
      ? embeddedIsNull(scope, row, member)
      : bindShapeFilter(scope, member.shape, filter);
  }
  if (member.many) {
    return and(partsOf(filter, member.name).map(([name, part]) => bindQuestion(scope, member, name, part)));
  }
  const target = joinedRow(scope, row, member);
  return filter === null
    ? not(target.present)
    : bindShapeFilter({ ...scope, row: target }, target.shape, filter);
}

function bindQuestion(scope: Scope, relation: Relation, question: string, part: unknown): Value {
  const filter = required(part, question);
  if (question === 'count') {
    return bindValueFilter(
      scope,
      quantify(scope, scope.row, relation, question, () => TRUE),
      filter,
      question,
    );
  }
  if (!QUESTIONS.includes(question)) {
    throw badInput(`The filter on '${relation.name}' takes ${QUESTIONS.join(', ')}, not '${question}'.`);
  }
  const answer = quantify(scope, scope.row, relation, question === 'all' ? 'all' : 'any', (row) =>
    bindShapeFilter({ ...scope, row }, row.shape, filter),
  );
  return question === 'none' ? not(answer) : answer;
}

function bindValueFilter(scope: Scope, value: Value, filter: unknown, name: string): Value {
  const { assumptions } = scope.binder;
  const parts = partsOf(filter, name);
  const flag = (given: unknown): boolean =>
    assumptions.pin(given as Given<boolean | null | undefined>) === true;
  const ignoreCase = value.type.kind === 'string' && flag(parts.find(([key]) => key === 'ignoreCase')?.[1]);
  const subject = ignoreCase ? fold(value) : value;
  const { type } = value;
  const parse = (raw: unknown): unknown => (raw === null ? null : parseValue(type, raw, ` for '${name}'`));
  const operand = (given: unknown): Value => {
    const plain = given === null ? nullOf(type) : parameter(toInput(given).map(parse), type);
    return ignoreCase ? fold(plain) : plain;
  };
  const isAmong = (given: unknown): Value => {
    const items: PlanInput = Array.isArray(given) ? listInput(given) : toInput(given);
    const list = items.map((raw) => [raw].flat().map(parse));
    return inList(scope, subject, type, ignoreCase ? list.map((texts) => texts.map(foldText)) : list);
  };
  return and(
    parts.map(([operator, given]) => {
      if (operator === 'ignoreCase') return TRUE;
      if (operator === 'isNull') return flag(required(given, operator)) ? isNull(value) : not(isNull(value));
      if (operator === 'in') return isAmong(required(given, operator));
      if (operator === 'notIn') return not(isAmong(required(given, operator)));
      if (COMPARISONS.includes(operator))
        return compare(operator as ComparisonOperator, subject, operand(given));
      if (!Object.hasOwn(TEXT_TESTS, operator) || type.kind !== 'string') {
        throw badInput(
          `The filter on '${name}' has no operator '${operator}'.${didYouMean(operator, OPERATORS)}`,
        );
      }
      if (operator === 'startsWith' && given !== null && !ignoreCase) {
        return startsWith(scope, value, toInput(given).map(parse) as PlanInput<string>);
      }
      return call(TEXT_TESTS[operator as keyof typeof TEXT_TESTS], [subject, operand(given)], BOOLEAN);
    }),
  );
}

/** What the databases' `fold` does. Upper case comes last because lower case has two sigmas. */
function foldText(text: unknown): unknown {
  return typeof text === 'string' ? text.toLowerCase().toUpperCase() : text;
}
