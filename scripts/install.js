// Installs the dependencies if any is missing or differs from the lock file. It can use none of them itself.
const { spawnSync } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');

const root = path.join(__dirname, '..');

function readJson(...parts) {
  const file = path.join(root, ...parts);
  return fs.existsSync(file) ? JSON.parse(fs.readFileSync(file, 'utf8')) : undefined;
}

function isInstalled() {
  // npm writes this list of what it has installed last, so an interrupted install leaves none.
  const installed = readJson('node_modules', '.package-lock.json')?.packages;
  return (
    installed !== undefined &&
    Object.entries(readJson('package-lock.json').packages).every(
      ([place, { version, optional }]) => place === '' || optional || installed[place]?.version === version,
    )
  );
}

function install() {
  if (isInstalled()) return;
  console.error('Installing the dependencies. If SQLite has to be compiled, this takes a few minutes…');
  // `npm ci` would delete what is there, and with it a compiled SQLite.
  const command = fs.existsSync(path.join(root, 'node_modules', '.package-lock.json'))
    ? 'install --no-save'
    : 'ci';
  const { status } = spawnSync(`npm ${command} --include=dev --no-audit --no-fund`, {
    cwd: root,
    env: { JOBS: 'max', ...process.env },
    shell: true,
    stdio: ['ignore', 2, 2],
  });
  if (status !== 0) process.exit(status ?? 1);
}

module.exports = { install };

if (require.main === module) install();
