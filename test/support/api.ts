import { validate } from 'graphql';
import { bundledApps } from '../../src/apps';
import { Session } from '../../src/engine/session';
import { buildModel } from '../../src/model/build-model';
import { parseWithinLimits } from '../../src/schema/document-limits';
import { createCore } from '../../src/server/core';
import { openDemoDatabase } from './database';

/** The demo's accounts, as `authenticate` gives them. */
export const callers = {
  admin: { id: 1, username: 'admin', roles: ['admin'] },
  clerk: { id: 2, username: 'clerk', roles: ['staff'] },
  alice: { id: 3, username: 'alice', roles: ['member'] },
  bob: { id: 4, username: 'bob', roles: ['member'] },
};

/** GraphQL without HTTP, on any model. Unexpected errors are not masked. */
export async function openModelApi(model, options) {
  const core = await createCore(model, options);

  // Plans are cached by document, and a server parses each text once.
  const documents = new Map();

  function readDocument(query) {
    const document = parseWithinLimits(query, core.engine.limits);
    documents.set(query, { document, errors: validate(core.schema, document) });
    return documents.get(query);
  }

  /** The response as a client would parse it, with the data statements that ran. */
  async function run(query, variables = {}, user = null) {
    const session = new Session(core.engine, user, { explain: true });
    const { document, errors } = documents.get(query) ?? readDocument(query);
    const result = errors.length > 0 ? { errors } : await core.executor.run({ document, variables }, session);
    const { dataJson, ...response } = JSON.parse(JSON.stringify(result));
    if (dataJson !== undefined) response.data = JSON.parse(dataJson);
    return { ...response, statements: session.statements, compiled: dataJson !== undefined };
  }

  /** The data of an operation that must succeed. */
  async function data(query, variables = {}, user = null) {
    const response = await run(query, variables, user);
    if (response.errors) throw new Error(`${JSON.stringify(response.errors)} in ${query}`);
    return response.data;
  }

  /** The first error of an operation that must fail. */
  async function error(query, variables = {}, user = null) {
    const { errors } = await run(query, variables, user);
    if (!errors) throw new Error(`No error from ${query}`);
    return { message: errors[0].message, path: errors[0].path, ...errors[0].extensions };
  }

  return { ...core, run, data, error, close: () => core.engine.database.close() };
}

/** The bundled apps on a fresh, seeded database. */
export async function openDemoApi(options = {}) {
  const database = await openDemoDatabase();
  const { orm } = database;
  const { resources, resolvers } = bundledApps;
  const api = await openModelApi(buildModel(orm, resources), { orm, resolvers, ...options });
  return { ...api, database, close: () => api.close().then(() => database.drop()) };
}
