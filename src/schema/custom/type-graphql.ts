import type { GraphQLField, GraphQLSchema } from 'graphql';
import type { BuildSchemaOptions, getMetadataStorage } from 'type-graphql';
import type { Engine } from '../../engine/engine';
import { ConfigurationError, denied } from '../../errors';
import type { Resource } from '../../model/model';
import type { Context } from '../../operations/context';
import { settingsOf } from '../../operations/decorators';
import { anyMember } from '../../operations/rows';

export type Storage = ReturnType<typeof getMetadataStorage>;
/** A method that is a query or a mutation, or that resolves a field. */
export type Handler = Storage['queries'][number] | Storage['fieldResolvers'][number];
type Class = Handler['target'];

/** The app's own queries, mutations and fields. */
export interface ResolverOptions {
  /** TypeGraphQL resolver classes. */
  readonly resolvers?: readonly (new (...parameters: never[]) => object)[];
  /** Makes the instances of resolvers and class middleware. Without it, each class is constructed once. */
  readonly container?: BuildSchemaOptions['container'];
}

/** What TypeGraphQL makes of an API's resolvers. Its types are not yet those that the API serves. */
export interface Source {
  readonly schema: GraphQLSchema;
  readonly storage: Storage;
  /** The types that stand for entities, by name. Their only fields are those of field resolvers. */
  readonly entities: ReadonlyMap<string, { readonly resource: Resource; readonly target: object }>;
}

/** The results of a call's `@Prepared` work by parameter index, found by the call's arguments. */
export const preparedValues = new WeakMap<object, ReadonlyMap<number, unknown>>();

/** The method behind one of TypeGraphQL's fields; undefined for a plain property. */
export function handlerOf(field: GraphQLField<unknown, unknown>): Handler | undefined {
  return field.extensions.querylaneHandler as Handler | undefined;
}

/** `@Authorized()` asks for any caller, and `@Authorized('a', 'b')` for one with either role. */
export function checkRoles(user: unknown, roles: readonly unknown[], name: string): void {
  const held = (user as { readonly roles?: unknown } | null)?.roles;
  const hasRole = Array.isArray(held) && roles.some((role) => held.includes(role));
  if (user == null || (roles.length > 0 && !hasRole)) throw denied(user, `use '${name}'`);
}

/** An entity's own `@Field`s are not served, so a guard on one would be lost without a word. */
function checkGuards(global: Storage, resource: Resource, target: object): void {
  const isOwn = (entry: { target: Class }): boolean => isSameOrBase(entry.target, target);
  const guardsAll = [...global.authorizedResolver, ...global.resolverMiddlewares].some(isOwn);
  const guarded = [...global.authorizedFields, ...global.middlewares].filter(isOwn);
  const open = guarded.find(({ fieldName }) => anyMember(resource, fieldName)?.read === true);
  if (open || (guardsAll && resource.rules.read === true)) {
    throw new ConfigurationError(
      `${resource.name}${open ? `.${open.fieldName}` : ''}: @Authorized and middleware on an entity do not guard it here. Give it a read rule in its resource.`,
    );
  }
}

export function isSameOrBase(base: object, target: object): boolean {
  return base === target || Object.prototype.isPrototypeOf.call(base, target);
}

/** Those of an entity's own `@Field`s that declare the type, and perhaps the roles, of a field resolver. */
function resolvedFields(storage: Storage, entity: object): Storage['fields'] {
  const isResolved = (name: string): boolean =>
    storage.fieldResolvers.some(
      ({ kind, schemaName, target }) =>
        kind === 'external' &&
        schemaName === name &&
        storage.resolverClasses.find((each) => each.target === target)?.getObjectType() === entity,
    );
  return storage.fields
    .filter(({ target, schemaName }) => target === entity && isResolved(schemaName))
    .map((field) => {
      const guard = storage.authorizedFields.find(
        ({ target, fieldName }) => target === entity && fieldName === field.name,
      );
      return { ...field, params: [], middlewares: [], directives: [], roles: guard?.roles };
    });
}

/**
 * TypeGraphQL keeps one store for the process, and building a schema writes into its entries. This is a copy
 * with one API's resolvers only. Input classes stay shared, since arguments are converted by the global store.
 */
function scopedStorage(
  global: Storage,
  resolvers: readonly object[],
  entities: Source['entities'],
  isEntity: (target: Class) => boolean,
): Storage {
  const isOurs = ({ target }: { target: Class }): boolean =>
    resolvers.some((resolver) => isSameOrBase(target, resolver));
  const copies = <Entry extends object>(entries: Entry[]): Entry[] => entries.map((entry) => ({ ...entry }));
  const unbuilt = <Type extends { target: Class }>(types: Type[]): Type[] =>
    types.filter(({ target }) => !isEntity(target)).map((type) => ({ ...type, fields: undefined }));
  const storage = global.clone();
  storage.resolverClasses = global.resolverClasses.filter(isOurs);
  storage.queries = copies(global.queries.filter(isOurs));
  storage.mutations = copies(global.mutations.filter(isOurs));
  storage.subscriptions = global.subscriptions.filter(isOurs);
  storage.fieldResolvers = copies(
    global.fieldResolvers.filter((entry) =>
      entry.kind === 'internal' ? !isEntity(entry.target) : isOurs(entry),
    ),
  );
  storage.fields = copies(global.fields);
  storage.interfaceTypes = unbuilt(global.interfaceTypes);
  storage.objectTypes = [
    ...unbuilt(global.objectTypes),
    ...[...entities].map(([name, { target }]) => ({
      name,
      target: target as Class,
      interfaceClasses: [],
      fields: resolvedFields(storage, target),
    })),
  ];
  for (const { target, methodName } of [...storage.queries, ...storage.mutations]) {
    for (const { index } of settingsOf(target, methodName).preparations) {
      const resolver = ({ args }: { args: object }): unknown => preparedValues.get(args)?.get(index);
      storage.params.push({ kind: 'custom', target, methodName, index, resolver, options: {} });
    }
  }
  // Parameter decorators run from last to first, which would be the order of the arguments.
  storage.params.sort((a, b) => a.index - b.index);
  // TypeGraphQL reverses this list, and then lets the last entry win. That must be a subclass's.
  for (const handler of [...storage.queries, ...storage.mutations, ...storage.fieldResolvers].reverse()) {
    const { target, methodName: fieldName } = handler;
    storage.fieldExtensions.push({ target, fieldName, extensions: { querylaneHandler: handler } });
  }
  return storage;
}

/** Has TypeGraphQL build the resolvers, apart from whatever else the process has declared. */
export function buildSource({ model, orm }: Engine, { resolvers = [], container }: ResolverOptions): Source {
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- an API without resolvers need not wait for it to load
  const typeGraphql = require('type-graphql') as typeof import('type-graphql');
  const global = typeGraphql.getMetadataStorage();
  const entities = new Map<string, { resource: Resource; target: object }>();
  for (const resource of model.resources) {
    for (const target of resource.definedBy ?? []) {
      checkGuards(global, resource, target);
      entities.set(`__Entity${String(entities.size)}`, { resource, target });
    }
  }
  const stranger = resolvers.find((each) => !global.resolverClasses.some(({ target }) => target === each));
  if (stranger) throw new ConfigurationError(`${stranger.name} is in \`resolvers\` but has no @Resolver().`);
  const isEntity = (target: Class): boolean => orm.getMetadata().find(target.name)?.class === target;
  const holder = globalThis as { TypeGraphQLMetadataStorage?: Storage };
  try {
    const storage = scopedStorage(global, resolvers, entities, isEntity);
    if (storage.subscriptions.length > 0) throw new Error('Subscriptions are not supported.');
    holder.TypeGraphQLMetadataStorage = storage;
    const schema = typeGraphql.buildSchemaSync({
      resolvers: resolvers as unknown as BuildSchemaOptions['resolvers'],
      orphanedTypes: [...entities.values()].map(({ target }) => target as Class),
      container,
      skipCheck: true,
      authChecker: ({ context, info }, roles) => {
        checkRoles((context as Context).user, roles, info.fieldName);
        return true;
      },
    });
    return { schema, storage, entities };
  } catch (cause) {
    const hint = 'An entity can be a type only if it is in `resources`.';
    const isUnknownType = cause instanceof typeGraphql.CannotDetermineGraphQLTypeError;
    const message = `The resolvers are not valid: ${(cause as Error).message}${isUnknownType ? ` ${hint}` : ''}`;
    throw new ConfigurationError(message, { cause });
  } finally {
    holder.TypeGraphQLMetadataStorage = global;
  }
}
