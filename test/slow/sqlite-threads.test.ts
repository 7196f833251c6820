import { execFile } from 'node:child_process';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { createSqliteDatabase } from '../support/database';
import { counting, FOR_EVER, temporary } from '../connections/fixture';

/** Runs `body` in a process of its own, where `count(n)` reads, and gives what it printed. It never closes. */
async function outputOf(body: string): Promise<string> {
  const script = `
    const { openOrm } = require('./src/orm/open');
    const { openDatabase } = require('./src/sql/connections/open-database');
    (async () => {
      const orm = await openOrm(process.argv[1]);
      const database = await openDatabase(orm, { timeoutMs: 100000 });
      await orm.close();
      const count = (n) => database.read(${JSON.stringify(counting('?'))}, [n], {});
      ${body}
    })();`;
  const args = ['--require', '@swc-node/register', '--eval', script, await temporary(createSqliteDatabase())];
  const options = { cwd: join(__dirname, '../..'), timeout: 50_000, killSignal: 'SIGKILL' } as const;
  return (await promisify(execFile)(process.execPath, args, options)).stdout.trim();
}

test('a worker thread keeps the process alive for its read, and no longer', async () => {
  expect(await outputOf('console.log(await count(1000000));')).toBe('1000000');
});

test('the process can exit while a worker thread is inside SQLite', async () => {
  const body = `
    console.log(await count(1000000));
    void count(${String(FOR_EVER)});
    setTimeout(() => process.exit(0), 200);`;
  expect(await outputOf(body)).toBe('1000000');
});
