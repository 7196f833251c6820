import { readFile, writeFile } from 'node:fs/promises';
import { setTimeout as sleep } from 'node:timers/promises';
import { MikroORM } from '@mikro-orm/postgresql';
import { Client } from 'pg';
import { startCluster, type Cluster } from '../../scripts/postgres-cluster';
import { openOrm, type Orm } from '../../src/orm/open';
import { translateDriverError } from '../../src/sql/connections/errors';
import type { DatabaseOptions } from '../../src/sql/connections/options';
import { findCaseCollation } from '../../src/sql/connections/postgres/open-postgres';
import { Server } from '../../src/sql/connections/postgres/server';
import type { ReadOptions } from '../../src/sql/database';
import { eventually } from '../support/eventually';
import { afterTest, apiError, execute, NAMES, openReads, type Reads } from '../connections/fixture';

let primary: Cluster;
let first: Cluster;
let second: Cluster;
let orm: Orm;

const opened: (() => Promise<void>)[] = [];

async function removedAtEnd(starting: Promise<Cluster>): Promise<Cluster> {
  const cluster = await starting;
  opened.push(() => cluster.remove());
  return cluster;
}

beforeAll(async () => {
  primary = await removedAtEnd(startCluster());
  await administer(primary, 'create table names (id serial primary key)');
  first = await removedAtEnd(primary.startReplica({ max_standby_streaming_delay: 0 }));
  second = await removedAtEnd(primary.startReplica());
  orm = await openOrm(primary.url);
  opened.push(() => orm.close(true));
  // A base backup leaves the log at the start of a segment, a position that replicas pass only with the next write.
  await execute(orm, 'insert into names default values');
}, 120_000);

afterAll(async () => {
  for (const close of opened.reverse()) await close();
});

async function administer({ url }: Cluster, sql: string): Promise<Record<string, string>[]> {
  const client = new Client(url);
  await client.connect();
  try {
    return (await client.query<Record<string, string>>(sql)).rows;
  } finally {
    await client.end();
  }
}

function openWith(replicas: Cluster[], options?: Partial<DatabaseOptions>): Promise<Reads> {
  return openReads(orm, { readReplicas: replicas.map(({ url }) => url), ...options });
}

/** The ports of the servers that answer four reads. */
async function answering(database: Reads, options?: ReadOptions): Promise<number[]> {
  const ports = [];
  for (let i = 0; i < 4; i++)
    ports.push(Number(await database.run('select inet_server_port()', [], options)));
  return ports.sort();
}

const each = (times: number, ...clusters: Cluster[]): number[] =>
  clusters.flatMap(({ port }) => Array<number>(times).fill(port)).sort();

async function expectSoon(database: Reads, ports: number[], options?: ReadOptions): Promise<void> {
  await eventually(async () => {
    expect(await answering(database, options)).toEqual(ports);
  });
}

async function pauseReplay(replica: Cluster): Promise<() => Promise<unknown>> {
  const resume = (): Promise<unknown> => administer(replica, 'select pg_wal_replay_resume()');
  afterTest(resume);
  await administer(replica, 'select pg_wal_replay_pause()');
  await eventually(async () => {
    expect(await administer(replica, 'select pg_get_wal_replay_pause_state() as state')).toEqual([
      { state: 'paused' },
    ]);
  });
  return resume;
}

describe('replicas', () => {
  test.each([true, false])('answer in turn (prepared: %s)', async (preparedStatements) => {
    expect(await answering(await openWith([first, second], { preparedStatements }))).toEqual(
      each(2, first, second),
    );
  });

  test('leave reads in a transaction to the primary', async () => {
    const database = await openWith([first]);
    await orm.em.getConnection().transactional(async (transaction) => {
      expect(await answering(database, { transaction })).toEqual(each(4, primary));
    });
  });

  test.each(['primary', '', '0/', '0/0/0', "0/0'; select 1", '123456789/0', '0/0\n', 'FFFFFFFF/FFFFFFFF'])(
    'leave a read with the position %j to the primary',
    async (notBefore) => {
      expect(await answering(await openWith([first]), { notBefore })).toEqual(each(4, primary));
    },
  );

  test('let a client read its own write while they lag, and take over when they have caught up', async () => {
    const database = await openWith([first]);
    await expectSoon(database, each(4, first), { notBefore: await database.writePosition() });
    const resume = await pauseReplay(first);
    const before = Number(await database.run(NAMES));
    await execute(orm, 'insert into names default values');
    const notBefore = await database.writePosition();
    expect(await database.run(NAMES)).toBe(String(before));
    expect(await database.run(NAMES, [], { notBefore })).toBe(String(before + 1));
    await resume();
    await expectSoon(database, each(4, first), { notBefore });
    expect(await database.run(NAMES, [], { notBefore })).toBe(String(before + 1));
  });

  test('leave a table that they do not have yet to the primary', async () => {
    const database = await openWith([first]);
    await pauseReplay(first);
    await execute(orm, 'create table recent as select 7 as n');
    expect(await database.run('select n from recent')).toBe('7');
    expect(await answering(database)).toEqual(each(4, first));
  });

  test('have a read that replay cancelled run again on the primary', async () => {
    const database = await openWith([first]);
    await expectSoon(database, each(4, first), { notBefore: await database.writePosition() });
    const reading = database.run(
      `select inet_server_port(), (${NAMES}), pg_sleep(pg_is_in_recovery()::int * 20)`,
    );
    await eventually(async () => {
      expect(
        await administer(first, "select from pg_stat_activity where wait_event = 'PgSleep'"),
      ).toHaveLength(1);
    });
    await execute(orm, 'truncate names');
    expect(await reading).toBe(String(primary.port));
  });

  test('do not pass a read that timed out on to the primary', async () => {
    const database = await openWith([first], { timeoutMs: 300 });
    const slowOnReplica = database.run('select pg_sleep(pg_is_in_recovery()::int * 20)');
    await expect(slowOnReplica).rejects.toMatchObject({ code: 'TIMEOUT' });
  });

  test('are passed over while down, even at start, and used again when back', async () => {
    await second.stop();
    const database = await openWith([first, second]);
    await expectSoon(database, each(4, first));
    await first.stop('immediate');
    expect(await answering(database)).toEqual(each(4, primary));
    await Promise.all([first.start(), second.start()]);
    await expectSoon(database, each(2, first, second));
  });
});

describe('the primary', () => {
  test.each(['fast', 'immediate'] as const)(
    'is unavailable during a restart (%s) under load, then answers',
    async (mode) => {
      const database = await openReads(orm);
      const outcomes = new Set<unknown>();
      let loading = true;
      const load = Array.from({ length: 16 }, async () => {
        for (let left = 5000; loading && left > 0; left--) {
          outcomes.add(
            await database
              .run("select 'ok', pg_sleep(0.005)")
              .catch((error: unknown) => (error as { code?: string }).code),
          );
          await sleep(10);
        }
      });
      await eventually(() => {
        expect(outcomes).toContain('ok');
      });
      await primary.stop(mode);
      const unreachable = apiError('UNAVAILABLE', /^The database cannot be reached\. Try again shortly\.$/);
      await expect(database.ping()).rejects.toMatchObject(unreachable);
      const failedWrite = await execute(orm, 'insert into names default values').catch(
        (error: unknown) => error,
      );
      expect(translateDriverError(failedWrite, { timeoutMs: 1 })).toMatchObject(unreachable);
      await primary.start();
      await database.ping();
      loading = false;
      await Promise.all(load);
      expect(outcomes).toEqual(new Set(['ok', 'UNAVAILABLE']));
    },
  );

  test('is given a fixed password, or the latest from a function', async () => {
    await administer(primary, "create role app login password 'first'");
    const rules = (await administer(primary, 'show hba_file'))[0]?.hba_file ?? '';
    await writeFile(rules, `host all app 127.0.0.1/32 scram-sha-256\n${await readFile(rules, 'utf8')}`);
    await primary.restart();
    let current = 'first';
    const open = async (password: string | (() => string)): Promise<Reads> => {
      const embedders = await MikroORM.init({
        host: '127.0.0.1',
        port: primary.port,
        dbName: 'postgres',
        user: 'app',
        password,
        discovery: { warnWhenNoEntities: false },
      });
      afterTest(() => embedders.close(true));
      return openReads(embedders);
    };
    const [fixed, rotating] = [await open(current), await open(() => current)];
    await administer(primary, "alter role app password 'second'");
    current = 'second';
    await primary.restart();
    expect(await rotating.run('select current_user')).toBe('app');
    await expect(fixed.ping()).rejects.toMatchObject(
      apiError('UNAVAILABLE', /refused this server's credentials/),
    );
  });

  test.each([
    ['utf8', expect.stringMatching(/^(und-x-icu|pg_c_utf8|C\.utf8|C\.UTF-8)$/) as unknown],
    ['sql_ascii', undefined],
  ])('has a collation for Unicode case only where one works (%s)', async (encoding, expected) => {
    await administer(primary, `create database ${encoding} encoding '${encoding}' template template0`);
    const config = { host: '127.0.0.1', port: primary.port, user: 'postgres', database: encoding };
    const server = new Server(config, {}, { timeoutMs: 30_000 });
    afterTest(() => server.close());
    expect(await findCaseCollation(server)).toEqual(expected);
  });

  test('cannot end the process with a result too long for a string', async () => {
    const database = await openReads(orm, { timeoutMs: 100_000 });
    const reading = database.run("select repeat(repeat('x', 1000), $1)", [540_000]);
    await expect(reading).rejects.toMatchObject(apiError('LIMIT_EXCEEDED', /too large/));
    await database.ping();
  }, 120_000);
});
