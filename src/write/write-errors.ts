import type { Session } from '../engine/session';
import { translateDriverError } from '../sql/connections/errors';

/** The `ApiError` for a write that the database refused. Any other error is given back as it is. */
export function translateWriteError(session: Session, error: unknown): Promise<unknown> {
  return Promise.resolve(translateDriverError(error, session.engine.limits) ?? error);
}
