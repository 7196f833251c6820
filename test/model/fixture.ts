import { buildModel } from '../../src/model/build-model';
import type { ResourceDefinition } from '../../src/model/resource-options';
import { openOrm, type OpenOptions, type Orm } from '../../src/orm/open';
import { openModelApi } from '../support/api';
import { createTestDatabase } from '../support/database';

export type ModelApi = Awaited<ReturnType<typeof openModelApi>>;

export interface App {
  readonly orm: Orm;
  /** An API that is closed with the app. */
  serve(...resources: ResourceDefinition[]): Promise<ModelApi>;
  close(): Promise<void>;
}

/** An app's own ORM, on a fresh database with its entities' tables. */
export async function openApp(options: OpenOptions): Promise<App> {
  const database = await createTestDatabase();
  const orm = await openOrm(database.location, options);
  await orm.schema.createSchema();
  const apis: ModelApi[] = [];
  return {
    orm,
    serve: async (...resources) => {
      const api = await openModelApi(buildModel(orm, resources), { orm });
      apis.push(api);
      return api;
    },
    close: async () => {
      for (const api of apis) await api.close();
      await orm.close(true);
      await database.drop();
    },
  };
}

export const OPEN = { access: { read: true } };
