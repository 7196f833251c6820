import { DeferMode, ReferenceKind, type EntityProperty } from '@mikro-orm/core';
import { describeField } from './descriptions';
import {
  addMember,
  fail,
  fieldsAt,
  holdsForeignKey,
  isRelation,
  keyColumnsOf,
  propertiesOf,
  tableOf,
  targetOf,
  type Drafts,
  type EntityDraft,
} from './entity-draft';
import { narrow } from './entity-fields';
import type { Draft, Link, Relation } from './model';
import { activeFilters } from './orm-filters';
import { applyPivotRules } from './pivot-entity';
import { inversesOf, refuseSerializer, relationRules } from './property-rules';

/** Adds the entity's relations. Every draft must have its fields by now. */
export function addRelations(drafts: Drafts, draft: EntityDraft): void {
  for (const property of propertiesOf(draft.meta).filter(isRelation)) {
    const target = targetOf(drafts, property);
    const rules = relationRules(drafts, draft, property);
    const isExposed = draft.options !== undefined && target.options !== undefined && rules.read !== false;
    // A foreign key is served even if its target is not.
    const isShown = isExposed || (rules.read !== false && holdsForeignKey(property));
    if (isShown && !draft.options?.fields?.[property.name]?.asStored) refuseSerializer(draft, property);
    const obstacle = obstacleTo(drafts, draft, property);
    if (obstacle !== undefined) {
      if (isExposed) fail(draft, `${obstacle} Change that, or hide it with \`read: false\`.`, property.name);
      continue;
    }
    const many = property.kind === ReferenceKind.ONE_TO_MANY || property.kind === ReferenceKind.MANY_TO_MANY;
    const link = linkOf(draft, property, target);
    const defaultLink = draft.options?.fields?.[property.name]?.defaultLink;
    const relation: Draft<Relation> = {
      kind: 'relation',
      name: property.name,
      description:
        draft.options?.fields?.[property.name]?.description ??
        property.comment ??
        describeField(draft.resource.name, property.name),
      ...(isExposed ? { read: rules.read, write: rules.write } : { read: false, write: false }),
      target: target.resource,
      many,
      nullable:
        !many &&
        (!holdsForeignKey(property) || property.nullable === true || !property.createForeignKeyConstraint),
      link,
      inverse: inversesOf(drafts, draft, property).find((other) => targetOf(drafts, other) === draft)?.name,
      property: property.name,
      ...(defaultLink && { defaultLink: defaultLink as Relation['defaultLink'] }),
    };
    // A foreign key that is also a property of its own may have rules of its own.
    if (link.kind === 'direct') {
      const foreignKey = link.owning ? link.from : link.to;
      if (foreignKey.length === 1) for (const field of foreignKey) narrow(relation, field);
    }
    const pivot = drafts.get(property.pivotEntity);
    if (pivot?.options) applyPivotRules(drafts, pivot, relation);
    addMember(draft, relation);
  }
}

function obstacleTo(drafts: Drafts, { orm }: EntityDraft, property: EntityProperty): string | undefined {
  if (property.where) return 'a relation with a `where` condition is not supported.';
  if (
    property.filters !== undefined &&
    property.filters !== false &&
    Object.values(property.filters).some(Boolean)
  ) {
    return 'a relation that turns on `filters` of its own is not supported.';
  }
  if (property.kind !== ReferenceKind.MANY_TO_MANY) return undefined;
  const pivot = orm.getMetadata().find(property.pivotEntity);
  if (!pivot) return 'it has no pivot table.';
  if (drafts.get(pivot.className)?.options) return undefined;
  const isFiltered = activeFilters(orm, pivot).some(
    ({ entity, name }) => entity !== undefined || name in pivot.filters,
  );
  return isFiltered
    ? `its pivot entity has a filter, which holds only if ${pivot.className} is among the resources.`
    : undefined;
}

function linkOf(draft: EntityDraft, property: EntityProperty, target: EntityDraft): Link {
  if (property.kind === ReferenceKind.MANY_TO_MANY) {
    return {
      kind: 'pivot',
      table: tableOf(draft.orm, draft.orm.getMetadata().get(property.pivotEntity)),
      from: fieldsAt(draft, keyColumnsOf(draft.meta)),
      fromColumns: property.joinColumns,
      to: fieldsAt(target, keyColumnsOf(target.meta)),
      toColumns: property.inverseJoinColumns,
    };
  }
  if (holdsForeignKey(property)) {
    return {
      kind: 'direct',
      owning: true,
      from: fieldsAt(draft, property.fieldNames),
      to: fieldsAt(target, property.referencedColumnNames),
      ...(property.createForeignKeyConstraint && {
        checked: property.deferMode === DeferMode.INITIALLY_DEFERRED ? 'at commit' : 'at once',
      }),
      yields: /^(cascade|set)/.test(property.deleteRule ?? ''),
    };
  }
  const owner = target.meta.properties[property.mappedBy] as EntityProperty;
  return {
    kind: 'direct',
    owning: false,
    from: fieldsAt(draft, owner.referencedColumnNames),
    to: fieldsAt(target, owner.fieldNames),
  };
}
