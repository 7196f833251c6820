import { badInput } from '../errors';
import type { Conversation } from './call';

const REFERENCE = /^\$[^/?]+/;
const ABSOLUTE = /^(?:[a-z][a-z\d+.-]*:\/\/([^/?]*))?(\/[^]*)?$/i;

/**
 * A URL from a body or a batch, relative to the service root. It may be absolute, start with a slash, or start
 * with `$id` for the entity of an earlier request in the batch (Protocol 11.7.4).
 */
export function relativeUrl(written: string, serviceRoot: string, { references }: Conversation): string {
  const reference = REFERENCE.exec(written)?.[0];
  const known = reference === undefined ? undefined : references.get(reference);
  if (known && known.url === undefined)
    throw badInput(`'${reference ?? ''}' refers to a request that gave no entity.`);
  const url = known ? `${known.url ?? ''}${written.slice(reference?.length)}` : written;
  const [, host, path] = ABSOLUTE.exec(url) ?? [];
  if (path === undefined) return url;
  // The scheme may differ, where a proxy ends TLS.
  const root = new URL(serviceRoot);
  if ((host ?? root.host).toLowerCase() === root.host && path.startsWith(root.pathname)) {
    return path.slice(root.pathname.length);
  }
  throw badInput(`'${written}' is not a URL of this service, whose root is ${serviceRoot}.`);
}
