import { once } from 'node:events';
import { closeSync, openSync, writeSync } from 'node:fs';
import { request } from 'node:http';
import { setTimeout as sleep } from 'node:timers/promises';
import {
  ENDLESS_FILTER,
  errorsLogged,
  KINDS,
  Ledger,
  outcome,
  REPORTING,
  scope,
  until,
  usageOf,
  type Server,
} from '../support/faults';

const TIMEOUT = ['--limit', 'timeoutMs=1500'];
const POOL_SIZE = 5;
/** In GraphQL it is the error of one field, so the status stays 200. */
const TIMED_OUT = '200 TIMEOUT';
const ENDLESS = `filter: { odata: ${JSON.stringify(ENDLESS_FILTER)} }`;
const ENDLESS_READ = `{ employees(${ENDLESS}) { totalCount } }`;
const CHEAP_READ = '{ employee(id: 1) { id } }';

/** Gives the result of `slow`, and fails unless /healthz and a cheap read are answered many times before it. */
async function whileAnswering<T>(server: Server, slow: Promise<T>): Promise<T> {
  let isOver = false;
  void slow.finally(() => (isOver = true));
  // Time for the slow requests to arrive, so that the rounds below are not answered ahead of them.
  await sleep(200);
  for (let round = 0; round < 5; round++) {
    expect([(await server.send('/healthz')).status, outcome(await server.graphql(CHEAP_READ))]).toEqual([
      200,
      'OK',
    ]);
  }
  expect(isOver).toBe(false);
  return slow;
}

describe.each(KINDS)('on %s', (kind) => {
  const shared = scope(afterAll);
  const { connect } = scope(afterEach);
  const ledger = new Ledger();
  let target, server: Server, clerk, sql;

  beforeAll(async () => {
    target = await shared.database(kind);
    const flags = [...TIMEOUT, '--pool-size', String(POOL_SIZE), '--log-level', 'info'];
    server = await shared.start(['demo', '--db', target.location, ...flags], { env: REPORTING });
    clerk = await server.signIn('clerk');
    sql = await shared.connect(target);
  });

  // After each fault, every connection is usable, none is left in a transaction, and nothing was taken for a bug.
  afterEach(async () => {
    if (kind === 'postgres') {
      const busy = `select 1 from pg_stat_activity where datname = current_database()
        and backend_type = 'client backend' and state <> 'idle' and pid <> pg_backend_pid()`;
      await until('all connections are idle', async () => (await sql(busy)).length === 0);
    }
    const writes = await Promise.all(Array.from({ length: POOL_SIZE }, () => ledger.write(server, clerk)));
    expect([...writes, await server.graphql(CHEAP_READ)].map(outcome)).toEqual(
      Array(POOL_SIZE + 1).fill('OK'),
    );
    await ledger.audit(sql);
    expect(errorsLogged(server)).toEqual([]);
  });

  /** Keeps the ledger's writes from ending, as another program might. Gives the way to let go. */
  async function lockOutWriters(): Promise<() => Promise<unknown>> {
    const other = await connect(target);
    await other(kind === 'sqlite' ? 'begin immediate' : 'begin');
    // The last table that a write touches, so that it is stopped halfway.
    if (kind === 'postgres') await other('lock table genres in exclusive mode');
    return () => other('rollback');
  }

  test('slow filters, groups and orders end with TIMEOUT, while cheap requests are answered', async () => {
    const odata = async (option: string) => {
      const { status, json } = await server.send(
        `/odata/Employees?${option}=${encodeURIComponent(ENDLESS_FILTER)}`,
      );
      return `${status} ${json.error?.code}`;
    };
    const slow = Promise.all([
      server.graphql(ENDLESS_READ).then(outcome),
      server.graphql(`{ employeeGroups(${ENDLESS}) { key { surname } count } }`).then(outcome),
      odata('$filter'),
      odata('$orderby'),
    ]);
    expect(await whileAnswering(server, slow)).toEqual([TIMED_OUT, TIMED_OUT, '503 TIMEOUT', '503 TIMEOUT']);
  });

  test("a mutation's slow filter ends with TIMEOUT, while cheap requests are answered", async () => {
    const mutation = `mutation { updateEmployees(${ENDLESS}, input: { surname: "X" }, atMost: 1) { count } }`;
    expect(outcome(await whileAnswering(server, server.graphql(mutation, {}, clerk)))).toBe(TIMED_OUT);
  });

  test('a slow read after a write ends with TIMEOUT, and the write is undone', async () => {
    const mutation = `mutation { updateCompany(id: 1, input: { name: "Undone" }) { employees(${ENDLESS}) { totalCount } } }`;
    const response = await server.graphql(mutation, {}, clerk);
    expect(outcome(response)).toBe(TIMED_OUT);
    expect(response.errors[0].message).toContain(kind === 'sqlite' ? 'it may take 500 ms' : 'is 1500');
    expect(await sql("select id from companies where name = 'Undone'")).toEqual([]);
  });

  test("writes behind another program's lock are refused whole, however many wait, while reads go on", async () => {
    const release = await lockOutWriters();
    const before = await ledger.audit(sql);
    const writes = Promise.all(Array.from({ length: 3 * POOL_SIZE }, () => ledger.write(server, clerk)));
    const refusals = await whileAnswering(server, writes);
    await release();
    // On PostgreSQL those that have a connection wait for the lock, and the others for a connection.
    const expected = kind === 'sqlite' ? ['503 UNAVAILABLE'] : [TIMED_OUT, '503 UNAVAILABLE'];
    expect([...new Set(refusals.map(outcome))].sort()).toEqual(expected);
    expect(refusals.find((each) => outcome(each) === '503 UNAVAILABLE')).toMatchObject({
      headers: { 'retry-after': '1' },
      errors: [{ message: expect.stringContaining('locked by another writer') }],
    });
    expect(await ledger.audit(sql)).toEqual(before);
  });

  test('more slow reads than there are connections are all refused', async () => {
    const reads = await Promise.all(
      Array.from({ length: 4 * POOL_SIZE }, () => server.graphql(ENDLESS_READ)),
    );
    const expected = kind === 'sqlite' ? [TIMED_OUT] : [TIMED_OUT, '503 UNAVAILABLE'];
    expect([...new Set(reads.map(outcome))].sort()).toEqual(expected);
  });

  describe('clients that hang up', () => {
    const CLIENTS = 30;
    const gone = () => server.output.stderr.split('"status":499').length - 1;

    /** Each sends a share of its body once the server is reading it, and leaves a moment later. */
    async function hangUp(makeBody: () => object, share: number, afterwards?: () => unknown): Promise<void> {
      const before = { gone: gone(), ...(await usageOf(server)) };
      const clients = Array.from({ length: CLIENTS }, async () => {
        const body = JSON.stringify(makeBody());
        const headers = { ...clerk, 'content-type': 'application/json', 'content-length': body.length };
        const client = request(`${server.url}/graphql`, {
          method: 'POST',
          agent: false,
          headers: { ...headers, expect: '100-continue' },
        });
        await once(
          client.on('error', () => undefined),
          'continue',
        );
        client.write(body.slice(0, body.length * share));
        return client;
      });
      const waiting = await Promise.all(clients);
      await sleep(200);
      for (const client of waiting) client.destroy();
      await sleep(100);
      await afterwards?.();
      await until('each is logged as gone', () => gone() === before.gone + CLIENTS);
      // Both pools may have grown meanwhile, by fewer connections than there were clients.
      expect((await usageOf(server)).sockets).toBeLessThanOrEqual(before.sockets + 2 * POOL_SIZE);
    }

    test('in the middle of a body write nothing', async () => {
      const before = await ledger.audit(sql);
      await hangUp(() => ledger.next(), 0.9);
      expect(await ledger.audit(sql)).toEqual(before);
    });

    test('during a read leave nothing running', () => hangUp(() => ({ query: ENDLESS_READ }), 1));

    test('during a mutation leave it whole', async () => {
      const before = await ledger.audit(sql);
      await hangUp(() => ledger.next(), 1, await lockOutWriters());
      expect((await ledger.audit(sql)).length).toBeGreaterThan(before.length);
    });
  });
});

describe('with a database of its own', () => {
  const { database, start, connect } = scope(afterEach);

  test('a SQLite file that cannot be written is read, and writes are refused', async () => {
    const { location } = await database('sqlite');
    const first = await start(['demo', '--db', location]);
    const clerk = await first.signIn('clerk');
    await first.stop();
    // Root ignores file modes. SQLite itself will not write a file whose write version, at offset 18, is above 2.
    const file = openSync(location, 'r+');
    writeSync(file, Buffer.of(3), 0, 1, 18);
    closeSync(file);

    const server = await start(['serve', '--apps', '--db', location]);
    for (let round = 0; round < 3; round++) {
      const refused = await new Ledger().write(server, clerk);
      expect([outcome(refused), refused.errors[0].message]).toEqual([
        '503 UNAVAILABLE',
        expect.stringContaining('read-only'),
      ]);
      expect((await server.graphql('{ me { username } }', {}, clerk)).data.me.username).toBe('clerk');
    }
    await expect(server.signIn('alice')).rejects.toThrow('read-only');
    expect(errorsLogged(server)).toEqual([]);
  });

  test('a SQLite view that is slow to give its first row times out, while cheap requests are answered', async () => {
    const target = await database('sqlite');
    const sql = await connect(target);
    await sql('create table employees (id integer primary key)');
    await sql('create view totals as select count(*) as total from employees a, employees b, employees c');
    const server = await start(['serve', '--db', target.location, ...TIMEOUT]);
    await sql(
      'with n (id) as (select 1 union all select id + 1 from n limit 5000) insert into employees select id from n',
    );
    const slow = server.graphql('{ totals { items { total } } }');
    expect(outcome(await whileAnswering(server, slow))).toBe(TIMED_OUT);
  });

  test("on PostgreSQL, a resolver's own statement and a slow trigger end with TIMEOUT", async () => {
    const target = await database('postgres');
    const server = await start(['demo', '--db', target.location, ...TIMEOUT]);
    const clerk = await server.signIn('clerk');
    const sql = await connect(target);
    await sql(
      `create function stall() returns trigger language plpgsql as 'begin perform pg_sleep(600); return new; end'`,
    );
    await sql('create trigger stall before insert on genres for each row execute function stall()');
    await sql('begin');
    const [[stock]] = await sql('select id from stocks where is_available limit 1 for update');
    const responses = await Promise.all([
      server.graphql(`mutation { rentMovie(customerId: 1, stockId: ${stock}) { id } }`, {}, clerk),
      server.graphql('mutation { createGenre(input: { name: "Slow" }) { id } }', {}, clerk),
    ]);
    expect(responses.map(outcome)).toEqual([TIMED_OUT, TIMED_OUT]);
  });
});
