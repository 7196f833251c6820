import { errorsLogged, KINDS, REPORTING, scope, usageOf, type Server } from '../support/faults';

/** In all, shared evenly between the databases. */
const REQUESTS = Number(process.env.SOAK_REQUESTS ?? 200_000);
const CLIENTS = 8;
const PASSWORD = 'a password for the soak';
const MB = 1024 * 1024;

const { database, start } = scope(afterEach);

const FIELDS = [
  'id',
  'firstName',
  'surname',
  'email',
  'hiredOn',
  'companyId',
  'addressId',
  'managerId',
  'version',
];
/** One of 511 selections, which is more than a connection keeps statements for. */
const fieldsFor = (n: number): string[] => FIELDS.filter((_, bit) => ((n % 511) + 1) & (1 << bit));

/** Sends the `n`th request of a kind, and gives its error code, or `OK`. */
type Kind = readonly [share: number, expected: string, send: (n: number) => Promise<string>];

function kindsOf(server: Server, users: Record<string, string>[]): Kind[] {
  const anonymous = (n: number) => ({ 'x-forwarded-for': `10.0.${(n >> 8) % 8}.${n % 256}` });
  const anyone = (n: number) => users[n % (2 * users.length)] ?? anonymous(n);
  const graphql = async (...args: Parameters<Server['graphql']>) =>
    (await server.graphql(...args)).errors?.[0].extensions.code ?? 'OK';
  const http = async (...args: Parameters<Server['send']>) => {
    const { status } = await server.send(...args);
    return status === 200 ? 'OK' : String(status);
  };
  const odata = (path: string, n: number) => http(`/odata/${encodeURI(path)}`, { headers: anyone(n) });
  const [admin, clerk] = users;
  const byId = 'query ($id: Int!) { employee(id: $id) { surname company { name } } }';
  const byText =
    'query ($text: String!, $top: Int!) { employees(filter: { surname: { ge: $text } }, top: $top) { endCursor items { id } } }';
  const rename =
    'mutation ($id: Int!, $name: String!) { updateCompany(id: $id, input: { name: $name }) { version } }';
  return [
    [58, 'OK', (n) => graphql(byId, { id: n }, anyone(n))],
    [15, 'OK', (n) => graphql(byText, { text: `M${n}`, top: n % 7 }, anyone(n))],
    [3, 'OK', (n) => graphql('{ me { username } bookmarks(top: 2) { totalCount } }', {}, anyone(n))],
    [
      5,
      'OK',
      (n) =>
        graphql(
          `query Q${n} { a${n}: employee(id: ${n % 200}) { ${fieldsFor(n).join(' ')} } }`,
          {},
          anyone(n),
        ),
    ],
    [4, 'OK', (n) => odata(`Employees?$top=2&$filter=id gt ${n}&$select=${fieldsFor(n).join()}`, n)],
    [
      2,
      'OK',
      (n) => odata(`Companies(${1 + (n % 10)})?$expand=employees($top=1;$filter=surname ne 'x${n}')`, n),
    ],
    [1, '400', (n) => odata(`Employees?$filter=nothing${n} eq 1`, n)],
    [1, '404', (n) => odata(`Employees(${1000 + n})`, n)],
    [2, '404', (n) => http(`/nowhere/${n}`)],
    [1, '400', (n) => http('/graphql', { headers: { 'content-type': 'application/json' }, body: `{"q${n}` })],
    [1, 'GRAPHQL_VALIDATION_FAILED', (n) => graphql(`{ employee(id: 1) { nothing${n} } }`, {}, anyone(n))],
    [1, 'LIMIT_EXCEEDED', (n) => graphql(byText, { text: '', top: 2000 + n }, anyone(n))],
    [2, 'UNAUTHENTICATED', (n) => graphql(byId, { id: 1 }, { authorization: `Bearer wrong${n}` })],
    [
      1,
      'FORBIDDEN',
      (n) => graphql('query ($id: Int!) { employee(id: $id) { salary } }', { id: 1 + (n % 200) }, clerk),
    ],
    [1, 'OK', (n) => graphql(rename, { id: 1 + (n % 10), name: `Name ${n}` }, clerk)],
    [1, 'NOT_FOUND', (n) => graphql(rename, { id: 1000 + n, name: 'None' }, admin)],
    [1, 'OK', (n) => http(['/healthz', '/readyz', '/metrics'][n % 3])],
  ];
}

test.each(KINDS)(
  'memory stays flat over a long run of varied requests on %s',
  async (kind) => {
    const flags = ['--metrics', '--trusted-proxy', '127.0.0.1', '--limit', 'requestsPerMinute=10000000'];
    const server = await start(
      ['demo', '--db', (await database(kind)).location, '--log-level', 'info', ...flags],
      {
        env: { ...REPORTING, QUERYLANE_DEMO_PASSWORD: PASSWORD },
      },
    );
    const users = await Promise.all(
      ['admin', 'clerk', 'alice', 'bob'].map((name) => server.signIn(name, PASSWORD)),
    );
    const turns = kindsOf(server, users).flatMap(([share, expected, send]) => {
      const counted = { expected, send, sent: 0 };
      return Array<typeof counted>(share).fill(counted);
    });

    const usages = [];
    let sent = 0;
    for (let tenth = 1; tenth <= 10; tenth++) {
      const clients = Array.from({ length: CLIENTS }, async () => {
        while (sent < ((REQUESTS / KINDS.length) * tenth) / 10) {
          // A stride with no factor in common with the number of turns mixes the kinds.
          const turn = turns[(sent++ * 37) % turns.length];
          const got = await turn.send(turn.sent++);
          if (got !== turn.expected) throw new Error(`Got ${got} from ${turn.send}`);
        }
      });
      await Promise.all(clients);
      usages.push(await usageOf(server));
      expect(errorsLogged(server)).toEqual([]);
      server.output.stderr = '';
    }

    const series = (name: 'heap' | 'rss') => usages.map((usage) => Math.round((usage[name] / MB) * 10) / 10);
    process.stdout.write(
      `${kind}, MB after each tenth: heap ${series('heap').join(' ')}; resident ${series('rss').join(' ')}\n`,
    );
    // The first half fills the caches. Keeping 60 bytes for each request after that would fail.
    const growth = (name: 'heap' | 'rss') => series(name)[9] - Math.max(...series(name).slice(0, 5));
    expect(growth('heap')).toBeLessThan(3);
    expect(growth('rss')).toBeLessThan(40);
  },
  900_000,
);
