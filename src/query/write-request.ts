import type { Field, Operation, Resource, Table } from '../model/model';
import type { Read } from './plan';
import type { Among, ReadRequest, RowOutput } from './request';

/** A column's value as the database gave it, to be written back as it is. */
export class StoredText {
  constructor(readonly text: string) {}
}

/** A value on its way into a column. */
export type Cell = string | number | bigint | boolean | Date | Uint8Array | StoredText | null;

/** What a column gets: a value from the request, that value added to its own, or what some SQL of the model gives. */
export type ColumnInput =
  | { readonly kind: 'cell' | 'sum'; readonly cell: Read<Cell> }
  | { readonly kind: 'sql'; readonly text: string };

export interface Assignment {
  readonly column: string;
  readonly input: ColumnInput;
  /** The field that reads the column, if the row is to be left alone unless such a field would change. */
  readonly compared?: Field;
}

/** Some rows of a resource, as a read would name them. */
export type Chosen = Omit<ReadRequest, 'result'>;

/** One statement of a write. Like a `ReadRequest` it holds no value of the request, only the way to each. */
export type WriteRequest =
  | {
      readonly kind: 'insert';
      readonly table: Table;
      readonly columns: readonly string[];
      readonly rows: readonly (readonly ColumnInput[])[];
      readonly returning?: { readonly resource: Resource; readonly outputs: readonly RowOutput[] };
    }
  | {
      readonly kind: 'update';
      readonly chosen: Chosen;
      readonly assignments: readonly Assignment[];
      /** Whether the rows are written even if no compared field would change. */
      readonly always: boolean;
      /** Set where the row's version has gone up for this change already. */
      readonly keepsVersion?: boolean;
      readonly returning?: readonly RowOutput[];
    }
  | { readonly kind: 'delete'; readonly chosen: Chosen; readonly returning?: readonly RowOutput[] }
  /** Deletes a pivot table's rows by the values of its columns. */
  | {
      readonly kind: 'unlink';
      readonly table: Table;
      readonly cells: readonly (readonly [column: string, cell: Read<Cell>])[];
    }
  /** Keeps other writers from the rows, and gives `returning` for each. */
  | { readonly kind: 'lock'; readonly chosen: Chosen; readonly returning: readonly RowOutput[] };

/** What must hold for a write that no read has gone before. */
export interface Guards {
  /** Rows that it links to, each of which must be there for the caller to see. */
  readonly targets: readonly Chosen[];
  /** The versions that the row may have. */
  readonly versions?: Among;
}

/** The last word on a row that was written with no read before: the rule on it as it is now, and what to show. */
export interface AnswerRequest {
  readonly resource: Resource;
  readonly among: Among;
  readonly rule: Exclude<Operation, 'read'> | undefined;
  /** Absent if nothing is to be shown. */
  readonly outputs: readonly RowOutput[] | undefined;
  readonly looseNames?: boolean;
  /** Whether the write may stand only if the row can be shown. */
  readonly isSure: boolean;
  /** Whether the row is about to be deleted, and so must stay as it is shown. */
  readonly locks: boolean;
}
