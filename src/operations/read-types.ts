import type { Filter } from '../model/filter';
import type { EntityType } from './resources';

export type Scalar = string | number | bigint | boolean | Date | Uint8Array | readonly unknown[];

/** The entity that a property leads to, through MikroORM's collections and references. */
export type Target<Value> = Value extends { toArray: unknown; [index: number]: infer Item }
  ? Item
  : Value extends { unwrap(): infer Inner }
    ? NonNullable<Inner>
    : Value;

/** The properties to read: `{ title: true, genre: { name: true } }`. */
export type Selection<Entity> = {
  readonly [Name in keyof Entity]?: NonNullable<Entity[Name]> extends Scalar
    ? true
    : Selection<Target<NonNullable<Entity[Name]>>> | true;
};

type NullIfAbsent<Value> = [Extract<Value, null | undefined>] extends [never] ? never : null;

type Selected<Value, Chosen> = Chosen extends true
  ? Value extends bigint
    ? string
    : Value
  : Value extends { toArray: unknown }
    ? Row<Target<Value>, Chosen>[]
    : Row<Target<Value>, Chosen>;

/** A plain object with what a {@link Selection} names. */
export type Row<Entity, Chosen> = {
  -readonly [Name in keyof Chosen & keyof Entity]:
    Selected<NonNullable<Entity[Name]>, Chosen[Name]> | NullIfAbsent<Entity[Name]>;
};

/** Which rows to read, and what of them. */
export interface FindOptions<Entity, Chosen> {
  readonly select: Chosen;
  /** A part that is `undefined` or empty is refused, since it would match every row. */
  readonly filter?: Filter<Entity>;
  /** The first key decides first. The primary key is always the last. */
  readonly orderBy?: { readonly [Name in keyof Entity]?: 'ASC' | 'DESC' };
  readonly skip?: number;
  /** Defaults to all rows. */
  readonly top?: number;
}

/** How to group rows. Each value is an OData expression; never build one from a caller's text. */
export interface GroupOptions<Entity, Name extends string> {
  readonly filter?: Filter<Entity>;
  /** Groups come in the order of these values, as in `{ day: 'date(rentedAt)' }`. */
  readonly by?: { readonly [Each in Name]?: string };
  readonly sum?: { readonly [Each in Name]?: string };
  readonly avg?: { readonly [Each in Name]?: string };
  readonly min?: { readonly [Each in Name]?: string };
  readonly max?: { readonly [Each in Name]?: string };
}

/** A group's number of rows, and its named values in the form that GraphQL gives them. */
export type Group<Name extends string> = { count: number } & Record<Name, string | number | boolean | null>;

/** Reads of one SQL statement each. A call of the same shape as an earlier one reuses its prepared statement. */
export interface Reads {
  find<Entity extends object, const Chosen extends Selection<Entity>>(
    entity: EntityType<Entity>,
    options: FindOptions<NoInfer<Entity>, Chosen>,
  ): Promise<Row<Entity, Chosen>[]>;

  /** The first row that matches, or null. */
  findOne<Entity extends object, const Chosen extends Selection<Entity>>(
    entity: EntityType<Entity>,
    options: Omit<FindOptions<NoInfer<Entity>, Chosen>, 'top'>,
  ): Promise<Row<Entity, Chosen> | null>;

  groups<Entity extends object, Name extends string = never>(
    entity: EntityType<Entity>,
    options: GroupOptions<NoInfer<Entity>, Name>,
  ): Promise<Group<Name>[]>;
}
