import { setTimeout as sleep } from 'node:timers/promises';
import { Client } from 'pg';
import { startCluster } from '../../scripts/postgres-cluster';
import { startCli } from '../support/cli';

async function scalar(url: string, sql: string) {
  const client = new Client(url);
  await client.connect();
  try {
    return (await client.query({ text: sql, rowMode: 'array' })).rows?.[0]?.[0];
  } finally {
    await client.end();
  }
}

test('with a replica that lags, a client reads its own write by sending back the position', async () => {
  const cleanUps = [];
  try {
    const primary = await startCluster();
    cleanUps.push(() => primary.remove());
    await scalar(primary.url, 'create table item (id serial primary key, name text)');
    const replica = await primary.startReplica();
    cleanUps.push(() => replica.remove());
    const server = await startCli(['serve', '--db', primary.url, '--write', '--read-replica', replica.url]);
    cleanUps.push(() => server.stop());
    await scalar(replica.url, 'select pg_wal_replay_pause()');
    while ((await scalar(replica.url, 'select pg_get_wal_replay_pause_state()')) !== 'paused')
      await sleep(20);

    const written = await server.graphql('mutation { createItem(input: { name: "New" }) { name } }');
    expect(written.data).toEqual({ createItem: { name: 'New' } });
    const headers = { 'querylane-position': written.headers['querylane-position'] };
    const count = async (sent?) =>
      (await server.graphql('{ items { totalCount } }', {}, sent)).data.items.totalCount;
    expect([await count(), await count(headers)]).toEqual([0, 1]);
    expect((await server.send('/odata/Items/$count', { headers })).text).toBe('1');

    await replica.stop();
    expect(await count()).toBe(1);
    await primary.stop();
    const away = await server.graphql('{ items { totalCount } }');
    expect([away.status, away.errors[0].extensions.code, away.headers['retry-after']]).toEqual([
      503,
      'UNAVAILABLE',
      expect.any(String),
    ]);
    expect([(await server.send('/healthz')).status, (await server.send('/readyz')).status]).toEqual([
      200, 503,
    ]);
  } finally {
    for (const cleanUp of cleanUps.reverse()) await cleanUp();
  }
}, 180_000);
