// What every server is told, and the settings that they all share.

/** Querylane's default. */
const POOL_SIZE = 10;

/** Longer than the wait between two rounds, so that no server is timed while it reconnects. */
const IDLE_MS = 60_000;

const location = process.env.BENCH_DATABASE ?? '';
const isPostgres = location.startsWith('postgres:');

/** Opens the SQLite file with the durability that Querylane has: each commit is synced. */
function openSqlite() {
  const Database = require('better-sqlite3');
  const database = new Database(location);
  database.pragma('synchronous = full');
  database.pragma('foreign_keys = on');
  return database;
}

function poolOptions(user) {
  const url = new URL(location);
  if (user) url.username = user;
  return { connectionString: url.href, max: POOL_SIZE, idleTimeoutMillis: IDLE_MS };
}

module.exports = {
  HOST: '127.0.0.1',
  IDLE_MS,
  POOL_SIZE,
  isPostgres,
  location,
  openSqlite,
  poolOptions,
  port: Number(process.env.BENCH_PORT),
};
