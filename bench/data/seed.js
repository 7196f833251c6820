// Usage: node -r @swc-node/register seed.js DATABASE SCALE
const { seedDemo } = require('../../seeds');
const { entities, migrations } = require('../../src/apps');
const { migrate } = require('../../src/orm/migrate');
const { openOrm } = require('../../src/orm/open');

async function main([location, scale]) {
  const orm = await openOrm(location, { entities, migrations });
  await migrate(orm);
  await seedDemo(orm, { scale: Number(scale) });
  await orm.close();
}

main(process.argv.slice(2));
