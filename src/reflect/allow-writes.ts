import { BigIntType, EntitySchema, Type } from '@mikro-orm/core';
import type { ScalarKind } from '../model/scalar-type';
import type { Orm } from '../orm/open';
import { sameColumns, type CatalogColumn, type Skipped, type Write } from './catalog';
import type { Join, Relations } from './reflect-relations';
import type { TableDraft } from './reflect-resources';

const WRITES: readonly Write[] = ['create', 'update', 'delete'];

/** Other values go to the database as they come. */
const ORM_TYPES: Partial<Record<ScalarKind, () => string | Type<unknown, unknown>>> = {
  bigint: () => new BigIntType<'bigint'>('bigint'),
  // A Date would lose microseconds, and with them the row that a key names.
  datetime: () => 'string',
  binary: () => 'blob',
  json: () => 'json',
};

class EncodedType extends Type<unknown, unknown> {
  constructor(private readonly encode: (value: unknown) => unknown) {
    super();
  }

  override convertToDatabaseValue(value: unknown): unknown {
    return value == null ? value : this.encode(value);
  }
}

/** knex reads these as placeholders, paths and aliases, or mangles them, even inside a name. */
function isSpeakable(name: string): boolean {
  return !/[?.*`"\\[\]]|\sas\s|^\s|\s$|^$/i.test(name);
}

function isRequired({ nullable, generation }: CatalogColumn): boolean {
  return !nullable && generation === undefined;
}

function obstacleTo({ table, key }: TableDraft): string | undefined {
  if (key.length === 0) return 'it has no key';
  if (![table.schema ?? 'main', table.name, ...key].every(isSpeakable))
    return 'the ORM cannot write its name or its key';
  const isVague = table.columns.some(
    ({ name, type, encode }) => key.includes(name) && encode && type.kind !== 'string',
  );
  return isVague ? 'the values of its key may have several spellings' : undefined;
}

/** Offers each write that the table, the database and the ORM all allow, and reports the others. */
export function allowWrites(
  orm: Orm,
  drafts: readonly TableDraft[],
  { pairs, joins }: Relations,
  skipped: Skipped[],
): void {
  const schemas = new Map<TableDraft, EntitySchema>();
  for (const draft of drafts.filter(({ table }) => !table.isView)) {
    const obstacle = obstacleTo(draft);
    if (obstacle !== undefined) skipped.push({ name: `writes to ${draft.table.label}`, reason: obstacle });
    else if (allowOperations(draft, skipped)) schemas.set(draft, entityOf(draft, skipped));
  }
  if (schemas.size > 0) orm.discoverEntity([...schemas.values()]);
  for (const { resource } of schemas.keys()) resource.entity = orm.getMetadata().get(resource.name);

  for (const { source, target, from, relation, inverse } of pairs) {
    relation.write = from.every(({ write }) => write) && target.key.length > 0;
    inverse.write = relation.write && schemas.has(source) && schemas.has(target);
  }
  for (const join of joins) {
    const isWritable = canLink(join) && join.ends.every(({ target }) => schemas.has(target));
    for (const relation of join.relations) relation.write = isWritable;
  }
}

function allowOperations({ table, resource }: TableDraft, skipped: Skipped[]): boolean {
  const unwritable = table.columns.find((column) => isRequired(column) && !isSpeakable(column.name));
  const refusals = {
    ...table.refusals,
    ...(unwritable && { create: `the ORM cannot write the required column ${unwritable.name}` }),
  };
  const refused = WRITES.filter((operation) => refusals[operation] !== undefined);
  const [first] = refused;
  if (first) skipped.push({ name: `${refused.join(', ')} on ${table.label}`, reason: refusals[first] ?? '' });
  resource.rules = {
    read: true,
    create: !refused.includes('create'),
    update: !refused.includes('update'),
    delete: !refused.includes('delete'),
  };
  return refused.length < WRITES.length;
}

/**
 * An entity of scalars alone, since a foreign key may share its columns or lead to any unique ones, which
 * MikroORM's relations cannot. What a column requires is checked from the model and by the database.
 */
function entityOf({ table, resource, fieldByColumn, key }: TableDraft, skipped: Skipped[]): EntitySchema {
  const properties: Record<string, object> = {};
  // In the key's own order, and under names that cannot be those of an object's own members.
  const columns = [...table.columns].sort((a, b) => key.indexOf(a.name) - key.indexOf(b.name));
  for (const [index, { name, type, generation, defaultSql, encode }] of columns.entries()) {
    const field = fieldByColumn.get(name);
    const primary = key.includes(name);
    if (!field || (generation === 'always' && !primary)) continue;
    if (!isSpeakable(name)) {
      skipped.push({ name: `writes to ${table.label}.${name}`, reason: 'the ORM cannot write its name' });
      continue;
    }
    // A counter must not pick the row that a foreign key refers to.
    const isCounted =
      generation === 'counter' && !table.foreignKeys.some((each) => each.columns.includes(name));
    field.property = `column${String(index)}`;
    field.write = generation !== 'always';
    field.hasDefault = generation === 'counter' ? isCounted : generation !== undefined;
    properties[field.property] = {
      type: encode ? new EncodedType(encode) : (ORM_TYPES[type.kind]?.() ?? 'unknown'),
      // Otherwise it would be taken for text, and be given a time as text.
      ...(encode && { runtimeType: 'any' }),
      fieldName: name,
      primary,
      nullable: !primary,
      autoincrement: primary && isCounted,
      defaultRaw: defaultSql,
    };
  }
  return new EntitySchema({
    name: resource.name,
    tableName: table.name,
    schema: table.schema,
    properties: properties as never,
  });
}

/** Whether a link is made by a row that holds just the two keys. The join table needs no key of its own. */
function canLink({ ends }: Join): boolean {
  const { table } = ends[0].source;
  const columns = ends.flatMap(({ foreignKey }) => foreignKey.columns);
  return (
    table.refusals.create === undefined &&
    table.refusals.delete === undefined &&
    new Set(columns).size === columns.length &&
    [table.schema ?? 'main', table.name, ...columns].every(isSpeakable) &&
    table.columns.every((column) => columns.includes(column.name) || !isRequired(column)) &&
    ends.every(({ target, foreignKey }) => sameColumns(foreignKey.targetColumns, target.key))
  );
}
