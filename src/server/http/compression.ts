import { promisify } from 'node:util';
import { gzip } from 'node:zlib';
import Negotiator from 'negotiator';
import type { Reply } from './exchange';

/** A smaller response fits in the first round trip of a connection anyway. */
const MIN_LENGTH = 14_000;
const TEXT = /^text\/|json|xml|javascript|^multipart\/mixed/;
const gzipInThreadPool = promisify(gzip);

export function isCompressible({ body, headers }: Reply): boolean {
  return (
    body.length >= MIN_LENGTH && TEXT.test(headers['content-type'] ?? '') && !headers['content-encoding']
  );
}

export function acceptsGzip(header: string | undefined): boolean {
  return (
    header !== undefined &&
    new Negotiator({ headers: { 'accept-encoding': header } }).encoding(['gzip']) === 'gzip'
  );
}

/** Off the main thread, and at the fastest level, since the client is waiting. */
export function compress(body: string | Uint8Array, level = 1): Promise<Buffer> {
  return gzipInThreadPool(body, { level, chunkSize: 64 * 1024 });
}
