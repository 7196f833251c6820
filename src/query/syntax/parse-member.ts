import type { Expression, Path, Segment } from '../expression';
import { ALIAS } from './parse-alias';
import { parseList } from './parse-list';
import { parseLiteral } from './parse-literal';
import { parseSearch } from './parse-search';
import type { Scanner } from './scanner';

/** Members hold expressions and expressions hold members, so the rule for expressions is passed in. */
type ExpressionRule = (scanner: Scanner) => Expression;

const VARIABLE = /\$(?:it|this|root|these)\b/y;
const ANNOTATION = /@[\p{L}_][\p{L}\p{N}_.]*(?:#[\p{L}\p{N}_]+)?/uy;
const NAMED_ARGUMENT = /[\p{L}_][\p{L}\p{N}_]*=/uy;
const COUNT_OPTION = /\$?(?:filter|search)=/iy;

/** firstMemberExpr = ( memberExpr / inscopeVariableExpr ) *( "/" segment ) [ collectionPathExpr ] */
export function parseMember(scanner: Scanner, commonExpr: ExpressionRule): Expression {
  const segments: Segment[] = [];
  const path: Path = { kind: 'path', segments, position: scanner.position };
  do {
    const { position } = scanner;
    const isFirst = position === path.position;
    if (!isFirst && scanner.take('$count')) return parseCount(scanner, commonExpr, path);
    if (!isFirst && scanner.take('$filter')) {
      scanner.enclosed('(', ')', () => commonExpr(scanner));
      scanner.parsing.unsupported('A /$filter segment');
      if (scanner.peek() === '(') parseArguments(scanner, commonExpr);
      continue;
    }
    const name =
      (isFirst ? scanner.match(VARIABLE) : undefined) ?? scanner.match(ANNOTATION) ?? scanner.qualifiedName();
    if (name === undefined) throw scanner.expected(isFirst ? 'a value or a property' : 'a property');
    if (scanner.peek() === '(') {
      const kind = name.toLowerCase();
      if (!isFirst && (kind === 'any' || kind === 'all')) return parseLambda(scanner, commonExpr, kind, path);
      if (!isFirst && name === 'aggregate')
        scanner.enclosed('(', ')', () => parseAggregateValue(scanner, commonExpr));
      else parseArguments(scanner, commonExpr);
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
export function parseAggregateValue(
  scanner: Scanner,
  commonExpr: ExpressionRule,
): { expression?: Expression; method?: string } {
  const parseMethod = (): string | undefined => {
    if (!scanner.takeKeyword('with')) return undefined;
    const method = scanner.qualifiedName();
    if (method === undefined) throw scanner.expected('an aggregation method');
    return method;
  };
  const expression = scanner.take('$count') ? undefined : commonExpr(scanner);
  const method = expression && parseMethod();
  while (scanner.takeKeyword('from')) {
    scanner.parsing.unsupported("'from' in an aggregate");
    scanner.separated(',', () => parseMember(scanner, commonExpr));
    if (parseMethod() === undefined && method !== undefined) throw scanner.expected("'with'");
  }
  return { expression, method };
}

/** keyPredicate / functionExprParameters */
export function parseArguments(scanner: Scanner, commonExpr: ExpressionRule): Expression[] {
  return parseList(scanner, '(', ')', () => {
    if (scanner.match(NAMED_ARGUMENT) || scanner.lookingAt(ALIAS)) return commonExpr(scanner);
    const literal = parseLiteral(scanner);
    if (!literal) throw scanner.expected('a key or a named parameter');
    return literal;
  });
}

/** count [ OPEN expandCountOption *( SEMI expandCountOption ) CLOSE ] */
function parseCount(scanner: Scanner, commonExpr: ExpressionRule, collection: Path): Expression {
  let filter: Expression | undefined;
  const option = (): void => {
    const name = scanner.match(COUNT_OPTION)?.toLowerCase();
    if (name === undefined) throw scanner.expected("'$filter=' or '$search='");
    if (name.includes('filter')) {
      if (filter) throw scanner.error('$filter is given twice');
      filter = commonExpr(scanner);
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
function parseLambda(
  scanner: Scanner,
  commonExpr: ExpressionRule,
  kind: 'any' | 'all',
  collection: Path,
): Expression {
  const { position } = collection;
  scanner.parsing.countNode();
  scanner.parsing.ascend(collection.segments.length);
  return scanner.enclosed('(', ')', () => {
    if (kind === 'any' && scanner.peek() === ')') return { kind, collection, position };
    const variable = scanner.identifier();
    if (variable === undefined || !scanner.takeSpaced(':')) {
      throw scanner.expected("a variable and ':'", ` Write ${kind}(x: x/name eq 'text').`);
    }
    return { kind, collection, variable, predicate: commonExpr(scanner), position };
  });
}
