import { ApiError, badInput } from '../../errors';
import { limitExceeded } from '../../limits';
import { parseCommonExpression } from '../../query/syntax/expression-parser';
import { substituteAlias } from '../../query/syntax/parse-alias';
import { parseList } from '../../query/syntax/parse-list';
import { parseLiteral } from '../../query/syntax/parse-literal';
import { type Parsing, Scanner } from '../../query/syntax/scanner';
import type { Argument, ArgumentValue, PathSegment } from './syntax';

const FIRST_SEGMENTS = new Set(['$metadata', '$batch']);
const LAST_SEGMENTS = new Set(['$count', '$ref', '$value', '$query']);
const UNSUPPORTED_FIRST = /^\$(?:all$|entity$|crossjoin\()/;
const UNSUPPORTED_LATER = /^\$(?:each$|filter\()/;
/** A name, with or without arguments. Anything else after a slash is a key or an index. */
const NAMED_SEGMENT = /^[\p{L}_][\p{L}\p{N}\p{M}_.]*(?:\(|$)/u;
const REST = /[^]*/y;

/** resourcePath, given as decoded segments. What each name stands for is left to the model. */
export function parsePath(texts: string[], parsing: Parsing): PathSegment[] {
  if (texts.at(-1) === '') texts.pop();
  if (texts.length > parsing.limits.depth) {
    throw limitExceeded(parsing.limits, 'depth', 'The path is too long', 'Start from a nearer entity.');
  }
  const segments: PathSegment[] = [];
  for (const [index, text] of texts.entries()) {
    const previous = segments.at(-1)?.name ?? '';
    if (previous.startsWith('$') && text !== '$query')
      throw badInput(`Nothing can follow '${previous}' in a path.`);
    if ((index === 0 ? UNSUPPORTED_FIRST : UNSUPPORTED_LATER).test(text)) {
      parsing.unsupported(`The path segment '${text.replace(/\([^]*/, '')}'`);
      break;
    }
    if ((index === 0 ? FIRST_SEGMENTS : LAST_SEGMENTS).has(text)) {
      segments.push({ name: text });
      parsing.shape += text;
    } else if (text.startsWith('$') || text === '') {
      throw new ApiError('NOT_FOUND', `There is no '${text}' at this place in a path.`);
    } else if (index > 0 && !NAMED_SEGMENT.test(text)) {
      parsing.unsupported(`A key as a path segment, in place of ${previous}(key),`);
    } else {
      segments.push(new Scanner(text, parsing, `path segment ${String(index + 1)}`).whole(parseSegment));
    }
  }
  return segments;
}

/** name [ keyPredicate / functionParameters [ keyPredicate ] ] */
function parseSegment(scanner: Scanner): PathSegment {
  const name = scanner.qualifiedName();
  if (name === undefined) throw scanner.expected('a name');
  if (scanner.peek() !== '(') return { name };
  const segment = { name, arguments: parseList(scanner, '(', ')', parseArgument) };
  if (scanner.peek() === '(') {
    parseList(scanner, '(', ')', parseArgument);
    scanner.parsing.unsupported("A key after a function's parameters");
  }
  return segment;
}

/** [ name EQ ] ( parameterAlias / primitiveLiteral ) */
function parseArgument(scanner: Scanner): Argument {
  const start = scanner.position;
  let name = scanner.identifier();
  if (name === undefined || !scanner.take('=')) {
    name = undefined;
    scanner.position = start;
  }
  const value =
    scanner.peek() === '@' ? substituteAlias(scanner, parseParameterValue) : parseLiteral(scanner);
  if (!value) throw scanner.expected('a value', " Put strings in single quotes: 'text'.");
  return { name, value };
}

/** parameterValue = arrayOrObject / commonExpr */
export function parseParameterValue(scanner: Scanner): ArgumentValue {
  const start = scanner.position;
  if ('[{'.includes(scanner.peek()) && isJson(scanner.text)) {
    return { kind: 'json', text: scanner.match(REST) ?? '' };
  }
  const value = parseCommonExpression(scanner);
  if (value.kind === 'literal') return value;
  scanner.parsing.unsupported('An expression as a key or a parameter');
  return { kind: 'literal', type: 'null', text: 'null', position: start };
}

function isJson(text: string): boolean {
  try {
    JSON.parse(text);
    return true;
  } catch {
    return false;
  }
}
