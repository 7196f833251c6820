const { HOST, IDLE_MS, POOL_SIZE, isPostgres, location, port } = require('../settings');

const db = isPostgres
  ? {
      impl: '@cap-js/postgres',
      kind: 'postgres',
      dialect: 'postgres',
      credentials: {},
      client: { connectionString: location },
      pool: { min: 0, max: POOL_SIZE, idleTimeoutMillis: IDLE_MS, acquireTimeoutMillis: 10_000 },
    }
  : // Its driver is node:sqlite, which syncs each commit unless told otherwise.
    { impl: '@cap-js/sqlite', kind: 'sqlite', credentials: { url: location }, pool: { min: 1, max: 1 } };

process.env.CDS_CONFIG = JSON.stringify({
  requires: { db, auth: { kind: 'custom', impl: './auth.js', restrict_all_services: false } },
  log: { levels: { odata: 'error', cds: 'error' } },
});

const cds = require('@sap/cds');
const express = require('express');

function addHandlers(service) {
  // CAP cannot read back a key that the database generates. These lie beyond the seeded ids.
  let id = 1_000_000_000;
  const giveKeys = (rows) => rows.forEach((row) => (row.id = id++));
  service.before('CREATE', 'addresses', ({ data }) => void (data.id ??= id++));
  service.before('CREATE', 'companies', ({ data }) => giveKeys([data, ...data.employees]));
  service.on('addAddresses', async ({ data: { rows } }) => {
    giveKeys(rows);
    await service.create('addresses').entries(rows);
    return rows.map((row) => ({ id: row.id }));
  });
}

// The steps of `cds-serve`, which itself cannot be kept to loopback.
async function main() {
  const app = express();
  cds.model = cds.compile.for.nodejs(await cds.load('service.cds'));
  await cds.connect.to('db');
  await cds.serve('all').in(app);
  addHandlers(cds.services.Api);
  await cds.emit('served', cds.services);
  app.listen(port, HOST);
}

main();
