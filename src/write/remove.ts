import { Cascade, type EntityManager, type EntityMetadata } from '@mikro-orm/core';
import type { Key, Resource } from '../model/model';

import { metaOf, type Entity } from './orm-values';
import { bumpReferrers } from './versions';
import type { Write } from './write';

/** The paths along which the ORM cascades a removal, which it does only to entities that are loaded. */
function cascadePaths(meta: EntityMetadata, above: readonly EntityMetadata[] = []): string[] {
  if (above.includes(meta)) return [];
  return meta.relations
    .filter(
      ({ orphanRemoval, cascade }) =>
        orphanRemoval === true ||
        (cascade as Cascade[] | undefined)?.some((kind) => [Cascade.REMOVE, Cascade.ALL].includes(kind)),
    )
    .flatMap(({ name, targetMeta }) => [
      name,
      ...cascadePaths(targetMeta as EntityMetadata, [...above, meta]).map((path) => `${name}.${path}`),
    ]);
}

/** Deletes one batch of entities of `em` that are locked and checked. */
export async function removeEntities(
  write: Write,
  em: EntityManager,
  resource: Resource,
  keys: readonly Key[],
  entities: readonly Entity[],
): Promise<void> {
  const paths = cascadePaths(metaOf(resource));
  if (paths.length > 0) await em.populate([...entities], paths as never, { filters: false });
  await bumpReferrers(write, resource, keys);
  for (const entity of entities) em.remove(entity);
  await em.flush();
}
