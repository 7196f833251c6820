import { stringifyExact } from '../../http/exact-json';
import { groupBy, inBatches } from '../batches';
import type { InputRow, Links, Values } from '../parse/row';
import type { Batch } from '../store/batch';
import type { Pair, PivotRelation } from '../store/pivot-store';

/** One thing to store. A write is a list of these. */
export type Step =
  | Batch
  | {
      readonly operation: 'link' | 'unlink';
      readonly relation: PivotRelation;
      readonly pairs: readonly Pair[];
    };

const weights = new WeakMap<Values, number>();

function sizeOf(value: unknown): number {
  if (typeof value === 'string') return value.length;
  if (value instanceof Map) return [...value.values()].reduce<number>((sum, each) => sum + sizeOf(each), 0);
  return typeof value === 'object' && value !== null ? stringifyExact(value).length : 0;
}

/** About as many characters as storing the row sends. */
export function weightOf({ values }: InputRow): number {
  let weight = weights.get(values);
  if (weight === undefined) weights.set(values, (weight = sizeOf(values)));
  return weight;
}

function batchesOf(rows: readonly InputRow[], operation: Batch['operation']): Batch[] {
  // An existing row that was not found has been reported.
  const own = rows.filter((row) => row.operation === operation && (operation === 'create' || row.found));
  return [...groupBy(own, ({ resource }) => resource)].flatMap(([resource, group]) =>
    inBatches(group, weightOf).map((batch) => ({ operation, resource, rows: batch })),
  );
}

function pivotSteps(lists: readonly Links[], operation: 'link' | 'unlink'): Step[] {
  const pivots = lists.filter(({ relation }) => relation.link.kind === 'pivot');
  return [...groupBy(pivots, ({ relation }) => relation as PivotRelation)].flatMap(([relation, group]) => {
    const pairs = group.flatMap(({ owner, added, removed, deleted }) =>
      (operation === 'link' ? added : [...removed, ...deleted]).map((target) => ({ owner, target })),
    );
    return inBatches(pairs).map((batch) => ({ operation, relation, pairs: batch }));
  });
}

/**
 * Orders rows, with all that is nested in them, after those that they refer to and before those that refer to them.
 * What leaves a relation goes before what joins it, which may want its unique values.
 */
export function stepsFor(rows: readonly InputRow[]): Step[] {
  if (rows.length === 0) return [];
  const lists = rows.flatMap(({ links }) => links);
  return [
    ...stepsFor(rows.flatMap(({ parents }) => [...parents.values()])),
    ...batchesOf(rows, 'delete'),
    ...batchesOf(rows, 'update'),
    ...batchesOf(rows, 'create'),
    ...pivotSteps(lists, 'unlink'),
    ...stepsFor(lists.flatMap(({ deleted, removed }) => [...deleted, ...removed])),
    ...stepsFor(lists.flatMap(({ updated, wanted }) => [...updated, ...wanted])),
    ...pivotSteps(lists, 'link'),
  ];
}
