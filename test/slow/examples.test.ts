import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { runCli, startCli } from '../support/cli';
import { createSqliteDatabase } from '../support/database';
import { bearer } from '../support/server';

const cwd = join(__dirname, '../..');
const TSC = 'node_modules/typescript/bin/tsc';
const cleanUps: (() => Promise<unknown>)[] = [];

jest.setTimeout(240_000);
afterEach(async () => {
  for (const cleanUp of cleanUps.splice(0).reverse()) await cleanUp();
});

async function node(main: string, ...args: string[]): Promise<string> {
  const { code, stdout, stderr } = await runCli(args, { main, cwd, env: { NODE_ENV: 'development' } });
  if (code !== 0) throw new Error(stdout + stderr);
  return stdout;
}

async function start(args: string[], settings = {}) {
  const server = await startCli(args, { cwd, ...settings });
  cleanUps.push(server.stop);
  return server;
}

test('the embedded API keeps each owner to their own rows, in both protocols', async () => {
  await node(TSC, '--project', 'examples/embed');
  const { graphql, send } = await start([], { main: 'examples/embed/dist/server.mjs', env: { PORT: '0' } });
  const [ada, ben] = [bearer('ada-token'), bearer('ben-token')];
  const create = (name: string) =>
    `mutation { createProject(input: { name: "${name}", tasks: { create: [{ title: "Dig" }] } }) { ownerId } }`;
  expect(await graphql(create('Garden'), {}, ada)).toMatchObject({
    data: { createProject: { ownerId: 'ada' } },
  });
  expect((await graphql(create(''), {}, ada)).errors[0].extensions.code).toBe('BAD_USER_INPUT');

  const at = '2025-03-01T10:00:00.000Z';
  const finish = `mutation { finishTask(id: 1, at: "${at}") { doneAt project { name } } }`;
  expect((await graphql(finish)).errors[0].extensions.code).toBe('UNAUTHENTICATED');
  expect((await graphql(finish, {}, ben)).errors[0].extensions.code).toBe('NOT_FOUND');
  expect(await graphql(finish, {}, ada)).toMatchObject({
    data: { finishTask: { doneAt: at, project: { name: 'Garden' } } },
  });

  const headers = { ...ada, 'content-type': 'application/json' };
  const body = JSON.stringify({ at: '2025-04-01T10:00:00Z' });
  expect((await send('/odata/Tasks(1)/FinishTask', { headers, body })).json.doneAt).toMatch(/^2025-04-01T10/);
  expect((await send('/odata/Tasks', { headers: ben })).json.value).toEqual([]);
});

test('the configuration file serves neither hidden properties nor deleted rows', async () => {
  const { graphql, send } = await start(['serve', '--config', 'examples/config/api.mjs']);
  expect((await graphql('{ plants(filter: { light: { eq: SUN } }) { items { name price } } }')).data).toEqual(
    {
      plants: { items: [{ name: 'Lavender', price: '4.50' }] },
    },
  );
  const { value } = (await send('/odata/Plants')).json;
  expect(value.map(Object.keys)).toEqual(Array(2).fill(['id', 'name', 'light', 'price']));
});

test('the existing database answers its query', async () => {
  const { location, drop } = await createSqliteDatabase();
  cleanUps.push(drop);
  await node('examples/existing-database/create.mjs', location);
  const { graphql, send } = await start(['serve', '--db', location]);
  const query = readFileSync(join(cwd, 'examples/existing-database/rainfall.graphql'), 'utf8');
  expect((await graphql(query)).data.stations.items).toEqual([
    { name: 'Summit', rainReadings: { aggregate: { sum: { millimetres: 17.5 } } } },
  ]);
  expect((await send('/odata/Stations?$expand=rainReadings')).json.value[0].rainReadings).toHaveLength(2);
});

test('the generated client compiles, and reads from the demo', async () => {
  await node('node_modules/.bin/graphql-codegen', '--config', 'examples/client/codegen.yml');
  await node(TSC, '--project', 'examples/client');
  const { url } = await start(['demo', '--db', ':memory:']);
  expect(await node('examples/client/dist/main.mjs', `${url}/graphql`)).toMatch(/^(.+ \(.+, \d{4}\)\n){3}$/);
});
