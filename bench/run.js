// `npm run bench`. Progress goes to standard error, and the report to standard output.
const { findBinaries } = require('../scripts/postgres-cluster');
const { releaseAll } = require('./cleanup');
const { buildQuerylane, installPeers } = require('./install');
const { wrkVersion } = require('./load');

async function main(args) {
  installPeers();
  // These load what has just been installed.
  const { USAGE, readOptions } = require('./options');
  const { measure } = require('./measure');
  const options = readOptions(args);
  if (options.help) return console.log(USAGE);
  // A missing program is reported before the slow steps.
  wrkVersion();
  if (options.engines.some(({ name }) => name === 'postgres')) findBinaries();
  if (options.build) buildQuerylane();
  const command = ['npm run bench', ...(args.length > 0 ? ['--', ...args] : [])].join(' ');
  if (!(await measure(options, command))) throw new Error('Some results are invalid: see the report.');
}

for (const signal of ['SIGINT', 'SIGTERM'])
  process.on(signal, () => releaseAll().then(() => process.exit(1)));

main(process.argv.slice(2))
  .catch((error) => {
    console.error(error.message);
    process.exitCode = 1;
  })
  .finally(releaseAll);
