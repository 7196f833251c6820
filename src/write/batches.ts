/** Well within SQLite's limits of 500 terms in a compound SELECT and 1,000 levels in an expression. */
const BATCH_SIZE = 256;
/** Characters of values in one batch, so that neither its memory nor its time grows with their size. */
const BATCH_WEIGHT = 4_000_000;

export function inBatches<T>(items: readonly T[], weightOf?: (item: T) => number): T[][] {
  const batches: T[][] = [];
  let batch: T[] = [];
  let weight = Infinity;
  for (const item of items) {
    const own = weightOf?.(item) ?? 0;
    if (batch.length === BATCH_SIZE || weight + own > BATCH_WEIGHT) {
      batches.push((batch = []));
      weight = 0;
    }
    batch.push(item);
    weight += own;
  }
  return batches;
}

export function groupBy<T, K>(items: Iterable<T>, keyOf: (item: T) => K): Map<K, T[]> {
  const groups = new Map<K, T[]>();
  for (const item of items) {
    const key = keyOf(item);
    if (!groups.get(key)?.push(item)) groups.set(key, [item]);
  }
  return groups;
}

/** Splits a list, keeping its order, wherever an item is not like the first of its run. */
export function inRuns<T>(items: readonly T[], areAlike: (first: T, next: T) => boolean): [T, ...T[]][] {
  const runs: [T, ...T[]][] = [];
  for (const item of items) {
    const run = runs.at(-1);
    if (run && areAlike(run[0], item)) run.push(item);
    else runs.push([item]);
  }
  return runs;
}
