import { badInput } from '../../errors';
import type { Key } from '../../model/model';
import { checkRowCount } from '../../write/write-call';
import { Writer } from '../../write/writer';
import type { Call } from '../call';
import { noContent, type ODataResponse } from '../http/exchange';
import { jsonBodyOf } from '../http/json-body';
import { locateExisting } from '../read/locate';
import type { Step } from '../target';
import { entityToChange } from './conditions';
import { keyOfId, keyOfReference } from './references';

/** The member that a DELETE takes out of a collection, or nothing for all of them. */
async function memberToUnlink(call: Call, step: Step): Promise<Key | undefined> {
  const { id } = call.url.options;
  const keys = id === undefined ? step.keys : [keyOfId(call, step.resource, id)];
  if (keys) return (await locateExisting(call, { ...step, keys })).key;
  // Only 4.01 can clear a collection, so a 4.0 client has left out $id by mistake.
  if (call.version === '4.0') throw badInput('Name the link to remove with $id, or with a key before /$ref.');
  return undefined;
}

/** POST, PUT or DELETE of a navigation property's `$ref` (Protocol 11.4.6). */
export async function writeLink(
  call: Call,
  step: Step,
  { step: parent, relation }: NonNullable<Step['from']>,
): Promise<ODataResponse> {
  const { request, session } = call;
  const { name, target, many } = relation;
  const writer = new Writer(session, parent.resource);
  const [key, precondition] = await entityToChange(call, parent);
  if (request.method === 'DELETE') {
    await writer.unlink(key, name, many ? await memberToUnlink(call, step) : undefined, precondition);
    return noContent();
  }
  const payload = jsonBodyOf(request, session.engine.limits);
  if (many && request.method === 'PUT') {
    if (!Array.isArray(payload.value)) throw badInput('Give the references as {"value":[{"@odata.id":…}]}.');
    checkRowCount(payload.value.length, session.engine.limits);
    const set = payload.value.map((reference) => keyOfReference(call, target, reference));
    await writer.update(key, { [name]: { set } }, precondition);
  } else {
    await writer.link(key, name, keyOfReference(call, target, payload), precondition);
  }
  return noContent();
}
