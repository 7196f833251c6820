import { ApiError } from '../errors';
import { translateDriverError } from '../sql/connections/errors';
import type { Engine } from './engine';

/** What the caller is told of an error. One that is not meant for them is reported, and only its id is given. */
export function toApiError(engine: Engine, error: unknown, user: unknown): ApiError {
  const known = translateDriverError(error, engine.limits);
  if (known) return known;
  const id = engine.reportError(error, user);
  const masked = new ApiError(
    'INTERNAL_SERVER_ERROR',
    `Something went wrong on the server. Its log has the details under the id ${id}.`,
  );
  Object.assign(masked.extensions, { id });
  return masked;
}
