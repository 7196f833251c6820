const http = require('node:http');
const { PgAggregatesPreset } = require('@graphile/pg-aggregates');
const { Pool } = require('pg');
const { postgraphile } = require('postgraphile');
const { PostGraphileConnectionFilterPreset } = require('postgraphile-plugin-connection-filter');
const { makePgService } = require('postgraphile/adaptors/pg');
const { grafserv } = require('postgraphile/grafserv/node');
const { PostGraphileAmberPreset } = require('postgraphile/presets/amber');
const { PgLazyJWTPreset } = require('postgraphile/presets/lazy-jwt');
const { makeV4Preset } = require('postgraphile/presets/v4');
const { HOST, poolOptions, port } = require('../settings');
const { KEY } = require('../tokens');

const instance = postgraphile({
  extends: [
    PostGraphileAmberPreset,
    makeV4Preset({ simpleCollections: 'both', ignoreRBAC: false, graphiql: false }),
    PostGraphileConnectionFilterPreset,
    PgAggregatesPreset,
    PgLazyJWTPreset,
  ],
  pgServices: [makePgService({ pool: new Pool(poolOptions('visitor')), schemas: ['public'], pubsub: false })],
  schema: { connectionFilterRelations: true },
  grafserv: { pgJwtSecret: KEY },
});

const server = http.createServer();
instance
  .createServ(grafserv)
  .addTo(server)
  .then(() => server.listen(port, HOST));
