import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { MikroORM } from '@mikro-orm/core';
import { createDataApi, SqliteDriver } from 'querylane';
import { resources, TaskResolver } from './api.mjs';
import { Project, Task } from './entities.mjs';

// Your app has its own ORM and its own way to sign people in. These two stand for them.
const orm = await MikroORM.init({ driver: SqliteDriver, dbName: ':memory:', entities: [Project, Task] });
await orm.schema.createSchema();
const users = new Map(['ada', 'ben'].map((id) => [`Bearer ${id}-token`, { id, roles: [] }]));

const api = await createDataApi({
  orm,
  resources,
  resolvers: [TaskResolver],
  authenticate: (request) => users.get(request.headers.authorization ?? ''),
  basePath: '/api',
});

const server = createServer(api.handler).listen(Number(process.env.PORT ?? 4000), '127.0.0.1', () => {
  console.log(`The API is ready at http://127.0.0.1:${(server.address() as AddressInfo).port}/api/`);
});
