import {
  helper,
  JsonType,
  ScalarReference,
  type EntityManager,
  type EntityMetadata,
  type EntityProperty,
  type Platform,
} from '@mikro-orm/core';
import { withRoundedNumbers } from '../../http/exact-json';
import { isRelation } from '../../model/entity-draft';
import { columnOf } from '../../model/foreign-keys';
import type { Field, Key, Resource } from '../../model/model';
import { tryParseValue } from '../../model/values';
import { keyFrom } from '../keys';
import { toStoredExactly } from '../store/columns';

/*
 * A value has three forms: the engine's, the one that MikroORM hands to the database ("stored"), and that
 * of the entity's property.
 */

export type Entity = Record<string, unknown>;

export function metaOf({ entity, name }: Resource): EntityMetadata<Entity> {
  if (!entity) throw new Error(`${name} has no entity to write through.`);
  return entity as EntityMetadata<Entity>;
}

export function isJsonProperty(property: EntityProperty | undefined): boolean {
  return property?.customType instanceof JsonType;
}

/** PostgreSQL leaves out a zone's minutes, or all of it for a `timestamp`, which is taken as UTC. */
function withZone(time: string): string {
  return time.replace(/(:[\d.]+[+-]\d\d)$/, '$1:00').replace(/([ T][\d:.]+)$/, '$1Z');
}

export function fromStored({ type }: Field, stored: unknown): unknown {
  if (stored == null) return null;
  const isTime = type.kind === 'datetime' || type.kind === 'date';
  const value = isTime && typeof stored === 'number' ? new Date(stored) : stored;
  const spelt = (value as { toString(): string }).toString();
  const text = type.kind === 'datetime' ? withZone(spelt) : spelt;
  return tryParseValue(type, value) ?? tryParseValue(type, text) ?? tryParseValue(type, Number(text)) ?? text;
}

function storedToProperty(property: EntityProperty, stored: unknown, platform: Platform): unknown {
  const { customType, runtimeType } = property;
  if (stored == null) return null;
  if (runtimeType === 'string' && stored instanceof Date)
    return storedToProperty(property, stored.toISOString(), platform);
  if (customType) return customType.convertToJSValue(stored, platform);
  if (typeof stored !== 'string') return stored;
  if (runtimeType === 'Date') return new Date(stored);
  if (runtimeType === 'bigint') return BigInt(stored);
  return runtimeType === 'number' ? Number(stored) : stored;
}

export function toProperty(
  field: Field,
  property: EntityProperty,
  value: unknown,
  platform: Platform,
): unknown {
  const converted =
    field.type.kind === 'json'
      ? withRoundedNumbers(value)
      : storedToProperty(property, toStoredExactly(field, value), platform);
  return property.ref ? new ScalarReference(converted, true) : converted;
}

/** An entity's primary key as MikroORM takes it, from the stored values of its columns. */
export function primaryKeyFrom(
  meta: EntityMetadata,
  storedAt: (column: string) => unknown,
  platform: Platform,
): unknown {
  const parts = meta
    .getPrimaryProps()
    .map((property): [string, unknown] => [
      property.name,
      isRelation(property)
        ? foreignKeyFrom(property, storedAt, platform)
        : storedToProperty(property, storedAt(property.fieldNames[0] ?? ''), platform),
    ]);
  return parts.length === 1 && !meta.compositePK ? parts[0]?.[1] : Object.fromEntries(parts);
}

/** The primary key of a relation's target, from the stored values of the relation's own columns. */
export function foreignKeyFrom(
  { targetMeta, fieldNames, referencedColumnNames }: EntityProperty,
  storedAt: (column: string) => unknown,
  platform: Platform,
): unknown {
  const at = (column: string): unknown => storedAt(fieldNames[referencedColumnNames.indexOf(column)] ?? '');
  return primaryKeyFrom(targetMeta as EntityMetadata, at, platform);
}

/** One column's value in a snapshot of an entity, where a relation holds all the columns of its key. */
export function storedIn(meta: EntityMetadata, snapshot: object | undefined, column: string): unknown {
  for (const { name, fieldNames, persist } of meta.props) {
    const index = persist === false ? -1 : ((fieldNames as string[] | undefined)?.indexOf(column) ?? -1);
    const value = index < 0 ? undefined : (snapshot as Entity | undefined)?.[name];
    if (value != null) return Array.isArray(value) ? (value.flat(Infinity) as unknown[])[index] : value;
  }
  return undefined;
}

/** The values that the database holds for some fields of an entity that has been loaded or flushed. */
export function savedValues(entity: Entity, fields: readonly Field[]): Key {
  const { __meta: meta, __originalEntityData: snapshot } = helper(entity);
  return keyFrom(fields, (field) => fromStored(field, storedIn(meta, snapshot, columnOf(field))));
}

/** An entity manager with an empty identity map, in the same transaction. */
export function forkWithin(em: EntityManager): EntityManager {
  return em.fork({ keepTransactionContext: true, disableContextResolution: true });
}
