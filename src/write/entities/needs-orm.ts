import {
  Cascade,
  EventType,
  Utils,
  type EntityManager,
  type EntityMetadata,
  type EntityProperty,
} from '@mikro-orm/core';
import { holdsForeignKey, isRelation } from '../../model/entity-draft';
import { perResource } from '../../model/foreign-keys';
import type { Resource } from '../../model/model';
import { recorder } from '../explain/journal';
import type { Batch } from '../store/batch';
import { metaOf } from './orm-values';

/** These come for every flush or transaction, whatever entities their subscriber names. */
const GENERAL_EVENTS = Object.values(EventType).filter((event) => /Flush|Transaction/.test(event));

export function cascadesRemoval({ orphanRemoval, cascade }: EntityProperty): boolean {
  const kinds = (cascade as Cascade[] | undefined) ?? [];
  return orphanRemoval === true || kinds.includes(Cascade.REMOVE) || kinds.includes(Cascade.ALL);
}

/** Whether a subscriber listens to the entity. It is asked for each write, since one can be registered at any time. */
function isListenedTo(em: EntityManager, { className }: EntityMetadata): boolean {
  for (const subscriber of em.getEventManager().getSubscribers()) {
    if (subscriber === recorder) continue;
    const entities = subscriber.getSubscribedEntities?.() ?? [];
    const isNamed = entities.length === 0 || entities.some((entity) => Utils.className(entity) === className);
    if (isNamed || GENERAL_EVENTS.some((event) => event in subscriber)) return true;
  }
  return false;
}

/** The operations for which the mapping has something that only the unit of work can honour. */
const mappedNeeds = perResource((resource): Record<Batch['operation'], boolean> => {
  const meta = metaOf(resource);
  const any = (test: (property: EntityProperty) => unknown): boolean => meta.props.some(test);
  // A row may be of a subclass, with hooks, cascades and columns of its own.
  const always = meta.root.discriminatorColumn !== undefined;
  const isEncoded = any(({ object, hasConvertToDatabaseValueSQL }) => object || hasConvertToDatabaseValueSQL);
  return {
    create:
      always || isEncoded || any((each) => each.onCreate && (each.onCreate.length > 1 || isRelation(each))),
    update:
      always ||
      isEncoded ||
      meta.concurrencyCheckKeys.size > 0 ||
      // These look at the rest of the entity, or change it.
      any((each) => each.onUpdate && (each.onUpdate.length > 0 || isRelation(each) || each.embedded)) ||
      any(({ getter, setter, accessor, persist }) => persist !== false && (getter || setter || accessor)) ||
      any((each) => holdsForeignKey(each) && each.orphanRemoval),
    delete: always || meta.relations.some(cascadesRemoval),
  };
});

/** For an entity whose constructor turns out to bring related entities with it. */
export function createThroughOrm(resource: Resource): void {
  mappedNeeds(resource).create = true;
}

/** Whether an entity has code to run, or a mapping, that takes MikroORM's unit of work. */
export function needsOrm(em: EntityManager, resource: Resource, operation: Batch['operation']): boolean {
  const meta = metaOf(resource);
  const hasHooks = Object.values(meta.hooks).some((hooks) => hooks.length > 0);
  return hasHooks || mappedNeeds(resource)[operation] || isListenedTo(em, meta);
}
