import type { EntityManager } from '@mikro-orm/core';
import { allMembersOf } from '../../model/foreign-keys';
import type { Field, Resource } from '../../model/model';
import { assignValues, buildEntity, changesOf } from '../entities/assign';
import { passesAlone } from '../entities/decorators';
import { bringsRelated, changedColumns, newColumns } from '../entities/entity-columns';
import { createThroughOrm, needsOrm } from '../entities/needs-orm';
import { forkWithin, metaOf, type Entity } from '../entities/orm-values';
import { extentOfNew, issuesOf, touchedBy, type Extent } from '../entities/validate-entity';
import { RESET, type InputRow, type Values } from '../parse/row';
import { comesLater, lackOf, valueProblem } from '../parse/value-rules';
import type { Batch } from '../store/batch';
import { cellOf, plainColumns, type ColumnsOf, type ColumnValue } from '../store/columns';
import { loadEntities, type Entities } from '../store/orm-store';
import { openWork } from '../store/unit-of-work';
import type { Write } from '../write-call';

/** Rows that share their values, and have nothing of their own to inherit, need validating and converting once. */
function once<T>(work: (row: InputRow) => T): (row: InputRow) => T {
  const known = new Map<Values, T>();
  return (row) => {
    if (!known.has(row.values)) known.set(row.values, work(row));
    return known.get(row.values) as T;
  };
}

function problemOf({ session }: Write, row: InputRow, field: Field): string | undefined {
  const given = row.values.get(field);
  const value = given === RESET && field.destination?.defaultSql === undefined ? null : given;
  if (value === RESET || row.pending.has(field)) return undefined;
  if (value === undefined) {
    if (row.operation !== 'create') return undefined;
    // Without RETURNING, the database cannot tell which key it has chosen.
    const { key, writing } = row.resource;
    if (writing?.isRewritten && !writing.isBlind && key.includes(field))
      return 'is required, since a rule on the table keeps the database from telling which one it chose';
    if (comesLater(field)) return undefined;
  }
  if (value == null) return field.nullable ? undefined : lackOf(value);
  try {
    if (field.destination?.encode) cellOf(field, value);
  } catch {
    return 'is not a value that its column can hold';
  }
  return valueProblem(session.engine, field, value);
}

/** Validates a row by the model alone. `hasInitial` tells of a field that is reset whether its class has a value for it. */
function checkValues(write: Write, row: InputRow, hasInitial: (field: Field) => boolean = () => false): void {
  const members = row.operation === 'create' ? allMembersOf(row.resource) : row.values.keys();
  for (const member of members) {
    if (member.kind !== 'field' || (row.values.get(member) === RESET && hasInitial(member))) continue;
    const problem = problemOf(write, row, member);
    if (problem)
      write.reportUnlessTold([{ path: [...row.path, member.name], message: `${member.name} ${problem}` }]);
  }
}

async function checkEntity(write: Write, row: InputRow, entity: Entity, extent: Extent): Promise<void> {
  write.reportUnlessTold(
    await issuesOf(write.session.engine, allMembersOf(row.resource), entity, row.path, extent),
  );
}

async function newEntities(
  write: Write,
  em: EntityManager,
  rows: readonly InputRow[],
): Promise<Map<InputRow, Entity>> {
  const entities = new Map(rows.map((row) => [row, buildEntity(write, em, row)]));
  for (const [row, entity] of entities) await checkEntity(write, row, entity, extentOfNew(row));
  return entities;
}

async function newEntityColumns(
  write: Write,
  base: EntityManager,
  { resource, rows }: Batch,
): Promise<ColumnsOf | undefined> {
  const em = forkWithin(base);
  const entities = await newEntities(write, em, rows);
  if ([...entities].some(([row, entity]) => bringsRelated(row, entity))) {
    createThroughOrm(resource);
    return undefined;
  }
  return (row) => {
    const entity = entities.get(row) as Entity;
    if (row.inheritances.length > 0) assignValues(write, em, row, entity);
    return newColumns(em, row, entity);
  };
}

function changedEntityColumns(
  write: Write,
  em: EntityManager,
  { resource, rows }: Batch,
): ColumnsOf | undefined {
  const type = metaOf(resource).class as { readonly prototype: unknown };
  const changes = once((row) => {
    // An embedded value is merged into what is stored, and validated with it.
    const isFlat = [...row.values.keys()].every(({ kind }) => kind === 'field');
    const object = isFlat ? changesOf(write, em, row) : undefined;
    if (!object || !passesAlone(type, object)) return undefined;
    checkValues(write, row, ({ property = '' }) => object[property] != null);
    return object;
  });
  if (!rows.every((row) => changes(row) !== undefined)) return undefined;
  return once((row): readonly ColumnValue[] => changedColumns(em, row, changes(row) as Entity));
}

export function takesOrm({ session }: Write, resource: Resource, operation: Batch['operation']): boolean {
  return resource.entity !== undefined && needsOrm(session.engine.orm.em, resource, operation);
}

/** Validates rows to create or update, and gives their columns for prepared SQL. Undefined if they need the ORM. */
export async function prepareColumns(write: Write, batch: Batch): Promise<ColumnsOf | undefined> {
  const { resource, operation, rows } = batch;
  if (!resource.entity) {
    rows.forEach(
      once((row) => {
        checkValues(write, row);
      }),
    );
    return once(plainColumns);
  }
  if (takesOrm(write, resource, operation)) return undefined;
  const em = write.session.transaction ?? write.session.engine.orm.em;
  return operation === 'create' ? newEntityColumns(write, em, batch) : changedEntityColumns(write, em, batch);
}

/** Builds or loads the rows' entities, and gives them the rows' values. With `validates`, it reports what is wrong. */
export async function prepareEntities(
  write: Write,
  { resource, operation, rows }: Batch,
  validates: boolean,
): Promise<Entities> {
  const work = openWork(write, resource);
  if (operation === 'create') return { work, of: await newEntities(write, work, rows) };
  const changed = rows.filter(({ values }) => values.size > 0);
  const entityAt = await loadEntities(
    work,
    resource,
    changed.map(({ key }) => key),
  );
  const entities = new Map<InputRow, Entity>();
  for (const row of changed) {
    const entity = entityAt(row.key);
    if (!entity) continue;
    const extent = touchedBy(row.values, entity);
    assignValues(write, work, row, entity);
    if (validates) await checkEntity(write, row, entity, extent);
    entities.set(row, entity);
  }
  return { work, of: entities };
}
