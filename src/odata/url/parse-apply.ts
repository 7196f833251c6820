import type { AggregateFunction, GroupValue } from '../../query/request';
import { didYouMean } from '../../query/suggest';
import { parseCommonExpression } from '../../query/syntax/expression-parser';
import { parseList } from '../../query/syntax/parse-list';
import { parseAggregateValue, parseArguments } from '../../query/syntax/parse-member';
import { parseSearch } from '../../query/syntax/parse-search';
import type { Scanner } from '../../query/syntax/scanner';
import { parseAsAlias, parseComputed, parseOrdering, parseWholeNumber } from './parse-items';
import type { Transformations } from './syntax';

type Rule = (scanner: Scanner, steps: Transformations) => unknown;

const METHODS: ReadonlyMap<string, AggregateFunction> = new Map([
  ['sum', 'sum'],
  ['min', 'min'],
  ['max', 'max'],
  ['average', 'avg'],
  ['countdistinct', 'countdistinct'],
]);
const ROLLUP = /rollup(?:recursive)?(?=\()/y;
const HIERARCHY_ARGUMENT = /\d+|keep start|(?:pre|post)order/y;
const TRANSFORMATION_START = /identity\b|[\w.]+\(/y;

const SUPPORTED = new Map<string, Rule>([
  ['filter', (scanner, steps) => (steps.group ?? steps).filters.push(parseCommonExpression(scanner))],
  ['search', parseSearchStep],
  ['compute', parseComputeStep],
  ['aggregate', parseAggregateStep],
  ['groupby', parseGroupBy],
]);

function sharing(names: string, rule: Rule): [string, Rule][] {
  return names.split(' ').map((name) => [name, rule]);
}

/** These are parsed only to tell a request that we cannot answer (501) from a malformed one (400). */
const UNSUPPORTED = new Map<string, Rule>([
  ...sharing('top skip', parseWholeNumber),
  ...sharing('topcount topsum toppercent bottomcount bottomsum bottompercent', (scanner) => {
    parseCommonExpression(scanner);
    expectComma(scanner);
    parseCommonExpression(scanner);
  }),
  ...sharing('join outerjoin', (scanner) => {
    parseComputed(scanner);
    if (scanner.takeSpaced(',')) parseApply(scanner);
  }),
  ...sharing('ancestors descendants traverse', parseHierarchyArguments),
  ['orderby', (scanner) => scanner.separated(',', () => parseOrdering(scanner))],
  ['concat', (scanner) => scanner.separated(',', () => parseApply(scanner))],
  ['nest', parseNested],
  [
    'addnested',
    (scanner) => {
      parseCommonExpression(scanner);
      expectComma(scanner);
      parseNested(scanner);
    },
  ],
]);

/** applyExpr = applyTrafo *( "/" applyTrafo ) */
export function parseApply(scanner: Scanner): Transformations {
  const steps: Transformations = { compute: [], filters: [] };
  do parseTransformation(scanner, steps);
  while (scanner.take('/'));
  return steps;
}

/** applyTrafo = "identity" / customFunction / name OPEN BWS arguments BWS CLOSE */
function parseTransformation(scanner: Scanner, steps: Transformations): void {
  const { position, parsing } = scanner;
  const name = scanner.qualifiedName();
  if (name === undefined) throw scanner.expected('a transformation, such as groupby,');
  parsing.countNode();
  const lower = name.toLowerCase();
  if (lower === 'identity') return;
  const rule = SUPPORTED.get(lower) ?? UNSUPPORTED.get(lower);
  if (!SUPPORTED.has(lower)) parsing.unsupported(`The transformation '${name}'`);
  if (rule) scanner.enclosed('(', ')', () => rule(scanner, steps));
  else if (name.includes('.')) parseArguments(scanner, parseCommonExpression);
  else
    throw scanner.error(
      `Unknown transformation '${name}'`,
      didYouMean(lower, [...SUPPORTED.keys()]),
      position,
    );
}

function expectComma(scanner: Scanner): void {
  if (!scanner.takeSpaced(',')) throw scanner.expected("','");
}

function requireRows(scanner: Scanner, steps: Transformations, name: string): void {
  if (steps.group) scanner.parsing.unsupported(`'${name}' after a grouping`);
}

/** searchTrafo = "search" OPEN BWS searchExpr BWS CLOSE */
function parseSearchStep(scanner: Scanner, steps: Transformations): void {
  requireRows(scanner, steps, 'search');
  if (steps.search !== undefined) scanner.parsing.unsupported('A second search');
  steps.search = parseSearch(scanner);
}

/** computeTrafo = "compute" OPEN BWS computeExpr *( BWS COMMA BWS computeExpr ) BWS CLOSE */
function parseComputeStep(scanner: Scanner, steps: Transformations): void {
  requireRows(scanner, steps, 'compute');
  steps.compute.push(...scanner.separated(',', () => parseComputed(scanner)));
}

/** aggregateTrafo = "aggregate" OPEN BWS aggregateExpr *( BWS COMMA BWS aggregateExpr ) BWS CLOSE */
function parseAggregateStep(scanner: Scanner, steps: Transformations): void {
  requireRows(scanner, steps, 'aggregate');
  steps.group = { values: scanner.separated(',', () => parseAggregate(scanner)), filters: [] };
}

/** aggregateExpr = ( commonExpr aggregateWith / aggregateCount ) asAlias / aggregateCustom [ asAlias ] */
function parseAggregate(scanner: Scanner): GroupValue {
  const { position, parsing } = scanner;
  parsing.countNode();
  const { expression, method } = parseAggregateValue(scanner, parseCommonExpression);
  if (!expression) return { path: [parseAsAlias(scanner)], aggregate: 'count' };
  if (method === undefined) {
    if (expression.kind === 'count') return { path: [parseAsAlias(scanner)], aggregate: 'sum', expression };
    if (expression.kind !== 'path') throw scanner.expected("'with' and an aggregation method");
    parsing.unsupported("A custom aggregate, in place of 'property with sum as name',");
    const hasFrom = /\sfrom\s/i.test(scanner.text.slice(position, scanner.position));
    if (hasFrom) parseAsAlias(scanner);
    else if (scanner.takeKeyword('as')) scanner.identifier();
    return { path: [] };
  }
  const aggregate = METHODS.get(method.toLowerCase());
  if (method.includes('.')) {
    parsing.unsupported('A custom aggregation method');
  } else if (!aggregate) {
    throw scanner.error(
      `Unknown aggregation method '${method}'`,
      ` Use ${[...METHODS.keys()].join(', ')}.`,
      position,
    );
  }
  return { path: [parseAsAlias(scanner)], aggregate, expression };
}

/** groupbyTrafo = "groupby" OPEN BWS groupbyList [ BWS COMMA BWS applyExpr ] BWS CLOSE */
function parseGroupBy(scanner: Scanner, steps: Transformations): void {
  requireRows(scanner, steps, 'groupby');
  const keys = scanner.enclosed('(', ')', () => scanner.separated(',', () => parseGroupingProperty(scanner)));
  const inner = scanner.takeSpaced(',') ? parseApply(scanner) : undefined;
  if (inner) {
    const { compute, filters, search, group } = inner;
    const isAggregate = group?.values.every((value) => value.aggregate !== undefined) ?? false;
    if (!isAggregate || compute.length + filters.length > 0 || search !== undefined) {
      scanner.parsing.unsupported("Any transformation but 'aggregate' inside 'groupby'");
    }
  }
  steps.group = { values: [...keys, ...(inner?.group?.values ?? [])], filters: inner?.group?.filters ?? [] };
}

/** groupbyElement = groupingProperty / rollupLevels / rollupRecursive */
function parseGroupingProperty(scanner: Scanner): GroupValue {
  const { position, parsing } = scanner;
  parsing.countNode();
  const rollup = scanner.match(ROLLUP);
  if (rollup !== undefined) {
    parsing.unsupported(`'${rollup}'`);
    if (rollup === 'rollup') parseList(scanner, '(', ')', parseGroupingProperty);
    else
      scanner.enclosed('(', ')', () => {
        parseHierarchyArguments(scanner);
      });
    return { path: [] };
  }
  const expression = parseCommonExpression(scanner);
  if (expression.kind !== 'path') {
    throw scanner.error(
      'Expected a property to group by',
      ' Name an expression first: compute(… as name)/.',
      position,
    );
  }
  return { path: expression.segments.map(({ name }) => name), expression };
}

/** nestApplyExpr = applyExpr asAlias *( BWS COMMA BWS applyExpr asAlias ) */
function parseNested(scanner: Scanner): void {
  scanner.separated(',', () => {
    parseApply(scanner);
    parseAsAlias(scanner);
  });
}

/** recHierReference *( BWS COMMA BWS ( preservingTrafos / 1*DIGIT / "keep start" / order / orderbyItem ) ) */
function parseHierarchyArguments(scanner: Scanner): void {
  if (!scanner.sees('$root/')) throw scanner.expected("'$root/'");
  parseCommonExpression(scanner);
  expectComma(scanner);
  if (scanner.identifier() === undefined) throw scanner.expected("a hierarchy's name");
  expectComma(scanner);
  parseCommonExpression(scanner);
  while (scanner.takeSpaced(',')) {
    if (scanner.match(HIERARCHY_ARGUMENT)) continue;
    if (scanner.lookingAt(TRANSFORMATION_START)) parseApply(scanner);
    else parseOrdering(scanner);
  }
}
