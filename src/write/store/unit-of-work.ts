import type { EntityManager, EntityMetadata, QueryResult } from '@mikro-orm/core';
import type { Resource } from '../../model/model';
import type { Write } from '../write-call';

type Call = (entityName: string, ...rest: unknown[]) => Promise<unknown>;
type Driver = ReturnType<EntityManager['getDriver']>;

/** The database has written fewer rows than the unit of work sent it, which MikroORM would not notice. */
export class ShortCount extends Error {
  constructor(
    readonly sent: number,
    readonly written: number,
  ) {
    super('The database wrote fewer rows than it was sent.');
  }
}

/** How many rows a call of each method sends, from the arguments that follow the entity's name. */
const ROWS_SENT: Readonly<Record<string, ((first: unknown, second: unknown) => number) | undefined>> = {
  find: undefined,
  count: undefined,
  nativeInsertMany: (rows) => (rows as unknown[]).length,
  nativeUpdate: (_where, changes) => Math.min(Object.keys(changes as object).length, 1),
  nativeUpdateMany: (wheres) => (wheres as unknown[]).length,
  nativeDelete: (where) => (Object.values(where as object)[0] as { $in: unknown[] }).$in.length,
};

/** The transactions in which a delete has counted fewer rows than it was sent, since this was last asked. */
const shortDeletes = new WeakSet<object>();

export function takeShortDelete({ em }: Write): boolean {
  return shortDeletes.delete(em.getTransactionContext<object>() as object);
}

function derived<T extends object>(base: T, own: object): T {
  return Object.assign(Object.create(base) as T, own);
}

/** MikroORM leaves out the default schema, so that the search path could lead to another table than reads use. */
function namingSchemas(driver: Driver): Driver {
  return derived(driver, {
    platform: derived(driver.getPlatform(), { getDefaultSchemaName: () => undefined }),
  });
}

function watchedDriver(driver: Driver, { root }: EntityMetadata, served: readonly Resource[]): Driver {
  const exact = namingSchemas(driver);
  const watch =
    (method: string): Call =>
    async (entityName, ...rest) => {
      const called = driver.getMetadata().find(entityName)?.root;
      const isRead = called === root || served.some(({ entity }) => entity?.root === called);
      const result = await ((isRead ? exact : driver) as unknown as Record<string, Call>)[method]?.(
        entityName,
        ...rest,
      );
      const sent = called === root ? (ROWS_SENT[method]?.(rest[0], rest[1]) ?? 0) : 0;
      const written = sent > 0 ? (result as QueryResult).affectedRows : 0;
      if (written >= sent) return result;
      // The database's own cascade may have taken a row first, so only a look can tell whether one has stayed.
      if (method !== 'nativeDelete') throw new ShortCount(sent, written);
      shortDeletes.add((rest[1] as { ctx: object }).ctx);
      return result;
    };
  return derived(driver, Object.fromEntries(Object.keys(ROWS_SENT).map((method) => [method, watch(method)])));
}

const drivers = new WeakMap<Resource, Driver>();

/** An entity manager with an empty identity map, in the open transaction, to store one resource's rows with. */
export function openWork({ em, session }: Write, resource: Resource): EntityManager {
  let driver = drivers.get(resource);
  if (!driver) {
    driver = watchedDriver(em.getDriver(), resource.entity as EntityMetadata, session.engine.model.resources);
    drivers.set(resource, driver);
  }
  return derived(em, { driver }).fork({ keepTransactionContext: true, disableContextResolution: true });
}

/** Flushes it. Its unit of work keeps the watched driver, and the hooks that are handed `work` get the app's own. */
export function flushWork({ em }: Write, work: EntityManager): Promise<void> {
  return Object.assign(work, { driver: em.getDriver() }).flush();
}
