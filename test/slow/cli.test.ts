import { once } from 'node:events';
import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { request } from 'node:http';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';
import Database from 'better-sqlite3';
import { buildSchema } from 'graphql';
import { version } from '../../package.json';
import { runCli, startCli } from '../support/cli';
import { createTestDatabase } from '../support/database';
import { HOSTILE_REQUESTS } from '../support/hostile';
import { bearer, listen } from '../support/server';

// A test here starts up to six processes.
jest.setTimeout(180_000);

const cwd = mkdtempSync(join(tmpdir(), 'querylane-cli-'));
const JSON_TYPE = { 'content-type': 'application/json' };
const COUNT = '{ employees { totalCount } }';
/** Lets others in, as `--host 0.0.0.0` would, while the test stays on loopback. */
const EXPOSED = ['--public-url', 'https://example.com'];
const servers = [];

const run = (args, settings = {}) =>
  runCli(args, { cwd, ...settings, env: { QUERYLANE_PORT: '0', ...settings.env } });

async function start(args, settings = {}) {
  servers.push(await startCli(args, { cwd, ...settings }));
  return servers.at(-1);
}

function expectOneLine({ code, stdout, stderr }, message) {
  expect([code, stdout]).toEqual([1, '']);
  expect(stderr).toMatch(/^querylane: .*\n$/);
  expect(stderr).toContain(message);
}

beforeAll(() => {
  new Database(join(cwd, 'shop.sqlite'))
    .exec(
      `create table product (id integer primary key, name text not null); create table secret (id integer primary key);
           insert into product values (1, 'Lamp')`,
    )
    .close();
});
afterEach(() => Promise.all(servers.splice(0).map((server) => server.stop('SIGKILL'))));
afterAll(() => rmSync(cwd, { recursive: true }));

test('--help and --version answer', async () => {
  expect(await run(['--version'])).toEqual({ code: 0, stdout: `${version}\n`, stderr: '' });
  expect((await run(['serve', '--help'])).stdout).toMatch(/--read-replica[^]*QUERYLANE_/);
});

test.each([
  ['demo --prot 1', "unknown option '--prot' (Did you mean --port?)"],
  ['demo --limit maxtop=1', "Did you mean 'maxTop'?"],
  ['demo --public-url https://example.com', 'Set QUERYLANE_DEMO_PASSWORD'],
  ['serve --apps', 'Give --db, or set QUERYLANE_DB'],
  ['serve --apps --db x --token t', '--token is for an existing database'],
  ['serve --db missing.sqlite', 'there is no such file'],
  ['serve --db shop.sqlite --public-url https://example.com', 'Add --token SECRET, or --public'],
  ['serve --config missing.js', 'there is no such file'],
  ['backup --db postgres://127.0.0.1/db copy', 'pg_dump'],
])('%s ends with one line', async (line, message) => {
  expectOneLine(await run(line.split(' ')), message);
  expect(['missing.sqlite', 'x'].filter((name) => existsSync(join(cwd, name)))).toEqual([]);
});

test('a busy port and an unreachable database each end with one line', async () => {
  const other = await listen(() => undefined);
  const { port } = new URL(other.url);
  expectOneLine(await run(['demo', '--port', port]), 'the port is in use');
  await other.close();
  const unreachable = await run(['migrate', '--db', `postgres://user:hunter2@127.0.0.1:${port}/db`]);
  expectOneLine(unreachable, 'ECONNREFUSED');
  expect(unreachable.stderr).not.toContain('hunter2');
});

describe('the demo', () => {
  test('seeds once, prints its accounts, and is not exposed with their default password', async () => {
    const first = await start(['demo']);
    expect(first.output.stderr).toMatch(/Seeding [\d,]+ rows: 100%/);
    expect(first.output.stdout).toMatch(/\/graphql[^]*clerk \(staff\)[^]*Password: demo-password/);
    await first.graphql(
      'mutation { createCompany(input: { name: "Kept" }) { id } }',
      {},
      await first.signIn('clerk'),
    );
    expect((await first.stop()).code).toBe(0);

    const second = await start(['demo', '--scale', '2']);
    expect(second.output.stdout).toContain('had data already');
    expect((await second.graphql('{ companies { totalCount } }')).data.companies.totalCount).toBe(11);

    const env = { QUERYLANE_DEMO_PASSWORD: 'another-password' };
    expectOneLine(await run(['demo', ...EXPOSED], { env }), 'as: admin, clerk, alice, bob');
    expectOneLine(
      await run(['serve', '--apps', '--db', 'data/demo.sqlite', ...EXPOSED]),
      'well-known password',
    );
  });

  test('with a password of its own may be exposed, and tells it to nobody', async () => {
    const server = await start(['demo', '--db', 'own.sqlite', ...EXPOSED], {
      env: { QUERYLANE_DEMO_PASSWORD: 'another-password' },
    });
    await server.signIn('admin', 'another-password');
    await expect(server.signIn('admin')).rejects.toThrow('Cannot sign in');
    expect((await server.send('/graphql/tabs')).text + server.output.stdout).not.toContain(
      'another-password',
    );
  });

  test('refuses costly requests, five of a kind at once, within a heap of 256 MB', async () => {
    const server = await start(['demo'], { env: { NODE_OPTIONS: '--max-old-space-size=256' } });
    for (const [, make, message] of HOSTILE_REQUESTS) {
      const sent = { headers: JSON_TYPE, body: make() };
      const responses = await Promise.all(Array.from({ length: 5 }, () => server.send('/graphql', sent)));
      for (const { json } of responses) expect(json.errors[0].message).toMatch(message);
    }
    expect((await server.graphql(COUNT)).data.employees.totalCount).toBe(200);
  });

  test('on SIGTERM answers the request under way, takes no other, logs it and ends', async () => {
    const server = await start(['demo', '--log-level', 'info']);
    const slow = request(`${server.url}/graphql`, {
      method: 'POST',
      headers: { ...JSON_TYPE, expect: '100-continue' },
    });
    await once(slow, 'continue');
    const ended = server.stop();
    const isListening = () => server.send('/healthz').then(Boolean, () => false);
    for (let tries = 0; tries < 500 && (await isListening()); tries++) await sleep(10);
    expect(await isListening()).toBe(false);
    const [response] = await once(slow.end(JSON.stringify({ query: COUNT })), 'response');
    expect(JSON.parse(await text(response)).data.employees.totalCount).toBe(200);
    const { code, stderr } = await ended;
    expect(code).toBe(0);
    expect(JSON.parse(stderr.trim().split('\n').at(-1))).toMatchObject({
      level: 'info',
      path: '/graphql',
      status: 200,
    });
  });

  test('is backed up while it runs, and the copy serves the same data', async () => {
    const live = await start(['demo', '--db', 'live.sqlite']);
    const clerk = await live.signIn('clerk');
    await live.graphql('mutation { createCompany(input: { name: "Before" }) { id } }', {}, clerk);
    expect((await run(['backup', '--db', 'live.sqlite', 'copy.sqlite'])).code).toBe(0);
    await live.graphql('mutation { createCompany(input: { name: "After" }) { id } }', {}, clerk);
    expectOneLine(await run(['backup', '--db', 'live.sqlite', 'copy.sqlite']), 'exists already');
    const restored = await start(['serve', '--apps', '--db', 'copy.sqlite']);
    expect(restored.output.stdout).toContain('Warning');
    const { data } = await restored.graphql(
      '{ me { username } companies(skip: 10) { items { name } } }',
      {},
      clerk,
    );
    expect(data).toEqual({ me: { username: 'clerk' }, companies: { items: [{ name: 'Before' }] } });
  });
});

test('the bundled apps are migrated, given an admin and served, with no sample data', async () => {
  const database = await createTestDatabase();
  const env = { QUERYLANE_DB: database.location };
  const add = ['user', 'add', 'root', '--email', 'root@example.com', '--role', 'admin'];
  try {
    expect((await run(['migrate'], { env })).stdout).toContain('Applied 0001');
    expect((await run(['migrate'], { env })).stdout).toContain('up to date');
    expectOneLine(await run(add, { env, input: 'short' }), 'password must be');
    expect((await run(add, { env, input: 'a long password\n' })).stdout).toBe('Added root as admin.\n');
    expectOneLine(await run(add, { env, input: 'a long password' }), 'is taken');
    const server = await start(
      ['serve', '--apps', '--no-prepared-statements', '--pool-size', '2', ...EXPOSED],
      { env },
    );
    const headers = { ...(await server.signIn('root', 'a long password')), 'querylane-explain': 'true' };
    const { data, extensions } = await server.graphql(
      '{ users { totalCount } employees { totalCount } }',
      {},
      headers,
    );
    expect([data, extensions]).toEqual([
      { users: { totalCount: 1 }, employees: { totalCount: 0 } },
      undefined,
    ]);
    await server.stop();
  } finally {
    await database.drop();
  }
});

describe('an existing database', () => {
  const CREATE = 'mutation { createProduct(input: { name: "Desk" }) { id } }';

  test('is served read-only and left as it was', async () => {
    const before = readFileSync(join(cwd, 'shop.sqlite'));
    const server = await start([
      'serve',
      '--db',
      'shop.sqlite',
      '--exclude',
      'secret',
      '--limit',
      'maxTop=5',
    ]);
    expect((await server.send('/odata/Products')).json.value).toEqual([{ id: 1, name: 'Lamp' }]);
    expect((await server.send('/odata/Secrets')).status).toBe(404);
    expect((await server.graphql('{ products(top: 6) { items { id } } }')).errors[0].message).toContain('5');
    expect((await server.graphql(CREATE)).errors).toHaveLength(1);
    await server.stop();
    expect(readFileSync(join(cwd, 'shop.sqlite')).equals(before)).toBe(true);
  });

  test('with a token is open only to those who know it', async () => {
    const { send, graphql } = await start([
      'serve',
      '--db',
      'shop.sqlite',
      '--write',
      '--token',
      's3:cret',
      ...EXPOSED,
    ]);
    for (const path of ['/odata/Products', '/odata/$metadata', '/graphql/tabs'])
      expect((await send(path)).status).toBe(401);
    expect((await graphql(CREATE, {}, bearer('s3:creT'))).status).toBe(401);
    expect((await graphql(CREATE, {}, bearer('s3:cret'))).data).toEqual({ createProduct: { id: 2 } });
    expect(
      (await send('/odata/Products/$count', { headers: { authorization: `Basic ${btoa('me:s3:cret')}` } }))
        .text,
    ).toBe('2');
  });
});

describe('a configuration file', () => {
  const from = (name) => JSON.stringify(require.resolve(name));
  const options = (extra = '') => `async () => {
    const Product = new orm.EntitySchema({ name: 'Product', properties: { id: { type: 'integer', primary: true }, name: { type: 'string' } } });
    return {
      orm: await orm.MikroORM.init({ driver: querylane.SqliteDriver, dbName: 'shop.sqlite', entities: [Product] }),
      resources: [querylane.resource(Product, { access: { read: true } })],
      basePath: '/api', playground: false, ${extra}
    };
  }`;
  const [ORM, LIBRARY] = [from('@mikro-orm/core'), from('../../dist/src/index.js')];
  const commonJs = (extra?) =>
    `const orm = require(${ORM}), querylane = require(${LIBRARY}); module.exports = ${options(extra)};`;

  test.each([
    ['api.cjs', commonJs()],
    [
      'api.mjs',
      `import orm from ${ORM}; import * as querylane from ${LIBRARY}; export default await (${options()})();`,
    ],
  ])('%s is served', async (name, source) => {
    writeFileSync(join(cwd, name), source);
    const server = await start(['serve', '--config', name]);
    expect((await server.graphql('{ product(id: 1) { name } }')).data).toEqual({ product: { name: 'Lamp' } });
    expect([server.url.endsWith('/api'), (await server.send('/')).status]).toEqual([true, 404]);
    expect((await server.stop()).code).toBe(0);
  });

  test.each([
    [commonJs('explian: true'), "Did you mean 'explain'?"],
    ['throw new Error("two\\nlines")', 'Cannot load bad.cjs: two lines'],
  ])('with a mistake ends with one line', async (source, message) => {
    writeFileSync(join(cwd, 'bad.cjs'), source);
    expectOneLine(await run(['serve', '--config', 'bad.cjs']), message);
  });
});

test('schema prints the whole SDL or CSDL', async () => {
  expect(
    buildSchema((await run(['schema'])).stdout)
      .getMutationType()
      .getFields(),
  ).toHaveProperty('rentMovie');
  const { stdout } = await run(['schema', '--db', 'shop.sqlite', '--format', 'csdl']);
  expect(stdout).toMatch(/^<\?xml[^]*<EntitySet Name="Products"[^]*<\/edmx:Edmx>\n$/);
});
