import type { PrimaryKeyProp } from '@mikro-orm/core';

declare const callerId: unique symbol;

/** A caller's id. Its type is the app's own, so a filter may compare it with any text or number. */
export type CallerId = (string | number) & { readonly [callerId]: true };

/** The caller as a rule sees it unless its parameter is annotated with the app's own type. */
export interface Caller {
  readonly id: CallerId;
  readonly roles: readonly string[];
}

interface Comparison<Value> {
  readonly eq?: Value | null;
  readonly ne?: Value | null;
  readonly gt?: Value;
  readonly ge?: Value;
  readonly lt?: Value;
  readonly le?: Value;
  readonly in?: readonly (Value | null)[];
  readonly notIn?: readonly (Value | null)[];
  readonly isNull?: boolean;
}

interface TextComparison<Value> extends Comparison<Value> {
  readonly contains?: string;
  readonly startsWith?: string;
  readonly endsWith?: string;
  readonly ignoreCase?: boolean;
}

interface CollectionFilter<Item> {
  readonly any?: Filter<Item>;
  readonly all?: Filter<Item>;
  readonly none?: Filter<Item>;
  readonly count?: Comparison<number>;
}

interface Combinators<Entity> {
  readonly and?: readonly Filter<Entity>[];
  readonly or?: readonly Filter<Entity>[];
  readonly not?: Filter<Entity>;
  /** An OData `$filter` expression. Never build it from the caller's values. */
  readonly odata?: string;
}

type KeyValue = string | number | bigint;

// MikroORM's wrappers are told by one method each: comparing the whole classes is very slow to compile.
interface CollectionOf<Item> {
  toArray: unknown;
  [index: number]: Item;
}
type Unwrapped<Value> = Value extends { unwrap(): infer Inner } ? NonNullable<Inner> : Value;

type ValueOf<Entity, Name extends keyof Entity> = Unwrapped<NonNullable<Entity[Name]>>;

/** Not distributive, so that `boolean` and enums stay whole. */
type MemberFilter<Value> = [Value] extends [CollectionOf<infer Item>]
  ? CollectionFilter<Item>
  : [Value] extends [boolean]
    ? Comparison<boolean>
    : [Value] extends [string]
      ? TextComparison<string | CallerId>
      : [Value] extends [number]
        ? // A numeric enum is filtered by its members' names.
          Comparison<number | CallerId | (IsPlainNumber<Value> extends true ? never : string)>
        : [Value] extends [bigint]
          ? Comparison<KeyValue>
          : [Value] extends [Date]
            ? Comparison<Date | string>
            : [Value] extends [Uint8Array]
              ? Pick<Comparison<never>, 'isNull'>
              : [Value] extends [readonly (infer Item)[]]
                ? Pick<Comparison<never>, 'isNull'> & (Item extends object ? CollectionFilter<Item> : unknown)
                : Filter<Value>;

/** True for `number`, also with a brand such as `Opt`, and false for an enum or a union of literals. */
type IsPlainNumber<Value> = number extends Value
  ? 0.123 extends Value
    ? true
    : false
  : Value extends object
    ? true
    : false;

type PropertyName<Entity> = {
  [Name in keyof Entity]-?: Entity[Name] extends (...parameters: never[]) => unknown ? never : Name;
}[keyof Entity & string];

type IsToOne<Value> = [Value] extends [
  KeyValue | boolean | Date | Uint8Array | readonly unknown[] | CollectionOf<unknown>,
]
  ? false
  : true;

/** `owner` gives `ownerId`; with a key that `PrimaryKeyProp` declares composite, `ownerRegion` and `ownerNumber`. */
type ForeignKeyName<Name extends string, Target> =
  IsToOne<Target> extends false
    ? never
    : Target extends { readonly [PrimaryKeyProp]?: infer Key }
      ? NonNullable<Key> extends readonly (infer Part extends keyof Target & string)[]
        ? `${Name}${Capitalize<KeyFieldName<Target, Part>>}`
        : `${Name}Id`
      : `${Name}Id`;

type KeyFieldName<Entity, Name extends keyof Entity & string> = Name extends unknown
  ? IsToOne<ValueOf<Entity, Name>> extends true
    ? ForeignKeyName<Name, ValueOf<Entity, Name>>
    : Name
  : never;

type Members<Entity> = {
  readonly [Name in PropertyName<Entity> & keyof Entity]?: MemberFilter<ValueOf<Entity, Name>>;
} & {
  readonly [
    Name in PropertyName<Entity> & keyof Entity & string as Exclude<
      ForeignKeyName<Name, ValueOf<Entity, Name>>,
      keyof Entity
    >
  ]?: Comparison<KeyValue>;
};

/** A condition on an entity's rows, in the form that GraphQL takes: `{ ownerId: { eq: user.id } }`. */
export type Filter<Entity> = Members<Entity> & Omit<Combinators<Entity>, keyof Entity>;

/**
 * The names in `Given` that `Allowed` lacks or whose value may be undefined. TypeScript looks for excess
 * properties only where a literal is assigned, and not in what a function returns. Optional properties
 * are not entered: they come from a declared type, which is already checked and has no end.
 */
export type Mistakes<Given, Allowed> = Given extends KeyValue | boolean | Date | null | undefined
  ? never
  : Given extends readonly (infer Item)[]
    ? Allowed extends readonly (infer AllowedItem)[]
      ? Mistakes<Item, AllowedItem>
      : never
    : {
        [Name in keyof Given]-?: Name extends keyof Allowed
          ? Given extends Record<Name, unknown>
            ? undefined extends Given[Name]
              ? Name
              : Mistakes<Given[Name], NonNullable<Allowed[Name]>>
            : never
          : Name;
      }[keyof Given];
