import type { IncomingMessage } from 'node:http';
import { promisify } from 'node:util';
import { brotliDecompress, gunzip, inflate } from 'node:zlib';
import { ApiError, badInput } from '../../errors';

type Decompress = (bytes: Buffer, options: { maxOutputLength: number }) => Promise<Buffer>;

const DECOMPRESSORS = new Map<string, Decompress>([
  ['gzip', promisify(gunzip)],
  ['deflate', promisify(inflate)],
  ['br', promisify(brotliDecompress)],
]);

/** Many clients read no answer until they have sent all, so this much of an unwanted body is let through. */
const MAX_DISCARDED_BYTES = 64 * 1024 * 1024;

function tooLarge(maxBytes: number): ApiError {
  const message = `The body is too large: the limit 'bodyBytes' is ${maxBytes}. Send less in one request.`;
  return new ApiError('LIMIT_EXCEEDED', message, { status: 413 });
}

/** Drops the rest of a body that will not be read, and the connection if it has no end. */
export function discardBody(request: IncomingMessage): void {
  let size = 0;
  request.on('data', (chunk: Buffer) => {
    if ((size += chunk.length) > MAX_DISCARDED_BYTES) request.destroy();
  });
}

function collect(request: IncomingMessage, maxBytes: number): Promise<Buffer> {
  return new Promise((resolve, reject) => {
    if (Number(request.headers['content-length']) > maxBytes) throw tooLarge(maxBytes);
    const chunks: Buffer[] = [];
    let size = 0;
    const onData = (chunk: Buffer): void => {
      if ((size += chunk.length) <= maxBytes) {
        chunks.push(chunk);
        return;
      }
      request.off('data', onData);
      chunks.length = 0;
      reject(tooLarge(maxBytes));
    };
    const onClose = (): void => {
      if (!request.readableEnded) reject(badInput('The client left before its body was complete.'));
    };
    if (request.destroyed) onClose();
    request.on('data', onData).on('close', onClose);
    request.on('end', () => {
      resolve(chunks.length === 1 ? (chunks[0] as Buffer) : Buffer.concat(chunks));
    });
  });
}

async function decompressed(request: IncomingMessage, encoding: string, maxBytes: number): Promise<Buffer> {
  const decompress = DECOMPRESSORS.get(encoding);
  if (!decompress) {
    throw new ApiError('BAD_USER_INPUT', 'The Content-Encoding must be gzip, deflate or br.', {
      status: 415,
    });
  }
  const bytes = await collect(request, maxBytes);
  try {
    return await decompress(bytes, { maxOutputLength: maxBytes });
  } catch (error) {
    if ((error as { code?: unknown }).code === 'ERR_BUFFER_TOO_LARGE') throw tooLarge(maxBytes);
    throw badInput(`The body is not valid ${encoding} data.`);
  }
}

function refuseRounded(_key: string, value: unknown): unknown {
  if (!Number.isInteger(value) || Number.isSafeInteger(value)) return value;
  throw badInput(
    `A number near ${String(value)} is beyond 2^53 and may have lost digits. Send it as a string.`,
  );
}

/** The bytes of a body that the host's own parser has read. */
function parsedByHost({ body, headers }: IncomingMessage & { body?: unknown }): Buffer {
  if (Buffer.isBuffer(body)) return body;
  if (typeof body === 'string') return Buffer.from(body);
  if (headers['transfer-encoding'] === undefined && !Number(headers['content-length']))
    return Buffer.alloc(0);
  if (body === undefined) throw new Error('The host has read the body, but has not left it in request.body.');
  try {
    return Buffer.from(JSON.stringify(body, refuseRounded));
  } catch (error) {
    throw error instanceof RangeError
      ? new ApiError('LIMIT_EXCEEDED', 'The body is nested too deeply.')
      : error;
  }
}

/** May throw as well as reject. */
export function readBody(request: IncomingMessage, maxBytes: number): Promise<Buffer> {
  if (request.readableEnded) {
    const bytes = parsedByHost(request);
    return bytes.length > maxBytes ? Promise.reject(tooLarge(maxBytes)) : Promise.resolve(bytes);
  }
  const encoding = request.headers['content-encoding']?.toLowerCase() ?? 'identity';
  return encoding === 'identity' ? collect(request, maxBytes) : decompressed(request, encoding, maxBytes);
}
