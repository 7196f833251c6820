// The servers that are measured. `role` decides which targets a server is compared under.
const path = require('node:path');
const { ROOT } = require('../paths');
const { NO_ORM_HOOKS, get, odata, post } = require('./protocols');
const { postgraphileWorkloads } = require('./postgraphile-workloads');
const querylane = require('./querylane/launch');
const { signToken } = require('./tokens');

/** A server in `folder`, whose tokens are signed and whose settings come from the environment. */
function own(folder, packages) {
  const home = path.join(__dirname, folder);
  return {
    name: folder,
    role: 'peer',
    databases: ['sqlite', 'postgres'],
    launch: () => ({ args: [path.join(home, 'server.js')], cwd: home }),
    signIn: (_running, user) => signToken(user),
    packages: { home, names: packages },
  };
}

const QUERYLANE = {
  ...querylane,
  role: 'querylane',
  databases: ['sqlite', 'postgres'],
  packages: { home: ROOT, names: ['@apollo/server', 'better-sqlite3', 'pg'] },
};

const POSTGRAPHILE = ['postgraphile', 'postgraphile-plugin-connection-filter', '@graphile/pg-aggregates'];

const POSTGRAPHILE_WRITES =
  'Generated mutations for one row, under policies. It generates no nested or bulk insert, so each of those is a hand-written PL/pgSQL function that it serves as a mutation. Only the database validates, and no version is kept.';

const bare = (name) => get((variables) => `/${name}/${Object.values(variables).join('/')}`);

const SERVERS = [
  {
    ...QUERYLANE,
    name: 'querylane',
    title: 'Querylane, GraphQL',
    about:
      '`querylane serve --apps`, with only the rate limit and the log level changed. Its tokens are revocable.',
    aboutWrites:
      "Generated mutations. Each looks up its token and validates every field; an update raises the row's version, and a link is checked against the caller's rules. For the hook, `--config` serves the same apps with the hook added.",
    workloads: require('./querylane/workloads'),
  },
  {
    ...QUERYLANE,
    name: 'querylane-odata',
    title: 'Querylane, OData',
    about: 'The same command, in a process of its own.',
    aboutWrites:
      'POST, PATCH, DELETE and a deep insert, with the same checks. The 1,000 inserts are 1,000 requests in one change set of a JSON `$batch`.',
    workloads: odata({
      employees: 'Employees',
      companies: 'Companies',
      bookmarks: 'Bookmarks',
      addresses: 'Addresses',
      firstName: 'firstName',
      zipCode: 'zipCode',
      isPublic: 'isPublic',
      companyId: 'companyId',
      addressId: 'addressId',
    }),
  },
  {
    ...own('postgraphile4', POSTGRAPHILE),
    title: 'PostGraphile 4',
    about: 'Library mode on `node:http`, with row-level security.',
    aboutWrites: POSTGRAPHILE_WRITES,
    databases: ['postgres'],
    workloads: postgraphileWorkloads,
  },
  {
    ...own('postgraphile5', POSTGRAPHILE),
    title: 'PostGraphile 5',
    about: 'Grafserv on `node:http`, with row-level security.',
    aboutWrites: 'As version 4.',
    databases: ['postgres'],
    needsNewNode: true,
    workloads: postgraphileWorkloads,
  },
  {
    ...own('drizzle', ['drizzle-graphql', 'drizzle-orm', 'graphql-yoga']),
    title: 'drizzle-graphql on Yoga',
    about: 'The generated schema. It has no access rules.',
    aboutWrites:
      'Generated mutations, each one statement. It checks no caller, and only the database validates.',
    hasNoRules: true,
    workloads: require('./drizzle/workloads'),
  },
  {
    ...own('cap', ['@sap/cds', '@cap-js/sqlite', '@cap-js/postgres']),
    title: 'SAP CAP, OData',
    about:
      'A service of projections with `@restrict`, and language-aware sorting off so that it uses the indexes.',
    aboutWrites:
      'POST, PATCH, DELETE and a deep insert into a composition. The 1,000 inserts are a hand-written action that gives them to the service as one INSERT. A counter gives new rows their keys, and no version is kept.',
    needsNewNode: true,
    workloads: {
      ...odata({
        employees: 'employees',
        companies: 'companies',
        bookmarks: 'bookmarks',
        addresses: 'addresses',
        firstName: 'first_name',
        zipCode: 'zip_code',
        isPublic: 'is_public',
        companyId: 'company_id',
        addressId: 'address_id',
        bulkAction: 'addAddresses',
      }),
      hook: NO_ORM_HOOKS,
    },
  },
  {
    ...own('conventional', ['@apollo/server', '@mikro-orm/core', 'dataloader']),
    title: 'Apollo, MikroORM, DataLoader',
    about: 'Resolvers written by hand, with one batched statement for each relation.',
    aboutWrites:
      "Resolvers that check the caller and refuse blank text. They use MikroORM's native statements, which are its fastest, and its unit of work only for the hook. An update raises the row's version.",
    workloads: require('./conventional/workloads'),
  },
  {
    ...own('bare', ['better-sqlite3', 'pg']),
    role: 'limit',
    title: 'Bare `node:http` (the limit)',
    about: 'One hand-written prepared statement for each workload, which builds the JSON. No query language.',
    aboutWrites:
      'One statement with the rule in it or checked before it, and no validation. On SQLite a parent and its children are two statements in a transaction. The hook is a plain call.',
    workloads: {
      ...Object.fromEntries(
        ['one', 'list', 'nested', 'any', 'rule', 'group'].map((name) => [name, bare(name)]),
      ),
      ...Object.fromEntries(
        ['insert', 'update', 'delete', 'parent', 'bulk'].map((name) => [name, post(`/${name}`)]),
      ),
      hook: post('/insert'),
    },
  },
];

module.exports = { SERVERS };
