import { ApiError } from '../../errors';
import type { Resource } from '../../model/model';
import { Journal } from '../explain/journal';
import { noSuchRow, notWritten } from '../issues';
import { isExact, keyFrom, namingOf, type Found } from '../keys';
import { foundOf, type InputRow } from '../parse/row';
import type { Batch } from '../store/batch';
import { cellOf, type ColumnsOf } from '../store/columns';
import { deleteEntities } from '../store/orm-delete';
import { insertEntities, restoreDigits, updateEntities, type Entities } from '../store/orm-store';
import { withSums } from '../store/sql-requests';
import { deleteRows, insertRows, updateRows } from '../store/sql-store';
import type { Write } from '../write-call';
import { byFound, findRows, lookUp, type Lookup } from './find-rows';
import { prepareColumns, prepareEntities, takesOrm } from './prepare';

/** Stores a batch that has been validated, and gives each of its rows its outcome. */
export type Save = () => Promise<void>;

/** Finds rows by the keys that were sent for them, in whatever form the database has kept those. */
function findSent(write: Write, resource: Resource, rows: readonly InputRow[]): Promise<Lookup<Found>> {
  const { writes } = write.session.engine.database.dialect;
  const { key: fields } = resource;
  return lookUp(
    fields,
    rows.map(({ key }) => key),
    (keys) => {
      const tuples = keys.map((key) =>
        fields.map((field) => writes.asStoredText(writes.bind(cellOf(field, key[field.name])))),
      );
      return findRows(write, resource, { named: { fields, by: 'stored', tuples }, unrestricted: true });
    },
    ({ key }) => key,
  );
}

/** A rule or a trigger may send a row to a child table, where the statement does not count it, or drop it. So this looks. */
async function insertAndLook(write: Write, batch: Batch, columnsOf: ColumnsOf): Promise<void> {
  const { resource, rows } = batch;
  const keyed = rows.filter(({ values }) => resource.key.every((field) => values.get(field) != null));
  for (const row of keyed) row.key = keyFrom(resource.key, (field) => row.values.get(field));
  const before = await findSent(write, resource, keyed);
  await insertRows(write, batch, columnsOf);
  const unplaced = keyed.filter(({ found }) => !found);
  const after = await findSent(write, resource, unplaced);
  for (const row of unplaced) {
    const found = before(row.key) ? undefined : after(row.key);
    row.outcome = found ? 'written' : 'blocked';
    if (found) row.place(found);
  }
}

async function createEntities(write: Write, batch: Batch, entities: Entities): Promise<void> {
  const { resource, rows } = batch;
  await insertEntities(write, batch, entities);
  const foundAt = resource.key.every(isExact)
    ? (key: Found['key']) => ({ key })
    : await findSent(write, resource, rows);
  for (const row of rows) {
    const found = foundAt(row.key);
    if (found) row.place(found);
    else row.outcome = 'blocked';
  }
}

/** Those of some rows that are still there. */
async function survivorsOf(
  write: Write,
  resource: Resource,
  rows: readonly InputRow[],
): Promise<Set<InputRow>> {
  const { handleOf } = namingOf(resource);
  const found = await findRows(write, resource, {
    named: byFound(resource, rows.map(foundOf)),
    unrestricted: true,
  });
  const handles = new Set(found.map(handleOf));
  return new Set(rows.filter((row) => handles.has(handleOf(foundOf(row)))));
}

async function remove(write: Write, batch: Batch): Promise<void> {
  const { resource, rows } = batch;
  if (takesOrm(write, resource, 'delete')) {
    const { hasCascaded, isShort } = await deleteEntities(write, batch);
    const survivors = await survivorsOf(write, resource, isShort ? rows : []);
    // What went with a row that has stayed cannot be told from the rest.
    if (hasCascaded && survivors.size > 0) throw notWritten(resource, 'delete');
    for (const row of rows) row.outcome = survivors.has(row) ? 'blocked' : 'written';
    return;
  }
  Journal.of(write.em).addRows(rows);
  await deleteRows(write, batch);
  const uncounted = rows.filter(({ outcome }) => outcome === 'blocked');
  const survivors = await survivorsOf(write, resource, uncounted);
  for (const row of uncounted.filter((each) => !survivors.has(each))) {
    // A locked row can have gone only by a cascade from another of this write's. Any other, another writer has taken.
    if (foundOf(row).isLocked) row.outcome = 'written';
    else if (!batch.filter) throw new ApiError('NOT_FOUND', noSuchRow(resource, row.key));
  }
}

/** A row that could not be locked is one that the database's policies keep the caller from changing. */
function changeable({ rows, ...batch }: Batch): Batch {
  for (const row of rows) if (row.values.size > 0 && !foundOf(row).isLocked) row.outcome = 'blocked';
  return { ...batch, rows: rows.filter((row) => !row.outcome && row.values.size > 0) };
}

/**
 * Chooses the way of storing a batch, and reports what is wrong with its rows.
 * Unless it `isFirst`, other steps will come between this and its saving, and may change the rows.
 */
export async function prepareBatch(write: Write, batch: Batch, isFirst: boolean): Promise<Save> {
  const { operation, resource } = batch;
  if (operation === 'delete') return () => remove(write, batch);
  const columnsOf = await prepareColumns(write, batch);
  if (columnsOf) {
    return () => {
      Journal.of(write.em).addRows(batch.rows);
      if (operation === 'update')
        return updateRows(write, changeable(batch), (row) => withSums(row, columnsOf(row)));
      const { isRewritten, mayDivert, isBlind } = resource.writing ?? {};
      return ((isRewritten || mayDivert) && !isBlind ? insertAndLook : insertRows)(write, batch, columnsOf);
    };
  }
  const prepared = await prepareEntities(write, batch, true);
  const kept = operation === 'create' || isFirst ? prepared : undefined;
  return saveEntities(write, batch, kept);
}

function saveEntities(write: Write, whole: Batch, prepared: Entities | undefined): Save {
  return async () => {
    const batch = whole.operation === 'create' ? whole : changeable(whole);
    if (batch.rows.length === 0) return;
    const isWhole =
      prepared?.of.size === batch.rows.length && batch.rows.every((row) => prepared.of.has(row));
    const entities = isWhole ? prepared : await prepareEntities(write, batch, false);
    await (batch.operation === 'create' ? createEntities : updateEntities)(write, batch, entities);
    await restoreDigits(write, batch, entities);
  };
}
