import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { Client } from 'pg';
import { startCluster } from '../../scripts/postgres-cluster';

const SCRIPT = join(__dirname, '../../scripts/with-postgres.js');
const PRINT_URL = 'console.log(process.env.TEST_DATABASE_URL);';

const withPostgres = (code: string): string[] => [SCRIPT, process.execPath, '-e', code];
const envWith = (more: object = {}): NodeJS.ProcessEnv => ({
  ...process.env,
  TEST_DATABASE_URL: '',
  ...more,
});

async function query(url: string, sql: string): Promise<unknown[]> {
  const client = new Client(url);
  await client.connect();
  return (await client.query<object>(sql).finally(() => client.end())).rows;
}

test('a cluster keeps its rows over a crash, and its replica has them', async () => {
  const primary = await startCluster();
  try {
    await query(primary.url, 'create table t as select 1 as n');
    await primary.restart('immediate');
    const replica = await primary.startReplica();
    const rows = await query(replica.url, 'select n, pg_is_in_recovery() as replica from t').finally(() =>
      replica.remove(),
    );
    expect(rows).toEqual([{ n: 1, replica: true }]);
  } finally {
    await primary.remove();
  }
});

describe('with-postgres', () => {
  test('serves the command, and removes the cluster when it is interrupted', async () => {
    const child = spawn(process.execPath, withPostgres(`${PRINT_URL} setTimeout(() => {}, 30000)`), {
      env: envWith(),
    });
    const exited = once(child, 'exit');
    const url = String((await once(child.stdout, 'data'))[0]).trim();
    const [row] = await query(url, 'show data_directory').finally(() => child.kill('SIGTERM'));
    expect((await exited)[0]).toBe(143);
    expect(existsSync((row as { data_directory: string }).data_directory)).toBe(false);
  });

  test("passes on a URL that is already set, and the command's exit code", () => {
    const env = envWith({ TEST_DATABASE_URL: 'given' });
    const result = spawnSync(process.execPath, withPostgres(`${PRINT_URL} process.exitCode = 3`), {
      env,
      encoding: 'utf8',
    });
    expect(result).toMatchObject({ status: 3, stdout: 'given\n' });
  });

  test('fails, saying what to install, where there is no PostgreSQL', () => {
    const env = envWith({ POSTGRES_BIN: __dirname });
    const result = spawnSync(process.execPath, withPostgres(PRINT_URL), { env, encoding: 'utf8' });
    expect(result).toMatchObject({ status: 1, stdout: '' });
    expect(result.stderr).toContain('apt-get install postgresql');
  });
});
