import { limitExceeded, type Limits } from '../../limits';
import type { ODataResponse } from '../http/exchange';
import type { JsonRequest } from '../http/json-body';

/** One request of a batch, in either format. Its URL is as the client wrote it. */
export interface Part extends Omit<JsonRequest, 'serviceRoot'> {
  readonly id?: string;
  /** Requests and atomicity groups that must have succeeded. */
  readonly dependsOn: readonly string[];
}

/** A request on its own, or a change set: requests that succeed or fail together. */
export interface Unit {
  /** Present for a change set. */
  readonly group?: string;
  readonly parts: readonly Part[];
}

export interface Answer {
  readonly part: Part;
  readonly response: ODataResponse;
}

export interface UnitOutcome {
  readonly unit: Unit;
  /** One for each part. */
  readonly answers: readonly Answer[];
  /** The answer that made the unit fail. */
  readonly failure?: Answer;
}

export function checkPartCount(count: number, limits: Limits): void {
  if (count <= limits.batchParts) return;
  throw limitExceeded(limits, 'batchParts', 'The batch has too many requests', 'Split it.');
}
