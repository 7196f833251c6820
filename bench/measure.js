// The whole benchmark: measures what the options choose, and writes the report and the raw figures.
const fs = require('node:fs');
const path = require('node:path');
const prettier = require('prettier');
const { openSeeded } = require('./data/datasets');
const { readFacts } = require('./facts');
const { wrkVersion } = require('./load');
const { measureGrowth } = require('./parts/growth');
const { measureStart } = require('./parts/start');
const { measureThroughput } = require('./parts/throughput');
const { RESULTS } = require('./paths');
const { describeMachine, describeServer } = require('./report/environment');
const { renderMarkdown } = require('./report/markdown');

/** Returns whether every result is valid. */
async function measure(options, command) {
  const { rounds, seconds, warmUp, writeWarmUp, connections, scale, profile } = options;
  const folder = path.join(RESULTS, new Date().toISOString().replace(/:|\..*/g, ''));
  const results = {
    command,
    settings: { rounds, seconds, warmUp, writeWarmUp, connections, scale, profile },
    machine: describeMachine(),
    wrk: wrkVersion(),
    servers: options.servers.map(describeServer),
    workloads: options.workloads.map(({ name, title, about, writes, ceiling }) => ({
      name,
      title,
      about,
      writes,
      ceiling,
    })),
    databases: [],
  };
  let report;
  for (const engine of options.engines) {
    results.databases.push(await measureOn(engine, { ...options, profiles: profile && folder }));
    // Written after each database, so that a later failure does not lose it.
    report = await write(folder, results);
  }
  process.stdout.write(report);
  console.error(`\nThe report and the raw figures are in ${path.relative(process.cwd(), folder)}`);
  return !JSON.stringify(results).includes('"problem":');
}

async function measureOn(engine, options) {
  const database = await openSeeded(engine, options.scale);
  const facts = await readFacts(database);
  const [{ version }] = await database.query(engine.version);
  const { employees, companies, bookmarks } = facts;
  const result = {
    name: engine.name,
    title: engine.title,
    version,
    rows: { employees, companies, bookmarks },
  };
  if (options.parts.includes('load')) result.throughput = await measureThroughput(database, facts, options);
  if (options.parts.includes('growth')) result.growth = await measureGrowth(database, options);
  if (options.parts.includes('start')) result.start = await measureStart(database, options);
  await database.close();
  return result;
}

async function write(folder, results) {
  const file = path.join(folder, 'performance.md');
  const style = await prettier.resolveConfig(file);
  const report = await prettier.format(renderMarkdown(results), { ...style, parser: 'markdown' });
  fs.mkdirSync(folder, { recursive: true });
  fs.writeFileSync(file, report);
  fs.writeFileSync(path.join(folder, 'results.json'), `${JSON.stringify(results, null, 2)}\n`);
  return report;
}

module.exports = { measure };
