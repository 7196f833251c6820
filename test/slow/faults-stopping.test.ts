import { setTimeout as sleep } from 'node:timers/promises';
import { startCluster } from '../../scripts/postgres-cluster';
import { errorsLogged, KINDS, Ledger, scope, underLoad, until } from '../support/faults';

const { keep, database, start, connect } = scope(afterEach);

const KILLS = 20;
const WRITERS = 6;

describe.each(KINDS)('on %s', (kind) => {
  test('SIGKILL during concurrent writes loses none that was acknowledged, and leaves none half done', async () => {
    const target = await database(kind);
    const ledger = new Ledger();
    let clerk;
    for (let kills = 0; kills < KILLS; kills++) {
      const server = await start(['demo', '--db', target.location]);
      clerk ??= await server.signIn('clerk');
      const load = underLoad(WRITERS, () => ledger.write(server, clerk));
      await load.more(WRITERS);
      // So that the kills fall on different steps of a write.
      await sleep(kills);
      await server.stop('SIGKILL');
      const outcomes = await load.stop();
      expect(outcomes).toContain('ECONNRESET');
      expect(outcomes.filter((each) => !/^(OK|ECONNRESET|ECONNREFUSED|EPIPE)$/.test(each))).toEqual([]);
    }
    const sql = await connect(target);
    expect((await ledger.audit(sql)).length).toBeGreaterThanOrEqual(KILLS * WRITERS);
    if (kind === 'sqlite') expect(await sql('pragma integrity_check')).toEqual([['ok']]);
  }, 400_000);

  test('SIGTERM under load answers every write that it stores', async () => {
    const target = await database(kind);
    const server = await start(['demo', '--db', target.location]);
    const clerk = await server.signIn('clerk');
    const ledger = new Ledger();
    const load = underLoad(WRITERS, () => ledger.write(server, clerk));
    await load.more(20);
    expect((await server.stop()).code).toBe(0);
    expect((await load.stop()).filter((each) => /^\d/.test(each))).toEqual([]);
    expect((await ledger.audit(await connect(target))).sort()).toEqual(ledger.acknowledged.sort());
    expect(errorsLogged(server)).toEqual([]);
  });
});

test('PostgreSQL restarted or crashed under load gives 503s, and then the same server recovers', async () => {
  const cluster = keep(await startCluster(), (each) => each.remove());
  const server = await start(['demo', '--db', cluster.url, '--limit', 'requestsPerMinute=10000000']);
  const clerk = await server.signIn('clerk');
  const ledger = new Ledger();
  const probes = async () => [(await server.send('/healthz')).status, (await server.send('/readyz')).status];
  const loads = [
    underLoad(WRITERS, () => ledger.write(server, clerk)),
    underLoad(3, () => server.graphql('{ employees(top: 20) { items { surname company { name } } } }')),
  ];
  keep(loads, () => Promise.all(loads.map((load) => load.stop())));
  for (const mode of ['fast', 'immediate', 'fast', 'immediate']) {
    await Promise.all(loads.map((load) => load.more(20)));
    await cluster.stop(mode);
    await Promise.all(loads.map((load) => load.more(10, '503 UNAVAILABLE')));
    expect(await probes()).toEqual([200, 503]);
    await cluster.start();
    await until('the server is ready', async () => (await probes())[1] === 200);
  }
  await Promise.all(loads.map((load) => load.more(50)));
  const outcomes = await Promise.all(loads.map((load) => load.stop()));
  expect(errorsLogged(server)).toEqual([]);
  expect(outcomes).toEqual(loads.map(() => ['503 UNAVAILABLE', 'OK']));
  await server.signIn('alice');
  await ledger.audit(await connect({ kind: 'postgres', location: cluster.url }));
}, 180_000);
