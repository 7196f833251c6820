import type { Issue } from '../errors';
import type { EntityType } from './resources';
import type { Scalar, Target } from './read-types';

/** A primary key by its fields' names, such as `{ id: 7 }`. A resolver can return it for the entity. */
export type KeyOf<Entity> = Entity extends { id: infer Id } ? { id: Id } : Record<string, unknown>;

interface ListInput<Item> {
  readonly create?: readonly Input<Item>[];
  readonly connect?: readonly KeyOf<Item>[];
  readonly disconnect?: readonly KeyOf<Item>[];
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
    options?: ChangeOptions,
  ): Promise<KeyOf<Entity>>;

  delete<Entity extends object>(
    entity: EntityType<Entity>,
    key: KeyOf<NoInfer<Entity>>,
    options?: ChangeOptions,
  ): Promise<void>;
}
