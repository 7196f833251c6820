import { ReferenceKind, type EntityMetadata, type EntityProperty } from '@mikro-orm/core';
import { describeField, describeForeignKey } from './descriptions';
import {
  addMember,
  fail,
  holdsForeignKey,
  isRelation,
  isServed,
  propertiesOf,
  type Drafts,
  type EntityDraft,
} from './entity-draft';
import { both, type Destination, type Draft, type Embedded, type Field, type Member } from './model';
import { upperFirst } from './names';
import { hasOwnDefault, ownRules, refuseSerializer, relationRules, type MemberRules } from './property-rules';
import { convertsValues, formulaOf, storageOfProperty, typeOfProperty } from './property-type';

/** Adds the members that live in the entity's own table: scalars, embeddables and foreign keys. */
export function addFields(drafts: Drafts, draft: EntityDraft): void {
  const properties = propertiesOf(draft.meta);
  for (const property of properties.filter(isStoredValue)) {
    addMember(draft, valueMember(draft, property, draft.resource.name, true));
  }
  // Where relations share a column, as they do a tenant's, it belongs to the one with the fewest.
  const owners = properties.filter(holdsForeignKey).sort((a, b) => a.fieldNames.length - b.fieldNames.length);
  for (const property of owners) addForeignKey(drafts, draft, property);
}

function isStoredValue(property: EntityProperty): boolean {
  return !isRelation(property) && (property.persist !== false || property.formula !== undefined);
}

function valueMember(
  draft: EntityDraft,
  property: EntityProperty,
  owner: string,
  isShown: boolean,
): Draft<Field | Embedded> {
  const { meta, orm } = draft;
  const name = property.embedded?.[1] ?? property.name;
  const options = draft.options?.fields?.[property.name];
  const base = {
    name,
    property: name,
    description: options?.description ?? property.comment ?? describeField(owner, name),
    nullable: property.nullable === true || property.formula !== undefined,
    ...ownRules(draft, property),
  };
  const typeName = owner + upperFirst(name);
  const isExposed = isShown && draft.options !== undefined && base.read !== false;
  const asStored = (options ?? rootOptions(draft, property))?.asStored === true;
  if (isExposed && !asStored) refuseSerializer(draft, property);
  if (property.kind === ReferenceKind.EMBEDDED) {
    const parts = Object.values(property.embeddedProps);
    if (!property.object && !property.array) {
      if (options?.default)
        fail(draft, 'an embeddable takes no `default`. Give its properties initialisers.', name);
      const relation = parts.find((part) => isRelation(part) && !part.hidden);
      if (relation && isExposed && isServed(draft)) {
        fail(
          draft,
          'a relation inside an embeddable is not supported. Move it to the entity, or mark it `hidden`.',
          `${name}.${relation.embedded?.[1] ?? relation.name}`,
        );
      }
      const members = parts
        .filter(isStoredValue)
        .map((part) => valueMember(draft, part, typeName, isExposed));
      const shown = members
        .filter(({ read }) => read !== false)
        .map((member): [string, Member] => [member.name, member]);
      return {
        ...base,
        kind: 'embedded',
        shape: { name: typeName, members: new Map(shown) },
        ...(shown.length === 0 && { read: false }),
      };
    }
    const contents = parts.flatMap(withParts);
    if (isExposed && !asStored) for (const part of contents) refuseSerializer(draft, part);
    if (isExposed && contents.some(({ hidden }) => hidden)) {
      fail(
        draft,
        'it is stored as one JSON value, which would show its hidden properties. Hide it with `read: false`.',
        name,
      );
    }
  }
  if (isExposed && convertsValues(property) && !asStored) {
    fail(
      draft,
      `its type ${property.type} converts values in JavaScript, which SQL cannot do. Serve what the column holds with \`asStored: true\`, or hide it with \`read: false\`.`,
      name,
    );
  }
  const platform = orm.em.getPlatform();
  const type = typeOfProperty(meta, property, typeName, platform);
  const column = property.fieldNames[0] ?? name;
  const storage = storageOfProperty(property, type, platform, draft.options?.uniformDates === true);
  const field: Draft<Field> = {
    ...base,
    kind: 'field',
    type,
    source: formulaOf(meta, property, platform) ?? { kind: 'column', name: column, storage },
    destination: destinationOf(property, column),
    hasDefault: options?.default !== undefined || hasOwnDefault(draft, property),
    ...(options?.default && { defaultValue: options.default }),
  };
  if (!property.formula) draft.fieldByColumn.set(column, field);
  return field;
}

function destinationOf(property: EntityProperty, column: string): Destination | undefined {
  const { version, formula, defaultRaw = 'null' } = property;
  if (version || formula) return undefined;
  return /^null$/i.test(defaultRaw) ? { column } : { column, defaultSql: `(${defaultRaw})` };
}

/** The options of the entity's own property that an embedded one is part of. */
function rootOptions(
  draft: EntityDraft,
  property: EntityProperty,
): { readonly asStored?: boolean } | undefined {
  const holder = draft.meta.properties[property.embedded?.[0] ?? ''];
  return holder ? rootOptions(draft, holder) : draft.options?.fields?.[property.name];
}

function withParts(property: EntityProperty): EntityProperty[] {
  const parts = property.kind === ReferenceKind.EMBEDDED ? Object.values(property.embeddedProps) : [];
  return [property, ...parts.flatMap(withParts)];
}

interface Referent {
  /** The name of the field that is referred to. */
  readonly name: string;
  /** The scalar at the end of the chain, since a key may itself be a foreign key. */
  readonly scalar: EntityProperty;
  readonly owner: EntityMetadata;
}

function referentOf(relation: EntityProperty, index: number): Referent {
  const owner = relation.targetMeta as EntityMetadata;
  const column = relation.referencedColumnNames[index] ?? '';
  const candidates = [...owner.getPrimaryProps(), ...owner.props].filter(({ fieldNames }) =>
    (fieldNames as string[] | undefined)?.includes(column),
  );
  const property = candidates.find(isStoredValue) ?? candidates[0];
  if (!property)
    return fail({ meta: owner }, `a relation refers to the column '${column}', which no property maps.`);
  if (!isRelation(property)) return { name: property.name, scalar: property, owner };
  const position = property.fieldNames.indexOf(column);
  return { ...referentOf(property, position), name: foreignKeyName(property, position) };
}

/** `company` gives `companyId`. With a composite key, `order` gives `orderRegion` and `orderNumber`. */
function foreignKeyName(relation: EntityProperty, index: number): string {
  return (
    relation.name + (relation.fieldNames.length === 1 ? 'Id' : upperFirst(referentOf(relation, index).name))
  );
}

function addForeignKey(drafts: Drafts, draft: EntityDraft, relation: EntityProperty): void {
  const rules = relationRules(drafts, draft, relation);
  const platform = draft.orm.em.getPlatform();
  const { default: give, defaultLink } = draft.options?.fields?.[relation.name] ?? {};
  const isComposite = relation.fieldNames.length > 1;
  relation.fieldNames.forEach((column, index) => {
    const shared = draft.fieldByColumn.get(column);
    if (shared) {
      if (!isComposite) narrow(shared, { ...rules, write: relation.persist === false ? true : rules.write });
      if (!isComposite && give) Object.assign(shared, { hasDefault: true, defaultValue: give });
      return;
    }
    const { name: referent, scalar, owner } = referentOf(relation, index);
    const type = typeOfProperty(
      owner,
      scalar,
      (drafts.get(owner.className)?.resource.name ?? '') + upperFirst(scalar.name),
      platform,
    );
    const storage = storageOfProperty(scalar, type, platform, draft.options?.uniformDates === true);
    const isFormula = relation.formula !== undefined && relation.persist !== false;
    const field: Draft<Field> = {
      kind: 'field',
      name: foreignKeyName(relation, index),
      description: describeForeignKey(draft.resource.name, relation.name),
      ...rules,
      type,
      nullable: relation.nullable === true && !relation.primary,
      source: (isFormula ? formulaOf(draft.meta, relation, platform) : undefined) ?? {
        kind: 'column',
        name: column,
        storage,
      },
      destination: destinationOf(relation, column),
      hasDefault: (give ?? defaultLink) !== undefined || hasOwnDefault(draft, relation),
      property: relation.name,
      ...(give && {
        defaultValue: isComposite
          ? (user) => (give(user) as Record<string, unknown> | null | undefined)?.[referent]
          : give,
      }),
    };
    addMember(draft, field);
    draft.fieldByColumn.set(column, field);
  });
}

export function narrow(member: Draft<Member>, { read, write }: MemberRules): void {
  member.read = both(member.read, read);
  member.write = both(member.write, write);
}
