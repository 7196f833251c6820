import { createHash } from 'node:crypto';
import { readFile, stat } from 'node:fs/promises';
import { extname, join } from 'node:path';
import { ApiError } from '../../errors';
import { acceptsGzip, compress, isCompressible } from '../http/compression';
import type { Exchange, Reply } from '../http/exchange';

const TYPES: Readonly<Record<string, string>> = {
  '.html': 'text/html; charset=utf-8',
  '.js': 'text/javascript; charset=utf-8',
  '.css': 'text/css; charset=utf-8',
  '.json': 'application/json; charset=utf-8',
  '.svg': 'image/svg+xml',
  '.png': 'image/png',
  '.ico': 'image/x-icon',
  '.woff2': 'font/woff2',
};

/** No segment starts with a dot, so no path leaves the folder. */
const FILE_NAME = /^(\/[\w-][\w.-]*)+$/;

/** A page may load only its own server's files, and may not be framed. */
export const PAGE_HEADERS = {
  'content-type': 'text/html; charset=utf-8',
  'content-security-policy':
    "default-src 'self'; img-src 'self' data: blob:; font-src 'self' data:; object-src 'none'; base-uri 'none'; form-action 'self'; frame-ancestors 'none'",
  'referrer-policy': 'no-referrer',
};

/** A folder that the build fills, whether this file runs from its source or from dist/. */
export function builtDirectory(name: string): string {
  const root = join(__dirname, '../../..');
  return extname(__filename) === '.ts' ? join(root, 'dist', name) : join(root, name);
}

interface Loaded {
  readonly modified: number;
  readonly plain: Reply;
  readonly gzipped: Reply | undefined;
}

async function load(file: string, modified: number): Promise<Loaded> {
  const body = await readFile(file);
  const headers = {
    ...(extname(file) === '.html' && PAGE_HEADERS),
    'content-type': TYPES[extname(file)] ?? 'application/octet-stream',
    'cache-control': 'no-cache',
    etag: `W/"${createHash('sha256').update(body).digest('base64url').slice(0, 22)}"`,
  };
  const plain = { status: 200, headers, body };
  const gzipped = isCompressible(plain)
    ? {
        status: 200,
        headers: { ...headers, vary: 'accept-encoding', 'content-encoding': 'gzip' },
        body: await compress(body, 6),
      }
    : undefined;
  return { modified, plain, gzipped };
}

/** The few files of a built folder, each read and compressed once. */
export class StaticFiles {
  private readonly loaded = new Map<string, Loaded>();

  constructor(private readonly directory: string) {}

  async reply(name: string, { headers }: Pick<Exchange, 'headers'>): Promise<Reply> {
    const file = join(this.directory, name);
    const found = FILE_NAME.test(name) ? await stat(file).catch(() => undefined) : undefined;
    if (!found?.isFile()) throw new ApiError('NOT_FOUND', 'There is no such file.');
    // On a file system that ignores case, one file has many names.
    const key = name.toLowerCase();
    let entry = this.loaded.get(key);
    if (entry?.modified !== found.mtimeMs) this.loaded.set(key, (entry = await load(file, found.mtimeMs)));
    const { plain, gzipped } = entry;
    if (headers['if-none-match'] === plain.headers.etag) return { ...plain, status: 304, body: '' };
    return gzipped && acceptsGzip(headers['accept-encoding']) ? gzipped : plain;
  }
}
