import type { Binary, Expression, Segment } from '../expression';
import { didYouMean } from '../suggest';
import { CANONICAL_FUNCTIONS, takesUnsupportedArguments } from './canonical-functions';
import { rejectMistakenOperator } from './operator-mistakes';
import { ALIAS, substituteAlias } from './parse-alias';
import { parseList } from './parse-list';
import { literalOf, parseJsonString, parseLiteral } from './parse-literal';
import { parseMember } from './parse-member';
import type { Scanner } from './scanner';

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
const TYPE_NAME = /(?:Collection\([\p{L}\p{N}_.]+\)|[\p{L}_][\p{L}\p{N}_.]*)(?=\s*\))/uy;
const KEY_OR_PARAMETERS = /\(\s*(?:[-\d'@)]|[\p{L}_][\p{L}\p{N}_]*=)/uy;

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
  return parseMember(scanner, parseCommonExpression);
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
  if (takesUnsupportedArguments(name)) return unsupported(scanner, `The function '${name}'`);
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
