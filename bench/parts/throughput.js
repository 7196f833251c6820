// Every server under every workload, on one database.
const { isDeepStrictEqual } = require('node:util');
const { Load } = require('../load');
const { RunningServer } = require('../running-server');
const { SERVERS } = require('../servers');
const { alternate } = require('../statistics');

/** Requests before the arguments repeat: too many for a cache of whole URLs to flatter a server. */
const DISTINCT_REQUESTS = 10_000;
const CHECKED_REQUESTS = 12;

/** Its hand-written SQL gives the answers that all others must match, so it runs even if it is not measured. */
const REFERENCE = SERVERS.find(({ role }) => role === 'limit');

async function measureThroughput(database, facts, options) {
  const chosen = options.servers.filter(({ databases }) => databases.includes(database.engine.name));
  const started = new Map();
  for (const server of new Set([REFERENCE, ...chosen])) {
    const running = await RunningServer.start(server, database, options.profiles);
    await running.signIn(['alice', 'bob', 'clerk'].map((name) => facts.users[name]));
    started.set(server, running);
  }
  const measured = chosen.map((server) => started.get(server));
  const results = Object.fromEntries(chosen.map(({ name }) => [name, { megabytes: 0, workloads: {} }]));

  for (const workload of options.workloads) {
    const expected = await sampleAnswers(started.get(REFERENCE), workload, facts);
    if (expected.some((answer) => !answer || answer.length === 0 || answer.totalCount === 0)) {
      throw new Error(`The workload '${workload.name}' finds no rows in this data.`);
    }
    for (const running of measured) {
      results[running.server.name].workloads[workload.name] = await check(running, workload, facts, expected);
      if (workload.writes) await takeInserts(database, facts);
    }
  }

  for (const running of measured) {
    results[running.server.name].megabytesBefore = running.memory();
    running.forgetPeak();
  }
  for (const workload of options.workloads) {
    const fit = measured.filter(({ server }) => results[server.name].workloads[workload.name].checked);
    const cells = await time(fit, workload, database, facts, options);
    for (const [index, running] of fit.entries()) {
      const result = results[running.server.name];
      result.workloads[workload.name] = cells[index];
      result.megabytes = Math.max(result.megabytes, running.memory());
    }
    for (const [name, { workloads }] of Object.entries(results)) {
      const { perSecond, problem, unsupported } = workloads[workload.name];
      console.error(
        database.engine.name,
        workload.name,
        name,
        unsupported ?? problem ?? `${Math.round(perSecond)}/s`,
      );
    }
  }
  for (const running of started.values()) await running.stop();
  return results;
}

async function sampleAnswers(running, { name, variables, caller, comparable = (answer) => answer }, facts) {
  const answers = [];
  for (let index = 0; index < CHECKED_REQUESTS; index++) {
    // The step is odd, so both callers come up.
    const n = index * 1601;
    answers.push(
      comparable(await running.ask(running.server.workloads[name], variables(n, facts), caller?.(n))),
    );
  }
  return answers;
}

async function check(running, workload, facts, expected) {
  const operation = running.server.workloads[workload.name];
  if (typeof operation === 'string') return { unsupported: operation };
  try {
    const answers = await sampleAnswers(running, workload, facts);
    const wrong = answers.findIndex((answer, index) => !isDeepStrictEqual(answer, expected[index]));
    if (wrong === -1) return { checked: true };
    const show = (answer) => JSON.stringify(answer).slice(0, 200);
    return { problem: `it answers ${show(answers[wrong])} in place of ${show(expected[wrong])}` };
  } catch (error) {
    return { problem: error.message };
  }
}

async function time(servers, workload, database, facts, options) {
  const contenders = servers.map((running) => {
    const operation = running.server.workloads[workload.name];
    const requests = Array.from({ length: DISTINCT_REQUESTS }, (_, n) =>
      running.request(operation, workload.variables(n, facts), workload.caller?.(n)),
    );
    return { running, load: new Load(running.origin, requests) };
  });
  const cells = await alternate(contenders, options, async ({ running, load }, seconds) => {
    const run = await load.run(seconds, options.connections);
    // This queues behind the requests that wrk abandoned, which must not spill into the next server's run.
    await running
      .ask(running.server.workloads.one, { id: 1 })
      .catch((error) => (run.problem ??= error.message));
    const kept = workload.writes ? await takeInserts(database, facts) : Infinity;
    if (kept < run.requests) run.problem ??= `only ${kept} of ${run.requests} inserts are in the database`;
    return run;
  });
  for (const { load } of contenders) await load.close();
  return cells;
}

/** Deletes the addresses that were added, and returns their number. */
async function takeInserts({ query, engine }, facts) {
  const rows = await query(`delete from addresses where id > ${facts.addresses} returning id`);
  for (const statement of engine.settle) await query(statement);
  return rows.length;
}

module.exports = { measureThroughput };
