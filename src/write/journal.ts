import type { EventEmitter } from 'node:events';
import { helper, type ChangeSet, type EntityManager, type EventSubscriber } from '@mikro-orm/core';
import type { Issue } from '../errors';

export type Change = Pick<ChangeSet<Record<string, unknown>>, 'meta' | 'type' | 'entity' | 'payload'> & {
  /** The entity's snapshot before the change. */
  readonly before: object | undefined;
};

const journals = new WeakMap<object, Journal>();

const recorder: EventSubscriber = {
  onFlush({ em, uow }) {
    const journal = journals.get(em.getTransactionContext<object>() as object);
    if (!journal) return;
    const changes = (uow.getChangeSets() as ChangeSet<Record<string, unknown>>[]).map(
      ({ meta, type, entity, payload }) => ({
        meta,
        type,
        entity,
        payload,
        before: helper(entity).__originalEntityData,
      }),
    );
    if (changes.length > 0) journal.flushes.push(changes);
  },
};

/** What has happened in one transaction. Databases say too little about a refusal to explain it without this. */
export class Journal {
  /** The changes of each flush, by any entity manager in the transaction, oldest first. */
  readonly flushes: Change[][] = [];
  /** Where in the caller's input each entity comes from. */
  readonly paths = new Map<object, Issue['path']>();
  hadFailedStatement = false;
  private failure: { readonly error: unknown } | undefined;

  /** The journal of the transaction that `em` is in. */
  static of(em: EntityManager): Journal {
    const transaction = em.getTransactionContext<EventEmitter>() as EventEmitter;
    const known = journals.get(transaction);
    if (known) return known;
    const journal = new Journal();
    journals.set(transaction, journal);
    transaction.on('query-error', () => (journal.hadFailedStatement = true));
    // Registering it again does nothing.
    em.getEventManager().registerSubscriber(recorder);
    return journal;
  }

  /** Keeps the first failure, and gives `error` back. */
  fail(error: unknown): unknown {
    this.failure ??= { error };
    return error;
  }

  throwIfFailed(): void {
    if (this.failure) throw this.failure.error;
  }
}
