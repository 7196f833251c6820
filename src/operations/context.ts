import type { EntityManager } from '@mikro-orm/core';
import type { Engine } from '../engine/engine';
import { Session } from '../engine/session';
import type { Caller } from '../model/filter';

/** What `authenticate` and `onError` are given. */
export interface ServerContext {
  /** The open transaction's entity manager, or else a fork for this request. */
  readonly em: EntityManager;
  /** The client's IP address, where there is one. */
  readonly address: string | undefined;
}

/** What resolvers and routes are given. */
export interface Context<User = Caller> extends ServerContext {
  /** What `authenticate` gave, or null for an anonymous caller. */
  readonly user: User | null;
}

class SessionContext implements Context<unknown> {
  private fork: EntityManager | undefined;

  constructor(private readonly session: Session) {}

  get user(): unknown {
    return this.session.user;
  }

  get address(): string | undefined {
    return this.session.options.address;
  }

  get em(): EntityManager {
    return this.session.transaction ?? (this.fork ??= this.session.engine.orm.em.fork());
  }
}

const contexts = new WeakMap<Session, Context<unknown>>();

/** The one context of a session. */
export function contextOf(session: Session): Context<unknown> {
  let context = contexts.get(session);
  if (!context) contexts.set(session, (context = new SessionContext(session)));
  return context;
}

/** A context outside any operation. It is cheap to make, and never reads from a replica. */
export function serverContext(engine: Engine, address?: string): ServerContext {
  return new SessionContext(new Session(engine, null, { address, notBefore: 'primary' }));
}
