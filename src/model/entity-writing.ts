import { ReferenceKind, type EntityMetadata, type MikroORM } from '@mikro-orm/core';
import { holdsForeignKey, keyColumnsOf, propertiesOf, tableOf, type EntityDraft } from './entity-draft';
import type { Field, Referrer, VersionColumn, Writing } from './model';

function versionColumnOf(orm: MikroORM, meta: EntityMetadata): VersionColumn | undefined {
  const version = meta.props.find((property) => property.version);
  if (!version) return undefined;
  const isTime = version.runtimeType === 'Date';
  return {
    column: version.fieldNames[0] ?? '',
    nextSql: isTime ? orm.em.getPlatform().getCurrentTimestampSQL(version.length) : undefined,
  };
}

function referrersOf(orm: MikroORM, { root }: EntityMetadata): Referrer[] {
  const roots = Object.values(orm.getMetadata().getAll()).filter(
    (meta) => meta.root === meta && !meta.virtual,
  );
  return roots.flatMap((meta) => {
    const version = versionColumnOf(orm, meta);
    if (!version) return [];
    const holder = { table: tableOf(orm, meta), version };
    return meta.relations
      .filter(({ targetMeta, persist }) => targetMeta?.root === root && persist !== false)
      .flatMap((property): Referrer[] => {
        const { kind, owner, nullable, deleteRule = 'set null' } = property;
        if (kind === ReferenceKind.MANY_TO_MANY && owner) {
          const pivot = {
            table: tableOf(orm, orm.getMetadata().get(property.pivotEntity)),
            fromColumns: property.joinColumns,
            toColumns: property.inverseJoinColumns,
          };
          return [{ ...holder, columns: keyColumnsOf(meta), pivot }];
        }
        const isCleared = holdsForeignKey(property) && nullable === true && deleteRule.startsWith('set');
        return isCleared ? [{ ...holder, columns: property.fieldNames }] : [];
      });
  });
}

/** An index with an expression or a condition says nothing about the plain values of its properties. */
function uniquesOf({ meta, resource, fieldByColumn }: EntityDraft): (readonly Field[])[] {
  const single = propertiesOf(meta).filter(
    ({ unique, kind, owner }) => Boolean(unique) || (kind === ReferenceKind.ONE_TO_ONE && owner),
  );
  const declared = [...new Set([...meta.uniques, ...meta.root.uniques])].filter(
    ({ expression, options }) => expression === undefined && options?.where === undefined,
  );
  const others = [
    ...single.map(({ name }) => [name]),
    ...declared.map(({ properties = [] }) => [properties].flat()),
  ]
    .map((names) => names.flatMap((name) => meta.properties[name]?.fieldNames ?? ['']))
    .map((columns) => [...new Set(columns)].map((column) => fieldByColumn.get(column)))
    .filter((fields): fields is Field[] => fields.length > 0 && !fields.includes(undefined));
  return [resource.key, ...others];
}

/** How an entity's table is written. Its key must be known by now. */
export function writingOf(draft: EntityDraft): Writing {
  const { orm, meta } = draft;
  let referrers: Referrer[] | undefined;
  return {
    uniques: uniquesOf(draft),
    mayLock: true,
    version: versionColumnOf(orm, meta),
    // Finding them looks at every entity, and few resources ever have a row deleted.
    referrers: () => (referrers ??= referrersOf(orm, meta)),
  };
}
