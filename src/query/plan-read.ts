import { denied } from '../errors';
import type { Shape } from '../model/model';
import type { ScalarType } from '../model/scalar-type';
import { bindExpression } from './bind-expression';
import { bindFilter } from './bind-filter';
import { bindResult } from './bind-result';
import { bindRows, type BoundRows } from './bind-rows';
import { pathOf } from './expression';
import { TRUE } from './logic';
import type { Plan } from './plan';
import type { ReadRequest } from './request';
import { bindRule, consult } from './rules';
import { checkSpent, newRow, newScope, type Binder, type PlanContext } from './scope';

export function newBinder(
  { looseNames = false }: Pick<ReadRequest, 'looseNames'>,
  context: PlanContext,
): Binder {
  return {
    ...context,
    looseNames,
    bindFilter,
    bindExpression,
    nodes: 0,
    multiplies: false,
  };
}

export function bindRoot(request: Omit<ReadRequest, 'result'>, binder: Binder): BoundRows {
  const { resource, rows, alsoAllowedTo, unrestricted = false } = request;
  const row = newRow(resource, resource);
  const allowed = alsoAllowedTo ? bindRule(binder, row, resource.rules[alsoAllowedTo]) : TRUE;
  return bindRows(newScope(binder, row, unrestricted), resource, rows, allowed, false);
}

/** Binds a request to the model and to the caller's rules. The plan says what to compute, in no dialect. */
export function planRead(request: ReadRequest, context: PlanContext): Plan {
  const { resource, rows, result } = request;
  if (!request.unrestricted && consult(context, resource.rules.read) === false) {
    throw denied(context.values.user, `read ${resource.pluralName}`);
  }
  checkSpent(context);
  const binder = newBinder(request, context);
  const json = bindResult(bindRoot(request, binder), rows, result);
  return { json, multiplies: binder.multiplies };
}

export interface RowsDescription {
  /** The resource or, after a grouping, the grouping's values. */
  readonly shape: Shape;
  readonly computed: ReadonlyMap<string, { readonly type: ScalarType; readonly nullable: boolean }>;
}

/** The names and types that outputs can use on some rows. */
export function describeRows(request: Omit<ReadRequest, 'result'>, context: PlanContext): RowsDescription {
  const { scope } = bindRoot(request, newBinder(request, context));
  const computed = [...scope.computed.keys()].map((name) => {
    const { type, nullable } = bindExpression(scope, pathOf([name]));
    return [name, { type, nullable }] as const;
  });
  return { shape: scope.row.shape, computed: new Map(computed) };
}
