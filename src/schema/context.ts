import type { GraphQLResolveInfo } from 'graphql';
import type { Engine } from '../engine/engine';
import { Session } from '../engine/session';

/** A string, because Apollo Server copies a context's properties into a new object. */
const SESSION = '$querylaneSession';

/** The GraphQL context for an operation that runs in `session`. */
export function contextFor(session: Session): object {
  return { [SESSION]: session };
}

/** graphql-js makes one object of variable values for each execution. */
const foreignSessions = new WeakMap<object, Session>();

/** The session of the operation being resolved. On another server, the caller is its context's `user`. */
export function sessionOf(engine: Engine, context: unknown, info: GraphQLResolveInfo): Session {
  const { [SESSION]: own, user = null } = (context ?? {}) as { [SESSION]?: Session; user?: unknown };
  if (own?.engine === engine) return own;
  const session = foreignSessions.get(info.variableValues) ?? new Session(engine, user);
  foreignSessions.set(info.variableValues, session);
  return session;
}
