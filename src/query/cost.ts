import { limitExceeded, type Limits } from '../limits';
import { listInput, toInput, type Given, type PlanInput } from './input';
import type { PageOutput, ReadRequest, RowOutput } from './request';

/** The price of a field: one for itself, and what is selected below it once for each row that it can hold. */
export function fieldCost(below: number, rows = 1): number {
  return 1 + Math.max(rows, 1) * below;
}

export function checkCost(cost: number, limits: Limits): void {
  if (cost <= limits.cost) return;
  const problem = `The query could return ${String(cost)} values`;
  throw limitExceeded(
    limits,
    'cost',
    problem,
    "Give its collections a smaller 'top', or nest fewer of them.",
  );
}

function pageCost(below: Given<number>, rows: Given<number>): Given<number> {
  if (typeof below === 'number' && typeof rows === 'number') return fieldCost(below, rows);
  return listInput([below, rows]).map(([each = 0, count]) => fieldCost(each, count));
}

function outputsCost(outputs: readonly (RowOutput | PageOutput)[], limits: Limits): Given<number> {
  const costs = outputs.map((output) => {
    if (output.kind === 'related') return resultCost(output, limits);
    return pageCost('outputs' in output ? outputsCost(output.outputs, limits) : 0, 1);
  });
  const fixed = costs.reduce<number>((sum, cost) => sum + (typeof cost === 'number' ? cost : 0), 0);
  const varying = costs.filter((cost) => typeof cost !== 'number');
  if (varying.length === 0) return fixed;
  return listInput(varying).map((each) => each.reduce((sum, cost) => sum + cost, fixed));
}

function resultCost({ rows, result }: Pick<ReadRequest, 'rows' | 'result'>, limits: Limits): Given<number> {
  return pageCost(
    outputsCost(result.outputs, limits),
    result.kind === 'row' ? 1 : (rows.top ?? limits.maxTop),
  );
}

/** How many values a read could return. Requests that share a plan are each priced by their own page sizes. */
export function readCost(request: ReadRequest, limits: Limits): PlanInput<number> {
  return toInput(resultCost(request, limits));
}
