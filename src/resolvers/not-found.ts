import { ApiError } from '../index';

/** The refusal for an `argument` that holds the id of no `thing` that the caller can see. */
export function notFound(thing: string, argument: string, id: number): ApiError {
  const message = `There is no ${thing} with the id ${id}.`;
  return new ApiError('NOT_FOUND', message, { issues: [{ path: [argument], message }] });
}
