import type { Draft, Field } from '../model/model';
import { sameColumns, type CatalogColumn, type CatalogTable, type Skipped, type Write } from './catalog';
import type { Join, Relations } from './reflect-relations';
import { fieldsAt, type TableDraft } from './reflect-resources';

const WRITES: readonly Write[] = ['create', 'update', 'delete'];

/** A trigger may fill any column, so where there is one, only the database can say what a new row lacks. */
function isRequired({ fillsColumns }: CatalogTable, { nullable, generation }: CatalogColumn): boolean {
  return !nullable && generation === undefined && !fillsColumns;
}

/** Offers each write that the table and the database allow, and reports the others. */
export function allowWrites(
  drafts: readonly TableDraft[],
  { pairs, joins }: Relations,
  skipped: Skipped[],
): void {
  for (const draft of drafts.filter(({ table }) => !table.isView)) {
    const { table, key } = draft;
    if (key.length === 0 && !table.isBlind)
      skipped.push({ name: `writes to ${table.label}`, reason: 'it has no key' });
    else if (allowOperations(draft, skipped)) allowColumns(draft);
  }
  for (const { source, target, from, relation, inverse } of pairs) {
    relation.write = from.some(({ write }) => write) && target.key.length > 0;
    inverse.write =
      relation.write && source.resource.writing !== undefined && target.resource.writing !== undefined;
  }
  for (const join of joins) {
    const isWritable = canLink(join) && join.ends.every(({ target }) => target.resource.writing);
    for (const relation of join.relations) relation.write = isWritable;
  }
}

function allowOperations({ table, resource }: TableDraft, skipped: Skipped[]): boolean {
  const { refusals } = table;
  const refused = WRITES.filter((operation) => refusals[operation] !== undefined);
  const [first] = refused;
  if (first) skipped.push({ name: `${refused.join(', ')} on ${table.label}`, reason: refusals[first] ?? '' });
  resource.rules = {
    read: resource.rules.read,
    create: !refused.includes('create'),
    update: !refused.includes('update'),
    delete: !refused.includes('delete'),
  };
  return refused.length < WRITES.length;
}

function allowColumn(table: CatalogTable, column: CatalogColumn, field: Draft<Field>): void {
  const { name, generation, defaultSql, encode, grants = ['create', 'update'] } = column;
  const [only, second] = grants.filter((operation) => table.refusals[operation] === undefined);
  if (generation === 'always') return;
  // A counter must not pick the row that a foreign key refers to.
  const isReference =
    generation === 'counter' && table.foreignKeys.some(({ columns }) => columns.includes(name));
  field.destination = { column: name, encode, defaultSql };
  field.write = only !== undefined;
  if (!second) field.onlyIn = only;
  field.hasDefault = table.fillsColumns === true || (generation !== undefined && !isReference);
}

function allowColumns({ table, resource, fieldByColumn, members }: TableDraft): void {
  const hidden = new Map<string, Draft<Field>>();
  for (const column of table.columns) {
    const field = fieldByColumn.get(column.name) as Draft<Field>;
    allowColumn(table, column, field);
    if (field.read === false && !members.has(field.name))
      hidden.set(field.name, Object.assign(field, { writeOnly: true }));
  }
  resource.hiddenMembers = hidden;
  const uniques = table.uniques
    .map((columns) => fieldsAt(fieldByColumn, columns))
    .filter((fields, index) => fields.length === table.uniques[index]?.length);
  resource.writing = {
    uniques: [resource.key, ...uniques],
    mayLock: table.refusals.update === undefined,
    isRewritten: table.isRewritten,
    mayDivert: table.fillsColumns,
    isBlind: table.isBlind,
  };
}

/** Whether a link is made by a row that holds just the two keys. The join table needs no key of its own. */
function canLink({ ends }: Join): boolean {
  const { table } = ends[0].source;
  const columns = ends.flatMap(({ foreignKey }) => foreignKey.columns);
  return (
    table.refusals.create === undefined &&
    table.refusals.delete === undefined &&
    new Set(columns).size === columns.length &&
    table.columns.every((column) => columns.includes(column.name) || !isRequired(table, column)) &&
    ends.every(({ target, foreignKey }) => sameColumns(foreignKey.targetColumns, target.key))
  );
}
