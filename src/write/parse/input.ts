import type { Key } from '../../model/model';

/**
 * Members by name, with values in the engine's forms. An absent member is kept and `null` clears it.
 * - An embedded value takes an object, which is merged into it.
 * - A to-one relation takes an input, which creates its target, or an {@link Existing}.
 * - A to-many relation takes lists: `create` of inputs, `update` of `{ key, input, ifVersion }`, and `connect`,
 *   `disconnect` and `delete` of keys. `set` is as `connect`, and disconnects all other rows that the caller can see.
 */
export type WriteInput = Readonly<Record<string, unknown>>;

/** Links a row which exists, where an object would create one. With `change`, it updates that row too. */
export class Existing {
  constructor(
    readonly key: Key,
    readonly change?: {
      readonly input: WriteInput;
      readonly ifVersion?: unknown;
      readonly replace?: boolean;
    },
  ) {}
}
