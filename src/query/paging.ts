import { badInput } from '../errors';
import { limitExceeded, type Limits } from '../limits';
import { isComparable } from '../model/scalar-type';
import { tryParseValue } from '../model/values';
import { bindExpression } from './bind-expression';
import type { BoundRows } from './bind-rows';
import { damagedCursor, decodeCursor, fingerprintOf } from './cursor';
import { fenced } from './fence';
import { PlanInput, listInput, toInput, type Given } from './input';
import {
  and,
  BIGINT,
  compare,
  compareTuples,
  FALSE,
  isNull,
  isNullConstant,
  not,
  nullOf,
  or,
  parameter,
  TRUE,
} from './logic';
import { nounOf } from './operators';
import type { OrderKey, Slice, Value } from './plan';
import type { Ordering, Rows } from './request';
import type { Scope } from './scope';
import { at } from './suggest';

/** A page size that the limits allow, checked anew for each request that shares the plan. */
export function checkedTop(top: Given<number> | null | undefined, limits: Limits): Given<number> {
  const check = (size: number): number => {
    if (size < 0) throw badInput(`'top' must be from 0 to ${String(limits.maxTop)}.`);
    if (size <= limits.maxTop) return size;
    const advice = "Ask for fewer rows, and continue with 'after'.";
    throw limitExceeded(limits, 'maxTop', `'top' of ${String(size)} is too large`, advice);
  };
  return top instanceof PlanInput ? top.map(check) : check(top ?? limits.defaultTop);
}

export interface Paging {
  readonly slice: Slice;
  readonly fingerprint: string;
  readonly byPosition: boolean;
}

function bindOrdering(scope: Scope, { expression, descending }: Ordering): OrderKey {
  const value = bindExpression(scope, expression);
  if (!isComparable(value.type)) throw badInput(`Cannot order by ${nounOf(value.type)}${at(expression)}.`);
  return { value, descending: scope.binder.assumptions.pin(descending) };
}

function isSameColumn(a: Value, b: Value): boolean {
  return a.kind === 'column' && b.kind === 'column' && a.row === b.row && a.column === b.column;
}

/** Drops constants, which order nothing, and columns that have been ordered by already. */
function withoutIdleKeys(keys: readonly OrderKey[]): OrderKey[] {
  return keys.filter(
    ({ value }, index) =>
      value.kind !== 'constant' &&
      value.kind !== 'parameter' &&
      !keys.slice(0, index).some((earlier) => isSameColumn(earlier.value, value)),
  );
}

function describeOrder({ row, binder }: Scope, orderBy: readonly Ordering[]): string {
  return JSON.stringify([row.shape.name, orderBy], (name, value: unknown) => {
    if (name === 'position') return undefined;
    return value instanceof PlanInput ? binder.assumptions.pin(value as PlanInput<string>) : value;
  });
}

/** Nulls come first going up, and last going down. */
function beyond({ value, descending }: OrderKey, last: Value, orEqual: boolean): Value {
  if (isNullConstant(last)) {
    if (descending) return orEqual ? isNull(value) : FALSE;
    return orEqual ? TRUE : not(isNull(value));
  }
  if (!descending) return compare(orEqual ? 'ge' : 'gt', value, last);
  return or([compare(orEqual ? 'le' : 'lt', value, last), value.nullable ? isNull(value) : FALSE]);
}

/** Holds for the rows that come after the one whose values for `order` are `last`. */
function following(order: readonly OrderKey[], last: readonly Value[]): Value {
  const [key, ...laterKeys] = order;
  const [value, ...laterValues] = last;
  if (!key || !value) return FALSE;
  // One comparison of tuples lets an index seek straight to the row. It needs one direction, and no nulls ahead.
  const isUniform = order.every(
    (each) => each.descending === key.descending && !(each.descending && each.value.nullable),
  );
  if (isUniform && !last.some(isNullConstant)) {
    return compareTuples(
      key.descending ? 'lt' : 'gt',
      order.map((each) => each.value),
      last,
    );
  }
  return and([beyond(key, value, true), or([beyond(key, value, false), following(laterKeys, laterValues)])]);
}

function cursorValues({ binder }: Scope, order: readonly OrderKey[], content: PlanInput<unknown[]>): Value[] {
  return order.map(({ value: { type } }, index) => {
    if (binder.assumptions.pin(content.map((values) => values[index] === null))) return nullOf(type);
    const parsed = content.map((values) => {
      const value = tryParseValue(type, values[index]);
      if (value === undefined) throw damagedCursor();
      return value;
    });
    return parameter(parsed, type);
  });
}

function checkedCount(value: unknown): number {
  if (Number.isSafeInteger(value) && (value as number) >= 0) return value as number;
  throw badInput("'skip' must be 0 or more.");
}

function sum(a: PlanInput<number>, b: PlanInput<number>): PlanInput<number> {
  return listInput([a, b]).map(([first = 0, second = 0]) => first + second);
}

/** A power of two above `skip + top`, where either differs between requests. */
function reachOf(
  { binder }: Scope,
  top: Rows['top'],
  skip: PlanInput<number> | undefined,
): number | undefined {
  if (top === undefined || !(top instanceof PlanInput || skip)) return undefined;
  const roundUp = (rowCount: number): number => 2 ** Math.max(4, Math.ceil(Math.log2(rowCount + 1)));
  return binder.assumptions.pin(sum(toInput(top), skip ?? toInput(0)).map(roundUp));
}

/**
 * Orders and cuts a collection. `tieBreakers` make the order total if `unique`; if not, rows can be
 * identical, and only counting them can say where a page ended.
 */
export function bindPaging({ scope, source, tieBreakers, unique }: BoundRows, rows: Rows): Paging {
  const { binder } = scope;
  const { orderBy = [] } = rows;
  if (orderBy.length > binder.limits.nesting) {
    throw limitExceeded(binder.limits, 'nesting', 'The order has too many keys', 'Order by fewer fields.');
  }
  const order = withoutIdleKeys([
    ...orderBy.map((ordering) => bindOrdering(scope, ordering)),
    ...tieBreakers.map((value) => ({ value, descending: false })),
  ]);
  const fingerprint = fingerprintOf(describeOrder(scope, orderBy));
  const length = unique ? order.length : 1;
  const content =
    rows.after === undefined
      ? undefined
      : toInput(rows.after)
          .map((text) => decodeCursor(text, fingerprint, length))
          .once();
  let skip = rows.skip === undefined ? undefined : toInput(rows.skip).map(checkedCount);
  if (content && !unique)
    skip = sum(
      skip ?? toInput(0),
      content.map(([position]) => checkedCount(position)),
    );
  const after = content && unique ? following(order, cursorValues(scope, order, content)) : TRUE;
  const { top } = rows;
  const slice: Slice = {
    order,
    after: fenced(source.where, source.joins, after),
    skip: skip && parameter(skip, BIGINT),
    top: top instanceof PlanInput ? parameter(top, BIGINT) : top,
    reach: reachOf(scope, top, skip),
  };
  return { slice, fingerprint, byPosition: !unique };
}
