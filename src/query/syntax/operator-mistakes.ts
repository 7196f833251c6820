import { didYouMean } from '../suggest';
import type { Scanner } from './scanner';

/** Operators of other languages, longest first, with OData's word for each. */
const FOREIGN_OPERATORS: readonly (readonly [string, string])[] = [
  ['==', 'eq'],
  ['!=', 'ne'],
  ['<>', 'ne'],
  ['>=', 'ge'],
  ['<=', 'le'],
  ['&&', 'and'],
  ['||', 'or'],
  ['=', 'eq'],
  ['>', 'gt'],
  ['<', 'lt'],
  ['+', 'add'],
  ['-', 'sub'],
  ['*', 'mul'],
  ['/', 'div'],
  ['%', 'mod'],
];

const ADVICE_BY_WORD: ReadonlyMap<string, string> = new Map([
  ['like', " Use contains(name,'text'), startswith or endswith."],
  ['contains', " It is a function: contains(name,'text')."],
  ['startswith', " It is a function: startswith(name,'text')."],
  ['endswith', " It is a function: endswith(name,'text')."],
  ['is', " Use 'eq null' or 'ne null'."],
  ['not', " Use 'ne', or put 'not' before the condition."],
  ['gte', " Did you mean 'ge'?"],
  ['lte', " Did you mean 'le'?"],
  ['neq', " Did you mean 'ne'?"],
]);

/** Words that end an expression in `$orderby`, `$compute` and `$apply`. */
const FOLLOWING_WORDS = new Set(['asc', 'desc', 'as', 'with', 'from']);

/** Where an expression seems to end, explains what follows it if that was meant as an operator. */
export function rejectMistakenOperator(scanner: Scanner, operators: readonly string[]): void {
  const end = scanner.position;
  scanner.skipSpace();
  const start = scanner.position;
  if (!scanner.atEnd && !'),;'.includes(scanner.peek())) {
    const foreign = FOREIGN_OPERATORS.find(([symbol]) => scanner.sees(symbol));
    if (foreign) throw scanner.error(`Unexpected '${foreign[0]}'`, ` Did you mean '${foreign[1]}'?`);
    const word = scanner.identifier();
    const lower = word?.toLowerCase() ?? '';
    if (operators.includes(lower)) throw scanner.error(`Expected a space before '${lower}'`, '', start);
    if (word !== undefined && !FOLLOWING_WORDS.has(lower)) {
      const advice = ADVICE_BY_WORD.get(lower) ?? didYouMean(lower, [...operators, 'asc', 'desc']);
      throw scanner.error(`Unknown operator '${word}'`, advice, start);
    }
  }
  scanner.position = end;
}
