import { getIntrospectionQuery } from 'graphql';
import { HOSTILE_REQUESTS } from '../support/hostile';
import { startServer } from '../support/server';
import { JSON_TYPE } from './fixture';

let server;

beforeAll(async () => {
  server = await startServer();
});
afterAll(() => server.close());

test('the standard introspection query passes the default limits', async () => {
  const { errors, data } = await server.graphql(
    getIntrospectionQuery({ specifiedByUrl: true, inputValueDeprecation: true }),
  );
  expect([errors, data.__schema.queryType.name]).toEqual([undefined, 'Query']);
});

test('a query of three levels with no top is answered', async () => {
  const { errors, data } = await server.graphql(
    '{ companies { items { employees { items { reports { items { id surname } } } } } } }',
  );
  expect([errors, data.companies.items.length]).toEqual([undefined, 10]);
});

test('a top in a variable is priced by its value, each time', async () => {
  const query =
    'query ($n: Int) { companies(top: $n) { items { employees(top: $n) { items { reports(top: $n) { items { id } } } } } } }';
  for (let round = 0; round < 2; round++) {
    expect((await server.graphql(query, { n: 2 })).errors).toBeUndefined();
    const { status, errors } = await server.graphql(query, { n: 1000 });
    expect([status, errors[0].message]).toEqual([400, expect.stringContaining("the limit 'cost'")]);
  }
});

// The slow suite sends all of them, to a process with a small heap.
test.each(HOSTILE_REQUESTS.slice(0, 3))('%s is refused in a short answer', async (_name, body, message) => {
  const { json, text } = await server.send('/graphql', { headers: JSON_TYPE, body: body() });
  expect(json.errors[0].message).toMatch(message);
  expect(text.length).toBeLessThan(200_000);
});
