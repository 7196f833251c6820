import type { FilterObject, Operation, Resource } from '../../model/model';
import type { InputRow } from '../parse/row';

/** Rows that are stored together. A store gives each its `outcome`, and a new one its place. */
export interface Batch {
  readonly operation: Exclude<Operation, 'read'>;
  readonly resource: Resource;
  readonly rows: readonly InputRow[];
  /** What the rows were chosen by, which those that could not be locked must still match. */
  readonly filter?: FilterObject;
}
