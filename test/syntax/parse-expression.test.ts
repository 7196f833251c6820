import fc from 'fast-check';
import { ApiError } from '../../src/errors';
import { DEFAULT_LIMITS } from '../../src/limits';
import type { Expression } from '../../src/query/expression';
import { toInput } from '../../src/query/input';
import { parseExpression } from '../../src/query/syntax/parse-expression';

function print(node: Expression): string {
  switch (node.kind) {
    case 'literal':
      return `${node.type}:${toInput(node.text).value}`;
    case 'path':
      return node.segments.map(({ name }) => name).join('/');
    case 'not':
    case 'negate':
      return `(${node.kind} ${print(node.operand)})`;
    case 'binary':
      return `(${print(node.left)} ${node.operator} ${print(node.right)})`;
    case 'in':
      return `(${print(node.operand)} in [${node.list.map(print).join()}])`;
    case 'call':
      return `${node.name}(${node.operands.map(print).join()})`;
    case 'cast':
      return `(${print(node.operand)} as ${node.type})`;
    case 'case':
      return `case(${node.branches.map(({ when, then }) => `${print(when)} => ${print(then)}`).join()})`;
    case 'any':
    case 'all':
      return `${node.kind}(${print(node.collection)}${node.predicate ? `,${node.variable ?? ''},${print(node.predicate)}` : ''})`;
    case 'count':
      return `count(${print(node.collection)}${node.filter ? `,${print(node.filter)}` : ''})`;
  }
}

function parse(text: string, aliases: Record<string, string> = {}): string {
  return print(parseExpression(text, DEFAULT_LIMITS, { aliases: new Map(Object.entries(aliases)) }));
}

function refusal(text: string, aliases?: Record<string, string>): string {
  try {
    return `accepted as ${parse(text, aliases)}`;
  } catch (error) {
    if (!(error instanceof ApiError)) throw error;
    return `${error.code}: ${error.message}`;
  }
}

describe('the tree', () => {
  test.each([
    ['a or b and c', '(a or (b and c))'],
    ['a and b or c', '((a and b) or c)'],
    ['a eq b gt c', '(a eq (b gt c))'],
    ['a sub b sub c', '((a sub b) sub c)'],
    ['a add b mul c divby d', '(a add ((b mul c) divby d))'],
    ['(a add b) mod c', '((a add b) mod c)'],
    ['not a eq b', '((not a) eq b)'],
    ['not a in (1)', '(not (a in [integer:1]))'],
    ['not(a) AND -b LT -1', '((not a) and ((negate b) lt integer:-1))'],
    ['notes eq nullable', '(notes eq nullable)'],
    ['\n  a\n  eq\ttrue\n', '(a eq boolean:true)'],
    ["ToLower(a/b) eq 'x'", '(tolower(a/b) eq string:x)'],
    ['a in ()', '(a in [])'],
    ['a in ["x\\"", 2, null]', '(a in [string:x",integer:2,null:null])'],
    ['a/any()', 'any(a)'],
    ['a/ALL(x: x/b/any(y:y eq $it/c))', 'all(a,x,any(x/b,y,(y eq $it/c)))'],
    ['a/$count($filter=b eq 1) gt 2', '(count(a,(b eq integer:1)) gt integer:2)'],
    ['cast(a,Edm.String)', '(a as Edm.String)'],
    ['case(a gt 0:1,true:0)', 'case((a gt integer:0) => integer:1,boolean:true => integer:0)'],
    ['année eq date', '(année eq date)'],
  ])('%j', (text, tree) => {
    expect(parse(text)).toBe(tree);
  });

  test.each([
    ["'O''Neil & ''co'''", "string:O'Neil & 'co'"],
    ["''", 'string:'],
    ['9007199254740993', 'integer:9007199254740993'],
    ['0.10', 'decimal:0.10'],
    ['-1.5e-3', 'float:-1.5e-3'],
    ['-INF', 'float:-INF'],
    ['2024-02-29', 'date:2024-02-29'],
    ['2024-02-29T10:00:00.123456+05:30', 'datetime:2024-02-29T10:00:00.123456+05:30'],
    ['2024-02-29T10:00 05:30', 'datetime:2024-02-29T10:00+05:30'],
    ['23:59:59', 'time:23:59:59'],
    ["duration'-P1DT2.5S'", 'duration:-P1DT2.5S'],
    ['01234567-89ab-cdef-0123-456789abcdef', 'uuid:01234567-89ab-cdef-0123-456789abcdef'],
    ['deadbeef-89ab-cdef-0123-456789abcdef', 'uuid:deadbeef-89ab-cdef-0123-456789abcdef'],
    ["binary'_-8='", 'binary:_-8='],
    ["Shop.Status'OPEN'", 'enum:OPEN'],
  ])('the literal %s', (text, literal) => {
    expect(parse(text)).toBe(literal);
  });
});

describe('mistakes', () => {
  test.each([
    ['a = 1', "Unexpected '=' at position 2. Did you mean 'eq'?"],
    ['a>=1', "Unexpected '>=' at position 1. Did you mean 'ge'?"],
    ['a eq 1 && b', "Unexpected '&&' at position 7. Did you mean 'and'?"],
    ['a eq "x"', 'Unexpected double quote at position 5. Put strings in single quotes'],
    ["a eq 'O'Neil'", "Unknown operator 'Neil' at position 8."],
    ["a eq 'x", 'Unclosed quote at position 5.'],
    ['a eqq 1', "Unknown operator 'eqq' at position 2. Did you mean 'eq'?"],
    ["a like 'x'", 'Use contains('],
    ["containz(a,'x')", "Unknown function 'containz' at position 0. Did you mean 'contains'?"],
    ['contains(a)', "Wrong number of arguments for 'contains' at position 0. It takes 2."],
    ['a eq', 'Expected a value or a property but found the end at position 4.'],
    ['(a eq 1', "Expected ')' but found the end at position 7."],
    ['a eq 1)', "Unexpected ')' at position 6."],
    ['a eq 2024-13-01', 'Malformed date or time at position 5.'],
    ['a eq 2024-01-01T10:00:00', 'Malformed date or time at position 5.'],
    ["a eq datetime'2024-01-01'", "Unknown literal prefix 'datetime' at position 5."],
    ['a/all()', 'Write all(x:'],
    ['', 'Expected a value or a property'],
    ['isof(a,B.C) and', 'Expected a value or a property'],
  ])('%j', (text, message) => {
    expect(refusal(text)).toMatch(/^BAD_USER_INPUT/);
    expect(refusal(text)).toContain(message);
  });

  test.each([
    'isof(a,B.C)',
    '$root/People(1)/name eq a',
    'a/My.Function(b=1)',
    'a eq {"b":1}',
    'a in b',
    'hassubset(a,b)',
    'a(1)/b',
  ])('valid but unsupported: %s', (text) => {
    expect(refusal(text)).toMatch(/^NOT_IMPLEMENTED/);
  });
});

describe('aliases', () => {
  test('are parsed in place, as a unit, and are null without a value', () => {
    expect(parse('@a mul 2 eq @none', { a: '1 add @b', b: 'x' })).toBe(
      '(((integer:1 add x) mul integer:2) eq null:null)',
    );
    expect(parse('a in @list', { list: '["x",1]' })).toBe('(a in [string:x,integer:1])');
  });

  test('cannot recurse or blow up', () => {
    expect(refusal('@a', { a: '@b', b: '1 add @a' })).toContain("The alias '@a' refers to itself");
    const doubling = Array.from({ length: 20 }, (_, n) => [
      `a${String(n)}`,
      `@a${String(n + 1)} or @a${String(n + 1)}`,
    ]);
    expect(refusal('@a0', Object.fromEntries(doubling) as Record<string, string>)).toContain("'filterNodes'");
    expect(refusal(`a in (${'@s,'.repeat(99)}@s)`, { s: `'${'x'.repeat(1e5)}'` })).toContain("'bodyBytes'");
  });
});

describe('limits', () => {
  test.each(['(', 'not ', '-', 'trim(', '[', 'a/any(x:', 'a/', 'a add '])(
    '10,000 times %j is refused',
    (start) => {
      expect(refusal(`${start.repeat(10_000)}a`)).toMatch(/^LIMIT_EXCEEDED.*'nesting'/);
    },
  );

  test('a long flat chain is not nesting, and gives a shallow tree in the written order', () => {
    const names = Array.from({ length: 900 }, (_, n) => `a${String(n)}`);
    const tree = parse(names.map((name) => `${name} eq b`).join(' or '));
    expect(tree.match(/a\d+/g)).toEqual(names);
    expect(/^\(+/.exec(tree)?.[0].length).toBeLessThan(13);
  });

  test('conditions and list values are counted apart', () => {
    expect(refusal(`${'a eq 1 or '.repeat(1500)}b`)).toContain("'filterNodes'");
    expect(refusal(`a in (${'1,'.repeat(39_999)}1)`)).toMatch(/^accepted/);
    expect(refusal(`a in (${'1,'.repeat(100_000)}1)`)).toContain("'listLength'");
  });
});

test('random text is parsed or refused, and never crashes', () => {
  const pieces = `( ) [ ] { } , : / ' " @a @ $it $count $filter= - . not eq and in add any( all(x: cast( case( trim( a 1 1.5 2020-01-01 T null \\ é`;
  const piece = fc.oneof(
    { weight: 9, arbitrary: fc.constantFrom(' ', ' ', ' ', ...pieces.split(' ')) },
    fc.string({ unit: 'binary' }),
  );
  const text = fc.array(piece, { maxLength: 14 }).map((parts) => parts.join(''));
  fc.assert(
    fc.property(text, text, (expression, a) => {
      expect(refusal(expression, { a })).toMatch(
        /^(?:accepted|BAD_USER_INPUT|NOT_IMPLEMENTED|LIMIT_EXCEEDED)/,
      );
    }),
    { seed: 4, numRuns: 5000 },
  );
});
