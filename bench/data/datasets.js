// The seeded data, made once for each database and scale, and again when the seeds or migrations change.
const { execFile } = require('node:child_process');
const { createHash } = require('node:crypto');
const fs = require('node:fs');
const path = require('node:path');
const { promisify } = require('node:util');
const { track } = require('../cleanup');
const { CACHE, ROOT } = require('../paths');

/** The large dataset has this many times the employees. */
const GROWTH = 10;

/** The views that CAP would deploy for its service's projections. */
const CAP_VIEWS = ['companies', 'employees', 'addresses', 'bookmarks'].map(
  (table) => `create view Api_${table} as select * from ${table}`,
);

async function openSeeded(engine, scale) {
  return open(engine, await seeded(engine, scale));
}

async function openGrown(engine, scale) {
  const base = await seeded(engine, scale);
  return open(engine, await cached(engine, `${scale}-grown`, base, (database) => grow(engine, database)));
}

async function open(engine, saved) {
  const database = await engine.open(saved);
  return { ...database, engine, close: track(database.close) };
}

function seeded(engine, scale) {
  return cached(engine, scale, undefined, async (database) => {
    const args = [
      '-r',
      '@swc-node/register',
      path.join(__dirname, 'seed.js'),
      database.location,
      String(scale),
    ];
    await promisify(execFile)(process.execPath, args, { cwd: ROOT });
    await runAll(database, [...CAP_VIEWS, ...engine.forPeers]);
  });
}

async function grow(engine, database) {
  const [{ last }] = await database.query('select max(id) as last from employees');
  for (let copy = 1; copy < GROWTH; copy++) {
    await database.query(
      `insert into employees (first_name, surname, email, hired_on, salary, company_id, address_id, manager_id)
       select first_name, surname, '${copy}.' || email, hired_on, salary, company_id, address_id, manager_id
       from employees where id <= ${last} order by id`,
    );
  }
  await runAll(database, engine.analyze);
}

async function cached(engine, variant, base, fill) {
  const name = `${engine.name}-${variant}`;
  const home = path.join(CACHE, name);
  const folder = path.join(home, fingerprint());
  if (fs.existsSync(folder)) return folder;
  console.error(`Making the data ${name}`);
  const partial = path.join(home, 'partial');
  fs.rmSync(home, { recursive: true, force: true });
  fs.mkdirSync(partial, { recursive: true });
  const database = await open(engine, base);
  await fill(database);
  await database.save(partial);
  await database.close();
  fs.renameSync(partial, folder);
  return folder;
}

function fingerprint() {
  const hash = createHash('sha256');
  for (const folder of [path.join(ROOT, 'seeds'), path.join(ROOT, 'src/migrations'), __dirname]) {
    const files = fs.readdirSync(folder).filter((file) => file !== 'playground-tabs.ts');
    for (const file of files.sort()) hash.update(fs.readFileSync(path.join(folder, file)));
  }
  return hash.digest('hex').slice(0, 12);
}

async function runAll(database, statements) {
  for (const statement of statements) await database.query(statement);
}

module.exports = { openGrown, openSeeded };
