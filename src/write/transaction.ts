import type { EntityManager } from '@mikro-orm/core';
import type { Engine } from '../engine/engine';
import type { Session } from '../engine/session';
import { poolFull } from '../sql/connections/errors';
import { translateWriteError } from './write-errors';

/** SQLite has one connection that writes, so waiting for a connection is waiting for the write lock. */
async function begin({ orm, limits }: Engine): Promise<EntityManager> {
  const em = orm.em.fork({ disableContextResolution: true, disableTransactions: false });
  const begun = em.begin();
  let timer: NodeJS.Timeout | undefined;
  const waited = new Promise<never>((_resolve, reject) => {
    timer = setTimeout(() => {
      begun.then(() => em.rollback()).catch(() => undefined);
      reject(poolFull());
    }, limits.timeoutMs);
  });
  try {
    await Promise.race([begun, waited]);
    return em;
  } finally {
    clearTimeout(timer);
  }
}

async function flushed<T>(
  session: Session,
  em: EntityManager,
  work: (em: EntityManager) => Promise<T>,
): Promise<T> {
  try {
    const result = await work(em);
    await em.flush();
    return result;
  } catch (error) {
    throw await translateWriteError(session, error);
  }
}

/**
 * Runs `work` in the session's open transaction or, if there is none, in a new one that is committed when
 * `work` succeeds. Either way the changes are flushed, and the database's refusals become `ApiError`s.
 */
export async function transact<T>(session: Session, work: (em: EntityManager) => Promise<T>): Promise<T> {
  if (session.transaction) return flushed(session, session.transaction, work);
  let em: EntityManager | undefined;
  try {
    em = await begin(session.engine);
    session.transaction = em;
    const result = await flushed(session, em, work);
    session.transaction = undefined;
    await em.commit();
    session.hasWritten = true;
    return result;
  } catch (error) {
    session.transaction = undefined;
    // If this fails too, the connection is gone, and the transaction with it.
    await em?.rollback().catch(() => undefined);
    throw await translateWriteError(session, error);
  }
}
