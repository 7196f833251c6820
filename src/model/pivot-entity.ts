import type { EntityProperty } from '@mikro-orm/core';
import { fail, fieldsAt, holdsForeignKey, propertiesOf, type Drafts, type EntityDraft } from './entity-draft';
import { both, type Draft, type Link, type Relation } from './model';
import { activeFilters } from './orm-filters';
import { relationRules } from './property-rules';

/**
 * A many-to-many relation shows and changes the rows of its pivot entity. Where that is a resource too, its
 * rules hold for the relation: links are read through its visible rows, and written only if anyone may.
 */
export function applyPivotRules(drafts: Drafts, pivot: EntityDraft, relation: Draft<Relation>): void {
  const { link } = relation;
  if (link.kind !== 'pivot') return;
  const { resource } = pivot;
  const endAt = (columns: readonly string[]): EntityProperty =>
    propertiesOf(pivot.meta).find(
      (property) => holdsForeignKey(property) && property.fieldNames.join() === columns.join(),
    ) ?? fail(pivot, `as a pivot entity it needs a relation on ${columns.join(', ')}.`);
  for (const columns of [link.fromColumns, link.toColumns]) {
    const { read, write } = relationRules(drafts, pivot, endAt(columns));
    relation.read = both(relation.read, read);
    relation.write = both(relation.write, write);
  }
  if (resource.rules.create !== true || resource.rules.delete !== true) relation.write = false;
  if (resource.rules.read === true && activeFilters(pivot.orm, pivot.meta).length === 0) return;

  const step = (
    target: Relation['target'],
    direct: Omit<Extract<Link, { kind: 'direct' }>, 'kind'>,
  ): Relation => ({
    ...relation,
    target,
    many: !direct.owning,
    link: { kind: 'direct', ...direct },
  });
  relation.write = false;
  relation.link = {
    kind: 'through',
    first: step(resource, { owning: false, from: link.from, to: fieldsAt(pivot, link.fromColumns) }),
    second: step(relation.target, { owning: true, from: fieldsAt(pivot, link.toColumns), to: link.to }),
  };
}
