import { connect, createServer, type AddressInfo, type Socket } from 'node:net';
import type { MikroORM as AnyOrm } from '@mikro-orm/core';
import { MikroORM, type Options } from '@mikro-orm/postgresql';
import { MAX_CACHED_STATEMENTS } from '../../src/sql/connections/statement-cache';
import { createTestDatabase, databaseKind } from '../support/database';
import { eventually } from '../support/eventually';
import { afterTest, apiError, execute, NAMES, openNames, openReads, temporary } from './fixture';

const PREPARED = 'select count(*) from pg_prepared_statements';
const PROCESS = 'select pg_backend_pid()';
const SETTINGS = "select current_setting('statement_timeout') || ' ' || current_setting('jit') as settings";
const OURS = "from pg_stat_activity where datname = current_database() and application_name = 'querylane'";
const UNREACHABLE = apiError('UNAVAILABLE', /cannot be reached/);

(databaseKind === 'postgres' ? describe : describe.skip)('PostgreSQL', () => {
  let url: string;
  let orm: AnyOrm;

  beforeEach(async () => {
    url = await temporary(createTestDatabase());
    orm = await openNames(url);
  });

  /** An ORM as an app would open it, on MikroORM's own driver. */
  async function openEmbedders(options: Options): Promise<AnyOrm> {
    const embedders = await MikroORM.init({
      clientUrl: url,
      discovery: { warnWhenNoEntities: false },
      ...options,
    });
    afterTest(() => embedders.close(true));
    return embedders;
  }

  test('passes lists, booleans and bytes', async () => {
    const database = await openReads(orm);
    const texts = ['a,b', '"', '\\', 'NULL', '', ' {x} '];
    const sql = "select json_build_array($1::text[], $2::int[], $3::boolean, encode($4, 'hex'), $5::int[])";
    const result = await database.run(sql, [texts, [1, 2], false, Buffer.from([0, 255]), []]);
    expect(JSON.parse(result ?? '')).toEqual([texts, [1, 2], false, '00ff', []]);
  });

  test('refuses NUL in text as bad input', async () => {
    const database = await openReads(orm);
    await expect(database.run('select $1::text', ['a\0'])).rejects.toMatchObject(
      apiError('BAD_USER_INPUT', /NUL/),
    );
  });

  test('reuses a prepared statement', async () => {
    const database = await openReads(orm, { poolSize: 1 });
    for (let i = 0; i < 3; i++) await database.run(NAMES);
    const runs = 'select generic_plans + custom_plans from pg_prepared_statements where statement = $1';
    expect(await database.run(runs, [NAMES])).toBe('3');
  });

  test('keeps a bounded number of statements on one connection, failed ones included', async () => {
    const database = await openReads(orm, { poolSize: 1 });
    const before = await database.run(PROCESS);
    for (let i = 0; i < MAX_CACHED_STATEMENTS + 50; i++) {
      await database.run(`select ${String(i)}`);
      await expect(database.run(`select ${String(i)} / $1`, [0])).rejects.toThrow('Division');
    }
    expect(await database.run(PREPARED)).toBe(String(MAX_CACHED_STATEMENTS));
    expect(await database.run(PROCESS)).toBe(before);
  });

  test('keeps fewer statements when they are long', async () => {
    const database = await openReads(orm, { poolSize: 1 });
    for (let i = 0; i < 10; i++) await database.run(`select ${String(i)} /* ${'x'.repeat(300_000)} */`);
    expect(await database.run(PREPARED)).toBe('4');
  });

  test('prepares again after the result type changes or the statements are deallocated', async () => {
    const database = await openReads(orm, { poolSize: 1 });
    await database.run('select name from names');
    await execute(orm, 'alter table names alter name type varchar(20)');
    expect(await database.run('select name from names')).toBe('Émile');
    await database.run('deallocate all');
    expect(await database.run('select name from names')).toBe('Émile');
  });

  test('without prepared statements prepares none, and still times out', async () => {
    const database = await openReads(orm, { poolSize: 1, timeoutMs: 300, preparedStatements: false });
    expect(await database.run(SETTINGS)).toBe('300ms off');
    expect(await database.run(PREPARED)).toBe('0');
    await expect(database.run('select pg_sleep(60)')).rejects.toMatchObject({ code: 'TIMEOUT' });
    expect(await database.run(`${NAMES} where false group by id`)).toBeNull();
  });

  test('applies its settings to a transaction, and to that one alone', async () => {
    const database = await openReads(orm);
    expect(await database.run(SETTINGS)).toBe('30s off');
    const own = await execute(orm, SETTINGS);
    await orm.em.getConnection().transactional(async (transaction: unknown) => {
      await database.limitTransaction(transaction);
      expect(await database.run(SETTINGS, [], { transaction })).toBe('30s off');
      expect(await execute(orm, SETTINGS, transaction)).toEqual([{ settings: '30s off' }]);
    });
    expect(own).not.toEqual([{ settings: '30s off' }]);
    expect(await execute(orm, SETTINGS)).toEqual(own);
  });

  test.each([true, false])(
    "follows the ORM's search path and set-up (prepared: %s)",
    async (preparedStatements) => {
      await execute(orm, 'create schema "Other one"; create table "Other one".names (id integer)');
      const afterCreate = (client: { query(sql: string, done: unknown): void }, done: unknown): void => {
        client.query("set app.tenant = 'acme'", done);
      };
      const embedders = await openEmbedders({
        driverOptions: { searchPath: ['Other one'] },
        pool: { afterCreate },
      });
      const database = await openReads(embedders, { preparedStatements });
      expect(await database.run(NAMES)).toBe('0');
      expect(await database.run("select current_setting('app.tenant')")).toBe('acme');
    },
  );

  test('bounds the wait for a connection, and drops a read whose client has left', async () => {
    const database = await openReads(orm, { poolSize: 1, timeoutMs: 1000 });
    await execute(orm, 'create sequence runs');
    const left = database.run("select nextval('runs')", [], { isAbandoned: () => true });
    await expect(left).rejects.toMatchObject(apiError('UNAVAILABLE', /client left/));
    const reads = await Promise.allSettled([1, 2, 3].map(() => database.run('select pg_sleep(0.6)')));
    expect(reads[2]).toMatchObject({ reason: apiError('UNAVAILABLE', /connections are in use/) });
    expect(await database.run("select nextval('runs')")).toBe('1');
  });

  test('survives the loss of busy and idle connections', async () => {
    const database = await openReads(orm);
    const reading = database.run('select pg_sleep(60)').catch((error: unknown) => error);
    await database.run(NAMES);
    await eventually(async () => {
      expect(await execute(orm, `select 1 ${OURS} and wait_event = 'PgSleep'`)).toHaveLength(1);
    });
    await execute(orm, `select pg_terminate_backend(pid, 10000) ${OURS}`);
    expect(await reading).toMatchObject({ code: 'UNAVAILABLE' });
    expect(await database.run(NAMES)).toBe('1');
  });

  test('gives up on a server that has gone silent', async () => {
    const target = new URL(url);
    const links: Socket[] = [];
    const relay = createServer((socket) => {
      const upstream = connect(Number(target.port || 5432), target.hostname);
      socket.pipe(upstream).pipe(socket);
      links.push(...[socket, upstream].map((link) => link.on('error', () => undefined)));
    });
    await new Promise<void>((resolve) => relay.listen(0, '127.0.0.1', resolve));
    afterTest(() => {
      relay.close();
      for (const link of links) link.destroy();
    });
    const clientUrl = Object.assign(new URL(url), {
      host: `127.0.0.1:${String((relay.address() as AddressInfo).port)}`,
    }).href;
    const relayed = await openEmbedders({ clientUrl });
    const database = await openReads(relayed, { timeoutMs: 300 });
    await relayed.close();
    for (const link of links) link.unpipe();
    await expect(database.run(NAMES)).rejects.toMatchObject(UNREACHABLE);
    expect(await database.run(NAMES)).toBe('1');
  });

  test('closes every connection that it opened', async () => {
    const database = await openReads(orm);
    await Promise.all([1, 2, 3].map(() => database.run(NAMES)));
    expect(await execute(orm, `select 1 ${OURS}`)).toHaveLength(3);
    await database.close();
    await eventually(async () => {
      expect(await execute(orm, `select 1 ${OURS}`)).toEqual([]);
    });
  });
});
