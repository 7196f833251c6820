import type { Field, FilterObject, Key } from '../model/model';
import type { Assumptions, RequestValues } from '../query/input';
import type { RowOutput } from '../query/request';
import type { WriteInput } from './parse/input';

export interface Precondition {
  /** The version that the row must have, or a list of which any will do. Versions may be given as text. */
  readonly ifVersion?: unknown;
}

export interface Changes {
  readonly input: WriteInput;
  /** Amounts to add, by field name. */
  readonly increment?: WriteInput | null;
  /** Resets the fields that the input leaves out, foreign keys excepted, as PUT does. */
  readonly replace?: boolean;
}

export interface Matching {
  readonly filter: FilterObject;
  /** If more rows match, none is changed. */
  readonly atMost: number;
}

/** One write, as either protocol or a resolver asks for it. */
export type Mutation =
  | { readonly kind: 'create'; readonly input: WriteInput }
  | { readonly kind: 'createMany'; readonly inputs: readonly WriteInput[] }
  /** `put` creates the row if there is none and the caller may choose keys. */
  | ({ readonly kind: 'update' | 'put'; readonly key: Key } & Changes & Precondition)
  | ({ readonly kind: 'updateMany' } & Changes & Matching)
  /** `on` is one of the resource's unique keys. A row that exists takes `update`, or else the input. */
  | {
      readonly kind: 'upsert';
      readonly input: WriteInput;
      readonly on: readonly Field[];
      readonly update?: WriteInput | null;
    }
  | { readonly kind: 'upsertMany'; readonly inputs: readonly WriteInput[]; readonly on: readonly Field[] }
  | ({ readonly kind: 'delete'; readonly key: Key } & Precondition)
  | ({ readonly kind: 'deleteMany' } & Matching);

/** What the caller wants to see of each row that a mutation writes. */
export interface Selection {
  /** Equal for selections that can share plans. */
  readonly id: string;
  readonly values: RequestValues;
  /** Called only when a plan is made. */
  readonly outputs: (assumptions: Assumptions) => readonly RowOutput[];
  readonly looseNames?: boolean;
  /** Whether the answer has no way to say that a row is not there to be shown, so that the write must then fail. */
  readonly isRequired?: boolean;
}

export interface Written {
  /** Of the rows that were written or needed no change, in the order of the inputs. */
  readonly keys: readonly Key[];
  /** Whether the first of them is new. */
  readonly isCreated: boolean;
  /** For each selection, the JSON of those rows that the caller may see. A deleted row is shown as it was. */
  readonly shown: readonly (readonly string[])[];
}
