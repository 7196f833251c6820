import { ReferenceKind, type EntityManager, type EntityMetadata, type MikroORM } from '@mikro-orm/core';
import type { Knex } from '@mikro-orm/knex';
import { ApiError } from '../errors';
import { holdsForeignKey, keyColumnsOf, tableOf } from '../model/entity-draft';
import type { Key, Resource } from '../model/model';
import { tryParseValue } from '../model/values';
import { inBatches } from './batches';
import { describeRow } from './issues';
import { fromStored, metaOf, storedKey, type Entity } from './orm-values';
import { execute, matching, queryOn, rawSql } from './statements';
import type { Write } from './write';

export function versionOf({ version }: Resource, entity: Entity): unknown {
  return version && fromStored(version, entity[version.property ?? '']);
}

export function versionMismatch(resource: Resource, key: Key): ApiError {
  const message = `The ${describeRow(resource, key)} is not at that version. Read it again, then retry.`;
  return new ApiError('VERSION_MISMATCH', message);
}

/** `ifVersion` is a version, or a list of which any will do. A version may also be given as text. */
export function checkVersion(resource: Resource, key: Key, entity: Entity, ifVersion: unknown): void {
  if (ifVersion == null) return;
  const { version } = resource;
  const current = String(versionOf(resource, entity));
  const matches = (given: unknown): boolean =>
    version !== undefined && String(tryParseValue(version.type, given) ?? given) === current;
  if (![ifVersion].flat().some(matches)) throw versionMismatch(resource, key);
}

/** The unit of work leaves the version alone unless one of the row's own columns changes. */
async function bump(
  em: EntityManager,
  orm: MikroORM,
  meta: EntityMetadata,
  choose: (query: Knex.QueryBuilder) => Knex.QueryBuilder,
): Promise<void> {
  const version = meta.props.find((property) => property.version);
  if (!version) return;
  const [column = ''] = version.fieldNames;
  const next =
    version.runtimeType === 'Date'
      ? rawSql(em, em.getPlatform().getCurrentTimestampSQL(version.length))
      : rawSql(em, '?? + 1', column);
  await execute(em, choose(queryOn(em, tableOf(orm, meta))).update({ [column]: next }));
}

export async function bumpVersions(
  { em, session }: Write,
  resource: Resource,
  keys: readonly Key[],
): Promise<void> {
  const meta = metaOf(resource);
  for (const batch of inBatches(keys.map((key) => storedKey(resource.key, key)))) {
    await bump(em, session.engine.orm, meta, (query) => matching(query, [keyColumnsOf(meta), batch]));
  }
}

/** Bumps the rows that lose a link, by the database's own doing, when one batch of rows is deleted. */
export async function bumpReferrers(
  { em, session }: Write,
  resource: Resource,
  keys: readonly Key[],
): Promise<void> {
  const { orm } = session.engine;
  const { root } = metaOf(resource);
  const referrers = Object.values(orm.getMetadata().getAll())
    .filter((meta) => meta.root === meta && meta.versionProperty && !meta.virtual)
    .flatMap((meta) => meta.relations.map((prop) => ({ meta, prop })))
    .filter(({ prop }) => prop.targetMeta?.root === root && prop.persist !== false);
  const batch = keys.map((key) => storedKey(resource.key, key));
  for (const { meta, prop } of referrers) {
    if (prop.kind === ReferenceKind.MANY_TO_MANY && prop.owner) {
      const pivot = queryOn(em, tableOf(orm, orm.getMetadata().get(prop.pivotEntity)));
      const owners = matching(pivot, [prop.inverseJoinColumns, batch]).select(prop.joinColumns);
      await bump(em, orm, meta, (query) => query.whereIn(keyColumnsOf(meta), owners));
    } else if (holdsForeignKey(prop) && prop.nullable && (prop.deleteRule ?? 'set null').startsWith('set')) {
      await bump(em, orm, meta, (query) => matching(query, [prop.fieldNames, batch]));
    }
  }
}
