import { ApiError } from '../../errors';
import type { Key, Resource } from '../../model/model';
import { verdictFor } from '../../write/access';
import type { Call } from '../call';
import { noContent, type ODataResponse } from '../http/exchange';
import { read } from './read';

export function mayRead({ session }: Call, resource: Resource): boolean {
  return verdictFor(session.user, resource.rules.read) !== false;
}

/** The entity that a write or an operation gave, or no content if the caller may write it but not see it. */
export async function readBack(call: Call, resource: Resource, key: Key): Promise<ODataResponse> {
  if (!mayRead(call, resource)) return noContent();
  try {
    return await read(call, { kind: 'entity', last: { resource, keys: [key] } });
  } catch (error) {
    if (error instanceof ApiError && error.code === 'NOT_FOUND') return noContent();
    throw error;
  }
}
