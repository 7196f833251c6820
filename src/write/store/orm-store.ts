import { isDeepStrictEqual } from 'node:util';
import { helper, type EntityManager } from '@mikro-orm/core';
import { holdsLongNumber, withRoundedNumbers } from '../../http/exact-json';
import { columnOf } from '../../model/foreign-keys';
import type { Field, Key, Resource } from '../../model/model';
import { groupBy } from '../batches';
import { assignValues } from '../entities/assign';
import { isJsonProperty, metaOf, primaryKeyFrom, savedValues, type Entity } from '../entities/orm-values';
import { notWritten } from '../issues';
import { Journal } from '../explain/journal';
import type { InputRow } from '../parse/row';
import { lookUp, type Lookup } from '../plan/find-rows';
import type { Write } from '../write-call';
import type { Batch } from './batch';
import { columnValueOf, toStoredExactly } from './columns';
import { updateRows } from './sql-store';
import { flushWork, ShortCount } from './unit-of-work';

/** The entities of a batch's rows, in the entity manager that is to store them. */
export interface Entities {
  readonly work: EntityManager;
  readonly of: ReadonlyMap<InputRow, Entity>;
}

/** The entities with some keys. The ORM's filters are off, since the resource's scope stands for them. */
export function loadEntities(
  work: EntityManager,
  resource: Resource,
  keys: readonly Key[],
): Promise<Lookup<Entity>> {
  const meta = metaOf(resource);
  const load = async (some: readonly Key[]): Promise<Entity[]> => {
    const ids = some.map((key) => {
      const stored = new Map(
        resource.key.map((field) => [columnOf(field), toStoredExactly(field, key[field.name])]),
      );
      return primaryKeyFrom(meta, (column) => stored.get(column), work.getPlatform());
    });
    const where = meta.compositePK ? { $or: ids } : { [meta.primaryKeys[0] ?? '']: { $in: ids } };
    const entities = await work.find<Entity>(meta.className, where, { filters: false });
    // With MikroORM's own SQLite drivers, a time that has just been loaded would count as changed.
    for (const entity of entities)
      Object.assign(helper(entity).__originalEntityData ?? {}, work.getComparator().prepareEntity(entity));
    return entities;
  };
  return lookUp(resource.key, keys, load, (entity) => savedValues(entity, resource.key));
}

function settle(write: Write, { work, of }: Entities): void {
  const { paths } = Journal.of(write.em);
  for (const [row, entity] of of) {
    if (row.inheritances.length > 0) assignValues(write, work, row, entity);
    paths.set(entity, row.path);
  }
  write.stopAtIssues();
}

/** Gives each row its key. */
export async function insertEntities(
  write: Write,
  { resource, rows }: Batch,
  entities: Entities,
): Promise<void> {
  const { work, of } = entities;
  settle(write, entities);
  // SQLite cannot ask for a column's default in just some rows of one INSERT.
  const defaulted = metaOf(resource).props.filter(
    ({ defaultRaw, autoincrement }) => defaultRaw ?? autoincrement,
  );
  const leftOut = (entity: Entity): string => defaulted.map(({ name }) => entity[name] === undefined).join();
  try {
    for (const alike of groupBy(of.values(), leftOut).values()) await flushWork(write, work.persist(alike));
  } catch (error) {
    throw error instanceof ShortCount ? notWritten(resource, 'create') : error;
  }
  for (const row of rows) {
    row.key = savedValues(of.get(row) as Entity, resource.key);
    row.outcome = 'written';
  }
}

export async function updateEntities(
  write: Write,
  { resource, rows }: Batch,
  entities: Entities,
): Promise<void> {
  const { work, of } = entities;
  const { versionProperty } = metaOf(resource);
  settle(write, entities);
  const versions = rows.map((row) => of.get(row)?.[versionProperty]);
  let isBlocked = false;
  try {
    await flushWork(write, work);
  } catch (error) {
    if (!(error instanceof ShortCount)) throw error;
    // Where only some rows were written, the count does not say which.
    if (error.written > 0 || error.sent < of.size) throw notWritten(resource, 'update');
    isBlocked = true;
  }
  for (const [index, row] of rows.entries()) {
    const entity = of.get(row);
    if (isBlocked || !entity) row.outcome = 'blocked';
    else if (entity[versionProperty] !== versions[index]) row.outcome = 'written';
  }
}

/** An entity holds JSON with doubles. Unless a hook has changed the value, this puts the lost digits back. */
export async function restoreDigits(write: Write, batch: Batch, { of }: Entities): Promise<void> {
  const { properties } = metaOf(batch.resource);
  const rounded = (row: InputRow): Field[] =>
    [...row.values].flatMap(([member, value]) => {
      const name = member.property ?? '';
      const isRounded = member.kind === 'field' && isJsonProperty(properties[name]) && holdsLongNumber(value);
      return isRounded && isDeepStrictEqual(of.get(row)?.[name], withRoundedNumbers(value)) ? member : [];
    });
  const affected = batch.rows.filter((row) => row.outcome !== 'blocked' && rounded(row).length > 0);
  for (const [isCounted, rows] of groupBy(affected, ({ outcome }) => outcome === 'written')) {
    await updateRows(
      write,
      { ...batch, rows },
      (row) => rounded(row).map((field) => columnValueOf(row, field)),
      isCounted,
    );
    if (isCounted) for (const row of rows) row.outcome = 'written';
  }
}
