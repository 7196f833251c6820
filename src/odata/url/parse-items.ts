import type { Given } from '../../query/input';
import type { Ordering } from '../../query/request';
import { parseCommonExpression } from '../../query/syntax/expression-parser';
import type { Scanner } from '../../query/syntax/scanner';
import type { Computed } from './syntax';

const DIGITS = /\d+/y;
const DIRECTION = /\s+(?:asc|desc)\b/iy;

/** 1*DIGIT. No table has more rows than a safe integer counts, so a larger number means the same. */
export function parseWholeNumber(scanner: Scanner): Given<number> {
  const start = scanner.position;
  const digits = scanner.match(DIGITS);
  if (digits === undefined) throw scanner.expected('a whole number, 0 or more,');
  return scanner.lift(Math.min(Number(digits), Number.MAX_SAFE_INTEGER), 'number', start);
}

/** orderbyItem = commonExpr [ RWS ( "asc" / "desc" ) ] */
export function parseOrdering(scanner: Scanner): Ordering {
  scanner.parsing.countNode();
  const expression = parseCommonExpression(scanner);
  return { expression, descending: scanner.match(DIRECTION)?.trim().toLowerCase() === 'desc' };
}

/** asAlias = RWS "as" RWS expressionAlias */
export function parseAsAlias(scanner: Scanner): string {
  const name = scanner.takeKeyword('as') ? scanner.identifier() : undefined;
  if (name === undefined) throw scanner.expected("'as' and a name");
  return name;
}

/** computeItem = commonExpr RWS "as" RWS computedProperty */
export function parseComputed(scanner: Scanner): Computed {
  scanner.parsing.countNode();
  const expression = parseCommonExpression(scanner);
  return { expression, name: parseAsAlias(scanner) };
}
