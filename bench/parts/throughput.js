// Every server under every workload, on one database.
const { isDeepStrictEqual } = require('node:util');
const { Load } = require('../load');
const { RunningServer } = require('../running-server');
const { SERVERS } = require('../servers');
const { alternate } = require('../statistics');
const { measureWrite } = require('./writes');

/** Requests before the arguments repeat: too many for a cache of whole URLs to flatter a server. */
const DISTINCT_REQUESTS = 10_000;
const CHECKED_REQUESTS = 12;

/** Its hand-written SQL gives the answers that all others must match, so it runs even if it is not measured. */
const REFERENCE = SERVERS.find(({ role }) => role === 'limit');

async function measureThroughput(database, facts, options) {
  const chosen = options.servers.filter(({ databases }) => databases.includes(database.engine.name));
  const started = await startAll(chosen, database, facts, options);
  const measured = chosen.map((server) => started.get(server));
  const results = Object.fromEntries(chosen.map(({ name }) => [name, { megabytes: 0, workloads: {} }]));
  const reads = options.workloads.filter(({ writes }) => !writes);

  for (const workload of reads) {
    const expected = await sampleAnswers(started.get(REFERENCE), workload, facts);
    if (expected.some((answer) => !answer || answer.length === 0 || answer.totalCount === 0)) {
      throw new Error(`The workload '${workload.name}' finds no rows in this data.`);
    }
    for (const running of measured) {
      results[running.server.name].workloads[workload.name] = await check(running, workload, facts, expected);
    }
  }

  for (const running of measured) {
    results[running.server.name].megabytesBefore = running.memory();
    running.forgetPeak();
  }
  const record = (workload, servers, cells) => {
    for (const [index, running] of servers.entries()) {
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
  };
  for (const workload of reads) {
    const fit = measured.filter(({ server }) => results[server.name].workloads[workload.name].checked);
    record(workload, fit, await time(fit, workload, facts, options));
  }
  for (const workload of options.workloads.filter(({ writes }) => writes)) {
    const anew = workload.hooked ? await startHooked(chosen, workload, database, facts, options) : new Map();
    const runningOf = (server) => anew.get(server) ?? started.get(server);
    const servers = chosen.map(runningOf);
    const trial = { workload, database, facts };
    record(workload, servers, await measureWrite(servers, runningOf(REFERENCE), trial, options));
    for (const running of anew.values()) await running.stop();
  }
  for (const running of started.values()) await running.stop();
  return results;
}

/** The servers and the reference, each running and with the callers signed in. */
async function startAll(servers, database, facts, { profiles, hooked }) {
  const started = new Map();
  for (const server of new Set([REFERENCE, ...servers])) {
    const running = await RunningServer.start(server, database, profiles, { hooked });
    await running.signIn(['alice', 'bob', 'clerk'].map((name) => facts.users[name]));
    started.set(server, running);
  }
  return started;
}

async function startHooked(servers, workload, database, facts, { profiles }) {
  const able = servers.filter(({ workloads }) => typeof workloads[workload.name] !== 'string');
  const started = await startAll(able, database, facts, { profiles, hooked: true });
  for (const running of started.values()) running.forgetPeak();
  return started;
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

async function time(servers, workload, facts, options) {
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
    return run;
  });
  for (const { load } of contenders) await load.close();
  return cells;
}

module.exports = { measureThroughput };
