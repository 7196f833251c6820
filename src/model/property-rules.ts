import type { EntityProperty } from '@mikro-orm/core';
import {
  fail,
  isRelation,
  isServed,
  propertiesOf,
  targetOf,
  type Drafts,
  type EntityDraft,
} from './entity-draft';
import { both, type MemberRule } from './model';
import { declarationOf } from './property-type';

export interface MemberRules {
  readonly read: MemberRule;
  readonly write: MemberRule;
  readonly writeOnly?: boolean;
}

const blanks = new WeakMap<object, Readonly<Record<string, unknown>>>();

/** What a class's initialisers give a new instance. */
export function blankOf(type: new () => object): Readonly<Record<string, unknown>> {
  let blank = blanks.get(type);
  if (!blank) {
    try {
      blank = new type() as Record<string, unknown>;
    } catch {
      blank = {}; // The constructor needs its arguments.
    }
    blanks.set(type, blank);
  }
  return blank;
}

/** Whether the class, the ORM or the database gives the property a value when a create does not. */
export function hasOwnDefault({ meta }: EntityDraft, property: EntityProperty): boolean {
  const { type, name } = declarationOf(meta, property);
  return (
    (property.autoincrement === true && !isRelation(property)) ||
    property.onCreate !== undefined ||
    (property.defaultRaw !== undefined && !/^(null|undefined)$/i.test(property.defaultRaw)) ||
    isDerived(meta, property) ||
    (type !== undefined && blankOf(type as new () => object)[name] != null)
  );
}

/** Whether its value can never come from a caller. */
function isDerived(meta: EntityDraft['meta'], property: EntityProperty): boolean {
  return (
    property.version === true ||
    property.formula !== undefined ||
    property.persist === false ||
    property.name === meta.root.discriminatorColumn ||
    (property.generated !== undefined && !/^by default/i.test(String(property.generated)))
  );
}

/** The rules that a property has by its own options and metadata. */
export function ownRules(draft: EntityDraft, property: EntityProperty): MemberRules {
  const { read = !property.hidden, write } = draft.options?.fields?.[property.name] ?? {};
  if (isDerived(draft.meta, property)) {
    if (write)
      fail(draft, 'its value is derived, so it cannot be written. Remove its `write` rule.', property.name);
    return { read, write: false };
  }
  const isAutomatic =
    property.onCreate !== undefined ||
    property.onUpdate !== undefined ||
    (property.primary === true && hasOwnDefault(draft, property));
  return { read, write: write ?? !isAutomatic, ...(read === false && write && { writeOnly: true }) };
}

/** The database builds each response, so no serializer runs, and one that masks a value would let it through. */
export function refuseSerializer(draft: EntityDraft, { serializer, embedded, name }: EntityProperty): void {
  if (!serializer || !isServed(draft)) return;
  fail(
    draft,
    'its `serializer` runs in JavaScript, which SQL cannot do. Serve what is stored with `asStored: true`, or hide it with `read: false`.',
    embedded?.join('.') ?? name,
  );
}

/** The target's properties that hold the same links as this one, seen from the other end. */
export function inversesOf(drafts: Drafts, draft: EntityDraft, property: EntityProperty): EntityProperty[] {
  return propertiesOf(targetOf(drafts, property).meta).filter((other) =>
    property.mappedBy
      ? other.name === property.mappedBy
      : other.mappedBy === property.name && other.targetMeta?.root === draft.meta.root,
  );
}

/**
 * Either end of a relation shows and changes the same links, so each end's rules hold for the other. The
 * exception is `false` on the inverse end, which only says that the API has no need of that end.
 */
export function relationRules(drafts: Drafts, draft: EntityDraft, property: EntityProperty): MemberRules {
  const target = targetOf(drafts, property);
  const own = ownRules(draft, property);
  let { read, write } = own;
  for (const inverse of target.options ? inversesOf(drafts, draft, property) : []) {
    const other = ownRules(target, inverse);
    if (property.mappedBy || other.read !== false) read = both(read, other.read);
    if (property.mappedBy || other.write !== false) write = both(write, other.write);
  }
  return { ...own, read, write };
}
