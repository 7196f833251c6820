// Querylane's time for a page, on the seeded employees and on ten times as many.
const { isDeepStrictEqual } = require('node:util');
const { openGrown } = require('../data/datasets');
const { readFacts } = require('../facts');
const { Load } = require('../load');
const { RunningServer } = require('../running-server');
const { SERVERS } = require('../servers');
const { graphql } = require('../servers/protocols');
const { alternate } = require('../statistics');

const TOP = 20;
const CURSORS = 4;
const ITEMS = 'items { id firstName surname }';

/** Each has `cases`: variables to send, with the end of a statement that finds the same rows. */
const PAGES = [
  {
    name: 'indexed',
    title: 'An indexed page, from a surname on',
    operation: graphql(`query ($from: String!) {
      employees(filter: { surname: { ge: $from } }, orderBy: [{ surname: ASC }], top: ${TOP}) { ${ITEMS} }
    }`),
    cases: (_running, { surnames }) =>
      surnames.map((from) => ({
        variables: { from },
        sql: `where surname >= '${from.replaceAll("'", "''")}' order by surname, id limit ${TOP}`,
      })),
  },
  lastPage('surname', 'surname, id'),
  lastPage('id', 'id'),
];

function lastPage(field, order) {
  const orderBy = `orderBy: [{ ${field}: ASC }]`;
  const cursor = graphql(`query ($skip: Int!) { employees(${orderBy}, skip: $skip, top: 1) { endCursor } }`);
  return {
    name: `last-by-${field}`,
    title: `The last cursor page, by ${field}`,
    operation: graphql(
      `query ($after: String!) { employees(${orderBy}, after: $after, top: ${TOP}) { ${ITEMS} } }`,
    ),
    async cases(running, { employees }) {
      const cases = [];
      for (let offset = employees - TOP; cases.length < CURSORS; offset--) {
        const { endCursor } = await running.ask(cursor, { skip: offset - 1 });
        cases.push({
          variables: { after: endCursor },
          sql: `order by ${order} limit ${TOP} offset ${offset}`,
        });
      }
      return cases;
    },
  };
}

async function measureGrowth(seeded, options) {
  const grown = await openGrown(seeded.engine, options.scale);
  const querylane = SERVERS.find(({ name }) => name === 'querylane');
  const sizes = [];
  for (const database of [seeded, grown]) {
    const running = await RunningServer.start(querylane, database, options.profiles);
    sizes.push({ database, running, facts: await readFacts(database) });
  }
  // With one connection, a third of the time already gives hundreds of latencies.
  const timing = { rounds: options.rounds, seconds: options.seconds / 3, warmUp: options.warmUp };
  const pages = [];
  for (const page of PAGES) {
    const loads = [];
    for (const size of sizes) loads.push(await checkedLoad(page, size));
    const [small, large] = await alternate(loads, timing, (load, seconds) => load.run(seconds, 1));
    for (const load of loads) await load.close();
    console.error(
      seeded.engine.name,
      page.name,
      ...[small, large].map((cell) => cell.problem ?? `${cell.p50} ms`),
    );
    pages.push({ name: page.name, title: page.title, small, large });
  }
  for (const { running } of sizes) await running.stop();
  await grown.close();
  return { rows: sizes.map(({ facts }) => facts.employees), pages };
}

async function checkedLoad({ title, operation, cases: makeCases }, { database, running, facts }) {
  const cases = await makeCases(running, facts);
  for (const { variables, sql } of [cases[0], cases.at(-1)]) {
    const expected = await database.query(
      `select id, first_name as "firstName", surname from employees ${sql}`,
    );
    if (!isDeepStrictEqual(await running.ask(operation, variables), expected)) {
      throw new Error(`${title}: the answer is not that of the SQL "${sql}".`);
    }
  }
  return new Load(
    running.origin,
    cases.map(({ variables }) => running.request(operation, variables)),
  );
}

module.exports = { measureGrowth };
