import { ApiError } from '../../errors';
import type { Key, Resource } from '../../model/model';
import { tryParseValue } from '../../model/values';
import { describeRow } from '../issues';
import type { Found } from '../keys';

export function versionMismatch(resource: Resource, key: Key): ApiError {
  const message = `The ${describeRow(resource, key)} is not at that version. Read it again, then retry.`;
  return new ApiError('VERSION_MISMATCH', message);
}

/** `ifVersion` is a version, or a list of which any will do. A version may also be given as text. */
export function allowedVersions({ version }: Resource, ifVersion: unknown): unknown[] {
  if (!version) return [];
  return [ifVersion].flat().flatMap((given) => {
    const asNumber = typeof given === 'string' && String(Number(given)) === given ? Number(given) : undefined;
    return tryParseValue(version.type, given) ?? tryParseValue(version.type, asNumber) ?? [];
  });
}

export function checkVersion(resource: Resource, { key, values }: Found, ifVersion: unknown): void {
  if (ifVersion == null) return;
  const current = values?.[resource.version?.name ?? ''];
  if (!allowedVersions(resource, ifVersion).includes(current)) throw versionMismatch(resource, key);
}
