import type { Key } from '../../model/model';
import type { Precondition } from '../../write/mutation';
import type { Call } from '../call';
import { checkConditions, versionsIn } from '../etag';
import { headerOf } from '../http/exchange';
import { locateExisting } from '../read/locate';
import type { Step } from '../target';
import { plainKey } from './references';

/** The key of the entity at the end of a path. One that the URL gives needs no read. */
export async function keyAt(call: Call, step: Step): Promise<Key> {
  const given = step.from ? undefined : step.keys?.[0];
  return given ? plainKey(given) : (await locateExisting(call, step)).key;
}

/** The versions that an ETag header allows, for the write layer to check once the row is locked. */
export function preconditionOf(etag: string | undefined): Precondition {
  const versions = etag === undefined ? '*' : versionsIn(etag);
  return versions === '*' ? {} : { ifVersion: versions };
}

/** The entity that a request changes, which must exist, and the versions that it may be at. */
export async function entityToChange(call: Call, step: Step): Promise<[Key, Precondition]> {
  const { request } = call;
  if (request.headers['if-none-match'] !== undefined)
    checkConditions(request, await locateExisting(call, step));
  return [await keyAt(call, step), preconditionOf(headerOf(request, 'if-match'))];
}
