import type { EntityManager } from '@mikro-orm/core';
import type { Knex } from '@mikro-orm/knex';
import type { Engine } from '../engine/engine';
import type { Session } from '../engine/session';
import { checkBegun } from '../orm/check-begun';
import { noTurnToWrite } from '../sql/connections/errors';
import { Journal } from './explain/journal';
import { translateWriteError } from './explain/write-errors';

type Work<T> = (em: EntityManager) => Promise<T>;

/** What waits for each open transaction's commit. */
const awaitingCommit = new WeakMap<EntityManager, (() => unknown)[]>();

/** SQLite has one connection that writes, so waiting for a connection is waiting for the write lock. */
async function begin({ orm, limits }: Engine): Promise<EntityManager> {
  const em = orm.em.fork({ disableContextResolution: true, disableTransactions: false });
  const begun = em.begin();
  let timer: NodeJS.Timeout | undefined;
  const waited = new Promise<never>((_resolve, reject) => {
    timer = setTimeout(() => {
      begun.then(() => em.rollback()).catch(() => undefined);
      reject(noTurnToWrite());
    }, limits.timeoutMs);
  });
  try {
    await Promise.race([begun, waited]);
    return em;
  } finally {
    clearTimeout(timer);
  }
}

/** Even a flush with nothing to do takes time, and one small mutation would ask for several. */
export function flushPending(em: EntityManager): Promise<void> | undefined {
  const work = em.getUnitOfWork();
  const isIdle =
    work.getPersistStack().size === 0 &&
    work.getRemoveStack().size === 0 &&
    work.getIdentityMap()[Symbol.iterator]().next().done === true;
  return isIdle ? undefined : em.flush();
}

/** A failure may leave half a change behind, so it dooms the transaction even if the caller catches it. */
async function attempt<T>(session: Session, em: EntityManager, work: Work<T>): Promise<T> {
  const journal = Journal.of(em);
  try {
    journal.throwIfFailed();
    const result = await work(em);
    journal.throwIfFailed();
    await flushPending(em);
    return result;
  } catch (error) {
    throw journal.fail(await translateWriteError(session, error, journal));
  }
}

async function commit<T>(session: Session, work: Work<T>, followUps: (() => unknown)[]): Promise<T> {
  let em: EntityManager | undefined;
  let journal: Journal | undefined;
  try {
    em = await begin(session.engine);
    // An app's own driver does not check this.
    const transaction = await checkBegun(em.getTransactionContext() as Knex.Transaction);
    await session.engine.database.limitTransaction?.(transaction);
    journal = Journal.of(em);
    awaitingCommit.set(em, followUps);
    session.transaction = em;
    const result = await attempt(session, em, work);
    session.transaction = undefined;
    // After an error that code has caught, PostgreSQL would answer COMMIT with a silent rollback.
    if (journal.hadFailedStatement || session.hadFailedRead)
      await em.getConnection('write').execute('select 1', [], 'all', em.getTransactionContext());
    await em.commit();
    session.hasWritten = true;
    session.wasRolledBack = false;
    return result;
  } catch (error) {
    session.transaction = undefined;
    session.wasRolledBack = true;
    // If this fails too, the connection is gone, and the transaction with it.
    await em?.rollback().catch(() => undefined);
    throw await translateWriteError(session, error, journal);
  }
}

/** The write stands whatever becomes of what follows it, so a failure is only logged. */
async function followUp(session: Session, work: () => unknown): Promise<void> {
  try {
    await work();
  } catch (error) {
    session.engine.reportError(error, session.user);
  }
}

/**
 * Runs `work` in the session's open transaction or, if there is none, in a new one that is committed when
 * `work` succeeds. Either way the changes are flushed, and the database's refusals become `ApiError`s.
 * Once any `work` has failed, the transaction can only be rolled back.
 *
 * @param onEnded Called when a new transaction is over, before what has waited for its commit runs.
 */
export async function transact<T>(session: Session, work: Work<T>, onEnded?: () => void): Promise<T> {
  if (session.transaction) return attempt(session, session.transaction, work);
  const followUps: (() => unknown)[] = [];
  const result = await commit(session, work, followUps).finally(onEnded);
  for (const each of followUps) await followUp(session, each);
  return result;
}

/** Runs `work` once the open transaction is committed, and never if it is rolled back. With none open, the latest decides. */
export function afterCommit(session: Session, work: () => unknown): void {
  const followUps = session.transaction && awaitingCommit.get(session.transaction);
  if (followUps) followUps.push(work);
  else if (!session.wasRolledBack) void followUp(session, work);
}
