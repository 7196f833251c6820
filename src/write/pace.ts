import { setImmediate as nextTurn } from 'node:timers/promises';

/** How long writes may hold the thread in one turn of the event loop. */
const TURN_MS = 25;

let busySince: number | undefined;

/**
 * Parsing, validating and SQLite's statements follow each other without a break, so one large write would keep all
 * other requests waiting. Await this between its parts: it gives way once the turn is used up.
 */
export function pace(): Promise<void> | undefined {
  if (busySince !== undefined) return performance.now() - busySince < TURN_MS ? undefined : nextTurn();
  busySince = performance.now();
  setImmediate(() => (busySince = undefined));
  return undefined;
}
