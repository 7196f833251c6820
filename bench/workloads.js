// What is asked of every server. `variables(n, facts)` gives the arguments of the nth request.
const { spread } = require('./spread');
const { WRITE_WORKLOADS } = require('./write-workloads');

const WORKLOADS = [
  {
    name: 'one',
    title: 'One row',
    about: 'Four fields of an employee, by id.',
    variables: (n, facts) => ({ id: 1 + spread(n, facts.employees) }),
  },
  {
    name: 'list',
    title: '50 rows, 2 relations',
    about: 'The 50 employees after an id, each with its company and address.',
    variables: (n, facts) => ({ after: spread(n, facts.employees - 50) }),
  },
  {
    name: 'nested',
    title: '20 × 10 children',
    about: 'The 20 companies after an id, each with its first 10 employees by surname.',
    variables: (n, facts) => ({ after: spread(n, facts.companies - 20) }),
  },
  {
    name: 'any',
    title: '`any` and count',
    about: 'The number of companies with an employee of some surname, and the first 20 of them.',
    variables: (n, facts) => ({ surname: facts.surnames[spread(n, facts.surnames.length)] }),
  },
  {
    name: 'rule',
    title: 'Row rule',
    about: 'The 20 bookmarks after an id that are public or belong to the caller, for two callers in turn.',
    variables: (n, facts) => ({ after: spread(n, facts.bookmarks - 60) }),
    caller: (n) => (n % 2 === 0 ? 'alice' : 'bob'),
  },
  {
    name: 'group',
    title: 'Grouped aggregate',
    about: 'The number of employees and the lowest id, for each of 50 companies.',
    variables: (n, facts) => {
      const after = spread(n, facts.companies - 50);
      return { after, upTo: after + 50 };
    },
    // Not every peer can order groups.
    comparable: (groups) => groups.toSorted((a, b) => a.companyId - b.companyId),
  },
  ...WRITE_WORKLOADS,
];

module.exports = { WORKLOADS };
