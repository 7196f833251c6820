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

/** As `transact`. A session has one transaction at a time, so those that app code starts together take turns. */
export function transactInTurn<T>(session: Session, work: (em: EntityManager) => Promise<T>): Promise<T> {
  const run = (): Promise<T> => transact(session, work);
  if (session.transaction) return run();
  const result = latest.get(session)?.then(run, run) ?? run();
  latest.set(session, result);
  return result;
}
