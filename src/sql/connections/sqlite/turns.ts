import { setImmediate as nextTurn } from 'node:timers/promises';

/** How long reads may hold the main thread in one turn of the event loop. */
const TURN_MS = 40;

/**
 * Synchronous reads follow each other without a break, so one request with hundreds of them would keep
 * all others waiting. Past a turn's allowance they go one to a turn, and new requests get in between.
 */
export class Turns {
  private spentMs = 0;
  private backlog: Promise<unknown> = Promise.resolve();

  get isSpent(): boolean {
    return this.spentMs >= TURN_MS;
  }

  spend(milliseconds: number): void {
    // Cheap reads add up over many turns. Starting afresh from halfway costs them one callback in thousands.
    if (this.spentMs < TURN_MS / 2 && this.spentMs + milliseconds >= TURN_MS / 2) {
      setImmediate(() => (this.spentMs = 0));
    }
    this.spentMs += milliseconds;
  }

  wait(): Promise<unknown> {
    return (this.backlog = this.backlog.then(() => nextTurn()));
  }
}
