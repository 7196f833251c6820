const times = (count: number, make: (index: number) => string) =>
  Array.from({ length: count }, (_, index) => make(index));
const request = (query: string, variables = '{}') =>
  `{"query":${JSON.stringify(query)},"variables":${variables}}`;
const FILTERED = 'query ($f: EmployeeFilter) { employees(filter: $f) { totalCount } }';

/** GraphQL bodies within the body limit that would cost the bundled apps dearly, with what their refusal says. */
export const HOSTILE_REQUESTS: [name: string, body: () => string, message: RegExp][] = [
  [
    'a fragment that doubles itself 30 times',
    () =>
      request(
        `{ ...f0 } ${times(30, (n) => `fragment f${n} on Query { ...f${n + 1} ...f${n + 1} }`).join(' ')} fragment f30 on Query { __typename }`,
      ),
    /the limit 'fields'/,
  ],
  [
    'a document of 5,000 aliases',
    () => request(`{ ${times(5000, (n) => `a${n}: employee(id: 1) { id }`).join(' ')} }`),
    /the limit 'aliases'/,
  ],
  [
    'a document of 10,000 open brackets',
    () => request(`{ employees(filter: ${'['.repeat(10_000)}`),
    /the limit 'nesting'/,
  ],
  ['a document of a million tokens', () => request(`{ ${'a '.repeat(1_000_000)}}`), /the limit 'tokens'/],
  [
    'a document of a million comments',
    () => request(`${'#\n'.repeat(1_300_000)}{ __typename }`),
    /the limit 'tokens'/,
  ],
  [
    'an OData filter of 10,000 open brackets',
    () => request(FILTERED, `{"f":{"odata":"${'('.repeat(10_000)}"}}`),
    /the limit 'nesting'/,
  ],
  [
    'a variable of 500,000 nested lists',
    () => request(FILTERED, `{"f":${'['.repeat(500_000)}${']'.repeat(500_000)}}`),
    /the limit 'nesting'/,
  ],
  [
    'a filter of 50,000 conditions in a variable',
    () => request(FILTERED, `{"f":{"or":[${times(50_000, (n) => `{"id":{"eq":${n}}}`)}]}}`),
    /the limit 'filterNodes'/,
  ],
  [
    'a list of a million values',
    () => request(FILTERED, `{"f":{"id":{"in":[${times(1_000_000, () => '1')}]}}}`),
    /the limit 'listLength'/,
  ],
  [
    'a large variable with many mistakes',
    () => request(FILTERED, `{"f":{"odata":"${'x'.repeat(4_000_000)}",${times(60, (n) => `"no${n}":1`)}}}`),
    /"no0" is not defined/,
  ],
];
