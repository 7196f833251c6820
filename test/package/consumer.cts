// Compiled and run by scripts/check-package.js, in a project that has only the package and TypeScript.
import assert from 'node:assert/strict';
import { MikroORM } from '@mikro-orm/core';
import { Migrator } from '@mikro-orm/migrations';
import { ApiError, createDataApi, resource, SqliteDriver, type ErrorCode, type Limits } from 'querylane';
import { addUser, bundledApps, entities, migrations, User, type Account } from 'querylane/apps';

const limits: Partial<Limits> = { maxTop: 500 };
const code: ErrorCode = new ApiError('CONFLICT', 'Taken.').code;

// @ts-expect-error A misspelt field in a rule does not compile.
resource(User, { access: { read: (user) => user !== null && { usrname: { eq: code } } } });

async function main(): Promise<void> {
  const orm = await MikroORM.init({
    driver: SqliteDriver,
    dbName: ':memory:',
    entities,
    forceUtcTimezone: true,
    extensions: [Migrator],
    migrations: { migrationsList: migrations, snapshot: false, silent: true },
  });
  await orm.migrator.up();
  const { id } = await addUser(orm, { username: 'root', email: 'root@example.com', password: 'long enough' });
  const api = await createDataApi({ orm, ...bundledApps, limits });
  const root: Account = { id, username: 'root', roles: ['member'] };
  assert.deepEqual(await api.execute('{ me { username } }', {}, root), {
    data: { me: { username: 'root' } },
  });
  await api.close();
  await orm.close();
}

void main();
