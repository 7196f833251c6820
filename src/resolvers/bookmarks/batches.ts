import { setImmediate } from 'node:timers/promises';

const BATCH_LENGTH = 500;

/** The items a few hundred at a time. Between batches, the server answers other requests. */
export async function* batchesOf<T>(items: readonly T[]): AsyncGenerator<readonly T[]> {
  for (let start = 0; start < items.length; start += BATCH_LENGTH) {
    yield items.slice(start, start + BATCH_LENGTH);
    await setImmediate();
  }
}
