import { Reference } from '@mikro-orm/core';
import DataLoader from 'dataloader';
import {
  getNullableType,
  isListType,
  isNonNullType,
  type GraphQLOutputType,
  type GraphQLResolveInfo,
} from 'graphql';
import type { Session } from '../../engine/session';
import { ApiError } from '../../errors';
import type { Field, Key, Resource } from '../../model/model';
import { inWords } from '../../model/names';
import { tryParseValue } from '../../model/values';
import { anyMember } from '../../operations/rows';
import { flush } from '../../operations/transactions';
import { verdictFor } from '../../write/access';
import type { FieldReader } from '../field-reader';

function keyPart(field: Field, given: unknown): unknown {
  if (typeof given !== 'object' || given === null || given instanceof Date || given instanceof Uint8Array)
    return given;
  const row = Reference.unwrapReference(given) as Record<string, unknown>;
  return row[field.name];
}

/** The key of what a resolver returned for an entity: the entity, an object with the key's fields, or a lone value. */
export function keyOf(resource: Resource, given: unknown): Key {
  const valueOf = (field: Field): unknown => {
    const relation = anyMember(resource, field.property ?? '');
    const own = keyPart(field, given);
    if (own !== undefined || relation?.kind !== 'relation' || relation.link.kind !== 'direct') return own;
    // A key that is a relation: the entity has `order`, where the key has `orderId`.
    const related = (Reference.unwrapReference(given as object) as Record<string, unknown>)[relation.name];
    const counterpart = relation.link.to[relation.link.from.indexOf(field)];
    return counterpart && keyOf(relation.target, related)[counterpart.name];
  };
  const parts = resource.key.map((field) => [field.name, tryParseValue(field.type, valueOf(field))] as const);
  if (parts.length > 0 && parts.every(([, value]) => value !== undefined)) return Object.fromEntries(parts);
  throw new TypeError(`A resolver returned something that is neither a ${resource.name} nor its key.`);
}

/** Applies `convert` to each value that is not a list or null. */
export async function mapLeaves(
  type: GraphQLOutputType,
  given: unknown,
  convert: (value: unknown) => unknown,
): Promise<unknown> {
  const value: unknown = await given;
  const nullable = getNullableType(type);
  if (value == null) return null;
  if (!isListType(nullable)) return convert(value);
  const item = nullable.ofType;
  return Promise.all([...(value as Iterable<unknown>)].map((each) => mapLeaves(item, each, convert)));
}

/** A row that the caller cannot see is a missing one: a list leaves it out, unless it may hold null. */
function withoutMissing(type: GraphQLOutputType, value: unknown): unknown {
  const nullable = getNullableType(type);
  if (!isListType(nullable) || value === null) return value;
  const items = (value as unknown[]).map((item) => withoutMissing(nullable.ofType, item));
  return isNonNullType(nullable.ofType) ? items.filter((item) => item !== null) : items;
}

/** Reads the selection of the entities that resolvers return, with one statement for each place in the query. */
export class EntityResults {
  /** graphql-js gives all rows of a list the same array of field nodes. */
  private readonly loaders = new WeakMap<Session, Map<unknown, DataLoader<Key, unknown>>>();

  constructor(private readonly reader: FieldReader) {}

  async read(
    session: Session,
    info: GraphQLResolveInfo,
    resource: Resource,
    value: unknown,
  ): Promise<unknown> {
    // A new entity has no key until it is flushed.
    await flush(session);
    const loader = this.loaderFor(session, info, resource);
    const seesNone = verdictFor(session.user, resource.rules.read) === false;
    const rows = await mapLeaves(info.returnType, value, (each) =>
      seesNone ? null : loader.load(keyOf(resource, each)),
    );
    if (rows === null && value != null && isNonNullType(info.returnType))
      throw new ApiError('NOT_FOUND', `There is no such ${inWords(resource.name)}.`);
    return withoutMissing(info.returnType, rows);
  }

  private loaderFor(
    session: Session,
    info: GraphQLResolveInfo,
    resource: Resource,
  ): DataLoader<Key, unknown> {
    const loaders = this.loaders.get(session) ?? new Map<unknown, DataLoader<Key, unknown>>();
    const loader =
      loaders.get(info.fieldNodes) ??
      new DataLoader((keys) => this.reader.rows(session, info, resource, keys), { cache: false });
    this.loaders.set(session, loaders.set(info.fieldNodes, loader));
    return loader;
  }
}
