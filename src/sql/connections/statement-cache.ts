import { LRUCache } from 'lru-cache';

export const MAX_CACHED_STATEMENTS = 250;
/** A prepared statement takes tens of times its text's length in memory, so long ones must count for more. */
const MAX_CACHED_CHARACTERS = 1_000_000;

/** What one connection keeps for the statements that it ran last, by their text. */
export function statementCache<Value extends object | string | boolean>(
  dispose?: (value: Value) => void,
): LRUCache<string, Value> {
  return new LRUCache<string, Value>({
    max: MAX_CACHED_STATEMENTS,
    maxSize: MAX_CACHED_CHARACTERS,
    sizeCalculation: (_value, text) => Math.min(text.length, MAX_CACHED_CHARACTERS / 2),
    dispose,
  });
}
