import type { Field, Key, Relation, Resource } from '../../../model/model';
import type { Place } from './places';
import type { Entries } from './values';

/** An entity as a payload gives it, before anything is known of what is stored. */
export interface GivenEntity {
  readonly resource: Resource;
  readonly place: Place;
  /**
   * - `new`: to be created.
   * - `reference`: to be linked as it is.
   * - `existing`: to be linked and, where it differs, updated.
   * - `upsert`: as `existing`, or as `new` if there is none with its key.
   * - `unlinked`, `deleted`: marked `@removed` in a delta.
   */
  readonly role: 'new' | 'reference' | 'existing' | 'upsert' | 'unlinked' | 'deleted';
  /** Empty for a new one, whose key is among its values if it has one. */
  readonly key: Key;
  readonly etag?: string;
  readonly values: Entries;
  readonly relations: readonly GivenRelation[];
}

export interface GivenRelation {
  readonly relation: Relation;
  /** `name`, `name@odata.bind` or `name@delta`. */
  readonly form: 'inline' | 'bind' | 'delta';
  /** For a to-one relation: one, or none for null. */
  readonly entities: readonly GivenEntity[];
}

/** Whether what becomes of it depends on what is stored. */
export function needsLookup({ role, etag }: GivenEntity): boolean {
  return role === 'existing' || role === 'upsert' || (role !== 'deleted' && etag !== undefined);
}

/** All the entities inside one, at any depth. */
export function nestedIn({ relations }: GivenEntity): GivenEntity[] {
  return relations.flatMap(({ entities }) => entities.flatMap((entity) => [entity, ...nestedIn(entity)]));
}

/** The fields that an entity takes from the one that it is nested in, each with its value where that is known. */
export function inheritedFields({ link }: Relation, parent: Key): Map<Field, unknown> {
  if (link.kind !== 'direct' || link.owning) return new Map();
  return new Map(link.to.map((field, index) => [field, parent[link.from[index]?.name ?? '']]));
}
