import type { Session } from '../engine/session';
import { denied, type ApiError } from '../errors';
import type { FilterObject, Operation, Resource, RowRule } from '../model/model';
import { requestValues } from '../query/input';
import { ruleResult } from '../query/rules';

/** What a rule says about a caller, before any row is looked at. */
export function verdictFor(user: unknown, rule: RowRule): boolean | FilterObject {
  return ruleResult(rule, requestValues(undefined, user));
}

export function deniedAll(user: unknown, { pluralName }: Resource, operation: Operation): ApiError {
  return denied(user, `${operation} ${pluralName}`);
}

/** Refuses a caller whose rules allow none of these operations on any row. It needs no transaction. */
export function checkOperations(
  { user }: Session,
  resource: Resource,
  operations: readonly Operation[],
): void {
  const [first] = operations;
  if (first && operations.every((each) => verdictFor(user, resource.rules[each]) === false)) {
    throw deniedAll(user, resource, first);
  }
}
