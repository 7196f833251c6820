import { ReferenceKind, Utils, type EntityProperty } from '@mikro-orm/core';
import {
  fail,
  fieldsAt,
  holdsForeignKey,
  isRelation,
  targetOf,
  type Drafts,
  type EntityDraft,
} from './entity-draft';
import type { Field, FilterObject, Member } from './model';

const COMPARISONS: Readonly<Record<string, string>> = {
  $eq: 'eq',
  $gt: 'gt',
  $gte: 'ge',
  $lt: 'lt',
  $lte: 'le',
};
const QUANTIFIERS: Readonly<Record<string, string>> = { $some: 'any', $every: 'all', $none: 'none' };

/** Where in the entities a part of a condition applies. */
interface Place {
  readonly drafts: Drafts;
  readonly draft: EntityDraft;
  readonly properties: Readonly<Record<string, EntityProperty | undefined>>;
  readonly members: ReadonlyMap<string, Member>;
  readonly refuse: (what: string) => never;
  /** Collects the entities that the condition leads to. */
  readonly reached: Set<EntityDraft>;
  /**
   * Under `$not`. SQL drops a row whose comparison is unknown whichever way it is asked, and filters do not,
   * so negation is pushed down to the comparisons, which then leave out nulls themselves.
   */
  readonly negated: boolean;
}

/** Translates the condition of the MikroORM filter `name` to a filter that keeps the same rows. */
export function translateCondition(
  drafts: Drafts,
  draft: EntityDraft,
  name: string,
  condition: unknown,
  reached: Set<EntityDraft>,
): FilterObject {
  const refuse = (what: string): never =>
    fail(
      draft,
      `the filter '${name}' uses ${what}, which cannot be translated. Turn it off with \`ormFilters: { ${name}: false }\` and state it in the access rules.`,
    );
  return translate(condition, {
    drafts,
    draft,
    properties: draft.meta.properties,
    members: draft.members,
    refuse,
    reached,
    negated: false,
  });
}

/** Holds unless a relation's foreign key leads to a row that is missing or outside its scope. */
export function hasTarget(draft: EntityDraft, relation: EntityProperty): FilterObject {
  const unset = fieldsAt(draft, relation.fieldNames)
    .filter(({ nullable }) => nullable)
    .map(({ name }) => ({ [name]: { isNull: true } }));
  return { or: [...unset, { not: { [relation.name]: null } }] };
}

function all(parts: FilterObject[], { negated }: Pick<Place, 'negated'>): FilterObject {
  const [only] = parts;
  return only && parts.length === 1 ? only : { [negated ? 'or' : 'and']: parts };
}

function entriesOf(condition: unknown, place: Place): [string, unknown][] {
  if (condition instanceof Promise) {
    condition.catch(() => undefined);
    place.refuse('an async function');
  }
  if (!Utils.isPlainObject(condition)) return place.refuse('a condition that is not a plain object');
  if (Object.getOwnPropertySymbols(condition).length > 0) place.refuse('raw SQL');
  return Object.entries(condition);
}

function translate(condition: unknown, place: Place): FilterObject {
  const parts = entriesOf(condition, place).map(([key, value]): FilterObject => {
    if (key === '$not') return translate(value, { ...place, negated: !place.negated });
    if (key === '$and' || key === '$or') {
      const operands = Utils.asArray(value).map((operand) => translate(operand, place));
      return all(operands, { negated: place.negated !== (key === '$or') });
    }
    const property = place.properties[key];
    const member = place.members.get(key);
    if (!property || !member) return place.refuse(key.startsWith('[raw]') ? 'raw SQL' : `'${key}'`);
    if (member.kind === 'field') return compare(member, property, value, place);
    if (member.kind === 'relation') return follow(property, value, place);
    return {
      [key]: translate(value, {
        ...place,
        properties: property.embeddedProps,
        members: member.shape.members,
      }),
    };
  });
  return all(parts, place);
}

function follow(property: EntityProperty, condition: unknown, place: Place): FilterObject {
  const target = targetOf(place.drafts, property);
  const inner = { ...place, draft: target, properties: target.meta.properties, members: target.members };
  const keys = Utils.isPlainObject(condition) ? Object.keys(condition) : undefined;
  const isOnKey =
    keys?.every((key) => Utils.isOperator(key, false) && key !== '$not' && !(key in QUANTIFIERS)) ?? true;
  if (isOnKey) {
    const [foreignKey, ...others] = holdsForeignKey(property)
      ? fieldsAt(place.draft, property.fieldNames)
      : [];
    if (!foreignKey || others.length > 0)
      return place.refuse(`a comparison of the relation '${property.name}'`);
    return compare(foreignKey, property, condition, place);
  }
  place.reached.add(target);
  if (holdsForeignKey(property)) {
    // A target outside its own scope reads as missing, and `deletedAt: null` would hold for a deleted one.
    return { and: [hasTarget(place.draft, property), { [property.name]: translate(condition, inner) }] };
  }
  if (property.kind === ReferenceKind.ONE_TO_ONE) return { [property.name]: translate(condition, inner) };
  if (!keys?.every((key) => key in QUANTIFIERS))
    return { [property.name]: { any: translate(condition, inner) } };
  const parts = entriesOf(condition, place).map(([key, value]): FilterObject => {
    const filter = {
      [property.name]: { [QUANTIFIERS[key] ?? key]: translate(value, { ...inner, negated: false }) },
    };
    return place.negated ? { not: filter } : filter;
  });
  return all(parts, place);
}

function compare(field: Field, property: EntityProperty, condition: unknown, place: Place): FilterObject {
  if (!Utils.isPlainObject(condition)) {
    return compare(field, property, { [Array.isArray(condition) ? '$in' : '$eq']: condition }, place);
  }
  const parts = entriesOf(condition, place).map(([operator, operand]): FilterObject => {
    const opposite = { ...place, negated: !place.negated };
    if (operator === '$not') return compare(field, property, operand, opposite);
    if (operator === '$ne') return compare(field, property, { $eq: operand }, opposite);
    if (operator === '$nin') return compare(field, property, { $in: operand }, opposite);
    if (operator === '$exists') return { [field.name]: { isNull: Boolean(operand) === place.negated } };
    if (operator === '$eq' && operand === null) return { [field.name]: { isNull: !place.negated } };
    const value = (given: unknown): unknown => valueOf(field, property, given, place);
    let test: FilterObject;
    if (operator === '$in' && Array.isArray(operand)) test = { in: operand.map(value) };
    else test = { [COMPARISONS[operator] ?? place.refuse(`'${operator}'`)]: value(operand) };
    const filter = { [field.name]: test };
    if (!place.negated) return filter;
    return field.nullable ? { and: [{ [field.name]: { isNull: false } }, { not: filter }] } : { not: filter };
  });
  return all(parts, place);
}

/** A value in the form that filters take. */
function valueOf(field: Field, property: EntityProperty, value: unknown, place: Place): unknown {
  const { kind } = field.type;
  if (value instanceof Date) return value.toISOString().slice(0, kind === 'date' ? 10 : undefined);
  const isRaw = typeof value === 'string' && value.startsWith('[raw]');
  if (
    isRaw ||
    !['string', 'number', 'bigint', 'boolean'].includes(typeof value) ||
    (kind === 'json' && !isRelation(property))
  ) {
    return place.refuse(`a value for '${property.name}' that is missing or not a plain one`);
  }
  if (kind === 'enum') {
    return (
      field.type.enum?.members.find((member) => member.value === value)?.name ??
      place.refuse(`a value that '${field.name}' cannot have`)
    );
  }
  if (kind === 'boolean') return Boolean(value);
  return kind === 'bigint' || kind === 'decimal' ? String(value) : value;
}
