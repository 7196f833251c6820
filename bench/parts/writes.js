// @ts-check
// Every server under one write workload. Each run starts from the same rows, and what it stored is counted.
const { isDeepStrictEqual } = require('node:util');
const { Load } = require('../load');
const { alternate } = require('../statistics');

/**
 * @typedef {import('../running-server').RunningServer} RunningServer
 * @typedef {{ unsupported?: string, problem?: string | false, perSecond?: number }} Cell
 * @typedef {{ answers: unknown[], effects: unknown[] }} Sample
 * @typedef {{ rounds: number, seconds: number, writeWarmUp: number, connections: number }} Timing
 */

/**
 * @typedef {object} Database
 * @property {(sql: string) => Promise<Record<string, unknown>[]>} query
 * @property {{ purge(table: string, lastKept: unknown): string[], settle(tables: string[]): string[] }} engine
 */

/**
 * @typedef {object} Trial
 * @property {import('../write-workloads').WriteWorkload} workload
 * @property {Database} database
 * @property {import('../write-workloads').Facts} facts
 */

const CHECKED_REQUESTS = 2;

/**
 * A cell for each of the servers, whose answers and stored rows must be those of the reference.
 * @param {RunningServer[]} servers
 * @param {RunningServer} reference
 * @param {Trial} trial
 * @param {Timing} timing
 * @returns {Promise<Cell[]>}
 */
async function measureWrite(servers, reference, trial, timing) {
  const expected = await sample(reference, trial);
  /** @type {(Cell | undefined)[]} */
  const unfit = [];
  for (const running of servers) unfit.push(await check(running, trial, expected));
  const fit = servers.filter((_, index) => !unfit[index]);
  const timed = await time(fit, trial, timing);
  return unfit.map((cell) => cell ?? timed.shift() ?? {});
}

/**
 * Why the server cannot be timed, if it cannot.
 * @param {RunningServer} running
 * @param {Trial} trial
 * @param {Sample} expected
 * @returns {Promise<Cell | undefined>}
 */
async function check(running, trial, expected) {
  const operation = running.server.workloads[trial.workload.name];
  if (typeof operation === 'string') return { unsupported: operation };
  try {
    const { answers, effects } = await sample(running, trial);
    const problem =
      difference('answers', answers, expected.answers) ??
      difference('stores', effects, expected.effects) ??
      (running.server.hasNoRules ? undefined : await breach(running, trial));
    return problem ? { problem } : undefined;
  } catch (error) {
    return { problem: /** @type {Error} */ (error).message };
  }
}

/**
 * @param {string} verb
 * @param {unknown[]} found
 * @param {unknown[]} expected
 */
function difference(verb, found, expected) {
  if (isDeepStrictEqual(found, expected)) return undefined;
  const show = (/** @type {unknown} */ value) => JSON.stringify(value).slice(0, 200);
  return `it ${verb} ${show(found)} in place of ${show(expected)}`;
}

/**
 * @param {RunningServer} running
 * @param {Trial} trial
 * @returns {Promise<Sample>}
 */
function sample(running, trial) {
  const { workload, database, facts } = trial;
  const operation = running.server.workloads[workload.name];
  return withRows(trial, CHECKED_REQUESTS, async (effects) => {
    const answers = [];
    for (let n = 0; n < CHECKED_REQUESTS; n++) {
      const answer = await running.ask(operation, workload.variables(n, facts), workload.caller(n));
      answers.push(workload.comparable(answer));
    }
    return { answers, effects: await database.query(effects) };
  });
}

/**
 * A server that skipped its rule would have less to do than the others.
 * @param {RunningServer} running
 * @param {Trial} trial
 */
function breach(running, trial) {
  const { workload, database, facts } = trial;
  const operation = running.server.workloads[workload.name];
  return withRows(trial, 1, async (effects) => {
    // Servers refuse in different ways, so only the stored rows tell.
    await running.ask(operation, workload.variables(0, facts), workload.outsider(0)).catch(() => {});
    return (await count(database, effects)) > 0 ? 'it writes for a caller whom the rule refuses' : undefined;
  });
}

/**
 * @param {RunningServer[]} servers
 * @param {Trial} trial
 * @param {Timing} timing
 * @returns {Promise<Cell[]>}
 */
async function time(servers, trial, { rounds, seconds, writeWarmUp, connections }) {
  const { workload, facts } = trial;
  const warmUp = workload.hooked ? 2 * writeWarmUp : writeWarmUp;
  const length = workload.distinct ?? Math.ceil(workload.ceiling * Math.max(warmUp, seconds));
  const variables = Array.from({ length }, (_, n) => workload.variables(n, facts));
  const loads = servers.map((running) => {
    const operation = running.server.workloads[workload.name];
    const requests = variables.map((each, n) => running.request(operation, each, workload.caller(n)));
    return new Load(running.origin, requests);
  });
  const open = Math.min(connections, workload.connections ?? Infinity);
  /** @type {(load: Load, duration: number) => Promise<Cell>} */
  const run = (load, duration) => countedRun(load, trial, duration, open);
  const cells = await alternate(loads, { rounds, seconds, warmUp }, run);
  for (const load of loads) await load.close();
  return cells;
}

/**
 * @param {Load} load
 * @param {Trial} trial
 * @param {number} seconds
 * @param {number} connections
 * @returns {Promise<Cell>}
 */
function countedRun(load, trial, seconds, connections) {
  const { workload, database } = trial;
  const most = Math.ceil(workload.ceiling * seconds);
  return withRows(trial, most, async (effects) => {
    const run = await load.runToTheEnd(seconds, connections, most);
    const [written, due] = [await count(database, effects), run.requests * workload.effectsEach];
    if (run.problem || written === due) return run;
    return { ...run, problem: `${run.requests} requests wrote ${written} rows in place of ${due}` };
  });
}

/**
 * Provides the rows for so many requests, and afterwards leaves only the seeded ones.
 * @template T
 * @param {Trial} trial
 * @param {number} requests
 * @param {(effects: string) => Promise<T>} work Is given the SQL that finds what it has done.
 * @returns {Promise<T>}
 */
async function withRows({ workload, database, facts }, requests, work) {
  const { engine, query } = database;
  const settle = engine.settle(workload.tables);
  if (workload.provide) for (const sql of [...workload.provide(facts, requests), ...settle]) await query(sql);
  try {
    return await work(workload.effects(facts, requests));
  } finally {
    const purge = workload.tables.flatMap((table) => engine.purge(table, facts[table]));
    for (const sql of [...purge, ...settle]) await query(sql);
  }
}

/**
 * @param {Database} database
 * @param {string} sql
 */
async function count({ query }, sql) {
  const [row] = await query(`select count(*) as n from (${sql}) found`);
  return Number(row?.n);
}

module.exports = { measureWrite };
