const { execFileSync, spawnSync } = require('node:child_process');
const fs = require('node:fs');
const { createRequire } = require('node:module');
const os = require('node:os');
const path = require('node:path');
const { ROOT } = require('../paths');
const { nodeFor } = require('../running-server');

function describeMachine() {
  const commit = spawnSync('git', ['describe', '--always', '--dirty'], { cwd: ROOT, encoding: 'utf8' });
  return {
    processor: os.cpus()[0].model.trim(),
    cores: os.availableParallelism(),
    gibibytes: Math.round(os.totalmem() / 2 ** 30),
    system: `${os.type()} ${os.arch()}`,
    loadBefore: os.loadavg()[0],
    commit: commit.stdout?.trim(),
  };
}

function describeServer(server) {
  const { name, title, role, about, aboutWrites, packages } = server;
  const node = execFileSync(nodeFor(server), ['-p', 'process.versions.node'], { encoding: 'utf8' }).trim();
  const versions = packages.names.map((dependency) => [dependency, versionOf(dependency, packages.home)]);
  return {
    name,
    title,
    role,
    about,
    aboutWrites,
    versions: { 'Node.js': node, ...Object.fromEntries(versions) },
  };
}

/** Not every package exports its package.json. */
function versionOf(name, home) {
  const folders = createRequire(path.join(home, 'index.js')).resolve.paths(name);
  const file = folders.map((folder) => path.join(folder, name, 'package.json')).find(fs.existsSync);
  return JSON.parse(fs.readFileSync(file, 'utf8')).version;
}

module.exports = { describeMachine, describeServer };
