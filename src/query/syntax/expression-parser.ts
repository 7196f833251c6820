import { limitExceeded } from '../../limits';
import type { Binary, Expression, Path, Segment } from '../expression';
import { didYouMean } from '../suggest';
import { CANONICAL_FUNCTIONS } from './canonical-functions';
import { rejectMistakenOperator } from './operator-mistakes';
import { literalOf, parseJsonString, parseLiteral } from './parse-literal';
import { parseSearch } from './parse-search';
import { Scanner } from './scanner';

type Operator = Binary['operator'];

/** Binary operators from the loosest to the tightest (URL Conventions 5.1.1.17). */
const LEVELS: readonly (readonly string[])[] = [
  ['or'],
  ['and'],
  ['eq', 'ne'],
  ['gt', 'ge', 'lt', 'le'],
  ['add', 'sub'],
  ['mul', 'div', 'divby', 'mod'],
  ['has', 'in'],
];
const OPERATORS = LEVELS.flat();
const LEVEL_OF = new Map(LEVELS.flatMap((names, level) => names.map((name) => [name, level] as const)));
const PRIMARY_LEVEL = LEVELS.length - 1;

const OPERATOR_WORD = /[a-z]{2,5}(?=[\s([]|$)/iy;
const NOT = /not(?=[\s(])/iy;
const VARIABLE = /\$(?:it|this|root|these)\b/y;
const ALIAS = /@[\p{L}_][\p{L}\p{N}_]*(?![\p{L}\p{N}_.#/])/uy;
const ANNOTATION = /@[\p{L}_][\p{L}\p{N}_.]*(?:#[\p{L}\p{N}_]+)?/uy;
const TYPE_NAME = /(?:Collection\([\p{L}\p{N}_.]+\)|[\p{L}_][\p{L}\p{N}_.]*)(?=\s*\))/uy;
const NAMED_ARGUMENT = /[\p{L}_][\p{L}\p{N}_]*=/uy;
const KEY_OR_PARAMETERS = /\(\s*(?:[-\d'@)]|[\p{L}_][\p{L}\p{N}_]*=)/uy;
const COUNT_OPTION = /\$?(?:filter|search)=/iy;

/** Stands in for unsupported syntax, which `Parsing.finish` refuses before anyone sees the tree. */
function unsupported(scanner: Scanner, what: string): Expression {
  scanner.parsing.unsupported(what);
  return { kind: 'literal', type: 'null', text: 'null' };
}

/** commonExpr, which stops before the first thing that cannot continue it. */
export function parseCommonExpression(scanner: Scanner): Expression {
  const expression = parseBinary(scanner, 0);
  rejectMistakenOperator(scanner, OPERATORS);
  return expression;
}

/** Takes RWS operator RWS if the operator's level is within the range, or nothing. */
function takeOperator(scanner: Scanner, loosest: number, tightest: number): Segment | undefined {
  const end = scanner.position;
  if (scanner.skipSpace()) {
    const { position } = scanner;
    const name = scanner.match(OPERATOR_WORD)?.toLowerCase() ?? '';
    const level = LEVEL_OF.get(name) ?? -1;
    if (level >= loosest && level <= tightest) {
      scanner.parsing.countNode();
      scanner.skipSpace();
      return { name, position };
    }
  }
  scanner.position = end;
  return undefined;
}

/** operand *( RWS operator RWS operand ), for the operators at `loosest` and tighter */
function parseBinary(scanner: Scanner, loosest: number): Expression {
  let left = parseUnary(scanner);
  let depth = 0;
  for (let next; (next = takeOperator(scanner, loosest, PRIMARY_LEVEL)); depth++) {
    scanner.parsing.descend();
    const { name, position } = next;
    const level = LEVEL_OF.get(name) ?? 0;
    if (name === 'in') {
      left = { kind: 'in', operand: left, list: parseInList(scanner), position };
    } else if (name === 'and' || name === 'or') {
      const operands = [left];
      do operands.push(parseBinary(scanner, level + 1));
      while (takeOperator(scanner, level, level));
      left = balanced(name, operands, position);
    } else {
      const right = parseBinary(scanner, level + 1);
      left = { kind: 'binary', operator: name as Operator, left, right, position };
    }
  }
  scanner.parsing.ascend(depth);
  return left;
}

/** A long chain becomes a shallow tree, so that neither later passes nor the database recurse far. */
function balanced(operator: Operator, operands: Expression[], position: number | undefined): Expression {
  if (operands.length === 1 && operands[0]) return operands[0];
  const middle = Math.ceil(operands.length / 2);
  const left = balanced(operator, operands.slice(0, middle), position);
  const right = balanced(operator, operands.slice(middle), position);
  return { kind: 'binary', operator, left, right, position };
}

/** notExpr = "not" RWS boolCommonExpr; negateExpr = "-" BWS commonExpr */
function parseUnary(scanner: Scanner): Expression {
  const { position, parsing } = scanner;
  const literal = parseLiteral(scanner);
  if (literal) return literal;
  const kind = scanner.take('-') ? 'negate' : scanner.match(NOT) ? 'not' : undefined;
  if (!kind) return parsePrimary(scanner);
  parsing.countNode();
  parsing.descend();
  scanner.skipSpace();
  const operand = parseBinary(scanner, PRIMARY_LEVEL);
  parsing.ascend();
  return { kind, operand, position };
}

/** parenExpr / arrayOrObject / parameterAlias / methodCallExpr / castExpr / isofExpr / firstMemberExpr */
function parsePrimary(scanner: Scanner): Expression {
  const { position } = scanner;
  switch (scanner.peek()) {
    case '(':
      return scanner.enclosed('(', ')', () => parseCommonExpression(scanner));
    case '[':
    case '{':
      return parseJsonValue(scanner);
    case '"':
      throw scanner.error('Unexpected double quote', " Put strings in single quotes: 'text'.");
    case '!':
      throw scanner.error("Unexpected '!'", " Did you mean 'not'?");
  }
  if (scanner.lookingAt(ALIAS)) return substituteAlias(scanner, parseCommonExpression);
  const name = scanner.qualifiedName();
  const call = name !== undefined && scanner.peek() === '(' && parseCall(scanner, name, position);
  if (call) return call;
  scanner.position = position;
  return parseMember(scanner);
}

/** parameterAlias = AT odataIdentifier. Its value is parsed in its place. */
export function substituteAlias<T>(scanner: Scanner, rule: (scanner: Scanner) => T): T {
  const { parsing, position } = scanner;
  const alias = scanner.match(ALIAS);
  if (alias === undefined) throw scanner.expected('a parameter alias');
  if (parsing.openAliases.includes(alias)) {
    throw scanner.error(`The alias '${alias}' refers to itself`, '', position);
  }
  const text = parsing.options.aliases?.get(alias.slice(1)) ?? 'null';
  parsing.countSubstitution(text);
  parsing.descend();
  parsing.openAliases.push(alias);
  const result = new Scanner(text, parsing, alias).whole(rule);
  parsing.openAliases.pop();
  parsing.ascend();
  return result;
}

/** inExpr = RWS "in" RWS ( listExpr / commonExpr ) */
function parseInList(scanner: Scanner): Expression[] {
  if (scanner.lookingAt(ALIAS)) return substituteAlias(scanner, parseInList);
  if (scanner.peek() === '(') return parseList(scanner, '(', ')', parseCommonExpression);
  if (scanner.peek() === '[') return parseList(scanner, '[', ']', parseJsonValue);
  if (parseLiteral(scanner)) throw scanner.error('Expected a list', " Write in ('a','b').", scanner.position);
  parsePrimary(scanner);
  return [unsupported(scanner, "'in' with anything but a list of values")];
}

/** open BWS [ item *( BWS "," BWS item ) ] BWS close */
export function parseList<T>(
  scanner: Scanner,
  open: string,
  close: string,
  item: (scanner: Scanner) => T,
): T[] {
  const { limits } = scanner.parsing;
  let length = 0;
  const counted = (): T => {
    if (++length <= limits.listLength) return item(scanner);
    throw limitExceeded(limits, 'listLength', 'The list is too long', 'Split it over several requests.');
  };
  return scanner.enclosed(open, close, () => (scanner.sees(close) ? [] : scanner.separated(',', counted)));
}

/** valueInUrl = stringInUrl / commonExpr; arrayOrObject = array / object */
function parseJsonValue(scanner: Scanner): Expression {
  const { position } = scanner;
  if (scanner.peek() === '"') return literalOf(scanner, 'string', parseJsonString(scanner), position);
  if (scanner.peek() === '[') parseList(scanner, '[', ']', parseJsonValue);
  else if (scanner.peek() === '{') parseList(scanner, '{', '}', parseJsonMember);
  else return parseCommonExpression(scanner);
  return unsupported(scanner, "A JSON array or object anywhere but after 'in'");
}

/** member = stringInUrl name-separator valueInUrl */
function parseJsonMember(scanner: Scanner): Expression {
  if (scanner.peek() !== '"') throw scanner.expected('a name in double quotes');
  parseJsonString(scanner);
  if (!scanner.takeSpaced(':')) throw scanner.expected("':'");
  return parseJsonValue(scanner);
}

/** methodCallExpr / castExpr / isofExpr. Gives nothing for what can only be a member with a key or parameters. */
function parseCall(scanner: Scanner, written: string, position: number): Expression | undefined {
  const name = written.toLowerCase();
  scanner.parsing.countNode();
  if (name === 'cast' || name === 'isof') return parseTypeCall(scanner, name, position);
  if (name === 'case') return parseCase(scanner, position);
  const arity = CANONICAL_FUNCTIONS.get(name);
  if (!arity) {
    const advice = didYouMean(name, [...CANONICAL_FUNCTIONS.keys(), 'cast', 'case']);
    const isMember = scanner.lookingAt(KEY_OR_PARAMETERS) && (advice === '' || written !== name);
    if (isMember || name.includes('.')) return undefined;
    const hint = name === 'substringof' ? " Use contains(name,'text')." : advice;
    throw scanner.error(`Unknown function '${written}'`, hint, position);
  }
  const operands = parseList(scanner, '(', ')', parseCommonExpression);
  const [fewest, most] = arity;
  if (operands.length < fewest || operands.length > most) {
    const wanted = fewest === most ? String(most) : `${String(fewest)} or ${String(most)}`;
    throw scanner.error(`Wrong number of arguments for '${name}'`, ` It takes ${wanted}.`, position);
  }
  return { kind: 'call', name, operands, position };
}

/** ( "cast" / "isof" ) OPEN BWS [ commonExpr BWS COMMA BWS ] optionallyQualifiedTypeName BWS CLOSE */
function parseTypeCall(scanner: Scanner, name: string, position: number): Expression {
  return scanner.enclosed('(', ')', () => {
    if (scanner.match(TYPE_NAME)) return unsupported(scanner, `'${name}' of the current instance`);
    const operand = parseCommonExpression(scanner);
    const type = scanner.takeSpaced(',') ? scanner.match(TYPE_NAME) : undefined;
    if (type === undefined) throw scanner.expected('a type name, such as Edm.String,');
    return name === 'cast' ? { kind: 'cast', operand, type, position } : unsupported(scanner, "'isof'");
  });
}

/** "case" OPEN BWS boolCommonExpr BWS COLON BWS commonExpr *( BWS COMMA BWS … ) BWS CLOSE */
function parseCase(scanner: Scanner, position: number): Expression {
  const branch = (): { when: Expression; then: Expression } => {
    scanner.parsing.countNode();
    const when = parseCommonExpression(scanner);
    if (!scanner.takeSpaced(':')) throw scanner.expected("':'");
    return { when, then: parseCommonExpression(scanner) };
  };
  const branches = scanner.enclosed('(', ')', () => scanner.separated(',', branch));
  return { kind: 'case', branches, position };
}

/** firstMemberExpr = ( memberExpr / inscopeVariableExpr ) *( "/" segment ) [ collectionPathExpr ] */
function parseMember(scanner: Scanner): Expression {
  const segments: Segment[] = [];
  const path: Path = { kind: 'path', segments, position: scanner.position };
  do {
    const { position } = scanner;
    const isFirst = position === path.position;
    if (!isFirst && scanner.take('$count')) return parseCount(scanner, path);
    if (!isFirst && scanner.take('$filter')) {
      scanner.enclosed('(', ')', () => parseCommonExpression(scanner));
      scanner.parsing.unsupported('A /$filter segment');
      if (scanner.peek() === '(') parseList(scanner, '(', ')', parseArgument);
      continue;
    }
    const name =
      (isFirst ? scanner.match(VARIABLE) : undefined) ?? scanner.match(ANNOTATION) ?? scanner.qualifiedName();
    if (name === undefined) throw scanner.expected(isFirst ? 'a value or a property' : 'a property');
    if (scanner.peek() === '(') {
      const kind = name.toLowerCase();
      if (!isFirst && (kind === 'any' || kind === 'all')) return parseLambda(scanner, kind, path);
      if (!isFirst && name === 'aggregate') scanner.enclosed('(', ')', () => parseAggregateValue(scanner));
      else parseList(scanner, '(', ')', parseArgument);
      scanner.parsing.unsupported(`'${name}(…)' in an expression`);
    } else if (/^\$(?:root|these)|[.@]/.test(name)) {
      scanner.parsing.unsupported(`'${name}' in an expression`);
    }
    if (name === '$it') scanner.parsing.usesOfIt++;
    scanner.parsing.descend();
    segments.push({ name, position });
  } while (scanner.take('/'));
  scanner.parsing.ascend(segments.length);
  return path;
}

/**
 * aggregateFunctionExpr = ( "$count" / commonExpr [ aggregateWith ] ) *( RWS "from" RWS groupingProperties [ aggregateWith ] )
 *
 * `$count` has neither an expression nor a method.
 */
export function parseAggregateValue(scanner: Scanner): { expression?: Expression; method?: string } {
  const parseMethod = (): string | undefined => {
    if (!scanner.takeKeyword('with')) return undefined;
    const method = scanner.qualifiedName();
    if (method === undefined) throw scanner.expected('an aggregation method');
    return method;
  };
  const expression = scanner.take('$count') ? undefined : parseCommonExpression(scanner);
  const method = expression && parseMethod();
  while (scanner.takeKeyword('from')) {
    scanner.parsing.unsupported("'from' in an aggregate");
    scanner.separated(',', () => parseMember(scanner));
    if (parseMethod() === undefined && method !== undefined) throw scanner.expected("'with'");
  }
  return { expression, method };
}

/** keyPropertyValue / keyValuePair / functionExprParameter */
export function parseArgument(scanner: Scanner): Expression {
  if (scanner.match(NAMED_ARGUMENT) || scanner.lookingAt(ALIAS)) return parseCommonExpression(scanner);
  const literal = parseLiteral(scanner);
  if (!literal) throw scanner.expected('a key or a named parameter');
  return literal;
}

/** count [ OPEN expandCountOption *( SEMI expandCountOption ) CLOSE ] */
function parseCount(scanner: Scanner, collection: Path): Expression {
  let filter: Expression | undefined;
  const option = (): void => {
    const name = scanner.match(COUNT_OPTION)?.toLowerCase();
    if (name === undefined) throw scanner.expected("'$filter=' or '$search='");
    if (name.includes('filter')) {
      if (filter) throw scanner.error('$filter is given twice');
      filter = parseCommonExpression(scanner);
    } else {
      parseSearch(scanner);
      scanner.parsing.unsupported('$search inside $count in an expression');
    }
  };
  scanner.parsing.countNode();
  if (scanner.peek() === '(') scanner.enclosed('(', ')', () => scanner.separated(';', option));
  scanner.parsing.ascend(collection.segments.length);
  return { kind: 'count', collection, filter, position: collection.position };
}

/** ( "any" / "all" ) OPEN BWS lambdaVariableExpr BWS COLON BWS lambdaPredicateExpr BWS CLOSE, or "any()" */
function parseLambda(scanner: Scanner, kind: 'any' | 'all', collection: Path): Expression {
  const { position } = collection;
  scanner.parsing.countNode();
  scanner.parsing.ascend(collection.segments.length);
  return scanner.enclosed('(', ')', () => {
    if (kind === 'any' && scanner.peek() === ')') return { kind, collection, position };
    const variable = scanner.identifier();
    if (variable === undefined || !scanner.takeSpaced(':')) {
      throw scanner.expected("a variable and ':'", ` Write ${kind}(x: x/name eq 'text').`);
    }
    return { kind, collection, variable, predicate: parseCommonExpression(scanner), position };
  });
}
