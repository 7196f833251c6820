import { startCluster } from '../../scripts/postgres-cluster';
import { errorsLogged, outcome, scope, underLoad, until, type Server } from '../support/faults';

describe('two servers that start at once on an empty PostgreSQL database', () => {
  const { database, start, connect } = scope(afterAll);
  let servers: Server[], sql;
  const either = (turn: number): Server => servers[turn % 2];
  const me = (headers) =>
    Promise.all(servers.map((server) => server.graphql('{ me { id } }', {}, headers).then(outcome)));

  beforeAll(async () => {
    const target = await database('postgres');
    sql = await connect(target);
    // A table of the first migration that is not yet committed holds up whichever server reaches it first.
    const blocker = await connect(target);
    await blocker('begin');
    await blocker('create table roles ()');
    const starting = Promise.all([0, 1].map(() => start(['demo', '--db', target.location])));
    const waiting =
      "select 1 from pg_stat_activity where datname = current_database() and wait_event_type = 'Lock'";
    await Promise.race([
      starting,
      until('both are migrating', async () => (await sql(waiting)).length === 2),
    ]);
    await blocker('rollback');
    servers = await starting;
  }, 120_000);

  afterEach(() => expect(servers.flatMap(errorsLogged)).toEqual([]));

  test('migrate and seed it once', async () => {
    expect(await sql('select name from mikro_orm_migrations group by name having count(*) > 1')).toEqual([]);
    expect(servers.filter(({ output }) => output.stdout.includes('had data already'))).toHaveLength(1);
    for (const server of servers) expect((await server.send('/odata/Employees/$count')).text).toBe('200');
  });

  test("accept each other's tokens, until a logout on either", async () => {
    const alice = await servers[0].signIn('alice');
    expect(await me(alice)).toEqual(['OK', 'OK']);
    expect((await servers[1].graphql('mutation { logout }', {}, alice)).data.logout).toBe(true);
    expect(await me(alice)).toEqual(Array(2).fill('401 UNAUTHENTICATED'));
  });

  test('both drop Basic credentials that they have checked, once the password is changed', async () => {
    const basic = { authorization: `Basic ${btoa('alice:demo-password')}` };
    expect(await me(basic)).toEqual(['OK', 'OK']);
    const change =
      'mutation { changePassword(currentPassword: "demo-password", newPassword: "another-password") }';
    expect(outcome(await servers[0].graphql(change, {}, basic))).toBe('OK');
    expect(await me(basic)).toEqual(Array(2).fill('401 UNAUTHENTICATED'));
  });

  test('allow ten wrong passwords between them, not ten each', async () => {
    const login = 'mutation { login(username: "bob", password: "wrong-password") { token } }';
    const attempts = await Promise.all(Array.from({ length: 16 }, (_, turn) => either(turn).graphql(login)));
    expect(attempts.map(({ errors }) => errors[0].extensions.code).sort()).toEqual([
      ...Array(6).fill('LIMIT_EXCEEDED'),
      ...Array(10).fill('UNAUTHENTICATED'),
    ]);
    for (const server of servers)
      await expect(server.signIn('bob')).rejects.toThrow('Too many failed sign-ins');
  });

  test("continue each other's cursors and next links", async () => {
    const expected = (await sql('select id from employees order by surname desc, id')).flat();
    const page =
      'query ($after: String) { employees(orderBy: [{ surname: DESC }], top: 40, after: $after) { endCursor items { id } } }';
    const seen = { graphql: [], odata: [] };
    let after;
    let link = '/odata/Employees?$orderby=surname%20desc&$select=id';
    for (let turn = 0; turn < 5; turn++) {
      const { employees } = (await either(turn).graphql(page, { after })).data;
      seen.graphql.push(...employees.items.map(({ id }) => id));
      after = employees.endCursor;
      const { json } = await either(turn).send(link, { headers: { prefer: 'odata.maxpagesize=40' } });
      seen.odata.push(...json.value.map(({ id }) => id));
      link = json['@odata.nextLink']?.replace(either(turn).url, '');
    }
    expect(seen).toEqual({ graphql: expected, odata: expected });
  });

  test('rent a copy out once, and take it back once, however many ask', async () => {
    const clerk = await servers[0].signIn('clerk');
    async function race(field: string): Promise<number> {
      const responses = await Promise.all(
        Array.from({ length: 12 }, (_, turn) =>
          either(turn).graphql(`mutation { won: ${field} { id } }`, {}, clerk),
        ),
      );
      const codes = responses.map(({ errors }) => errors?.[0].extensions.code ?? 'OK');
      expect(codes.sort()).toEqual([...Array(11).fill('CONFLICT'), 'OK']);
      return responses.find(({ errors }) => !errors).data.won.id;
    }
    const stocks = (await sql('select id from stocks where is_available order by id limit 5')).flat();
    expect(stocks).toHaveLength(5);
    for (const stock of stocks) {
      const rental = await race(`rentMovie(customerId: 1, stockId: ${stock})`);
      const out = `select id from rentals where stock_id = ${stock} and returned_at is null`;
      expect(await sql(out)).toEqual([[rental]]);
      await race(`returnRental(id: ${rental})`);
      expect(await sql(out)).toEqual([]);
    }
  });
});

describe('two servers with a streaming replica', () => {
  const { keep, start, connect } = scope(afterAll);

  test('read from it, share positions and sign-ins while it lags, and fail no read when it crashes', async () => {
    const primary = keep(await startCluster(), (cluster) => cluster.remove());
    const replica = keep(await primary.startReplica(), (cluster) => cluster.remove());
    const flags = [
      '--db',
      primary.url,
      '--read-replica',
      replica.url,
      '--limit',
      'requestsPerMinute=10000000',
    ];
    const [one, other] = await Promise.all([0, 1].map(() => start(['demo', ...flags])));

    async function pauseReplay(): Promise<void> {
      const onPrimary = await connect({ kind: 'postgres', location: primary.url });
      const [[position]] = await onPrimary('select pg_current_wal_flush_lsn()');
      const sql = await connect({ kind: 'postgres', location: replica.url });
      const holds = (condition: string) => async () => (await sql(`select ${condition}`))[0][0];
      await until('it has caught up', holds(`pg_last_wal_replay_lsn() >= '${position}'`));
      await sql('select pg_wal_replay_pause()');
      await until('it has paused', holds("pg_get_wal_replay_pause_state() = 'paused'"));
    }
    const read = (headers?) => other.graphql('{ company(id: 1) { name } }', {}, headers);
    const name = async (headers?) => (await read(headers)).data.company.name;
    const rename = (to: string) =>
      one.graphql(`mutation { updateCompany(id: 1, input: { name: "${to}" }) { id } }`, {}, clerk);

    await pauseReplay();
    const stale = await name();
    const clerk = await one.signIn('clerk');
    const position = { 'querylane-position': (await rename('First')).headers['querylane-position'] };
    // The replica has neither the token nor the new name.
    expect([await name(clerk), await name({ ...clerk, ...position })]).toEqual([stale, 'First']);

    const load = keep(underLoad(4, read), (each) => each.stop());
    await load.more(50);
    await replica.stop('immediate');
    await load.more(50);
    expect(await name()).toBe('First');
    await replica.start();
    await pauseReplay();
    await rename('Second');
    await until('reads go to the replica again', async () => (await name()) === 'First');
    expect(await load.stop()).toEqual(['OK']);
    await one.graphql('mutation { logout }', {}, clerk);
    expect(outcome(await read(clerk))).toBe('401 UNAUTHENTICATED');
    expect([one, other].flatMap(errorsLogged)).toEqual([]);
  }, 180_000);
});
