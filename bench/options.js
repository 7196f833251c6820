const { parseArgs } = require('node:util');
const { ENGINES } = require('./data/engines');
const { SERVERS } = require('./servers');
const { WORKLOADS } = require('./workloads');

const PARTS = [{ name: 'load' }, { name: 'growth' }, { name: 'start' }];

/** Names that stand for several workloads. */
const GROUPS = new Map([
  ['reads', WORKLOADS.filter(({ writes }) => !writes)],
  ['writes', WORKLOADS.filter(({ writes }) => writes)],
]);

const names = (items) => items.map(({ name }) => name).join(',');

const FLAGS = {
  databases: [names(ENGINES), 'Databases to run on'],
  servers: [names(SERVERS), 'Servers to measure'],
  workloads: [names(WORKLOADS), 'Workloads to run, or `reads` or `writes`'],
  parts: [names(PARTS), 'Throughput and memory; pages on ten times the rows; time to the first answer'],
  rounds: ['3', 'Timed runs of each server and workload'],
  seconds: ['1.5', 'Length of a timed run'],
  'warm-up': ['1.5', 'Length of the untimed run before them, for a read'],
  'write-warm-up': ['4', 'The same for a write, whose longer path takes longer to be compiled'],
  connections: ['16', 'Open connections'],
  scale: ['500', 'Size of the data: each unit is 200 employees'],
};

const SWITCHES = {
  'no-build': 'Use dist/ as it is',
  'cpu-prof': "Write Querylane's CPU profiles beside the results",
  help: 'Print this',
};

const USAGE = [
  'Usage: npm run bench -- [flags]',
  '',
  'Prints a report in Markdown, and keeps it with the raw figures in bench/results/.',
  'Seeded data is kept in bench/.cache/.',
  '',
  ...Object.entries(FLAGS).map(([name, [value, about]]) => `  --${name.padEnd(14)} ${about} (${value})`),
  ...Object.entries(SWITCHES).map(([name, about]) => `  --${name.padEnd(14)} ${about}`),
].join('\n');

function readOptions(args) {
  const { values } = parseArgs({
    args,
    options: Object.fromEntries([
      ...Object.entries(FLAGS).map(([name, [value]]) => [name, { type: 'string', default: value }]),
      ...Object.keys(SWITCHES).map((name) => [name, { type: 'boolean', default: false }]),
    ]),
  });
  const choose = (flag, items, groups = new Map()) => {
    const chosen = values[flag]
      .split(',')
      .flatMap((word) => groups.get(word)?.map(({ name }) => name) ?? word);
    const unknown = chosen.find((name) => !items.some((item) => item.name === name));
    if (unknown !== undefined) throw new Error(`--${flag} takes ${names(items)}, not '${unknown}'.`);
    return items.filter(({ name }) => chosen.includes(name));
  };
  const number = (flag, least, { whole = false } = {}) => {
    const value = Number(values[flag]);
    if (value >= least && (whole ? Number.isInteger(value) : Number.isFinite(value))) return value;
    throw new Error(`--${flag} takes a ${whole ? 'whole ' : ''}number of at least ${least}.`);
  };
  return {
    engines: choose('databases', ENGINES),
    servers: choose('servers', SERVERS),
    workloads: choose('workloads', WORKLOADS, GROUPS),
    parts: choose('parts', PARTS).map(({ name }) => name),
    rounds: number('rounds', 1, { whole: true }),
    seconds: number('seconds', 0.2),
    warmUp: number('warm-up', 0.2),
    writeWarmUp: number('write-warm-up', 0.2),
    connections: number('connections', 1, { whole: true }),
    scale: number('scale', 10, { whole: true }),
    build: !values['no-build'],
    profile: values['cpu-prof'],
    help: values.help,
  };
}

module.exports = { USAGE, readOptions };
