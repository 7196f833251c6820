import { isDate } from 'node:util/types';
import {
  ReferenceKind,
  ScalarReference,
  Utils,
  type EntityManager,
  type EntityMetadata,
  type EntityProperty,
} from '@mikro-orm/core';
import { holdsLongNumber } from '../../http/exact-json';
import { isRelation } from '../../model/entity-draft';
import { perResource } from '../../model/foreign-keys';
import type { Field } from '../../model/model';
import type { Cell } from '../../query/write-request';
import type { InputRow } from '../parse/row';
import { columnValueOf, type ColumnValue } from '../store/columns';
import { isJsonProperty, metaOf, type Entity } from './orm-values';

/* What the unit of work would send for an entity in memory, so that prepared SQL can send it instead. */

function isColumn(property: EntityProperty): boolean {
  return !isRelation(property) && property.persist !== false && property.formula === undefined;
}

const ownColumns = perResource((resource) =>
  metaOf(resource).props.filter((each) => isColumn(each) && !each.embedded),
);

function unwrapped(held: unknown): unknown {
  return held instanceof ScalarReference ? held.unwrap() : held;
}

function columnFor(em: EntityManager, property: EntityProperty, held: unknown, field?: Field): ColumnValue {
  const column = property.fieldNames[0] ?? '';
  const platform = em.getPlatform();
  const value = unwrapped(held);
  if (value == null) return { column, field, cell: null };
  const converted: unknown =
    Utils.isRawSql(value) || !property.customType
      ? value
      : property.customType.convertToDatabaseValue(value, platform, { mode: 'serialization' });
  if (
    typeof converted !== 'object' ||
    converted === null ||
    isDate(converted) ||
    ArrayBuffer.isView(converted)
  ) {
    return { column, field, cell: converted as Cell };
  }
  if (!Utils.isRawSql<{ sql: string; params: unknown[] }>(converted))
    return { column, field, cell: JSON.stringify(converted) };
  return { column, field, sql: platform.formatQuery(converted.sql, converted.params) };
}

/** Whether the input says more about a column than the property does: a foreign key, or JSON with long numbers. */
function isGiven(meta: EntityMetadata, { values, copied }: InputRow, field: Field): boolean {
  const property = meta.properties[field.property ?? ''] as EntityProperty;
  return (
    isRelation(property) ||
    copied?.has(field) === true ||
    (isJsonProperty(property) && holdsLongNumber(values.get(field)))
  );
}

function addNew(
  em: EntityManager,
  holder: Entity | null,
  properties: readonly EntityProperty[],
  columns: ColumnValue[],
): void {
  for (const property of properties) {
    const name = property.embedded?.[1] ?? property.name;
    if (holder && property.onCreate && unwrapped(holder[name]) == null)
      holder[name] = property.onCreate(holder, em);
    const value = holder && holder[name];
    if (value === undefined || (value === null && (property.version || property.autoincrement))) continue;
    if (property.kind !== ReferenceKind.EMBEDDED) columns.push(columnFor(em, property, value));
    else addNew(em, value as Entity | null, Object.values(property.embeddedProps).filter(isColumn), columns);
  }
}

/** The columns of a new entity, whose `onCreate` functions this runs. */
export function newColumns(em: EntityManager, row: InputRow, entity: Entity): ColumnValue[] {
  const meta = metaOf(row.resource);
  const columns: ColumnValue[] = [];
  addNew(em, entity, ownColumns(row.resource), columns);
  for (const member of row.values.keys()) {
    if (member.kind !== 'field' || !isGiven(meta, row, member)) continue;
    const given = columnValueOf(row, member);
    const index = columns.findIndex(({ column }) => column === given.column);
    columns[index < 0 ? columns.length : index] = given;
  }
  return columns;
}

/** The columns that an update sets, from an object with just those properties, and those of `onUpdate` functions. */
export function changedColumns(em: EntityManager, row: InputRow, changes: Entity): ColumnValue[] {
  const meta = metaOf(row.resource);
  const given = ([...row.values.keys()] as Field[]).map((field) => {
    const name = field.property ?? '';
    return isGiven(meta, row, field) || !(name in changes)
      ? columnValueOf(row, field)
      : columnFor(em, meta.properties[name] as EntityProperty, changes[name], field);
  });
  const automatic = ownColumns(row.resource).flatMap((property) => {
    if (!property.onUpdate) return [];
    const replaced = given.findIndex(({ column }) => column === property.fieldNames[0]);
    const field = replaced < 0 ? undefined : given.splice(replaced, 1)[0]?.field;
    return columnFor(em, property, property.onUpdate(changes, em), field);
  });
  return [...given, ...automatic];
}

/** Whether a new entity holds related ones that the input has not given it, which only the unit of work would save. */
export function bringsRelated(row: InputRow, entity: Entity): boolean {
  return metaOf(row.resource).relations.some(({ name, fieldNames }) => {
    const held = entity[name];
    if (held == null) return false;
    if (Utils.isCollection(held)) return held.getItems(false).length > 0;
    return ![...row.values.keys()].some(
      (member) =>
        member.kind === 'field' &&
        (fieldNames as string[] | undefined)?.includes(member.destination?.column ?? ''),
    );
  });
}
