import type { EntityClass, EntitySchema } from '@mikro-orm/core';
import type { SqlEntityManager } from '@mikro-orm/knex';
import type { Caller, Filter, Mistakes } from './filter';
import type { Key, RowRule } from './model';
import type { ScalarKind } from './scalar-type';

type Verdict<Entity> = boolean | Filter<Entity>;

/** Which rows a caller may touch: all, none, or those that match a filter. Anonymous callers are `null`. */
export type Rule<Entity, User = Caller> = boolean | ((user: User | null) => Verdict<Entity>);

type Complaint<Names> = [Names] extends [never] ? unknown : { readonly misspeltOrUndefined: Names };

/** A {@link Rule} whose result is inferred, so that every name in it can be checked. */
type CheckedRule<Entity, User, Result> =
  boolean | (((user: User | null) => Result) & NoInfer<Complaint<Mistakes<Result, Filter<Entity>>>>);

/** Who may do what with a resource. An operation without a rule is not offered. */
export interface Access<Read, Write = Read, Create = Read, Update = Read, Delete = Read> {
  readonly read: Read;
  /** The rule for whichever of `create`, `update` and `delete` has none of its own. */
  readonly write?: Write;
  readonly create?: Create;
  readonly update?: Update;
  readonly delete?: Delete;
}

/** Narrows who may read or write one property. Those for a relation also hold for its foreign key. */
export interface FieldOptions<User = Caller> {
  /** `false` hides the property from both protocols; rules and resolvers can still use it. */
  readonly read?: boolean | ((user: User | null) => boolean);
  /** `false` leaves it out of every input. */
  readonly write?: boolean | ((user: User | null) => boolean);
  /** Gives its value in a create that leaves it out, such as the caller's id for an owner. */
  readonly default?: (user: User | null) => unknown;
  /**
   * For a relation: gives the key, such as `{ id: 7 }`, of the row to link in a create that links none. It runs
   * once for each write that needs it, and may make that row with `em`, which is the transaction's.
   */
  readonly defaultLink?: (user: User | null, em: SqlEntityManager) => Key | null | Promise<Key | null>;
  /** Replaces the property's `comment`. */
  readonly description?: string;
  /** Serves what the column holds, for a property with a `serializer` or a custom type that converts values. */
  readonly asStored?: boolean;
}

/** A field that SQL computes, so that it can be filtered, ordered and grouped on. */
export interface ComputedField<User> {
  /** An OData expression. It sees every row, whoever the caller is. */
  readonly expression: string;
  readonly type: Exclude<ScalarKind, 'enum' | 'binary' | 'json'>;
  readonly nullable?: boolean;
  readonly description?: string;
  readonly read?: (user: User | null) => boolean;
}

/** A read-only collection that is reached over two relations. The rules of both apply. */
export interface ComputedCollection {
  readonly through: readonly [first: string, second: string];
  readonly description?: string;
}

/** How one entity is exposed. */
export interface ResourceOptions<Entity, User = Caller, Rules = Access<Rule<Entity, User>>> {
  readonly access: Rules;
  /** The type's name. Defaults to the entity's. */
  readonly name?: string;
  /** The PascalCase name of the collection. Defaults to the English plural. */
  readonly pluralName?: string;
  /** Replaces the entity's `comment`. */
  readonly description?: string;
  readonly fields?: { readonly [Property in keyof Entity]?: FieldOptions<User> };
  readonly computed?: Readonly<Record<string, ComputedField<User> | ComputedCollection>>;
  /** The text fields that `search` looks in. Defaults to all that anyone who sees a row may read. */
  readonly search?: readonly (keyof Entity & string)[];
  /**
   * Promises that on SQLite every date in the table was written by MikroORM, so that indexes can serve
   * date filters and orders. Otherwise dates are read in any spelling, which no index can serve.
   */
  readonly uniformDates?: boolean;
  /**
   * Settles the MikroORM filters that are on by default, by name: a function gives a filter's arguments for
   * the caller (`null` hides every row), and `false` turns it off. Filters without arguments need no entry.
   */
  readonly ormFilters?: Readonly<Record<string, false | ((user: User | null) => object | null)>>;
}

/** An entity with the way it is exposed, as {@link resource} makes it. */
export interface ResourceDefinition {
  readonly entity: EntityClass<object> | EntitySchema;
  readonly options: ResourceOptions<Record<string, unknown>, unknown, Access<RowRule>>;
}

/**
 * Exposes an entity. Nothing is exposed unless it is named, and nothing is allowed without a rule.
 * Annotate one rule's parameter to give all of them the app's own type of caller.
 */
export function resource<
  Entity extends object,
  User = Caller,
  Read extends Verdict<Entity> = Verdict<Entity>,
  Write extends Verdict<Entity> = Verdict<Entity>,
  Create extends Verdict<Entity> = Verdict<Entity>,
  Update extends Verdict<Entity> = Verdict<Entity>,
  Delete extends Verdict<Entity> = Verdict<Entity>,
>(
  entity: EntityClass<Entity> | EntitySchema<Entity>,
  options: ResourceOptions<
    Entity,
    User,
    Access<
      CheckedRule<Entity, User, Read>,
      CheckedRule<Entity, User, Write>,
      CheckedRule<Entity, User, Create>,
      CheckedRule<Entity, User, Update>,
      CheckedRule<Entity, User, Delete>
    >
  >,
): ResourceDefinition {
  return { entity, options } as unknown as ResourceDefinition;
}
