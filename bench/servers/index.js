// The servers that are measured. `role` decides which targets a server is compared under.
const path = require('node:path');
const { ROOT } = require('../paths');
const { get, odata, post } = require('./protocols');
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

const bare = (name) => get((variables) => `/${name}/${Object.values(variables).join('/')}`);

const SERVERS = [
  {
    ...QUERYLANE,
    name: 'querylane',
    title: 'Querylane, GraphQL',
    about:
      '`querylane serve --apps`, with only the rate limit and the log level changed. Its tokens are revocable.',
    workloads: require('./querylane/workloads'),
  },
  {
    ...QUERYLANE,
    name: 'querylane-odata',
    title: 'Querylane, OData',
    about: 'The same command, in a process of its own.',
    workloads: odata({
      employees: 'Employees',
      companies: 'Companies',
      bookmarks: 'Bookmarks',
      addresses: 'Addresses',
      firstName: 'firstName',
      zipCode: 'zipCode',
      isPublic: 'isPublic',
      companyId: 'companyId',
    }),
  },
  {
    ...own('postgraphile4', POSTGRAPHILE),
    title: 'PostGraphile 4',
    about: 'Library mode on `node:http`, with row-level security.',
    databases: ['postgres'],
    workloads: postgraphileWorkloads,
  },
  {
    ...own('postgraphile5', POSTGRAPHILE),
    title: 'PostGraphile 5',
    about: 'Grafserv on `node:http`, with row-level security.',
    databases: ['postgres'],
    needsNewNode: true,
    workloads: postgraphileWorkloads,
  },
  {
    ...own('drizzle', ['drizzle-graphql', 'drizzle-orm', 'graphql-yoga']),
    title: 'drizzle-graphql on Yoga',
    about: 'The generated schema. It has no access rules, so its insert checks no caller.',
    workloads: require('./drizzle/workloads'),
  },
  {
    ...own('cap', ['@sap/cds', '@cap-js/sqlite', '@cap-js/postgres']),
    title: 'SAP CAP, OData',
    about:
      'A service of projections with `@restrict`, and language-aware sorting off so that it uses the indexes. A counter gives new rows their keys.',
    needsNewNode: true,
    workloads: odata({
      employees: 'employees',
      companies: 'companies',
      bookmarks: 'bookmarks',
      addresses: 'addresses',
      firstName: 'first_name',
      zipCode: 'zip_code',
      isPublic: 'is_public',
      companyId: 'company_id',
    }),
  },
  {
    ...own('conventional', ['@apollo/server', '@mikro-orm/core', 'dataloader']),
    title: 'Apollo, MikroORM, DataLoader',
    about: 'Resolvers written by hand, with one batched statement for each relation.',
    workloads: require('./conventional/workloads'),
  },
  {
    ...own('bare', ['better-sqlite3', 'pg']),
    role: 'limit',
    title: 'Bare `node:http` (the limit)',
    about: 'One hand-written prepared statement for each workload, which builds the JSON. No query language.',
    workloads: {
      ...Object.fromEntries(
        ['one', 'list', 'nested', 'any', 'rule', 'group'].map((name) => [name, bare(name)]),
      ),
      insert: post('/insert'),
    },
  },
];

module.exports = { SERVERS };
