import Database from 'better-sqlite3';
import { Client } from 'pg';
import { fieldsOf, relationsOf, type Resource } from '../../src/model/model';
import { reflectDatabase, type Reflection, type ReflectOptions } from '../../src/reflect/reflect-database';
import { openModelApi } from '../support/api';
import { createTestDatabase, type TestDatabase } from '../support/database';

export type Reflected = Awaited<ReturnType<typeof openModelApi>> &
  Reflection & {
    readonly database: TestDatabase;
    resource(name: string): Resource;
  };

/** Runs SQL on a connection of its own, with SQLite's foreign keys unchecked, and gives the last rows. */
export async function runSql({ kind, location }: TestDatabase, sql: string): Promise<unknown[][]> {
  if (kind === 'sqlite') {
    const database = new Database(location).unsafeMode();
    try {
      if (/^\s*select/i.test(sql)) return database.prepare<[], unknown[]>(sql).raw().all();
      database.exec(`pragma foreign_keys = off; pragma synchronous = off; ${sql}`);
      return [];
    } finally {
      database.close();
    }
  }
  const client = new Client(location);
  await client.connect();
  try {
    return (await client.query({ text: sql, rowMode: 'array' })).rows;
  } finally {
    await client.end();
  }
}

/** Serves a database that is already filled. Closing the API leaves it in place. */
export async function serve(database: TestDatabase, options?: ReflectOptions): Promise<Reflected> {
  const reflection = await reflectDatabase(database.location, options);
  const api = await openModelApi(reflection.model, { orm: reflection.orm });
  return {
    ...api,
    ...reflection,
    database,
    resource: (name) => {
      const found = reflection.model.resources.find((resource) => resource.name === name);
      if (!found) throw new Error(`No resource is named ${name}.`);
      return found;
    },
    close: () => api.close().then(() => reflection.orm.close(true)),
  };
}

/** Serves a fresh database that `script` fills. Closing the API drops it. */
export async function reflect(
  script: string,
  options?: ReflectOptions,
  create = createTestDatabase,
): Promise<Reflected> {
  const database = await create();
  try {
    await runSql(database, script);
    const api = await serve(database, options);
    return { ...api, close: () => api.close().then(() => database.drop()) };
  } catch (error) {
    await database.drop();
    throw error;
  }
}

export function relationNames(resource: Resource): string[] {
  return relationsOf(resource).map(({ name }) => name);
}

export function kindsOf(resource: Resource): Record<string, string> {
  return Object.fromEntries(fieldsOf(resource).map(({ name, type }) => [name, type.kind]));
}
