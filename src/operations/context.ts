import type { SqlEntityManager } from '@mikro-orm/knex';
import DataLoader from 'dataloader';
import type { Engine } from '../engine/engine';
import { Session } from '../engine/session';
import type { Caller } from '../model/filter';
import { afterCommit } from '../write/transaction';
import { SessionData } from './data';
import type { Reads } from './read-types';
import { transactInTurn } from './transactions';
import type { Writes } from './write-types';

/** What `authenticate` and `onError` are given. */
export interface ServerContext {
  /** The open transaction's entity manager, or else a fork for this request. No access rule applies to it. */
  readonly em: SqlEntityManager;
  /** The client's IP address, where there is one. */
  readonly address: string | undefined;
  /** Reads and writes without access rules, on any entity of the ORM, hidden properties included. */
  readonly trusted: Reads & Writes;
}

/** What resolvers and routes are given. Its own reads and writes are under the caller's rules. */
export interface Context<User = Caller> extends ServerContext, Reads, Writes {
  /** What `authenticate` gave, or null for an anonymous caller. */
  readonly user: User | null;
  /** Runs `work` in the open transaction, which a mutation always has, or else in a new one. */
  transaction<T>(work: (em: SqlEntityManager) => Promise<T>): Promise<T>;
  /**
   * Runs `work` once, after the open transaction is committed and before the response is sent, and never if it is
   * rolled back. A failure is logged, and undoes nothing. With no transaction open, it starts at once.
   */
  afterCommit(work: () => unknown): void;
  /**
   * This request's DataLoader of that name, made from `batch` when it is first asked for. It asks for equal
   * keys once, and remembers nothing after a batch, so that it cannot be stale after a write.
   */
  loader<Key, Value>(name: string, batch: DataLoader.BatchLoadFn<Key, Value>): DataLoader<Key, Value>;
  /** Makes `user` the caller for the rest of the operation, as a sign-in must to return the user's own row. */
  actAs(user: User | null): void;
}

class SessionContext extends SessionData {
  private fork: unknown;
  private loaders: Map<string, unknown> | undefined;

  constructor(session: Session) {
    super(session, false);
  }

  get user(): unknown {
    return this.session.user;
  }

  get address(): string | undefined {
    return this.session.options.address;
  }

  get em(): unknown {
    const { transaction, engine } = this.session;
    return transaction ?? (this.fork ??= engine.orm.em.fork({ disableContextResolution: true }));
  }

  get trusted(): SessionData {
    return new SessionData(this.session, true);
  }

  transaction<T>(work: (em: unknown) => Promise<T>): Promise<T> {
    return transactInTurn(this.session, work);
  }

  afterCommit(work: () => unknown): void {
    afterCommit(this.session, work);
  }

  loader<Key, Value>(name: string, batch: DataLoader.BatchLoadFn<Key, Value>): unknown {
    this.loaders ??= new Map();
    if (!this.loaders.has(name)) {
      const loader: DataLoader<Key, Value> = new DataLoader((keys) => {
        loader.clearAll();
        return batch(keys);
      });
      this.loaders.set(name, loader);
    }
    return this.loaders.get(name);
  }

  actAs(user: unknown): void {
    this.session.user = user ?? null;
    this.loaders = undefined;
  }
}

/** The generic types of `Context` exist only for the app's compiler. */
function newContext(session: Session): Context<unknown> {
  return new SessionContext(session) as unknown as Context<unknown>;
}

const contexts = new WeakMap<Session, Context<unknown>>();

/** The one context of a session. */
export function contextOf(session: Session): Context<unknown> {
  let context = contexts.get(session);
  if (!context) contexts.set(session, (context = newContext(session)));
  return context;
}

/** A context outside any operation. It is cheap to make, and never reads from a replica. */
export function serverContext(engine: Engine, address?: string): ServerContext {
  return newContext(new Session(engine, null, { address, notBefore: 'primary' }));
}
