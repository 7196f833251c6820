// A running copy of a database. `open(saved)` starts from the folder that `save` filled, or else empty.
// Runs work on copies, so nothing that they do reaches the cache.
const { execFileSync } = require('node:child_process');
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const { startCluster } = require('../../scripts/postgres-cluster');

const FILE = 'data.sqlite';

const sqlite = {
  name: 'sqlite',
  title: 'SQLite',
  // As Querylane gathers them.
  analyze: ['pragma analysis_limit = 10000', 'analyze'],
  // Nothing refers to the rows that a run leaves, and looking for each would take longer than the run.
  purge: (table, lastKept) => ['pragma foreign_keys = off', `delete from ${table} where id > ${lastKept}`],
  settle: () => ['pragma wal_checkpoint(truncate)'],
  forPeers: [],
  version: 'select sqlite_version() as version',

  async open(saved) {
    const Database = require('better-sqlite3');
    const home = fs.mkdtempSync(path.join(os.tmpdir(), 'querylane-bench-'));
    const location = path.join(home, FILE);
    if (saved) fs.copyFileSync(path.join(saved, FILE), location);
    const connection = new Database(location);
    return {
      location,
      query: async (sql) => {
        const statement = connection.prepare(sql);
        return statement.reader ? statement.all() : statement.run();
      },
      save: async (folder) => {
        connection.close();
        fs.copyFileSync(location, path.join(folder, FILE));
      },
      close: async () => {
        connection.close();
        fs.rmSync(home, { recursive: true, force: true });
      },
    };
  },
};

const SETTINGS = {
  fsync: 'on',
  jit: 'off',
  shared_buffers: '512MB',
  autovacuum: 'off',
  max_wal_size: '256MB',
};

const postgres = {
  name: 'postgres',
  title: 'PostgreSQL',
  analyze: ['vacuum (analyze)'],
  // A replica checks no foreign keys.
  purge: (table, lastKept) => [
    `set session_replication_role = replica; delete from ${table} where id > ${lastKept}`,
  ],
  settle: (tables) => [`vacuum (index_cleanup on) ${tables.join(', ')}`],
  forPeers: [fs.readFileSync(path.join(__dirname, 'postgraphile.sql'), 'utf8')],
  version: `select split_part(current_setting('server_version'), ' ', 1) as version`,

  async open(saved) {
    const { Client } = require('pg');
    const cluster = await startCluster(SETTINGS);
    const query = async (sql) => {
      const client = new Client(cluster.url);
      // A lost connection also rejects the query.
      client.on('error', () => {});
      await client.connect();
      return client
        .query(sql)
        .then(({ rows }) => rows)
        .finally(() => client.end());
    };
    const [{ data_directory: data }] = await query('show data_directory');
    if (saved) {
      await cluster.stop();
      replaceData(data, saved);
      await cluster.start();
    }
    return {
      location: cluster.url,
      query,
      save: async (folder) => {
        await cluster.stop();
        fs.cpSync(data, folder, { recursive: true, filter: (file) => path.basename(file) !== CONFIGURATION });
      },
      close: () => cluster.remove(),
    };
  },
};

/** It holds the port, so each cluster keeps its own. */
const CONFIGURATION = 'postgresql.conf';

function replaceData(data, saved) {
  const { uid, gid } = fs.statSync(data);
  for (const name of fs.readdirSync(data)) {
    if (name !== CONFIGURATION) fs.rmSync(path.join(data, name), { recursive: true });
  }
  fs.cpSync(saved, data, { recursive: true });
  execFileSync('chown', ['-R', `${uid}:${gid}`, data]);
}

module.exports = { ENGINES: [sqlite, postgres] };
