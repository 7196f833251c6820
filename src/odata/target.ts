import { ApiError, badInput } from '../errors';
import type { Embedded, Field, Key, Relation, Resource } from '../model/model';
import type { CustomOperation } from '../operations/operation';
import { literalInput } from '../query/bind-literal';
import { findByName } from '../query/members';
import { didYouMean } from '../query/suggest';
import type { Catalog } from './catalog';
import { isEntitySet, qualified, unqualified } from './edm';
import { notImplemented } from './http/error-response';
import { unknownProperty } from './members';
import type { Argument, PathSegment } from './url/syntax';

/** An entity set or a navigation property in a path, with the key that follows it. */
export interface Step {
  readonly resource: Resource;
  /** A URL gives at most one, and its values are `PlanInput`s. */
  readonly keys?: readonly Key[];
  readonly from?: { readonly step: Step; readonly relation: Relation };
}

export type DataTarget =
  | { readonly kind: 'collection' | 'count' | 'references' | 'entity' | 'reference'; readonly last: Step }
  | PropertyTarget;

export interface PropertyTarget {
  readonly kind: 'property';
  readonly last: Step;
  /** From the entity, through embedded values, to the member. */
  readonly path: readonly string[];
  readonly member: Field | Embedded;
  /** Whether `/$value` follows. */
  readonly isRaw: boolean;
}

export interface OperationTarget {
  readonly kind: 'operation';
  readonly operation: CustomOperation;
  readonly arguments: readonly Argument[];
  /** The entity that it is bound to. */
  readonly last?: Step;
}

export type Target = DataTarget | OperationTarget;

export function notFound(message: string): ApiError {
  return new ApiError('NOT_FOUND', message);
}

function isSingle({ keys, from }: Step): boolean {
  return keys !== undefined || from?.relation.many === false;
}

/** keyPredicate = simpleKey / compoundKey */
function keyOf({ key: fields, pluralName }: Resource, given: readonly Argument[]): Key {
  const wrongKey = (): ApiError => {
    if (fields.length === 0) return badInput(`${pluralName} have no key. Use $filter.`);
    const parts = fields.map(({ name }) => `${name}=…`);
    return badInput(`Give the key as ${pluralName}(${fields.length > 1 ? parts.join() : '…'}).`);
  };
  if (given.length !== fields.length) throw wrongKey();
  const key: Record<string, unknown> = {};
  for (const { name, value } of given) {
    const field =
      name === undefined && fields.length === 1
        ? fields[0]
        : findByName(new Map(fields.map((each) => [each.name, each])), name ?? '', true);
    if (!field || Object.hasOwn(key, field.name) || value.kind === 'json' || value.type === 'null')
      throw wrongKey();
    key[field.name] = literalInput({ ...value, position: undefined }, field.type);
  }
  return key;
}

function withKey(step: Step, { name, arguments: given }: PathSegment): Step {
  // Rows without a key are declared as a function's result, which a 4.0 client calls with parentheses.
  if (!given || (given.length === 0 && !isEntitySet(step.resource))) return step;
  if (isSingle(step)) throw badInput(`'${name}' is a single entity, so it takes no key.`);
  return { ...step, keys: [keyOf(step.resource, given)] };
}

function operationTarget(
  operation: CustomOperation,
  segment: PathSegment,
  rest: readonly PathSegment[],
  last?: Step,
): Target {
  if (rest.length > 0) throw notImplemented(`A path that goes on after '${segment.name}'`);
  return { kind: 'operation', operation, arguments: segment.arguments ?? [], last };
}

function propertyTarget(
  last: Step,
  path: string[],
  member: Field | Embedded,
  rest: readonly PathSegment[],
  user: unknown,
): Target {
  const [segment, ...after] = rest;
  const isRaw = member.kind === 'field' && segment?.name === '$value';
  if (!segment || isRaw) return { kind: 'property', last, path, member, isRaw };
  if (member.kind === 'field') throw notFound(`Only $value can follow '${member.name}'.`);
  const inner = findByName(member.shape.members, segment.name, true);
  if (!inner || inner.kind === 'relation' || segment.arguments) {
    throw notFound(unknownProperty(member.shape, segment.name, user));
  }
  return propertyTarget(last, [...path, inner.name], inner, after, user);
}

/** collectionNavigation / singleNavigation */
function navigate(last: Step, segments: readonly PathSegment[], catalog: Catalog, user: unknown): Target {
  const { resource } = last;
  const [segment, ...rest] = segments;
  const single = isSingle(last);
  if (!segment) return { kind: single ? 'entity' : 'collection', last };
  const { name } = segment;
  if (name === '$ref') return { kind: single ? 'reference' : 'references', last };
  if (name === '$count' && !single) return { kind: 'count', last };
  if (name.startsWith('$'))
    throw badInput(`${name} does not apply to ${single ? 'an entity' : 'a collection'}.`);
  // No type has subtypes, so the only cast is to the type itself.
  if (name === qualified(resource.name)) return navigate(withKey(last, segment), rest, catalog, user);
  if (!single)
    throw notFound(
      `A collection has no '${name}'. Pick an entity first: ${resource.pluralName}(key)/${name}.`,
    );

  const member = findByName(resource.members, name, true);
  if (member?.kind === 'relation') {
    const step = { resource: member.target, from: { step: last, relation: member } };
    return navigate(withKey(step, segment), rest, catalog, user);
  }
  if (member && segment.arguments) throw badInput(`'${member.name}' takes no key.`);
  if (member) return propertyTarget(last, [member.name], member, rest, user);
  const bound = new Map([...catalog.operations].filter(([, { binding }]) => binding?.resource === resource));
  const operation = findByName(bound, unqualified(name), true);
  if (operation) return operationTarget(operation, segment, rest, last);
  throw notFound(unknownProperty(resource, name, user, bound.keys()));
}

/** What a resource path addresses. Names match in any letter case, where that is unambiguous. */
export function resolveTarget(segments: readonly PathSegment[], catalog: Catalog, user: unknown): Target {
  const [first = { name: '' }, ...rest] = segments;
  const resource = findByName(catalog.resources, first.name, !catalog.operations.has(first.name));
  if (resource) return navigate(withKey({ resource }, first), rest, catalog, user);
  const operation = findByName(catalog.operations, first.name, true);
  if (operation) return operationTarget(operation, first, rest);
  const hint = didYouMean(first.name, [...catalog.resources.keys(), ...catalog.operations.keys()]);
  throw notFound(`There is no entity set or operation '${first.name}'.${hint}`);
}
