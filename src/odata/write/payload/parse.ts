import { badInput } from '../../../errors';
import { foreignKeysOf } from '../../../model/foreign-keys';
import {
  allows,
  inputMembersOf,
  type Field,
  type Key,
  type Relation,
  type Resource,
} from '../../../model/model';
import { isPlainObject } from '../../../query/input';
import { findByName } from '../../../query/members';
import { verdictFor } from '../../../write/access';
import { identityOf } from '../../../write/keys';
import { checkRowCount } from '../../../write/write-call';
import type { Call } from '../../call';
import { isSentAs401 } from '../../http/negotiation';
import { controlInformation, keyOfId } from '../references';
import { refusalAt, type Place } from './places';
import { inheritedFields, type GivenEntity, type GivenRelation } from './tree';
import { ValueReader, type Payload } from './values';

type Identified = Pick<GivenEntity, 'resource' | 'place' | 'role' | 'key' | 'etag'>;

const ANNOTATED = /^([^@]*)(?:@(?:odata\.)?(.*))?$/s;
/** The entries of a 4.0 delta response. */
const FLAT_DELTA_CONTEXT = /\/\$(?:deletedEntity|link|deletedLink)$/;

function isKeyOrForeignKey(resource: Resource, field: Field): boolean {
  return (
    resource.key.includes(field) || foreignKeysOf(resource).some(({ link }) => link.from.includes(field))
  );
}

function isRemoved(payload: Payload): boolean {
  return controlInformation(payload, 'removed') !== undefined;
}

function withoutContent(entity: Identified): GivenEntity {
  return { ...entity, values: new Map(), relations: [] };
}

/** A relation may be given twice if one of the two is null, or if a collection is also added to by `@odata.bind`. */
function addRelation(relations: GivenRelation[], given: GivenRelation): void {
  const { relation, form, entities } = given;
  const earlier = relations.filter((other) => other.relation === relation);
  const clashes = (other: GivenRelation): boolean =>
    relation.many
      ? (other.form === 'bind') === (form === 'bind')
      : other.entities.length * entities.length > 0;
  if (earlier.some(clashes)) throw badInput(`'${relation.name}' is given more than once.`);
  if (relation.many || !earlier[0]) relations.push(given);
  else if (entities.length > 0) relations[relations.indexOf(earlier[0])] = given;
}

/** Reads OData's JSON for an entity, with those that are nested in it (Protocol 11.4.2.2, 11.4.3.1). */
export class PayloadParser {
  private readonly values = new ValueReader();
  private readonly is401: boolean;
  private rows = 0;

  constructor(private readonly call: Call) {
    this.is401 = isSentAs401(call.request);
  }

  /** The body of a POST or, with the key from its URL, of a PATCH or PUT. */
  parse(resource: Resource, payload: Payload, key?: Key): GivenEntity {
    return this.entity({ resource, place: [], role: key ? 'existing' : 'new', key: key ?? {} }, payload);
  }

  private entity(entity: Identified, payload: Payload): GivenEntity {
    const { resource, role } = entity;
    const values = this.values.properties(
      resource,
      payload,
      (field) => role !== 'new' && isKeyOrForeignKey(resource, field),
    );
    const relations: GivenRelation[] = [];
    for (const [written, value] of Object.entries(payload)) {
      const given = this.relation(entity, written, value);
      if (given) addRelation(relations, given);
    }
    return { ...entity, values, relations };
  }

  private relation(owner: Identified, written: string, value: unknown): GivenRelation | undefined {
    const [, name = '', annotation] = ANNOTATED.exec(written) ?? [];
    const relation = findByName(inputMembersOf(owner.resource), name, true);
    if (annotation === 'delta' || annotation === 'removed') this.checkDelta([...owner.place, written]);
    if (annotation === 'removed') {
      throw refusalAt(
        [...owner.place, written],
        "'@removed' belongs in an entry of a collection's '@delta'.",
      );
    }
    if (relation?.kind !== 'relation') {
      if (annotation !== 'bind' && annotation !== 'delta') return undefined;
      throw badInput(`'${name}' is not a navigation property of ${owner.resource.name}.`);
    }
    const place = [...owner.place, relation.name];
    switch (annotation) {
      case undefined:
        return this.inline(owner, relation, value, place);
      case 'bind':
        return { relation, form: 'bind', entities: this.bound(relation, value, place) };
      case 'delta':
        return {
          relation,
          form: 'delta',
          entities: this.delta(owner, relation, value, [...owner.place, written]),
        };
      case 'nextLink':
        throw badInput(
          `'${relation.name}' has a next link, so it is incomplete. Leave it out, or give all of it.`,
        );
      default:
        return undefined;
    }
  }

  private checkDelta(place: Place): void {
    if (!this.is401) throw refusalAt(place, 'A delta payload needs the header OData-Version: 4.01.');
    if (this.call.request.method !== 'PATCH')
      throw refusalAt(place, 'A delta payload needs the method PATCH.');
  }

  private each(
    { many }: Relation,
    value: unknown,
    place: Place,
    read: (item: unknown, place: Place) => GivenEntity,
  ): GivenEntity[] {
    const items = many ? (value as unknown[]) : value === null ? [] : [value];
    checkRowCount((this.rows += items.length), this.call.session.engine.limits);
    return items.map((item, index) => read(item, many ? [...place, String(index)] : place));
  }

  /** `name@odata.bind` replaces a single link, and adds to a collection (JSON Format 8.5). */
  private bound(relation: Relation, value: unknown, at: Place): GivenEntity[] {
    const { name, many, target: resource } = relation;
    if (many && !Array.isArray(value)) throw badInput(`'${name}@odata.bind' takes an array of URLs.`);
    return this.each(relation, value, at, (id, place) =>
      withoutContent({ resource, place, role: 'reference', key: keyOfId(this.call, resource, id) }),
    );
  }

  private inline(
    owner: Identified,
    relation: Relation,
    value: unknown,
    at: Place,
  ): GivenRelation | undefined {
    const { name, many } = relation;
    // Typed clients send null for a collection that they have not loaded.
    if (many && value === null && (owner.role === 'new' || owner.place.length > 0)) return undefined;
    if (many && !Array.isArray(value)) throw badInput(`'${name}' takes an array.`);
    const entities = this.each(relation, value, at, (item, place) => {
      if (!isPlainObject(item)) throw badInput(`Expected an entity or a reference in '${name}'.`);
      if (this.is401 && isRemoved(item)) {
        const advice = many ? `Leave the entity out, or use '${name}@delta'.` : 'Give null to unlink it.';
        throw refusalAt(place, `'@removed' has no meaning in '${name}'. ${advice}`);
      }
      const entity = this.identify(owner, relation, item, place);
      return entity.role === 'reference' ? withoutContent(entity) : this.entity(entity, item);
    });
    return { relation, form: 'inline', entities };
  }

  private delta(owner: Identified, relation: Relation, value: unknown, at: Place): GivenEntity[] {
    const { name, many } = relation;
    if (!many)
      throw refusalAt(at, `'${name}' is not a collection, so it takes no delta. Give it as '${name}'.`);
    if (!Array.isArray(value)) throw refusalAt(at, `'${name}@delta' takes an array.`);
    return this.each(relation, value, at, (item, place) => {
      if (!isPlainObject(item))
        throw refusalAt(place, `Expected an entity or a reference in '${name}@delta'.`);
      const entity = this.identify(owner, relation, item, place, true);
      if (isRemoved(item)) return this.removed(entity, controlInformation(item, 'removed'));
      if (FLAT_DELTA_CONTEXT.test(String(controlInformation(item, 'context')))) {
        throw refusalAt(place, "A nested delta holds only entities. Mark one that goes with '@removed'.");
      }
      return entity.role === 'reference' ? withoutContent(entity) : this.entity(entity, item);
    });
  }

  /** Its other properties are ignored. */
  private removed(entity: Identified, removal: unknown): GivenEntity {
    const { role, place } = entity;
    if (!isPlainObject(removal))
      throw refusalAt(place, `'@removed' takes an object, such as {"reason":"deleted"}.`);
    if (role === 'new') throw refusalAt(place, "A removed entity needs its '@id' or its key.");
    return withoutContent({ ...entity, role: removal.reason === 'deleted' ? 'deleted' : 'unlinked' });
  }

  /** An entity that may exist is named by its id, or by its key, of which its place may give a part. */
  private identify(
    owner: Identified,
    relation: Relation,
    payload: Payload,
    place: Place,
    inDelta = false,
  ): Identified {
    const { target: resource } = relation;
    const properties = new Map(Object.entries(payload).filter(([name]) => !name.startsWith('@')));
    const isChosen = resource.key.every(({ write }) => write !== false);
    const written = this.writtenKey(resource, properties, isChosen);
    const hasKey = Object.keys(written).length === resource.key.length;
    const hasContent = properties.size > (hasKey ? resource.key.length : 0);
    const upserts = this.is401 && this.call.request.method !== 'POST';
    const given = this.is401 && (hasContent || inDelta) ? controlInformation(payload, 'etag') : undefined;
    const etag = typeof given === 'string' ? given : undefined;
    const named = (key: Key, mayBeNew: boolean): Identified => {
      const role = mayBeNew && this.mayCreate(resource) ? 'upsert' : hasContent ? 'existing' : 'reference';
      return { resource, place, role, key, etag };
    };

    const id = controlInformation(payload, 'id');
    if (id != null) {
      const key = keyOfId(this.call, resource, id);
      const agrees = identityOf(resource.key, { ...key, ...written }) === identityOf(resource.key, key);
      if (!agrees && (hasContent || inDelta))
        throw refusalAt(place, "The '@id' and the key name different entities.");
      return named(key, this.is401 && hasContent);
    }
    if (hasKey && (owner.role !== 'new' || !isChosen || upserts)) return named(written, upserts);
    const inherited = inheritedFields(relation, upserts ? owner.key : {});
    const parts = resource.key.map(
      (field) => [field.name, written[field.name] ?? inherited.get(field)] as const,
    );
    if (parts.some(([, value]) => value === undefined)) return { resource, place, role: 'new', key: {} };
    return { resource, place, role: 'upsert', key: Object.fromEntries(parts), etag };
  }

  /** As much of the key as the properties give. */
  private writtenKey({ key }: Resource, properties: ReadonlyMap<string, unknown>, isChosen: boolean): Key {
    return Object.fromEntries(
      key.flatMap((field) => {
        const value = findByName(properties, field.name, true);
        // Typed clients send 0 or null for a key that the service is to choose.
        return (isChosen ? value != null : Boolean(value))
          ? [[field.name, this.values.value(field, value)]]
          : [];
      }),
    );
  }

  private mayCreate({ key, rules }: Resource): boolean {
    const { user } = this.call.session;
    return key.every(({ write }) => allows(write, user)) && verdictFor(user, rules.create) !== false;
  }
}
