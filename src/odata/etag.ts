import { ApiError } from '../errors';
import { headerOf, type ODataRequest } from './http/exchange';
import { percentDecode } from './url/parse-url';

const ENTITY_TAG = /"([^"]*)"/g;

/** An entity's ETag is its version, weak because each selection of it is a different representation. */
export function etagOf(version: unknown): string {
  return `W/"${typeof version === 'number' ? String(version) : encodeURIComponent(String(version))}"`;
}

/** The versions that If-Match or If-None-Match names, as text. Comparison is weak (Protocol 8.2.4). */
export function versionsIn(header: string): '*' | string[] {
  if (header.trim() === '*') return '*';
  return [...header.matchAll(ENTITY_TAG)].map(([, tag = '']) => percentDecode(tag));
}

/** Whether the header names an entity that exists and has this version, if it has one at all. */
export function matchesVersion(header: string, version: string | number | undefined): boolean {
  const versions = versionsIn(header);
  return versions === '*' || (version !== undefined && versions.includes(String(version)));
}

export function staleEtag(): ApiError {
  return new ApiError('VERSION_MISMATCH', 'The ETag is not the current one. Read the entity again.');
}

export function isConditional({ headers }: ODataRequest): boolean {
  return headers['if-match'] !== undefined || headers['if-none-match'] !== undefined;
}

/** Refuses a write whose If-Match or If-None-Match does not hold for the entity, which may be missing. */
export function checkConditions(
  request: ODataRequest,
  entity: { readonly version: string | number | undefined } | undefined,
): void {
  const [ifMatch, ifNoneMatch] = [headerOf(request, 'if-match'), headerOf(request, 'if-none-match')];
  if (ifMatch !== undefined && !(entity && matchesVersion(ifMatch, entity.version))) throw staleEtag();
  if (ifNoneMatch !== undefined && entity && matchesVersion(ifNoneMatch, entity.version)) {
    throw new ApiError('VERSION_MISMATCH', 'The entity exists, and If-None-Match rules it out.');
  }
}
