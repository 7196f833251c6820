const { ApolloServer } = require('@apollo/server');
const { ApolloServerPluginCacheControlDisabled } = require('@apollo/server/plugin/disabled');
const { startStandaloneServer } = require('@apollo/server/standalone');
const { MikroORM } = require('@mikro-orm/core');
const DataLoader = require('dataloader');
const { HOST, IDLE_MS, POOL_SIZE, isPostgres, location, port } = require('../settings');
const { callerOf } = require('../tokens');
const entities = require('./entities');
const mutations = require('./mutations');

const typeDefs = `
  type Company { id: Int! name: String! employees(top: Int!): [Employee!]! }
  type Address { id: Int! city: String! country: String! zipCode: String! }
  type Employee { id: Int! firstName: String! surname: String! email: String! company: Company! address: Address! }
  type Bookmark { id: Int! url: String! title: String! isPublic: Boolean! }
  type CompanyPage { totalCount: Int! items: [Company!]! }
  type Headcount { companyId: Int! count: Int! minId: Int! }
  input AddressInput { city: String! country: String! zipCode: String! }
  input BookmarkInput { title: String! }
  input EmployeeInput { firstName: String! surname: String! email: String! addressId: Int! }
  type Query {
    employee(id: Int!): Employee
    employees(after: Int!, top: Int!): [Employee!]!
    companies(after: Int!, top: Int!): [Company!]!
    employers(surname: String!, top: Int!): CompanyPage!
    bookmarks(after: Int!, top: Int!): [Bookmark!]!
    headcounts(after: Int!, upTo: Int!): [Headcount!]!
  }
  type NewCompany { id: Int! name: String! hires: [Employee!]! }
  type Deleted { id: Int! }
  type Mutation {
    createAddress(input: AddressInput!): Address!
    createAddresses(inputs: [AddressInput!]!): [Address!]!
    updateBookmark(id: Int!, input: BookmarkInput!): Bookmark!
    deleteAddress(id: Int!): Deleted!
    createCompany(name: String!, employees: [EmployeeInput!]!): NewCompany!
  }
`;

const page = (top) => ({ orderBy: { id: 'asc' }, limit: top });

const resolvers = {
  Query: {
    employee: (_, { id }, { em }) => em.findOne('Employee', id),
    employees: (_, { after, top }, { em }) => em.find('Employee', { id: { $gt: after } }, page(top)),
    companies: (_, { after, top }, { em }) => em.find('Company', { id: { $gt: after } }, page(top)),
    employers: async (_, { surname, top }, { em }) => {
      const ids = em.qb('Employee').select('company').where({ surname }).getKnexQuery();
      const [items, totalCount] = await em.findAndCount('Company', { id: { $in: ids } }, page(top));
      return { items, totalCount };
    },
    bookmarks: (_, { after, top }, { em, caller }) => {
      const visible = [{ isPublic: true }, ...(caller ? [{ ownerId: caller.id }] : [])];
      return em.find('Bookmark', { id: { $gt: after }, $or: visible }, page(top));
    },
    headcounts: (_, { after, upTo }, { em }) =>
      em.execute(
        `select company_id as "companyId", count(*) as count, min(id) as "minId"
         from employees where company_id > ? and company_id <= ? group by company_id`,
        [after, upTo],
      ),
  },
  Mutation: mutations,
  Employee: {
    company: ({ company }, _, context) => byId(context, 'Company').load(company.id),
    address: ({ address }, _, context) => byId(context, 'Address').load(address.id),
  },
  Company: { employees: ({ id }, { top }, context) => firstEmployees(context, top).load(id) },
};

function loader({ loaders }, name, load) {
  if (!loaders.has(name)) loaders.set(name, new DataLoader(load));
  return loaders.get(name);
}

function byId(context, entity) {
  return loader(context, entity, async (ids) => {
    const found = new Map((await context.em.find(entity, ids)).map((row) => [row.id, row]));
    return ids.map((id) => found.get(id));
  });
}

/** One statement for all the parents, which returns no more children than are asked for. */
function firstEmployees(context, top) {
  return loader(context, `employees ${top}`, async (ids) => {
    const rows = await context.em.execute(
      `select id, version, first_name, surname, email, company_id, address_id from (
         select *, row_number() over (partition by company_id order by surname, id) as place
         from employees where company_id in (?)
       ) ranked where place <= ? order by company_id, place`,
      [ids, top],
    );
    const children = new Map(ids.map((id) => [id, []]));
    for (const row of rows) children.get(row.company_id).push(context.em.map('Employee', row));
    return [...children.values()];
  });
}

function connection() {
  // MikroORM's own driver needs another better-sqlite3. This one also gives the same durability.
  if (!isPostgres)
    return { driver: require('../../../dist/src/orm/sqlite-driver').SqliteDriver, dbName: location };
  const pool = { min: 0, max: POOL_SIZE, idleTimeoutMillis: IDLE_MS };
  return { driver: require('@mikro-orm/postgresql').PostgreSqlDriver, clientUrl: location, pool };
}

async function main() {
  const orm = await MikroORM.init({ ...connection(), entities, ensureDatabase: false });
  const server = new ApolloServer({
    typeDefs,
    resolvers,
    plugins: [ApolloServerPluginCacheControlDisabled()],
  });
  await startStandaloneServer(server, {
    listen: { host: HOST, port },
    context: ({ req }) => ({ em: orm.em.fork(), caller: callerOf(req), loaders: new Map() }),
  });
}

main();
