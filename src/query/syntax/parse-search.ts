import type { Search } from '../expression';
import type { Given } from '../input';
import { parseQuoted } from './parse-literal';
import type { Scanner } from './scanner';

const WORD = /[^\s()"]+/y;
/** Inside parentheses, a semicolon starts the next option. */
const NESTED_WORD = /[^\s()";]+/y;
const OR = /\s+OR\s+(?=[^\s);])/y;
const AND = /\s+(?:AND\s+(?=[^\s);]))?(?=[^\s);])/y;
const NOT = /NOT\s+(?=[^\s);])/y;

/** search = searchExpr / searchExpr-incomplete. The latter is any text in single quotes, given as it is. */
export function parseSearch(scanner: Scanner): Search | Given<string> {
  const start = scanner.position;
  return scanner.peek() === "'" ? scanner.lift(parseQuoted(scanner), 'words', start) : parseOr(scanner);
}

function joined(kind: 'and' | 'or', operands: Search[]): Search {
  return operands.length === 1 && operands[0] ? operands[0] : { kind, operands };
}

/** searchOrExpr = RWS "OR" RWS searchExpr */
function parseOr(scanner: Scanner): Search {
  const operands = [parseAnd(scanner)];
  while (scanner.match(OR)) operands.push(parseAnd(scanner));
  return joined('or', operands);
}

/** searchAndExpr = RWS [ "AND" RWS ] searchExpr */
function parseAnd(scanner: Scanner): Search {
  const operands = [parseTerm(scanner)];
  while (!scanner.lookingAt(OR) && scanner.match(AND)) operands.push(parseTerm(scanner));
  return joined('and', operands);
}

/** searchParenExpr / searchNegateExpr / searchPhrase / searchWord */
function parseTerm(scanner: Scanner): Search {
  const { parsing, position } = scanner;
  if (scanner.peek() === '(') return scanner.enclosed('(', ')', () => parseOr(scanner));
  parsing.countNode();
  if (scanner.match(NOT)) {
    parsing.descend();
    const operand = parseTerm(scanner);
    parsing.ascend();
    return { kind: 'not', operand };
  }
  const text =
    scanner.peek() === '"' ? parsePhrase(scanner) : scanner.match(parsing.isNested ? NESTED_WORD : WORD);
  if (text === undefined) throw scanner.expected('a word or a "phrase"');
  return { kind: 'term', text: scanner.lift(text, 'term', position) };
}

/** searchPhrase = quotation-mark 1*( qchar-no-AMP-DQUOTE / SP ) quotation-mark */
function parsePhrase(scanner: Scanner): string {
  const start = scanner.position;
  const end = scanner.text.indexOf('"', start + 1);
  if (end === -1) throw scanner.error('Unclosed phrase', ' End it with ".');
  if (end === start + 1) throw scanner.error('Empty phrase');
  scanner.position = end + 1;
  return scanner.text.slice(start + 1, end);
}
