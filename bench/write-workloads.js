// @ts-check
// The writes that are asked of every server. They touch only rows beyond the seeded ones.
const { spread } = require('./spread');

/**
 * @typedef {object} Facts
 * @property {number} addresses
 * @property {number} bookmarks
 * @property {number} companies
 * @property {number} employees
 * @property {Record<'alice' | 'bob' | 'clerk', { id: number }>} users
 */

/**
 * @typedef {object} WriteWorkload
 * @property {string} name
 * @property {string} title
 * @property {string} about
 * @property {true} writes
 * @property {(n: number, facts: Facts) => object} variables The arguments of a run's nth request.
 * @property {(n: number) => string} caller
 * @property {(n: number) => string} outsider A caller whom the rule refuses.
 * @property {(answer: any) => unknown} comparable The answer, without what differs between servers by right.
 * @property {number} ceiling A run has this many requests for each of its seconds, and ends early if they run out.
 * @property {number} [distinct] The requests repeat after so many. Otherwise none is sent twice in a run.
 * @property {number} [connections] The most connections to use.
 * @property {true} [hooked] The servers are started anew, with a hook on addresses.
 * @property {(keyof Facts)[]} tables Where a run leaves rows, children first.
 * @property {(facts: Facts, requests: number) => string[]} [provide] SQL that adds the rows which a run needs.
 * @property {(facts: Facts, requests: number) => string} effects SQL that finds what a run has done.
 * @property {number} effectsEach The rows that it finds for each request.
 */

const CHILDREN = 5;
const BULK_ROWS = 1000;
const FIRST_TITLE = 'Untitled';

/** Rows are provided in blocks, and requests take those of a block in a scattered order. */
const BLOCK = 2000;

/**
 * Which of the provided rows the nth request takes. No two take the same, and an even request takes an even row.
 * @param {number} n
 */
const placeOf = (n) => n - (n % BLOCK) + spread(n, BLOCK);

/** @param {number} requests */
const places = (requests) =>
  `with recursive places (place) as (
     select 0 union all select place + 1 from places where place + 1 < ${Math.ceil(requests / BLOCK) * BLOCK})`;

/** @param {number} n */
const address = (n) => ({
  city: `City ${spread(n, 100_000)}`,
  country: 'Portugal',
  zipCode: String(1000 + n),
});

const BY_STAFF = /** @type {const} */ ({ writes: true, caller: () => 'clerk', outsider: () => 'alice' });

/** @param {Facts} facts */
const newAddresses = (facts) =>
  `select city, country, zip_code from addresses where id > ${facts.addresses} order by zip_code`;

/** @type {WriteWorkload} */
const insert = {
  ...BY_STAFF,
  name: 'insert',
  title: 'One insert',
  about: 'A member of staff adds an address and reads it back.',
  variables: address,
  comparable: ({ id, city, country, zipCode }) => ({ hasId: Number.isInteger(id), city, country, zipCode }),
  ceiling: 10_000,
  distinct: 10_000,
  tables: ['addresses'],
  effects: newAddresses,
  effectsEach: 1,
};

/** @type {WriteWorkload} */
const update = {
  name: 'update',
  title: 'One update under a row rule',
  about:
    'Two callers in turn give a bookmark a new title, which only its owner may do, and read back its id and title. ' +
    'Each request changes another row.',
  writes: true,
  variables: (n, facts) => ({ id: facts.bookmarks + 1 + placeOf(n), title: `Title ${n}` }),
  caller: (n) => (n % 2 === 0 ? 'alice' : 'bob'),
  outsider: (n) => (n % 2 === 0 ? 'bob' : 'alice'),
  comparable: ({ id, title }) => ({ id, title }),
  ceiling: 8000,
  tables: ['bookmarks'],
  // They are public, so that an outsider is stopped by the rule for updates and not by that for reads.
  provide: ({ bookmarks, users }, requests) =>
    [users.alice, users.bob].map(
      (owner, parity) => `${places(requests)}
        insert into bookmarks (id, owner_id, url, title, is_public, created_at, board_id)
        select ${bookmarks + 1} + place, ${owner.id}, 'https://example.com/' || place, '${FIRST_TITLE}', true,
          (select created_at from bookmarks where id = 1), (select min(id) from boards where owner_id = ${owner.id})
        from places where place % 2 = ${parity}`,
    ),
  effects: ({ bookmarks }) =>
    `select id, title from bookmarks where id > ${bookmarks} and title <> '${FIRST_TITLE}' order by id`,
  effectsEach: 1,
};

/** @type {WriteWorkload} */
const remove = {
  ...BY_STAFF,
  name: 'delete',
  title: 'One delete',
  about:
    'A member of staff deletes an address by its id. GraphQL answers with the id, and OData with no body.',
  variables: (n, facts) => ({ id: facts.addresses + 1 + placeOf(n) }),
  comparable: () => null,
  ceiling: 10_000,
  tables: ['addresses'],
  provide: ({ addresses }, requests) => [
    `${places(requests)}
     insert into addresses (id, city, country, zip_code)
     select ${addresses + 1} + place, 'City ' || place, 'Portugal', '1000' from places`,
  ],
  effects: ({ addresses }, requests) =>
    `${places(requests)}
     select place from places
     where not exists (select 1 from addresses where id = ${addresses + 1} + place) order by place`,
  effectsEach: 1,
};

/** @type {WriteWorkload} */
const parent = {
  ...BY_STAFF,
  name: 'parent',
  title: `A parent with ${CHILDREN} children`,
  about:
    `A member of staff adds a company with ${CHILDREN} employees, each linked to an address that exists, in one transaction. ` +
    "The answer has the company's id and name, and each employee's id and email.",
  variables: (n, facts) => ({
    name: `Company ${n}`,
    employees: Array.from({ length: CHILDREN }, (_, child) => ({
      firstName: `First ${child}`,
      surname: `Surname ${n}`,
      email: `employee.${n}.${child}@example.org`,
      addressId: 1 + spread(n * CHILDREN + child, facts.addresses),
    })),
  }),
  /** @param {{ id: unknown, name: string, employees: { id: unknown, email: string }[] }} company */
  comparable: ({ id, name, employees }) => ({
    hasIds: [id, ...employees.map((employee) => employee.id)].every(Number.isInteger),
    name,
    emails: employees.map(({ email }) => email).sort(),
  }),
  ceiling: 3000,
  tables: ['employees', 'companies'],
  effects: ({ employees }) =>
    `select name, first_name, surname, email, address_id
     from employees e join companies c on c.id = company_id where e.id > ${employees} order by email`,
  effectsEach: CHILDREN,
};

/** @type {WriteWorkload} */
const bulk = {
  ...BY_STAFF,
  name: 'bulk',
  title: '1,000 inserts at once',
  about:
    'A member of staff adds 1,000 addresses in one request and one transaction, and reads back their ids. ' +
    'It has 2 connections, since with more a slow server would spend the run on its first requests.',
  variables: (n) => ({
    addresses: Array.from({ length: BULK_ROWS }, (_, row) => address(n * BULK_ROWS + row)),
  }),
  /** @param {{ id: unknown }[]} rows */
  comparable: (rows) => ({ ids: new Set(rows.map(({ id }) => id).filter(Number.isInteger)).size }),
  ceiling: 100,
  distinct: 100,
  connections: 2,
  tables: ['addresses'],
  effects: newAddresses,
  effectsEach: BULK_ROWS,
};

/** @type {WriteWorkload} */
const hook = {
  ...insert,
  name: 'hook',
  title: 'One insert with a hook',
  about:
    "The same insert, of an entity whose `beforeCreate` hook puts the country in capitals, so that it takes MikroORM's unit of work. " +
    'Each server is started anew with the hook, and so gets twice the warm-up.',
  hooked: true,
};

module.exports = { WRITE_WORKLOADS: [insert, update, remove, parent, bulk, hook] };
