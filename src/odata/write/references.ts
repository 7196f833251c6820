import { ApiError, badInput } from '../../errors';
import type { Key, Resource } from '../../model/model';
import { isPlainObject, toInput } from '../../query/input';
import type { Call } from '../call';
import { relativeUrl } from '../entity-url';
import { resolveTarget, type Target } from '../target';
import { parseUrl } from '../url/parse-url';

/** Control information may be written with or without `odata.` (JSON Format 4.5). */
export function controlInformation(object: Readonly<Record<string, unknown>>, name: string): unknown {
  return object[`@odata.${name}`] ?? object[`@${name}`];
}

export function plainKey(key: Key): Key {
  return Object.fromEntries(Object.entries(key).map(([name, value]) => [name, toInput(value).value]));
}

function targetAt({ conversation, request, session }: Call, id: string): Target | undefined {
  // An id may be relative to the request's URL, from which it climbs to the service root.
  const url = relativeUrl(id.replace(/^(?:\.\.\/)+/, ''), request.serviceRoot, conversation);
  try {
    return resolveTarget(parseUrl(url, session.engine.limits).segments, conversation.catalog, session.user);
  } catch (error) {
    if (error instanceof ApiError && error.code === 'NOT_FOUND') return undefined;
    throw error;
  }
}

/** The key in an entity's id, which is its canonical URL. */
export function keyOfId(call: Call, resource: Resource, id: unknown): Key {
  const target = typeof id === 'string' ? targetAt(call, id) : undefined;
  const step = target?.kind === 'entity' ? target.last : undefined;
  const key = step?.resource === resource && !step.from ? step.keys?.[0] : undefined;
  if (key) return plainKey(key);
  throw badInput(
    `Expected the URL of one of the ${resource.pluralName}, such as "${resource.pluralName}(1)".`,
  );
}

/** The key in `{ "@odata.id": … }`. */
export function keyOfReference(call: Call, resource: Resource, reference: unknown): Key {
  const id = isPlainObject(reference) ? controlInformation(reference, 'id') : undefined;
  if (id === undefined)
    throw badInput(`Expected a reference, such as {"@odata.id":"${resource.pluralName}(1)"}.`);
  return keyOfId(call, resource, id);
}
