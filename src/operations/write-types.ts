import type { Issue } from '../errors';
import type { EntityType } from './resources';
import type { Scalar, Target } from './read-types';

/** A primary key by its fields' names, such as `{ id: 7 }`. A resolver can return it for the entity. */
export type KeyOf<Entity> = Entity extends { id: infer Id } ? { id: Id } : Record<string, unknown>;

interface ListInput<Item> {
  readonly create?: readonly Input<Item>[];
  readonly connect?: readonly KeyOf<Item>[];
  readonly disconnect?: readonly KeyOf<Item>[];
  readonly update?: readonly ({ readonly key: KeyOf<Item>; readonly input: Input<Item> } & Pick<
    ChangeOptions,
    'ifVersion'
  >)[];
  readonly delete?: readonly KeyOf<Item>[];
}

type ValueInput<Value> = Value extends Date | bigint
  ? Value | string
  : Value extends Scalar
    ? Value
    : Value extends { toArray: unknown }
      ? ListInput<Target<Value>>
      : Input<Target<Value>>;

/** An entity's values as a generated mutation takes them: fields, foreign keys and nested inputs. */
export type Input<Entity> = {
  readonly [Name in keyof Entity]?: ValueInput<NonNullable<Entity[Name]>> | null;
} & {
  readonly [
    Name in keyof Entity & string as NonNullable<Entity[Name]> extends Scalar | { toArray: unknown }
      ? never
      : `${Name}Id`
  ]?: string | number | null;
};

/** What every write takes. */
export interface WriteOptions {
  /** Where the input is among the resolver's arguments, such as `['input']`. Each issue's path starts with it. */
  readonly path?: Issue['path'];
}

/** What an update or a delete takes. */
export interface ChangeOptions extends WriteOptions {
  /** The version that the row must still have. */
  readonly ifVersion?: number | string | null;
}

/** What an update takes. */
export interface UpdateOptions<Entity> extends ChangeOptions {
  /** Amounts to add to numbers, whatever they are by then. A decimal or a 64-bit integer may be given as text. */
  readonly increment?: {
    readonly [
      Name in keyof Entity as NonNullable<Entity[Name]> extends number | bigint | string ? Name : never
    ]?: number | bigint | string;
  };
}

/** What an upsert takes. */
export interface UpsertOptions<Entity> extends WriteOptions {
  /** The fields of the unique key to look for a row by, such as `['ownerId', 'url']`. */
  readonly on: readonly (keyof Input<Entity> & string)[];
}

/** Validated writes. Each joins the open transaction, or else runs in one of its own. */
export interface Writes {
  create<Entity extends object>(
    entity: EntityType<Entity>,
    input: Input<NoInfer<Entity>>,
    options?: WriteOptions,
  ): Promise<KeyOf<Entity>>;

  /** Inserts in batches, and gives the keys in the order of the inputs. */
  createMany<Entity extends object>(
    entity: EntityType<Entity>,
    inputs: readonly Input<NoInfer<Entity>>[],
    options?: WriteOptions,
  ): Promise<KeyOf<Entity>[]>;

  update<Entity extends object>(
    entity: EntityType<Entity>,
    key: KeyOf<NoInfer<Entity>>,
    input: Input<NoInfer<Entity>>,
    options?: UpdateOptions<NoInfer<Entity>>,
  ): Promise<KeyOf<Entity>>;

  /** Creates a row or, if one has the same values of `on`, gives that one `update` or else the fields of `input`. */
  upsert<Entity extends object>(
    entity: EntityType<Entity>,
    input: Input<NoInfer<Entity>>,
    options: UpsertOptions<NoInfer<Entity>> & { readonly update?: Input<NoInfer<Entity>> },
  ): Promise<KeyOf<Entity>>;

  /** As {@link upsert} for each input. Gives the keys in their order. */
  upsertMany<Entity extends object>(
    entity: EntityType<Entity>,
    inputs: readonly Input<NoInfer<Entity>>[],
    options: UpsertOptions<NoInfer<Entity>>,
  ): Promise<KeyOf<Entity>[]>;

  delete<Entity extends object>(
    entity: EntityType<Entity>,
    key: KeyOf<NoInfer<Entity>>,
    options?: ChangeOptions,
  ): Promise<void>;
}
