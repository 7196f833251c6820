import { ApiError, badInput } from '../errors';
import { isNumeric, isWhole, type ScalarType } from '../model/scalar-type';
import { bindCast } from './bind-cast';
import { bindDuration, bindLiteral, literalInput } from './bind-literal';
import { bindCollection, bindPath, bindPathOrObject, textOf } from './bind-path';
import type {
  ArithmeticOperator,
  Binary,
  Call,
  Case,
  ComparisonOperator,
  Expression,
  In,
  Lambda,
  Literal,
} from './expression';
import { applyFunction, startsWith } from './functions';
import { listInput, toInput, type PlanInput } from './input';
import { and, BIGINT, call, DATETIME, isNullConstant, not, nullOf, or, STRING, TRUE } from './logic';
import { arithmetic, commonType, compareValues, convert, inList, isDated, nounOf } from './operators';
import type { Value } from './plan';
import { quantify } from './relations';
import { countNode, deeper, type Scope } from './scope';
import { at } from './suggest';

const COMPARISONS: readonly string[] = ['eq', 'ne', 'gt', 'ge', 'lt', 'le'];
/** Functions whose answer depends on the zone that a time is written in. */
const ZONED: readonly string[] = [
  'year',
  'month',
  'day',
  'hour',
  'minute',
  'date',
  'time',
  'totaloffsetminutes',
];

/** Gives an expression its meaning in a scope: checks names, types and access, and yields a typed value. */
export function bindExpression(scope: Scope, expression: Expression): Value {
  if (expression.kind === 'literal') return bindLiteral(scope, expression);
  if (expression.kind === 'path') return bindPath(scope, expression);
  countNode(scope);
  switch (expression.kind) {
    case 'not':
      return not(bindCondition(scope, expression.operand));
    case 'negate':
      return bindNegation(scope, expression.operand);
    case 'binary':
      return bindBinary(scope, expression);
    case 'in':
      return bindIn(scope, expression);
    case 'call':
      return bindCall(scope, expression);
    case 'cast':
      return bindCast(scope, expression);
    case 'case':
      return bindCase(scope, expression);
    case 'any':
    case 'all':
      return bindLambda(scope, expression);
    case 'count': {
      const { collection, filter } = expression;
      const { row, relation } = bindCollection(scope, collection);
      return quantify(scope, row, relation, 'count', (member) =>
        filter ? bindCondition({ ...deeper(scope), row: member, computed: new Map() }, filter) : TRUE,
      );
    }
  }
}

export function bindCondition(scope: Scope, expression: Expression): Value {
  const value = bindExpression(scope, expression);
  if (value.type.kind === 'boolean') return value;
  throw badInput(
    `Expected a condition${at(expression)}, but found ${nounOf(value.type)}. Compare it, as with 'eq'.`,
  );
}

function bindNegation(scope: Scope, operand: Expression): Value {
  const value = bindExpression(scope, operand);
  if (isNullConstant(value)) return nullOf(BIGINT);
  if (isNumeric(value.type)) return call('negate', [value], isWhole(value.type) ? BIGINT : value.type);
  throw badInput(`Only a number can be negated${at(operand)}, not ${nounOf(value.type)}.`);
}

function bindBinary(scope: Scope, binary: Binary): Value {
  const { operator } = binary;
  if (operator === 'and' || operator === 'or') return bindChain(scope, binary, operator);
  if (operator === 'has') return bindHas(scope, binary);
  if (COMPARISONS.includes(operator)) return bindComparison(scope, binary, operator as ComparisonOperator);
  return bindArithmetic(deeper(scope), binary, operator as ArithmeticOperator);
}

/** `a or b or c` leans left, and may be long, so it is walked without recursion. */
function bindChain(scope: Scope, binary: Binary, operator: 'and' | 'or'): Value {
  const operands = [binary.right];
  let rest = binary.left;
  for (; rest.kind === 'binary' && rest.operator === operator; rest = rest.left) {
    countNode(scope);
    operands.push(rest.right);
  }
  const conditions = [rest, ...operands.reverse()].map((operand) => bindCondition(scope, operand));
  return operator === 'and' ? and(conditions) : or(conditions);
}

/** A literal takes its type from the other side: `'BORROWED'` may be an enum member, `'2020-01-01'` a date. */
function bindAgainst(scope: Scope, expression: Expression, type: ScalarType): Value {
  return expression.kind === 'literal'
    ? bindLiteral(scope, expression, type)
    : bindExpression(scope, expression);
}

function bindComparison(outer: Scope, binary: Binary, operator: ComparisonOperator): Value {
  const scope = deeper(outer);
  const swapped = binary.left.kind === 'literal' && binary.right.kind !== 'literal';
  const [lead, other] = swapped ? [binary.right, binary.left] : [binary.left, binary.right];
  const first = lead.kind === 'path' ? bindPathOrObject(scope, lead) : bindExpression(scope, lead);
  if ('missing' in first) {
    if (other.kind === 'literal' && other.type === 'null' && (operator === 'eq' || operator === 'ne')) {
      return operator === 'eq' ? first.missing : not(first.missing);
    }
    const message = `${lead.kind === 'path' ? textOf(lead) : 'It'} can only be compared with null. Name one of its properties.`;
    throw other.kind === 'literal' ? badInput(message) : new ApiError('NOT_IMPLEMENTED', message);
  }
  const second = bindAgainst(scope, other, first.type);
  return compareValues(operator, swapped ? second : first, swapped ? first : second, at(binary));
}

/** No enum here has flags, so to have a member is to be it; but of null, `has` is null. */
function bindHas(scope: Scope, binary: Binary): Value {
  const { left, position } = binary;
  if (bindExpression(scope, left).type.kind !== 'enum')
    throw badInput(`'has'${at(binary)} takes an enum value.`);
  const isKnown: Binary = {
    ...binary,
    operator: 'ne',
    right: { kind: 'literal', type: 'null', text: 'null' },
  };
  return bindCase(scope, {
    kind: 'case',
    position,
    branches: [{ when: isKnown, then: { ...binary, operator: 'eq' } }],
  });
}

function bindArithmetic(scope: Scope, binary: Binary, operator: ArithmeticOperator): Value {
  const left = bindExpression(scope, binary.left);
  const { right } = binary;
  const isDuration = right.kind === 'literal' && (right.type === 'duration' || right.type === 'string');
  if (isDuration && isDated(left.type) && (operator === 'add' || operator === 'sub')) {
    const operands = [convert(left, DATETIME), bindDuration(right, operator === 'add' ? 1 : -1)];
    return convert(call('shift', operands, DATETIME), left.type);
  }
  return arithmetic(operator, left, bindExpression(scope, right), at(binary));
}

function bindIn(scope: Scope, expression: In): Value {
  const nodesBefore = scope.binder.nodes;
  const operand = bindExpression(deeper(scope), expression.operand);
  const operandNodes = scope.binder.nodes - nodesBefore;
  const equals = (item: Expression): Value =>
    compareValues('eq', operand, bindAgainst(scope, item, operand.type), at(item));
  const literals: Literal[] = [];
  const others: Value[] = [];
  let type = operand.type;
  for (const item of expression.list) {
    const equal = equals(item);
    // Values of one type travel as one parameter, so that no list is too long for the database.
    if (
      item.kind === 'literal' &&
      equal.kind === 'compare' &&
      equal.right.kind === 'parameter' &&
      equal.left === operand
    ) {
      literals.push(item);
      type = commonType(type, equal.right.type) ?? type;
    } else if (
      item.kind !== 'literal' ||
      item.type !== 'null' ||
      !others.some(({ kind }) => kind === 'isNull')
    ) {
      // The operand is written again, and could otherwise double at each level.
      countNode(scope, 1 + operandNodes);
      others.push(equal);
    }
  }
  if (literals.length === 0) return or(others);
  const list = listInput(literals.map((literal) => literalInput(literal, type)));
  return or([inList(scope, operand, type, list), ...others]);
}

function bindCall(scope: Scope, expression: Call): Value {
  const { name, operands } = expression;
  const [first, second, third] = operands;
  const { assumptions } = scope.binder;
  const values = operands.map((operand) => bindExpression(scope, operand));
  const result = applyFunction(name, values, at(expression));
  // Protocol 11.4.1.2: times are kept in UTC, so these must fail on a literal in another zone.
  if (ZONED.includes(name) && first?.kind === 'literal' && first.type === 'datetime') {
    if (!assumptions.pin(toInput(first.text).map((text) => /(z|[+-]00:00)$/i.test(text)))) {
      throw badInput(`'${name}'${at(expression)} needs a time in UTC, ending in Z.`);
    }
  }
  if (name === 'substring' && third?.kind === 'literal') {
    if (assumptions.pin(toInput(third.text).map((text) => Number(text) < 0))) {
      throw badInput(`The length${at(third)} must not be negative.`);
    }
  }
  if (name === 'startswith' && values[0] && second?.kind === 'literal' && second.type === 'string') {
    return startsWith(scope, values[0], literalInput(second, STRING) as PlanInput<string>);
  }
  return result;
}

function bindCase(scope: Scope, expression: Case): Value {
  const bound = expression.branches.map(({ when, then }) => ({
    when: bindCondition(scope, when),
    then: bindExpression(scope, then),
  }));
  const [first = TRUE.type, ...rest] = bound
    .filter(({ then }) => !isNullConstant(then))
    .map(({ then }) => then.type);
  const type = rest.reduce((common, next) => {
    const both = commonType(common, next);
    if (both) return both;
    throw badInput(`The results of 'case'${at(expression)} mix ${nounOf(common)} with ${nounOf(next)}.`);
  }, first);
  const branches = bound.map(({ when, then }) => ({ when, then: convert(then, type) }));
  return { kind: 'case', branches, type, nullable: true };
}

function bindLambda(scope: Scope, { kind, collection, variable, predicate }: Lambda): Value {
  const { row, relation } = bindCollection(scope, collection);
  return quantify(scope, row, relation, kind, (member) => {
    if (variable === undefined || !predicate) return TRUE;
    const variables = new Map(scope.variables).set(variable, member);
    return bindCondition({ ...deeper(scope), variables }, predicate);
  });
}
