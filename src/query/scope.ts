import { limitExceeded, type Limits } from '../limits';
import type { FilterObject, Resource, Shape } from '../model/model';
import type { Expression } from './expression';
import type { Assumptions, RequestValues } from './input';
import { TRUE } from './logic';
import type { Join, Row, Value } from './plan';

export interface PlanContext {
  readonly values: RequestValues;
  readonly assumptions: Assumptions;
  readonly limits: Limits;
  /** What the large reads of one request have used of their common allowance. */
  readonly spent?: { nodes: number };
}

/** The state of planning one read. */
export interface Binder extends PlanContext {
  readonly looseNames: boolean;
  /** Rules hold filters and computed fields hold expressions, which lead to more of both. */
  readonly bindFilter: (scope: Scope, filter: FilterObject) => Value;
  readonly bindExpression: (scope: Scope, expression: Expression) => Value;
  nodes: number;
  multiplies: boolean;
}

/** A row that expressions can refer to. */
export interface RowHandle {
  readonly row: Row;
  readonly shape: Shape;
  /** Absent for the rows of a grouping. */
  readonly resource?: Resource;
  /** The FROM clause that paths from this row add their joins to. */
  readonly joins: Join[];
  /** Rows already joined from this one. */
  readonly joined: Map<string, RowHandle>;
  /** False where a left join found nothing. */
  readonly present: Value;
}

/** What names mean at one place in an expression. */
export interface Scope {
  readonly binder: Binder;
  /** The row whose members have plain names. */
  readonly row: RowHandle;
  /** Lambda variables, and `$it`. */
  readonly variables: ReadonlyMap<string, RowHandle>;
  readonly computed: ReadonlyMap<string, Expression>;
  /** True inside rules and computed fields, which see every member and row. */
  readonly trusted: boolean;
  readonly depth: number;
}

export function newRow(shape: Shape, resource?: Resource): RowHandle {
  return { row: { label: shape.name }, shape, resource, joins: [], joined: new Map(), present: TRUE };
}

export function newScope(binder: Binder, row: RowHandle, trusted: boolean): Scope {
  return { binder, row, variables: new Map([['$it', row]]), computed: new Map(), trusted, depth: 0 };
}

/** Binds a value for a place that has no FROM clause of its own: any joins that it needs go with it. */
export function within(row: RowHandle, bind: (row: RowHandle) => Value): Value {
  const joins: Join[] = [];
  const operand = bind({ ...row, joins, joined: new Map() });
  if (joins.length === 0) return operand;
  return { kind: 'within', joins, operand, type: operand.type, nullable: operand.nullable };
}

/** A read with no more nodes than this is planned so quickly that a request may have any number of them. */
const FEW_NODES = 50;
const READS_AT_THE_LIMIT = 10;

export function checkSpent({ limits, spent }: PlanContext): void {
  if (!spent || spent.nodes <= READS_AT_THE_LIMIT * limits.filterNodes) return;
  const problem = 'The reads of this request together have too many conditions';
  throw limitExceeded(limits, 'filterNodes', problem, 'Send them in several requests.');
}

/** Counts the caller's conditions or operators against the limit, for the read and for its whole request. */
export function countNode({ binder, trusted }: Scope, count = 1): void {
  if (trusted) return;
  const { limits, spent } = binder;
  binder.nodes += count;
  if (spent && binder.nodes > FEW_NODES) spent.nodes += count;
  checkSpent(binder);
  if (binder.nodes <= limits.filterNodes) return;
  const advice = "Use 'in' for many values of one field, or split the query.";
  throw limitExceeded(limits, 'filterNodes', 'The query has too many conditions', advice);
}

export function deeper(scope: Scope): Scope {
  const { limits } = scope.binder;
  if (scope.depth >= limits.nesting) {
    throw limitExceeded(limits, 'nesting', 'The filter is nested too deeply', 'Flatten it.');
  }
  return { ...scope, depth: scope.depth + 1 };
}
