const { execFileSync } = require('node:child_process');
const { createHash } = require('node:crypto');
const fs = require('node:fs');
const path = require('node:path');
const { BENCH, ROOT } = require('./paths');

const PACKAGES = [BENCH, path.join(BENCH, 'servers/postgraphile4')];

/** Standard output is kept for the report. */
function npm(cwd, ...args) {
  execFileSync('npm', args, { cwd, stdio: ['ignore', process.stderr, process.stderr] });
}

function installPeers() {
  for (const home of PACKAGES) {
    const stamp = path.join(home, 'node_modules/.installed');
    const lock = createHash('sha256')
      .update(fs.readFileSync(path.join(home, 'package-lock.json')))
      .digest('hex');
    if (fs.existsSync(stamp) && fs.readFileSync(stamp, 'utf8') === lock) continue;
    // Some peers warn that they need a newer Node.js, which is among the packages.
    npm(home, 'ci', '--ignore-scripts', '--loglevel=error');
    fs.writeFileSync(stamp, lock);
  }
}

function buildQuerylane() {
  npm(ROOT, 'run', 'build');
}

/** A Node.js for the peers that need version 22.12 or later. */
function newNode() {
  const [major, minor] = process.versions.node.split('.').map(Number);
  if (major > 22 || (major === 22 && minor >= 12)) return process.execPath;
  const installed = path.join(BENCH, `node_modules/node-${process.platform}-${process.arch}/bin/node`);
  if (fs.existsSync(installed)) return installed;
  throw new Error(
    'PostGraphile 5 and CAP need Node.js 22.12 or later. Use that, or leave them out with --servers.',
  );
}

module.exports = { buildQuerylane, installPeers, newNode };
