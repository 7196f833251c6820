import { helper, type EntityManager } from '@mikro-orm/core';
import { denied } from '../errors';
import { columnOf } from '../model/foreign-keys';
import type { Field, Key, Relation, Resource } from '../model/model';
import { requestValues } from '../query/input';
import type { ReadRequest, Result, RowOutput, Rows } from '../query/request';
import { lockStatement } from '../sql/lock-rows';
import { inBatches } from './batches';
import { describeRow } from './issues';
import { distinctKeys, identityOf } from './keys';
import { metaOf, primaryKeyFrom, savedValues, storedKey, type Entity } from './orm-values';
import type { Write } from './write';

type Change = NonNullable<ReadRequest['alsoAllowedTo']>;
type Access = Pick<ReadRequest, 'alsoAllowedTo' | 'unrestricted'>;

/** Finds what was found for a key. */
export type Lookup<T> = (key: Key) => T | undefined;

function valuesOf(fields: readonly Field[], ...more: RowOutput[]): Result {
  const names = [...new Set(fields.map(({ name }) => name))];
  return { kind: 'list', outputs: [{ kind: 'private', key: 'values', fields: names }, ...more] };
}

interface Found {
  readonly values: Key;
}

function lookupIn<T>(
  fields: readonly Field[],
  keys: readonly Key[],
  found: readonly T[],
  keyOf: (item: T) => Key,
): Lookup<T> {
  // The database may match a key that is spelt differently, as it does in a column that ignores case.
  if (keys.length === 1) return () => found[0];
  const items = new Map(found.map((item) => [identityOf(fields, keyOf(item)), item]));
  return (key) => items.get(identityOf(fields, key));
}

/** The values of some fields, by default the key's, in the rows that the caller can see. */
export async function readValues(
  write: Write,
  resource: Resource,
  rows: Rows,
  access: Access = {},
  fields: readonly Field[] = resource.key,
): Promise<Key[]> {
  const { trusted, session } = write;
  const rules = trusted ? { unrestricted: true } : access;
  if (!rules.unrestricted && write.verdict(resource, 'read') === false) return [];
  const found = (await session.read({ resource, rows, result: valuesOf(fields), ...rules })) as Found[];
  return found.map(({ values }) => values);
}

/** As {@link readValues}, for the rows with some keys. */
export async function findByKeys(
  write: Write,
  resource: Resource,
  wanted: readonly Key[],
  access: Access = {},
  fields: readonly Field[] = [],
): Promise<Lookup<Key>> {
  const keys = distinctKeys(resource.key, wanted);
  const found = await readValues(write, resource, { keys }, access, [...resource.key, ...fields]);
  return lookupIn(resource.key, keys, found, (values) => values);
}

/** For each owner, the keys that it is linked to: those among `targets` or, without any, all visible ones. */
export async function findLinked(
  write: Write,
  resource: Resource,
  relation: Relation,
  owners: readonly Key[],
  targets?: readonly Key[],
): Promise<Lookup<Key[]>> {
  const keys = distinctKeys(resource.key, owners);
  const { key: targetKey } = relation.target;
  const { writeRows } = write.session.engine.limits;
  const rows = targets ? { keys: distinctKeys(targetKey, targets) } : { top: writeRows + 1 };
  const related: RowOutput = {
    kind: 'related',
    key: 'linked',
    relation: relation.name,
    rows,
    result: valuesOf(targetKey),
  };
  const found = (await write.session.read({
    resource,
    rows: { keys },
    result: valuesOf(resource.key, related),
    unrestricted: write.trusted || targets !== undefined,
  })) as (Found & { readonly linked: Found[] })[];
  const lookup = lookupIn(resource.key, keys, found, ({ values }) => values);
  return (key) => lookup(key)?.linked.map(({ values }) => values);
}

/**
 * Keeps other writers from the rows, so that what is checked next still holds when they are written.
 * False if the transaction has kept them out from its start.
 */
export async function lockRows(
  { session }: Pick<Write, 'session'>,
  resource: Resource,
  keys: readonly Key[],
): Promise<boolean> {
  const statement = lockStatement(resource, keys, session.engine.database.dialect, session.engine.limits);
  if (statement) await session.run(statement, requestValues(undefined, session.user));
  return statement !== undefined;
}

/** Tells which rows the caller can see, and refuses if they may not change one of those. */
export async function findChangeable(
  write: Write,
  resource: Resource,
  keys: readonly Key[],
  operation: Change,
): Promise<(key: Key) => boolean> {
  if (write.isUnconditional(resource, 'read') && write.isUnconditional(resource, operation))
    return () => true;
  const allowed = await findByKeys(write, resource, keys, { alsoAllowedTo: operation });
  const others = keys.filter((key) => !allowed(key));
  const visible = others.length > 0 ? await findByKeys(write, resource, others) : undefined;
  const refused = others.find((key) => visible?.(key));
  if (refused) throw denied(write.session.user, `${operation} the ${describeRow(resource, refused)}`);
  return (key) => allowed(key) !== undefined;
}

/** The entities with some keys. The ORM's filters are off, since the resource's scope stands for them. */
export async function loadEntities(
  em: EntityManager,
  resource: Resource,
  wanted: readonly Key[],
): Promise<Lookup<Entity>> {
  const meta = metaOf(resource);
  const columns = resource.key.map(columnOf);
  const keys = distinctKeys(resource.key, wanted);
  const entities: Entity[] = [];
  for (const batch of inBatches(keys)) {
    const ids = batch.map((key) => {
      const stored = storedKey(resource.key, key);
      return primaryKeyFrom(meta, (column) => stored[columns.indexOf(column)], em.getPlatform());
    });
    const where = meta.compositePK ? { $or: ids } : { [meta.primaryKeys[0] ?? '']: { $in: ids } };
    entities.push(...(await em.find<Entity>(meta.className, where, { filters: false })));
  }
  // With MikroORM's own SQLite drivers, a time that has just been loaded would count as changed.
  for (const entity of entities)
    Object.assign(helper(entity).__originalEntityData ?? {}, em.getComparator().prepareEntity(entity));
  return lookupIn(resource.key, keys, entities, (entity) => savedValues(entity, resource.key));
}
