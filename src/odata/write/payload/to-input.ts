import { allows, type Key, type Relation } from '../../../model/model';
import { groupBy } from '../../../write/batches';
import { describeRow, type Path } from '../../../write/issues';
import { identityOf } from '../../../write/keys';
import { Existing, type WriteInput } from '../../../write/parse/input';
import type { Call } from '../../call';
import { matchesVersion } from '../../etag';
import { isSentAs401 } from '../../http/negotiation';
import { preconditionOf } from '../conditions';
import { hasSameLinks, isComplete, isSameValue } from './compare';
import { refusalAt, type Places } from './places';
import { findStored, identityOfGiven, storedVersion, type StoredRow } from './stored';
import { inheritedFields, needsLookup, nestedIn, type GivenEntity, type GivenRelation } from './tree';
import type { Entries } from './values';

/** The relations that a payload creates entities in, and those that these do in turn. */
export type Nesting = Map<Relation, Nesting>;

/** A nested entity's place in the one around it. */
interface Within {
  readonly parent: GivenEntity;
  readonly relation: Relation;
}

type List = 'create' | 'connect' | 'set' | 'disconnect' | 'delete';

/** A link and its foreign key may both be given, as long as they agree. */
export function dropRepeatedForeignKey(entries: Entries, { link }: Relation, key: Key): void {
  if (link.kind !== 'direct' || !link.owning) return;
  for (const [index, { name }] of link.from.entries()) {
    if (entries.get(name) === key[link.to[index]?.name ?? '']) entries.delete(name);
  }
}

/**
 * Makes the write layer's input from a payload and the rows that it names. Clients send back what they read,
 * expanded entities included, so what is as it was takes no right to write it.
 */
class InputBuilder {
  private readonly user: unknown;
  private readonly is401: boolean;
  private readonly replaces: boolean;
  private readonly unchanged = new Map<GivenEntity, boolean>();

  constructor(
    { request, session }: Call,
    private readonly stored: ReadonlyMap<GivenEntity, StoredRow>,
    private readonly places: Places,
  ) {
    this.user = session.user;
    this.is401 = isSentAs401(request);
    this.replaces = this.is401 && request.method === 'PUT';
  }

  entries(entity: GivenEntity, path: Path, within?: Within): Entries {
    const entries = this.values(entity, within);
    for (const given of entity.relations) {
      if (within && this.leadsBack(given, within)) continue;
      const { name, many } = given.relation;
      const keepsLinks = this.keepsLinks(entity, given);
      const changes = !given.entities.every((each) => this.isUnchanged(each));
      const isEcho = given.entities.some(needsLookup) || !allows(given.relation.write, this.user);
      if (keepsLinks && !changes && isEcho) continue;
      const inner = { parent: entity, relation: given.relation };
      if (many) {
        const lists = (entries.get(name) ?? {}) as Partial<Record<List, unknown[]>>;
        this.fillLists(lists, given, keepsLinks && isEcho, [...path, name], inner);
        entries.set(name, lists);
        continue;
      }
      const [target] = given.entities;
      const value = target ? this.nested(target, [...path, name], inner) : null;
      entries.set(name, value);
      if (value instanceof Existing) dropRepeatedForeignKey(entries, given.relation, value.key);
    }
    return entries;
  }

  nesting({ relations }: GivenEntity, nesting: Nesting = new Map()): Nesting {
    for (const { relation, entities } of relations) {
      for (const entity of entities.filter((each) => this.isNew(each)))
        nesting.set(relation, this.nesting(entity, nesting.get(relation)));
    }
    return nesting;
  }

  private isNew(entity: GivenEntity): boolean {
    return entity.role === 'new' || (entity.role === 'upsert' && !this.stored.has(entity));
  }

  private values(entity: GivenEntity, within: Within | undefined): Entries {
    const { resource, key } = entity;
    const row = this.stored.get(entity);
    const isNew = this.isNew(entity);
    const entries: Entries = new Map([...(isNew ? Object.entries(key) : []), ...entity.values]);
    for (const [name, value] of entries) {
      const member = resource.members.get(name);
      if (!member) continue;
      const isIgnored = isNew
        ? member.write === false
        : row && !allows(member.write, this.user) && isSameValue(member, value, row[name]);
      if (isIgnored) entries.delete(name);
    }
    if (!within) return entries;
    // Its place gives the link. It may repeat that, or still have the one from before.
    const { parent, relation } = within;
    for (const [field, value] of inheritedFields(relation, {
      ...Object.fromEntries(parent.values),
      ...parent.key,
    })) {
      const given = entries.get(field.name);
      if ([value, isNew ? null : row?.[field.name]].some((other) => isSameValue(field, given, other)))
        entries.delete(field.name);
    }
    return entries;
  }

  /** Whether it is a nested entity's link to the one around it, with nothing new to say. */
  private leadsBack(given: GivenRelation, { parent, relation }: Within): boolean {
    const { key } = parent.resource;
    const isParent = (entity: GivenEntity): boolean =>
      this.isUnchanged(entity) && identityOf(key, entity.key) === identityOf(key, parent.key);
    return given.relation.name === relation.inverse && !given.relation.many && given.entities.every(isParent);
  }

  private keepsLinks(entity: GivenEntity, given: GivenRelation): boolean {
    const row = this.stored.get(entity);
    const isAlone = entity.relations.every((other) => other === given || other.relation !== given.relation);
    return row !== undefined && isAlone && hasSameLinks(entity, given, row, this.user);
  }

  /** Whether linking it is all that there is to do. */
  private isUnchanged(entity: GivenEntity): boolean {
    const { resource, role, values, relations } = entity;
    const row = this.stored.get(entity);
    if (role === 'reference' || !row) return role === 'reference';
    let isUnchanged = this.unchanged.get(entity);
    if (isUnchanged === undefined) {
      const isKeyAlone = relations.length === 0 && [...values.keys()].every((name) => name in entity.key);
      isUnchanged =
        (!this.replaces || isKeyAlone || isComplete(entity, this.user)) &&
        [...values].every(([name, value]) => isSameValue(resource.members.get(name), value, row[name])) &&
        relations.every(
          (given) => this.keepsLinks(entity, given) && given.entities.every((each) => this.isUnchanged(each)),
        );
      this.unchanged.set(entity, isUnchanged);
    }
    return isUnchanged;
  }

  /** An inline collection is the whole collection, so it replaces the links that were there. */
  private fillLists(
    lists: Partial<Record<List, unknown[]>>,
    { form, entities }: GivenRelation,
    keepsLinks: boolean,
    path: Path,
    within: Within,
  ): void {
    const linking = form === 'inline' && !keepsLinks ? 'set' : 'connect';
    if (linking === 'set') lists.set = [];
    this.checkChangedOnce(entities);
    for (const entity of entities) {
      if (keepsLinks && this.isUnchanged(entity)) continue;
      const { role } = entity;
      const name =
        role === 'deleted'
          ? 'delete'
          : role === 'unlinked'
            ? 'disconnect'
            : this.isNew(entity)
              ? 'create'
              : linking;
      const list = (lists[name] ??= []);
      list.push(this.nested(entity, [...path, name, list.length], within));
    }
  }

  /** The write layer does not apply a collection's entries in their order. */
  private checkChangedOnce(entities: readonly GivenEntity[]): void {
    const found = entities.filter((entity) => this.stored.has(entity));
    for (const same of groupBy(found, identityOfGiven).values()) {
      const [, again] = same;
      if (!again || same.every((entity) => this.isUnchanged(entity))) continue;
      throw refusalAt(again.place, `The ${describeRow(again.resource, again.key)} is given more than once.`);
    }
  }

  private nested(entity: GivenEntity, path: Path, within: Within): unknown {
    const { role, key, place } = entity;
    this.places.note(path, place);
    if (this.isNew(entity)) return Object.fromEntries(this.entries(entity, path, within));
    const precondition = preconditionOf(entity.etag);
    if (role === 'deleted')
      return 'ifVersion' in precondition ? new Existing(key, { input: {}, ...precondition }) : key;
    if (role === 'unlinked' || this.isUnchanged(entity)) return new Existing(key);
    if (!this.is401) {
      throw refusalAt(
        place,
        `To write the ${describeRow(entity.resource, key)} inside '${within.relation.name}', send the header ` +
          'OData-Version: 4.01. To link it, give only its key.',
      );
    }
    const input = Object.fromEntries(this.entries(entity, path, within));
    return new Existing(key, { input, ...precondition, replace: this.replaces });
  }
}

/** The write layer checks again, under its lock, the version of each row that it changes. */
function checkEtag({ resource, role, key, etag, place }: GivenEntity, row: StoredRow | undefined): void {
  if (etag === undefined || (row ? matchesVersion(etag, storedVersion(resource, row)) : role !== 'upsert'))
    return;
  const message = `The ETag of the ${describeRow(resource, key)} is not the current one. Read it again.`;
  throw refusalAt(place, message, 'VERSION_MISMATCH');
}

/** Whether a value of an update is one that the caller may read but not write, which is refused only if it differs. */
function repeatsFixedValue({ resource, values }: GivenEntity, user: unknown): boolean {
  return [...values.keys()].some((name) => {
    const member = resource.members.get(name);
    const isKey = resource.key.some((field) => field === member);
    return member && !isKey && allows(member.read, user) && !allows(member.write, user);
  });
}

/** The write layer's input for a payload, unless a nested entity must be looked up first. */
export function inputAsGiven(call: Call, root: GivenEntity, places: Places): WriteInput | undefined {
  if (nestedIn(root).some(needsLookup)) return undefined;
  return Object.fromEntries(new InputBuilder(call, new Map(), places).entries(root, []));
}

/** The input for any payload, inside the write's transaction. `places` learns where its nested parts came from. */
export async function inputAgainstStored(
  call: Call,
  root: GivenEntity,
  places: Places,
): Promise<{ entries: Entries; nesting: Nesting }> {
  const nested = nestedIn(root).filter(needsLookup);
  const needsRoot = root.role !== 'new' && (nested.length > 0 || repeatsFixedValue(root, call.session.user));
  const stored = await findStored(call, needsRoot ? [root, ...nested] : nested);
  for (const entity of nested) checkEtag(entity, stored.get(entity));
  const builder = new InputBuilder(call, stored, places);
  return { entries: builder.entries(root, []), nesting: builder.nesting(root) };
}
