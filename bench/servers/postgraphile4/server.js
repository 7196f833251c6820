const http = require('node:http');
const { default: aggregates } = require('@graphile/pg-aggregates');
const { Pool } = require('pg');
const { postgraphile } = require('postgraphile');
const connectionFilter = require('postgraphile-plugin-connection-filter');
const { HOST, poolOptions, port } = require('../settings');
const { KEY } = require('../tokens');

// It connects as the unprivileged role, so an anonymous read needs no transaction to switch roles.
const handler = postgraphile(new Pool(poolOptions('visitor')), 'public', {
  appendPlugins: [connectionFilter, aggregates],
  graphileBuildOptions: { connectionFilterRelations: true },
  simpleCollections: 'both',
  legacyRelations: 'omit',
  ignoreRBAC: false,
  disableQueryLog: true,
  graphiql: false,
  jwtSecret: (_header, done) => done(null, KEY),
});

http.createServer(handler).listen(port, HOST);
