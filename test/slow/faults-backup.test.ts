import { readFileSync } from 'node:fs';
import { runCli } from '../support/cli';
import { KINDS, Ledger, outcome, scope, underLoad } from '../support/faults';

const { database, start, connect } = scope(afterEach);

test('a backup taken under writes is of one moment, holds up none of them, and can be served', async () => {
  const live = await database('sqlite');
  const copy = await database('sqlite');
  const server = await start(['demo', '--db', live.location]);
  const clerk = await server.signIn('clerk');
  const ledger = new Ledger();
  const load = underLoad(4, () => ledger.write(server, clerk));
  await load.more(20);
  const earlier = ledger.acknowledged.length;
  const { code } = await runCli(['backup', '--db', live.location, copy.location]);
  await load.more(20);
  expect([code, await load.stop()]).toEqual([0, ['OK']]);
  await server.stop('SIGKILL');
  await live.drop();

  const all = ledger.acknowledged.length;
  ledger.acknowledged.length = earlier;
  const restored = await start(['serve', '--apps', '--db', copy.location]);
  expect(outcome(await ledger.write(restored, clerk))).toBe('OK');
  const sql = await connect(copy);
  expect((await ledger.audit(sql)).length).toBeLessThan(all);
  expect([await sql('pragma integrity_check'), await sql('pragma foreign_key_check')]).toEqual([
    [['ok']],
    [],
  ]);
});

test.each(KINDS)(
  'a %s database from a newer release is refused by every command, untouched',
  async (kind) => {
    const target = await database(kind);
    const env = { QUERYLANE_DB: target.location, QUERYLANE_PASSWORD: 'a long password', QUERYLANE_PORT: '0' };
    await runCli(['migrate'], { env });
    const sql = await connect(target);
    await sql("insert into mikro_orm_migrations (name) values ('9999-later')");
    // Whatever PostgreSQL writes to a row or a table's definition changes that row's xmin.
    const rows = ['mikro_orm_migrations', 'users', 'companies', 'pg_class'].map(
      (table) => `select xmin::text from ${table}`,
    );
    const state = async () =>
      kind === 'sqlite'
        ? ['', '-wal'].map((suffix) => readFileSync(target.location + suffix, 'base64'))
        : sql(`${rows.join(' union all ')} order by 1`);
    const before = await state();

    const commands = [
      ['demo'],
      ['serve', '--apps'],
      ['migrate'],
      ['user', 'add', 'root', '--email', 'root@example.com'],
    ];
    for (const { code, stderr } of await Promise.all(commands.map((args) => runCli(args, { env })))) {
      expect([code, stderr]).toEqual([
        1,
        expect.stringMatching(/^querylane: .*9999-later.*newer release.*\n$/),
      ]);
    }
    expect(await state()).toEqual(before);
  },
);
