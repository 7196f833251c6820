import { createHash } from 'node:crypto';
import { badInput } from '../errors';

const CHECKSUM_BYTES = 4;

function digest(content: string | Buffer): Buffer {
  return createHash('sha256').update(content).digest().subarray(0, CHECKSUM_BYTES);
}

/** A short name for an order, by which a cursor from another order is told apart. */
export function fingerprintOf(description: string): string {
  return digest(description).toString('base64url');
}

/** `json` is an array of a fingerprint and a row's values for that order. The checksum detects damage. */
export function encodeCursor(json: string): string {
  const content = Buffer.from(json);
  return Buffer.concat([digest(content), content]).toString('base64url');
}

export function damagedCursor(): Error {
  return badInput('The cursor is damaged. Pass it on exactly as it was given, or start from the first page.');
}

function contentOf(cursor: string): unknown {
  const json = Buffer.from(cursor, 'base64url').subarray(CHECKSUM_BYTES).toString();
  try {
    return encodeCursor(json) === cursor ? JSON.parse(json) : undefined;
  } catch {
    return undefined;
  }
}

export function decodeCursor(cursor: string, fingerprint: string, length: number): unknown[] {
  const content = contentOf(cursor);
  if (!Array.isArray(content)) throw damagedCursor();
  if (content[0] !== fingerprint) {
    throw badInput(
      'The cursor belongs to another collection or order. Keep the order, or start from the first page.',
    );
  }
  if (content.length !== length + 1) throw damagedCursor();
  return content.slice(1);
}
