import { helper, ReferenceKind, type EntityManager, type EntityProperty } from '@mikro-orm/core';
import type { Resource } from '../../model/model';
import { groupBy, inBatches } from '../batches';
import { cascadesRemoval } from '../entities/needs-orm';
import type { Entity } from '../entities/orm-values';
import { pace } from '../pace';
import type { Write } from '../write-call';
import type { Batch } from './batch';
import { loadEntities } from './orm-store';
import { bumpReferrers } from './sql-store';
import { flushWork, openWork, takeShortDelete } from './unit-of-work';

/** MikroORM's time to remove entities grows with the square of their number, so a flush gets no more than this. */
const MOST_IN_ONE_FLUSH = 1000;
const UNFILTERED = { filters: false } as const;

/** Deletes entities with all that the ORM's cascades lead to, which it follows only where they are loaded. */
class Removal {
  /** The rows that have gone along with those that were asked for. */
  cascaded = 0;

  constructor(
    private readonly write: Write,
    private readonly resource: Resource,
  ) {}

  async remove(work: EntityManager, entities: readonly Entity[]): Promise<void> {
    const loaded = new Set(entities);
    for (let level = entities; level.length > 0;) {
      const next: Entity[] = [];
      for (const [meta, owners] of groupBy(level, (entity) => helper(entity).__meta)) {
        for (const relation of meta.relations.filter(cascadesRemoval)) {
          const found = await this.dependants(work, owners, relation, MOST_IN_ONE_FLUSH - loaded.size);
          for (const entity of found) if (loaded.size < loaded.add(entity).size) next.push(entity);
        }
      }
      this.count(next.length);
      level = next;
    }
    await flushWork(this.write, work.remove([...entities]));
  }

  /** Loads what a relation of some entities leads to or, if that is more than `room`, deletes it ahead of them. */
  private async dependants(
    work: EntityManager,
    owners: Entity[],
    relation: EntityProperty,
    room: number,
  ): Promise<Entity[]> {
    const { kind, name, type, mappedBy, targetMeta } = relation;
    if (kind === ReferenceKind.ONE_TO_MANY) {
      const where = { [mappedBy]: { $in: owners } };
      const count = await work.count(type, where, UNFILTERED);
      if (count > Math.max(room, 0)) {
        this.count(count);
        const rows = await work.getDriver().find<Entity>(type, this.byKeys(mappedBy, owners), {
          ctx: work.getTransactionContext<object>(),
          fields: targetMeta?.primaryKeys as never,
        });
        await this.removeAhead(type, rows);
        return [];
      }
    }
    await work.populate(owners, [name] as never, UNFILTERED);
    const related: Entity[] = [];
    for (const owner of owners) {
      const held = owner[name] as { getItems?(): Entity[]; unwrap?(): Entity } | null | undefined;
      if (held) related.push(...(held.getItems?.() ?? [held.unwrap?.() ?? (owner[name] as Entity)]));
    }
    return related;
  }

  private byKeys(property: string, owners: readonly Entity[]): Entity {
    return {
      [property]: {
        $in: owners
          .map((owner) => helper(owner).getPrimaryKeys(true))
          .map((key) => (key?.length === 1 ? key[0] : key)),
      },
    };
  }

  private async removeAhead(type: string, keys: readonly object[]): Promise<void> {
    for (const batch of inBatches(keys)) {
      await pace();
      const work = openWork(this.write, this.resource);
      const references = batch.map((key) =>
        work
          .getEntityFactory()
          .create<Entity>(type, key, { initialized: false, merge: true, convertCustomTypes: true }),
      );
      await this.remove(work, await work.find<Entity>(type, references, UNFILTERED));
    }
  }

  private count(rows: number): void {
    this.cascaded += rows;
    this.write.countForRequest(rows);
  }
}

/** Gives whether a cascade has deleted more than the batch, and whether the database has counted less than it was sent. */
export async function deleteEntities(
  write: Write,
  batch: Batch,
): Promise<{ hasCascaded: boolean; isShort: boolean }> {
  const { resource, rows } = batch;
  const work = openWork(write, resource);
  const entityAt = await loadEntities(
    work,
    resource,
    rows.map(({ key }) => key),
  );
  // An earlier batch may have taken a row with it, by a cascade.
  const entities = rows.flatMap<Entity>(({ key }) => entityAt(key) ?? []);
  await bumpReferrers(write, batch);
  const removal = new Removal(write, resource);
  await removal.remove(work, entities);
  return {
    hasCascaded: removal.cascaded > 0,
    isShort: takeShortDelete(write) || entities.length < rows.length,
  };
}
