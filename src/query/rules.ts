import { allows, type FilterObject, type MemberRule, type RowRule } from '../model/model';
import { PlanInput, isPlainObject, shapeOf, withInputs, type RequestValues } from './input';
import { and, FALSE, TRUE } from './logic';
import type { Value } from './plan';
import { newScope, type Binder, type PlanContext, type RowHandle } from './scope';

function hasUndefined(value: unknown): boolean {
  if (Array.isArray(value)) return value.some(hasUndefined);
  return isPlainObject(value) ? Object.values(value).some(hasUndefined) : value === undefined;
}

/** A rule's verdict. Anything doubtful denies: `{ ownerId: { eq: user?.id } }` must not match every row. */
export function ruleResult(rule: RowRule, request: RequestValues): boolean | FilterObject {
  if (typeof rule === 'boolean') return rule;
  let result = request.ruleResults.get(rule) as boolean | FilterObject | undefined;
  if (result === undefined) {
    const given: unknown = rule(request.user);
    if (given instanceof Promise) throw new TypeError('An access rule must not be asynchronous.');
    result = isPlainObject(given) && !hasUndefined(given) ? given : given === true;
    request.ruleResults.set(rule, result);
  }
  return result;
}

/** A rule's verdict for this caller. The plan then serves callers whose verdict has the same shape. */
export function consult({ values, assumptions }: PlanContext, rule: RowRule): boolean | FilterObject {
  if (typeof rule === 'boolean') return rule;
  const result = new PlanInput(ruleResult(rule, values), (request) => ruleResult(rule, request));
  assumptions.pin(result.map((verdict) => (typeof verdict === 'boolean' ? verdict : shapeOf(verdict))));
  return typeof result.value === 'boolean' ? result.value : (withInputs(result) as FilterObject);
}

export function mayUse({ values, assumptions }: PlanContext, rule: MemberRule): boolean {
  if (typeof rule === 'boolean') return rule;
  return assumptions.pin(new PlanInput(allows(rule, values.user), ({ user }) => allows(rule, user)));
}

export function bindRule(binder: Binder, row: RowHandle, rule: RowRule): Value {
  const verdict = consult(binder, rule);
  if (typeof verdict === 'boolean') return verdict ? TRUE : FALSE;
  return binder.bindFilter(newScope(binder, row, true), verdict);
}

/** Holds for the rows that exist as far as the caller can tell. */
export function visibility(binder: Binder, row: RowHandle, trusted: boolean): Value {
  if (!row.resource) return TRUE;
  const { scope = true, rules } = row.resource;
  return and([bindRule(binder, row, scope), trusted ? TRUE : bindRule(binder, row, rules.read)]);
}
