import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ApiError } from '../../src/errors';
import { DEFAULT_LIMITS } from '../../src/limits';
import { parseUrl } from '../../src/odata/url/parse-url';
import { testData } from '../support/test-data';

interface Case {
  readonly Name: string;
  readonly Rule: string;
  readonly Input: string;
  readonly FailAt?: number;
}

type Verdict = 'accepted' | 'unsupported' | 'rejected';

/** How to make a URL of a case, by its rule. Rules for headers, context URLs and payload values have no entry. */
const URL_BY_RULE: readonly [RegExp, (input: string) => string][] = [
  [/^(?:odataRelativeUri|resourcePath|entitySetName)$/, (input) => input],
  [
    /^(?:queryOptions|(?:system|custom)QueryOption|filter|orderby|expand|select|search|compute|skiptoken|deltatoken)$/i,
    (input) => `Set?${input}`,
  ],
  [/^searchExpr$/, (input) => `Set?$search=${input}`],
  [/^anyExpr$/, (input) => `Set?$filter=Items/${input}`],
  [/^functionParameter$/, (input) => `Function(${input})`],
  [
    /Expr$|Literal$|^(?:null|boolean|date|guid|geo.*)$/,
    (input) => `Set?$filter=${input.replaceAll('&', '%26')}`,
  ],
];

/** The cases that the parser judges otherwise than the grammar does, by reason. */
const EXCEPTIONS: Record<string, readonly string[]> = {
  'invalid only in the model of the cases, which the parser does not know': [
    'Model.Rejection',
    'Categories/TheBestProduct()',
    'Categories(1)/Address/$value',
    'Categories(1)/Thumbnail/$value',
    'Products(1)/Model.BestSellingProduct/Model.BestSellingProduct',
    'Model.Available',
    '$search=more&more',
    '$skiptoken=Not&this',
    '$apply=aggregate(Sales/Amount sub Sales/Cost with sum as TotalAmount)',
    '$apply=aggregate(Amount as Total)',
    '$apply=aggregate(Amount)',
    '$apply=aggregate(Amount from Time with average as DailyAverage)',
    '$apply=groupby((Product/Price/Quantity))',
    '$apply=groupby((Sales/Product/Name))',
    '$apply=join(ShipTo as Detail,identity)',
  ],
  'not a literal of the type under test, but a valid expression': ['-INF', 'INF', '0', '1'],
  'invalid inside a feature that gets 501 as a whole': [
    "$entity?$id=http://myservice/Customers('ALFKI')&$select=CompanyName,ContactName&$expand=Orders",
    '$entity?$format=json',
    '$apply=groupby((Product/Price/@Measures.ISOCurrency))',
    '$apply=groupby((Product/Self.DigitalProduct))',
    '$apply=groupby((Country/@Core.GeometryFeature))',
    '$apply=ancestors($root/SalesOrganizations,SalesOrgHierarchy,Sales(4711)/ID,identity)',
    "$apply=ancestors($root/SalesOrganizations,SalesOrgHierarchy,ID,filter(contains(Name,'East')), filter(contains(Name,'Central')), 2)",
  ],
  'accepted on purpose, since its meaning is plain': [
    '$filter= true',
    '$search=a;b',
    'FirstName in (FirstName,LastName)',
  ],
  'rejected because the protocol forbids repeating an option': [
    '$format=json&$Format=atom&$format=xml&$format=text/html',
    '$format=JSON&$format=Atom&$format=XML&$format=text/html',
  ],
  'rejected because clients escape the semicolons between options too': ['$expand=Manager($search=a%3Bb)'],
};

function verdictOn(url: string): Verdict {
  try {
    parseUrl(url, DEFAULT_LIMITS);
    return 'accepted';
  } catch (error) {
    if (!(error instanceof ApiError)) throw error;
    return error.code === 'NOT_IMPLEMENTED' ? 'unsupported' : 'rejected';
  }
}

function judge(file: string): { counts: Record<string, number>; exceptions: string[] } {
  const { TestCases } = JSON.parse(readFileSync(testData('odata-abnf', file), 'utf8')) as {
    TestCases: Case[];
  };
  const counts = { accepted: 0, unsupported: 0, rejected: 0, exceptions: 0, otherRules: 0 };
  const exceptions: string[] = [];
  for (const { Rule, Input, FailAt } of TestCases) {
    const url = URL_BY_RULE.find(([rules]) => rules.test(Rule))?.[1](Input);
    const verdict = url === undefined ? 'otherRules' : verdictOn(url);
    const isException = url !== undefined && (verdict === 'rejected') !== (FailAt !== undefined);
    if (isException) exceptions.push(Input);
    counts[isException ? 'exceptions' : verdict]++;
  }
  return { counts, exceptions };
}

const core = judge('odata-abnf-testcases.json');
const aggregation = judge('odata-aggregation-testcases.json');

test('every OASIS case is accepted, recognised as unsupported or rejected as it should be, but for those listed', () => {
  expect([...core.exceptions, ...aggregation.exceptions].sort()).toEqual(
    Object.values(EXCEPTIONS).flat().sort(),
  );
});

test('the documentation states the counts', () => {
  const rows = readFileSync(join(__dirname, '../../docs/odata.md'), 'utf8').replace(/ +/g, ' ');
  expect(rows).toContain(`| Core | ${Object.values(core.counts).join(' | ')} |`);
  expect(rows).toContain(`| Aggregation | ${Object.values(aggregation.counts).join(' | ')} |`);
  for (const [reason, { length }] of Object.entries(EXCEPTIONS))
    expect(rows).toContain(`| ${length} | ${reason} |`);
});
