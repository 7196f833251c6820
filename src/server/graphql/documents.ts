import type { DocumentNode } from 'graphql';
import { LRUCache } from 'lru-cache';

/** Documents that have passed the limits and validation, by their text. */
export type Documents = LRUCache<string, DocumentNode>;

/** A parsed document takes up to some 100 bytes for each character of its text. */
export function documentCache(): Documents {
  return new LRUCache({
    max: 2000,
    maxSize: 400_000,
    maxEntrySize: 100_000,
    sizeCalculation: (_document, text) => text.length,
  });
}
