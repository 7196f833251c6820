import type { Limits } from '../../limits';
import type { Expression } from '../expression';
import { parseCommonExpression } from './expression-parser';
import { type ParseOptions, Parsing, Scanner } from './scanner';

/** Parses decoded text as an OData expression, such as the value of `$filter`. */
export function parseExpression(text: string, limits: Limits, options?: ParseOptions): Expression {
  const parsing = new Parsing(limits, options);
  const expression = new Scanner(text, parsing).whole(parseCommonExpression);
  parsing.finish();
  return expression;
}
