import type { Search } from '../expression';
import { parseQuoted } from './parse-literal';
import type { Scanner } from './scanner';

const WORD = /[^\s()";]+/y;
const OR = /\s+OR\s+(?=[^\s);])/y;
const AND = /\s+(?:AND\s+(?=[^\s);]))?(?=[^\s);])/y;
const NOT = /NOT\s+(?=[^\s);])/y;

/** search = searchExpr / searchExpr-incomplete, where the latter is any text in single quotes */
export function parseSearch(scanner: Scanner): Search {
  if (scanner.peek() !== "'") return parseOr(scanner);
  const words = parseQuoted(scanner)
    .split(/[\s"]+/)
    .filter(Boolean);
  return joined(
    'and',
    words.map((word) => term(scanner, word)),
  );
}

function joined(kind: 'and' | 'or', operands: Search[]): Search {
  return operands.length === 1 && operands[0] ? operands[0] : { kind, operands };
}

function term(scanner: Scanner, text: string): Search {
  scanner.parsing.countNode();
  return { kind: 'term', text: scanner.parsing.options.lift?.(text, 'string') ?? text };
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
  if (scanner.peek() === '(') return scanner.enclosed('(', ')', () => parseOr(scanner));
  if (scanner.match(NOT)) {
    scanner.parsing.descend();
    const operand = parseTerm(scanner);
    scanner.parsing.ascend();
    return { kind: 'not', operand };
  }
  if (scanner.peek() === '"') return term(scanner, parsePhrase(scanner));
  const word = scanner.match(WORD);
  if (word === undefined) throw scanner.expected('a word or a "phrase"');
  return term(scanner, word);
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
