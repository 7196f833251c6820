import { distance } from 'fastest-levenshtein';

const LONGEST_WORD = 128;

/** A sentence, with a leading space, that offers the closest candidate; or '' if none is close. */
export function didYouMean(word: string, candidates: Iterable<string>): string {
  if (word.length > LONGEST_WORD) return '';
  let best: string | undefined;
  let bestDistance = Math.floor(word.length * 0.4) + 1.5;
  for (const candidate of candidates) {
    const apart = distance(word.toLowerCase(), candidate.toLowerCase());
    if (apart < bestDistance) [best, bestDistance] = [candidate, apart];
  }
  return best === undefined ? '' : ` Did you mean '${best}'?`;
}

/** Where in an expression's text something is, for a message. */
export function at(node: { readonly position?: number }): string {
  return node.position === undefined ? '' : ` at position ${String(node.position)}`;
}
