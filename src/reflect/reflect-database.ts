import { ConfigurationError } from '../errors';
import type { Model } from '../model/model';
import { isPostgresUrl, openOrm, type Orm } from '../orm/open';
import { allowWrites } from './allow-writes';
import type { Skipped } from './catalog';
import { chooseTables } from './choose-tables';
import { readPostgresCatalog } from './postgres-catalog';
import { addRelations } from './reflect-relations';
import { draftResources } from './reflect-resources';
import { readSqliteCatalog } from './sqlite-catalog';

export interface ReflectOptions {
  /** Offers create, update and delete on the tables that allow them. */
  readonly write?: boolean;
  /** Names of the tables and views to serve, in any case, with `*` for any text. Defaults to all. */
  readonly include?: readonly string[];
  /** As `include`, and stronger. */
  readonly exclude?: readonly string[];
}

export interface Reflection {
  /** Open. The caller closes it. */
  readonly orm: Orm;
  readonly model: Model;
  readonly skipped: readonly Skipped[];
}

/** Describes an existing database as an API that anyone who reaches it may use in full. */
export async function reflectDatabase(location: string, options: ReflectOptions = {}): Promise<Reflection> {
  const { write = false, include = [], exclude = [] } = options;
  const orm = await openOrm(location, { fileMode: write ? 'write' : 'read' });
  try {
    const choose = chooseTables(include, exclude);
    const catalog = await (isPostgresUrl(location)
      ? readPostgresCatalog(orm, choose, write)
      : readSqliteCatalog(location, choose));
    const skipped = [...catalog.skipped];
    if (catalog.tables.every(({ isBlind }) => isBlind)) {
      const reasons = skipped.slice(0, 1).map(({ name, reason }) => ` Skipped ${name}: ${reason}.`);
      throw new ConfigurationError(`The database has no table or view to serve.${reasons.join('')}`);
    }
    const drafts = draftResources(catalog.tables);
    const relations = addRelations(drafts, skipped);
    if (write) allowWrites(drafts, relations, skipped);
    return {
      orm,
      model: { resources: drafts.map(({ resource }) => resource), triggerMessages: true },
      skipped,
    };
  } catch (error) {
    await orm.close(true);
    throw error;
  }
}
