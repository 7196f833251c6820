import { helper, raw, type EntityManager, type EntityMetadata, type EntityProperty } from '@mikro-orm/core';
import { holdsForeignKey, isRelation } from '../../model/entity-draft';
import { columnOf } from '../../model/foreign-keys';
import type { Embedded, Field } from '../../model/model';
import { blankOf } from '../../model/property-rules';
import { shortestDecimal } from '../../model/decimals';
import type { Path } from '../issues';
import { hasDecorators } from './decorators';
import { foreignKeyFrom, forkWithin, metaOf, storedIn, toProperty, type Entity } from './orm-values';
import { RESET, type InputRow, type Values } from '../parse/row';
import { toStored } from '../store/columns';
import type { Write } from '../write-call';

/** Where some values go: an entity or, with the properties that its owner has for it, an embedded value. */
interface Place {
  readonly meta: EntityMetadata;
  readonly properties: Readonly<Record<string, EntityProperty | undefined>>;
  readonly path: Path;
}

function placeOf({ resource, path }: InputRow): Place {
  const meta = metaOf(resource);
  return { meta, properties: meta.properties, path };
}

function placeWithin(
  { path }: Place,
  { targetMeta, embeddedProps }: EntityProperty,
  { name }: Embedded,
): Place {
  return { meta: targetMeta as EntityMetadata, properties: embeddedProps, path: [...path, name] };
}

function initialValue({ meta }: Place, name: string, property: EntityProperty): unknown {
  const initial = blankOf(meta.class as new () => object)[name];
  if (initial != null) return initial;
  const { defaultRaw = 'null' } = property;
  return /^null$/i.test(defaultRaw) ? null : raw(`(${defaultRaw.replaceAll('?', '\\?')})`);
}

/** The property's value, or undefined, with the reason reported, if the property cannot hold it. */
function fieldValue(
  write: Write,
  em: EntityManager,
  place: Place,
  field: Field,
  property: EntityProperty,
  value: unknown,
): unknown {
  if (value === RESET) return initialValue(place, field.property ?? '', property);
  const platform = em.getPlatform();
  let problem = 'has more digits than its property keeps';
  try {
    const converted = toProperty(field, property, value, platform);
    // A custom type refuses a value by throwing.
    if (value !== null && !property.ref) property.customType?.convertToDatabaseValue(converted, platform);
    const isRounded =
      typeof converted === 'number' &&
      typeof value === 'string' &&
      ['bigint', 'decimal'].includes(field.type.kind) &&
      shortestDecimal(String(converted)) !== shortestDecimal(value);
    if (!isRounded) return converted;
  } catch {
    problem = 'is not a value that its property can hold';
  }
  write.report([...place.path, field.name], `${field.name} ${problem}`);
  return undefined;
}

/** Sets scalars and embedded values on an object. Embedded values that are there already keep the rest. */
function setValues(write: Write, em: EntityManager, target: Entity, place: Place, values: Values): Entity {
  for (const [member, value] of values) {
    const name = member.property ?? '';
    const property = place.properties[name];
    if (!property || isRelation(property)) continue;
    if (member.kind === 'field') {
      const converted = fieldValue(write, em, place, member, property, value);
      if (converted !== undefined) target[name] = converted;
    } else if (value === null) {
      target[name] = null;
    } else {
      const inner = placeWithin(place, property, member);
      const data = setValues(write, em, (target[name] ?? {}) as Entity, inner, value as Values);
      target[name] ??= Object.assign(
        em.getEntityFactory().createEmbeddable(inner.meta.className, data, { newEntity: true }),
        data,
      );
    }
  }
  return target;
}

/** Sets each relation that one of the row's values is a column of, unless another is still to come. */
function setRelations(em: EntityManager, target: Entity, row: InputRow, snapshot?: object): Entity {
  const meta = metaOf(row.resource);
  const stored = new Map<string, unknown>();
  for (const [member, value] of row.values) {
    if (member.kind === 'field' && value !== RESET) stored.set(columnOf(member), toStored(member, value));
  }
  const pending = [...row.pending].map(columnOf);
  const storedAt = (column: string): unknown =>
    stored.has(column) ? stored.get(column) : storedIn(meta, snapshot, column);
  for (const property of meta.relations) {
    if (!holdsForeignKey(property) || property.persist === false) continue;
    const { fieldNames: columns, name, mapToPk, ref, type } = property;
    if (!columns.some((column) => stored.has(column)) || columns.some((column) => pending.includes(column)))
      continue;
    const key = columns.some((column) => storedAt(column) == null)
      ? null
      : foreignKeyFrom(property, storedAt, em.getPlatform());
    target[name] =
      key === null || mapToPk ? key : em.getReference(type, key as never, { wrapped: ref === true });
  }
  return target;
}

/** A new entity with the row's values, which `em` does not know of yet. */
export function buildEntity(write: Write, em: EntityManager, row: InputRow): Entity {
  const data = setRelations(em, setValues(write, em, {}, placeOf(row), row.values), row);
  // Given a key that it has met, even in a reference, `create` would update that row instead.
  const factory = row.resource.key.some((field) => row.values.has(field)) ? forkWithin(em) : em;
  return factory.create<Entity>(metaOf(row.resource).className, data as never, { persist: false });
}

/**
 * Just the properties that an update sets, for an entity that is not loaded. Undefined if one of them is a relation
 * with decorators, which would want its entity.
 */
export function changesOf(write: Write, em: EntityManager, row: InputRow): Entity | undefined {
  const { properties, class: type } = metaOf(row.resource);
  const isChecked = ({ property = '' }: Field | Embedded): boolean =>
    isRelation(properties[property] as EntityProperty) && hasDecorators(type, property);
  return [...row.values.keys()].some(isChecked)
    ? undefined
    : setValues(write, em, {}, placeOf(row), row.values);
}

/** Puts the row's values into its entity. */
export function assignValues(write: Write, em: EntityManager, row: InputRow, entity: Entity): void {
  const snapshot = helper(entity).__originalEntityData;
  setRelations(em, setValues(write, em, entity, placeOf(row), row.values), row, snapshot);
  for (const [member, value] of row.values) {
    if (member.kind !== 'field' || member.type.kind !== 'decimal' || typeof value !== 'string') continue;
    // MikroORM compares decimals as floats, and would miss a change in the 17th digit.
    const before = snapshot?.[member.property ?? ''];
    if (snapshot && typeof before === 'string' && shortestDecimal(before) !== shortestDecimal(value)) {
      snapshot[member.property ?? ''] = null;
    }
  }
}
