import type { EntityManager } from '@mikro-orm/core';
import type { Session } from '../engine/session';
import { transact } from '../write/transaction';

const waiting = new WeakMap<Session, Promise<void>>();

/**
 * Sends the open transaction's pending changes to the database, so that a read sees them. A flush looks at
 * every managed entity, so the rows of a list, which all ask at once, share one.
 */
export function flush(session: Session): Promise<void> | undefined {
  if (!session.transaction) return undefined;
  const flushed =
    waiting.get(session) ??
    Promise.resolve().then(() => {
      waiting.delete(session);
      return transact(session, () => Promise.resolve());
    });
  waiting.set(session, flushed);
  return flushed;
}

const latest = new WeakMap<Session, Promise<unknown>>();

/**
 * A session has one transaction at a time, so writes that app code starts together take turns. `work` can end its
 * turn early by calling what it is given.
 */
export function inTurn<T>(session: Session, work: (endTurn: () => void) => Promise<T>): Promise<T> {
  if (session.transaction) return work(() => undefined);
  const earlier = latest.get(session);
  let endTurn: () => void;
  latest.set(session, new Promise<void>((resolve) => (endTurn = resolve)));
  const run = (): Promise<T> => work(endTurn).finally(endTurn);
  return earlier ? earlier.then(run) : run();
}

/** As `transact`, in turn. What waits for the commit may write again, so the turn is over by then. */
export function transactInTurn<T>(session: Session, work: (em: EntityManager) => Promise<T>): Promise<T> {
  return inTurn(session, (endTurn) => transact(session, work, endTurn));
}
