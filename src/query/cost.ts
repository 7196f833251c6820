import { limitExceeded, type Limits } from '../limits';
import { toInput } from './input';
import type { PageOutput, ReadRequest, RowOutput } from './request';
import type { PlanContext } from './scope';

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

function outputsCost(outputs: readonly (RowOutput | PageOutput)[], context: PlanContext): number {
  return outputs.reduce((total, output) => {
    if (output.kind === 'related') return total + readCost(output, context);
    return total + fieldCost('outputs' in output ? outputsCost(output.outputs, context) : 0);
  }, 0);
}

/** How many values a read could return. The page sizes become assumptions, so a cached plan keeps its price. */
export function readCost(
  { rows, result }: Pick<ReadRequest, 'rows' | 'result'>,
  context: PlanContext,
): number {
  const top = result.kind === 'row' ? 1 : context.assumptions.pin(toInput(rows.top ?? context.limits.maxTop));
  return fieldCost(outputsCost(result.outputs, context), top);
}
