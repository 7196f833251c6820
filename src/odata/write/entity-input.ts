import { ApiError, badInput } from '../../errors';
import { foreignKeysOf } from '../../model/foreign-keys';
import {
  allows,
  type Embedded,
  type Field,
  type Key,
  type Relation,
  type Resource,
  type Shape,
} from '../../model/model';
import { isPlainObject } from '../../query/input';
import { findByName } from '../../query/members';
import { Existing } from '../../write/parse/input';
import { checkRowCount } from '../../write/write-call';
import type { Call } from '../call';
import { qualified } from '../edm';
import { notImplemented } from '../http/error-response';
import { scalarFromPayload } from '../payload';
import { type ExpandItem, NO_OPTIONS } from '../url/syntax';
import { controlInformation, keyOfId } from './references';

type Payload = Readonly<Record<string, unknown>>;
type Mode = 'create' | 'update';

/** What the write layer takes, by member name. A map, since a client may name a property `__proto__`. */
export type Entries = Map<string, unknown>;

/** The relations that a payload creates entities in, and those that these do in turn. */
export type Nesting = Map<Relation, Nesting>;

/** One is enough to refuse the payload, and each costs a search for a suggestion. */
const UNKNOWN_NAMES_REPORTED = 100;
const ANNOTATED = /^([^@]*)(?:@(?:odata\.)?(.*))?$/s;

function checkType(shape: Shape, payload: Payload): void {
  const type = controlInformation(payload, 'type');
  if (type === undefined || (typeof type === 'string' && type.replace(/^.*#/s, '') === qualified(shape.name)))
    return;
  throw badInput(`The type here must be #${qualified(shape.name)}.`);
}

/** A link and its foreign key may both be given, as long as they agree. */
export function dropRepeatedForeignKey(entries: Entries, { link }: Relation, key: Key): void {
  if (link.kind !== 'direct' || !link.owning) return;
  for (const [index, { name }] of link.from.entries()) {
    if (entries.get(name) === key[link.to[index]?.name ?? '']) entries.delete(name);
  }
}

function isForeignKey(resource: Resource, field: Field): boolean {
  return foreignKeysOf(resource).some(({ link }) => link.from.includes(field));
}

/** Turns OData's JSON for an entity into the write layer's input. Mistakes in values are left for that to report. */
export class PayloadReader {
  private rows = 0;
  private unknownNames = 0;

  constructor(private readonly call: Call) {}

  entity(resource: Resource, payload: Payload, mode: Mode, nesting: Nesting): Entries {
    const entries = this.properties(
      resource,
      payload,
      (field) => mode === 'update' && (resource.key.includes(field) || isForeignKey(resource, field)),
    );
    for (const [written, value] of Object.entries(payload)) {
      const [, name = '', annotation] = ANNOTATED.exec(written) ?? [];
      const member = findByName(resource.members, name, true);
      if (annotation === 'delta' || annotation === 'removed') throw notImplemented('A delta payload');
      if (member?.kind !== 'relation') {
        if (annotation === 'bind')
          throw badInput(`'${name}' is not a navigation property of ${resource.name}.`);
      } else if (annotation === 'nextLink') {
        throw badInput(
          `'${member.name}' has a next link, so it is incomplete. Leave it out, or give all of it.`,
        );
      } else if (annotation === undefined || annotation === 'bind') {
        checkRowCount(
          (this.rows += Array.isArray(value) ? value.length : 0),
          this.call.session.engine.limits,
        );
        const given = annotation ? this.bound(member, value) : this.inline(member, value, mode, nesting);
        this.relate(entries, member, given);
      }
    }
    return entries;
  }

  value(member: Field | Embedded, value: unknown): unknown {
    if (member.kind === 'field') return scalarFromPayload(member.type, value);
    return isPlainObject(value)
      ? Object.fromEntries(this.properties(member.shape, value, () => false))
      : value;
  }

  /** Values that only the service sets are ignored (Protocol 11.4.2, 11.4.3), unless they are `checked` later. */
  private properties(shape: Shape, payload: Payload, checked: (field: Field) => boolean): Entries {
    checkType(shape, payload);
    const entries: Entries = new Map();
    for (const [name, value] of Object.entries(payload)) {
      if (name.includes('@')) continue;
      const member = findByName(shape.members, name, true);
      if (!member) {
        if (++this.unknownNames <= UNKNOWN_NAMES_REPORTED) entries.set(name, value);
        continue;
      }
      if (entries.has(member.name)) throw badInput(`'${member.name}' is given more than once.`);
      if (member.kind === 'relation') continue;
      if (member.write !== false || (member.kind === 'field' && checked(member))) {
        entries.set(member.name, this.value(member, value));
      }
    }
    return entries;
  }

  private relate(entries: Entries, relation: Relation, given: unknown): void {
    const earlier = entries.get(relation.name) ?? undefined;
    if (given == null && earlier !== undefined) return;
    const lists = relation.many && isPlainObject(given) ? given : undefined;
    const others = isPlainObject(earlier) ? earlier : undefined;
    const canMerge = lists && others && Object.keys(lists).every((list) => !(list in others));
    if (earlier !== undefined && !canMerge) throw badInput(`'${relation.name}' is given more than once.`);
    entries.set(relation.name, canMerge ? { ...others, ...lists } : given);
    if (given instanceof Existing) dropRepeatedForeignKey(entries, relation, given.key);
  }

  /** `name@odata.bind` replaces a single link, and adds to a collection (JSON Format 8.5). */
  private bound({ name, many, target }: Relation, value: unknown): unknown {
    if (!many) return value === null ? null : new Existing(keyOfId(this.call, target, value));
    if (!Array.isArray(value)) throw badInput(`'${name}@odata.bind' takes an array of URLs.`);
    return { connect: value.map((id) => keyOfId(this.call, target, id)) };
  }

  /** An inline collection is the whole collection, so it replaces the links that were there (Protocol 11.4.3.1). */
  private inline(relation: Relation, value: unknown, mode: Mode, nesting: Nesting): unknown {
    if (!relation.many) return value === null ? null : this.related(relation, value, mode, nesting);
    if (value === null && mode === 'create') return undefined;
    if (!Array.isArray(value)) throw badInput(`'${relation.name}' takes an array.`);
    return { create: value.map((item) => this.related(relation, item, mode, nesting)), set: [] };
  }

  /** An entity that exists is named by its id or its key, and cannot be changed in passing. */
  private related(relation: Relation, payload: unknown, mode: Mode, nesting: Nesting): unknown {
    const { name, target } = relation;
    if (!isPlainObject(payload)) throw badInput(`Expected an entity or a reference in '${name}'.`);
    const id = controlInformation(payload, 'id');
    const given = new Map(Object.entries(payload).filter(([property]) => !property.startsWith('@')));
    const key = target.key.map((field) => [field.name, findByName(given, field.name, true)] as const);
    // Typed clients send 0 or null for a key that the service is to choose.
    const isChosen = target.key.every(({ write }) => write !== false);
    const hasKey = key.every(([, value]) => (isChosen ? value != null : Boolean(value)));
    if (id == null && !(hasKey && (mode === 'update' || !isChosen))) {
      const inner = nesting.get(relation) ?? new Map<Relation, Nesting>();
      nesting.set(relation, inner);
      return Object.fromEntries(this.entity(target, payload, 'create', inner));
    }
    if (given.size > (hasKey ? key.length : 0)) {
      throw notImplemented(`Changing an existing entity inside '${name}', in place of a request of its own,`);
    }
    if (id != null) return new Existing(keyOfId(this.call, target, id));
    return new Existing(
      Object.fromEntries(target.key.map((field, index) => [field.name, this.value(field, key[index]?.[1])])),
    );
  }
}

/** A deep insert is answered to the depth at which it was sent (Protocol 11.4.2.2). */
export function expansionsOf(nesting: Nesting, user: unknown): ExpandItem[] {
  return [...nesting]
    .filter(([{ read }]) => allows(read, user))
    .map(([{ name }, inner]) => ({
      name,
      form: 'entities',
      options: { ...NO_OPTIONS, expand: expansionsOf(inner, user) },
    }));
}

/** Names an issue's place as the payload has it: `employees/0`, not `employees/create/0`. */
export function inPayloadTerms(error: unknown): unknown {
  if (!(error instanceof ApiError) || !error.extensions.issues) return error;
  const issues = error.extensions.issues.map(({ path, message }) => ({
    path: path.filter((_, index) => index === 0 || typeof path[index + 1] !== 'number'),
    message,
  }));
  return new ApiError(error.code, error.message, { issues, status: error.status, cause: error });
}
