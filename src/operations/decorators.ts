// TypeGraphQL's decorators need it, and an app imports this module before it applies one.
import 'reflect-metadata';
import { GraphQLScalarType } from 'graphql';
import type { Context } from './context';
import type { EntityType } from './resources';

/** Work that is done for a parameter before the transaction opens. */
export interface Preparation {
  readonly index: number;
  readonly work: (args: never, context: never) => unknown;
}

/** What this module's decorators say about one method of a resolver. */
export interface MethodSettings {
  readonly needs: string[];
  readonly preparations: Preparation[];
  binding?: { readonly entity: () => EntityType; readonly parameter: string };
}

const settingsByClass = new WeakMap<object, Map<string | symbol, MethodSettings>>();

export function settingsOf(resolver: object, method: string | symbol): MethodSettings {
  const methods = settingsByClass.get(resolver) ?? new Map<string | symbol, MethodSettings>();
  const settings = methods.get(method) ?? { needs: [], preparations: [] };
  settingsByClass.set(resolver, methods.set(method, settings));
  return settings;
}

/** Names the fields, hidden ones too, that a `@FieldResolver` finds on its `@Root()` besides the key. */
export function Needs(...fields: string[]): MethodDecorator {
  return (prototype, method) => {
    settingsOf(prototype.constructor, method).needs.push(...fields);
  };
}

/** Says that an argument is an entity's key, so that OData takes it from the URL: `Companies(1)/AddEmployee`. */
export function BoundTo<Entity extends object>(
  entity: () => EntityType<Entity>,
  argument: string,
): MethodDecorator {
  return (prototype, method) => {
    settingsOf(prototype.constructor, method).binding = {
      entity: entity as () => EntityType,
      parameter: argument,
    };
  };
}

/**
 * Gives a parameter of a `@Mutation` or `@Query` the result of `work`, which runs after `@Authorized` and
 * validation but before the transaction opens. It is for what is slow, or must outlast a rollback.
 */
export function Prepared<User>(work: (args: never, context: Context<User>) => unknown): ParameterDecorator {
  return (prototype, method = '', index) => {
    settingsOf(prototype.constructor, method).preparations.push({ index, work });
  };
}

/** One of the input types that are generated for a resource. */
export interface GeneratedInput {
  readonly entity: EntityType;
  readonly operation: 'create' | 'update';
}

const standIns = new WeakMap<object, Partial<Record<GeneratedInput['operation'], GraphQLScalarType>>>();
let standInCount = 0;

/** The generated input type of an entity, for `@Arg` or `@Field`. Pass its value to `context.create` or `update`. */
export function inputOf<Entity extends object>(
  entity: EntityType<Entity>,
  operation: 'create' | 'update' = 'create',
): GraphQLScalarType {
  // TypeGraphQL hands a scalar's value on untouched. The schema has the real type in its place.
  const types = standIns.get(entity) ?? {};
  standIns.set(entity, types);
  return (types[operation] ??= new GraphQLScalarType({
    name: `__Input${String(++standInCount)}`,
    extensions: { querylaneInput: { entity, operation } },
  }));
}

export function generatedInputOf(type: GraphQLScalarType): GeneratedInput | undefined {
  return type.extensions.querylaneInput as GeneratedInput | undefined;
}
