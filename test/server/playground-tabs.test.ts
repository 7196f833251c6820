import { DEMO_PASSWORD } from '../../seeds';
import { demoTabs } from '../../seeds/playground-tabs';
import { bearer, startServer } from '../support/server';

let server;

beforeAll(async () => {
  server = await startServer();
});
afterAll(() => server.close());

test.each([
  ["the demo's tabs", async () => demoTabs(DEMO_PASSWORD)],
  ['the tabs that are made from a model', async () => (await server.send('/graphql/tabs')).json],
])('%s run in their order, and each finds something', async (_name, tabsOf) => {
  const tabs = await tabsOf();
  let token;
  for (const { query, variables } of tabs) {
    const { data, errors } = await server.graphql(query, variables, bearer(token));
    expect([query, errors]).toEqual([query, undefined]);
    for (const value of Object.values(data)) expect([query, value.items ?? value]).not.toEqual([query, []]);
    token = data.login?.token ?? token;
  }
  expect(tabs.length).toBeGreaterThan(2);
});
