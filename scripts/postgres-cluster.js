// Throwaway PostgreSQL clusters on loopback, for tests and benchmarks.
const { execFile, execFileSync } = require('node:child_process');
const fs = require('node:fs');
const net = require('node:net');
const os = require('node:os');
const path = require('node:path');
const { promisify } = require('node:util');

/** Where packages that keep several versions put them: the parent folder, and each version's name. */
const VERSIONED_HOMES = [
  ['/usr/lib/postgresql', /^\d+/],
  ['/usr', /^pgsql-\d+/],
  ['/usr/libexec', /^postgresql\d+/],
  ['/opt/homebrew/opt', /^postgresql/],
  ['/usr/local/opt', /^postgresql/],
  ['/Applications/Postgres.app/Contents/Versions', /^\d+/],
];

/** The folder with PostgreSQL's server programs: `POSTGRES_BIN`, or else on the PATH or in a usual place. */
function findBinaries() {
  const chosen = process.env.POSTGRES_BIN;
  const candidates = chosen
    ? [chosen]
    : [...(process.env.PATH ?? '').split(path.delimiter), ...usualFolders()];
  const found = candidates.find((folder) =>
    ['initdb', 'pg_ctl', 'pg_basebackup'].every((program) => fs.existsSync(path.join(folder, program))),
  );
  if (found) return found;
  throw new Error(
    `Cannot find PostgreSQL's initdb, pg_ctl and pg_basebackup${chosen ? ` in ${chosen}` : ''}. Install the server (on Debian, ` +
      'apt-get install postgresql), set POSTGRES_BIN to their folder, or set TEST_DATABASE_URL.',
  );
}

function usualFolders() {
  const versioned = VERSIONED_HOMES.filter(([parent]) => fs.existsSync(parent)).flatMap(([parent, pattern]) =>
    fs
      .readdirSync(parent)
      .filter((name) => pattern.test(name))
      .sort((a, b) => b.localeCompare(a, 'en', { numeric: true }))
      .map((name) => path.join(parent, name, 'bin')),
  );
  return [...versioned, '/usr/local/pgsql/bin'];
}

/** PostgreSQL refuses to run as root, so root runs it as an account without privileges. */
function serverAccount() {
  if (process.getuid?.() !== 0) return {};
  for (const name of ['postgres', 'nobody']) {
    try {
      const id = (flag) => Number(execFileSync('id', [flag, name], { stdio: 'pipe' }));
      return { uid: id('-u'), gid: id('-g') };
    } catch {
      // There is no such account; try the next.
    }
  }
  throw new Error('PostgreSQL cannot run as root, and there is no account named postgres or nobody.');
}

function freePort() {
  return new Promise((resolve, reject) => {
    const server = net.createServer().once('error', reject);
    server.listen(0, '127.0.0.1', () => {
      const { port } = server.address();
      server.close(() => resolve(port));
    });
  });
}

class Cluster {
  #binaries = findBinaries();
  #account = serverAccount();
  #home = fs.mkdtempSync(path.join(os.tmpdir(), 'querylane-postgres-'));
  #data = path.join(this.#home, 'data');
  #log = path.join(this.#home, 'server.log');

  constructor(port) {
    this.port = port;
    this.url = `postgres://postgres@127.0.0.1:${port}/postgres`;
  }

  /** Makes a cluster with `program`, which is initdb or pg_basebackup, and starts it. */
  static async create(program, args, settings) {
    const cluster = new Cluster(await freePort());
    try {
      await cluster.#prepare(program, args, settings);
      await cluster.start();
      return cluster;
    } catch (error) {
      await cluster.remove();
      throw error;
    }
  }

  async start() {
    try {
      await this.#run('pg_ctl', ['start', '--wait', '--log', this.#log]);
    } catch (error) {
      const log = fs.existsSync(this.#log) ? fs.readFileSync(this.#log, 'utf8') : error.message;
      throw new Error(`PostgreSQL did not start:\n${log.slice(-2000)}`, { cause: error });
    }
  }

  async stop(mode = 'fast') {
    if (!fs.existsSync(path.join(this.#data, 'postmaster.pid'))) return;
    await this.#run('pg_ctl', ['stop', '--wait', '--mode', mode]);
  }

  async restart(mode) {
    await this.stop(mode);
    await this.start();
  }

  startReplica(settings = {}) {
    const args = ['--dbname', this.url, '--write-recovery-conf', '--checkpoint=fast', '--no-sync'];
    return Cluster.create('pg_basebackup', args, settings);
  }

  async remove() {
    try {
      await this.stop('immediate');
    } finally {
      fs.rmSync(this.#home, { recursive: true, force: true });
    }
  }

  async #prepare(program, args, settings) {
    if ('uid' in this.#account) fs.chownSync(this.#home, this.#account.uid, this.#account.gid);
    await this.#run(program, args);
    const all = {
      listen_addresses: '127.0.0.1',
      port: this.port,
      unix_socket_directories: '',
      max_connections: 200,
      // The data need not outlive the machine. A crash of the server alone still loses nothing.
      fsync: 'off',
      ...settings,
    };
    const lines = Object.entries(all).map(([name, value]) => `${name} = '${value}'\n`);
    fs.appendFileSync(path.join(this.#data, 'postgresql.conf'), lines.join(''));
  }

  #run(program, args) {
    return promisify(execFile)(path.join(this.#binaries, program), [...args, '--pgdata', this.#data], {
      ...this.#account,
      cwd: this.#home,
      env: { PATH: process.env.PATH, LC_ALL: 'C' },
    });
  }
}

function startCluster(settings = {}) {
  const args = ['--username=postgres', '--auth=trust', '--encoding=UTF8', '--locale=C', '--no-sync'];
  return Cluster.create('initdb', args, settings);
}

module.exports = { findBinaries, freePort, startCluster };
