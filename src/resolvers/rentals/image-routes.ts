import { createHash } from 'node:crypto';
import { type Caller, isStaff } from '../../entities/accounts/caller';
import { Movie } from '../../entities/rentals/movie';
import { MovieImage } from '../../entities/rentals/movie-image';
import { ApiError, type Route, type RouteRequest } from '../../index';

const PATH = '/movies/:id/image';
const MOST_BYTES = 5 * 1024 * 1024;

/** How each format starts, read as Latin-1: its signature, then its first segment or chunk. */
const SIGNATURES: readonly (readonly [mediaType: string, matches: (start: string) => boolean])[] = [
  ['image/png', (start) => start.startsWith('\x89PNG\r\n\x1a\n') && start.startsWith('IHDR', 12)],
  ['image/jpeg', (start) => start.startsWith('\xff\xd8\xff')],
  ['image/webp', (start) => start.startsWith('RIFF') && start.startsWith('WEBPVP8', 8)],
];

function mediaTypeOf(bytes: Buffer): string {
  const start = bytes.toString('latin1', 0, 16);
  const [mediaType] = SIGNATURES.find(([, matches]) => matches(start)) ?? [];
  if (mediaType !== undefined) return mediaType;
  const message = 'The body is not a PNG, JPEG or WebP image. Send the file itself, not a form.';
  throw new ApiError('BAD_USER_INPUT', message, { status: 415 });
}

function movieIdOf({ params: { id = '' } }: RouteRequest): number {
  if (/^[1-9]\d{0,8}$/.test(id)) return Number(id);
  throw noSuchMovie();
}

function noSuchMovie(): ApiError {
  return new ApiError('NOT_FOUND', 'There is no such movie.');
}

function fingerprintOf(bytes: Buffer): string {
  return createHash('sha256').update(bytes).digest('hex').slice(0, 20);
}

const upload: Route<Caller> = {
  method: 'PUT',
  path: PATH,
  access: isStaff,
  bodyBytes: MOST_BYTES,
  async handle(request, context) {
    const [id, bytes] = [movieIdOf(request), request.body];
    const mediaType = mediaTypeOf(bytes);
    // The URL changes with the image, so that browsers can keep each for good.
    const imageUrl = `/movies/${id}/image?v=${fingerprintOf(bytes)}`;
    await context.transaction(async (em) => {
      if ((await em.nativeUpdate(Movie, { id }, { imageUrl })) === 0) throw noSuchMovie();
      await em.nativeDelete(MovieImage, { movie: id });
      await em.insert(MovieImage, { movie: id, mediaType, bytes });
    });
    return { body: { imageUrl } };
  },
};

const download: Route<Caller> = {
  method: 'GET',
  path: PATH,
  access: true,
  async handle(request, { trusted }) {
    const image = await trusted.findOne(MovieImage, {
      select: { mediaType: true, bytes: true },
      filter: { movieId: { eq: movieIdOf(request) } },
    });
    if (!image) throw new ApiError('NOT_FOUND', 'There is no such movie, or it has no image.');
    const fingerprint = fingerprintOf(image.bytes);
    const etag = `"${fingerprint}"`;
    const headers = {
      etag,
      'cache-control':
        request.query.get('v') === fingerprint ? 'public, max-age=31536000, immutable' : 'no-cache',
      // Only the first bytes were checked, so nothing after them may run.
      'x-content-type-options': 'nosniff',
      'content-security-policy': "default-src 'none'; sandbox",
    };
    const known = request.headers['if-none-match'];
    if (known === '*' || known?.includes(etag)) return { status: 304, headers };
    return { headers: { ...headers, 'content-type': image.mediaType }, body: image.bytes };
  },
};

export const imageRoutes = [upload, download];
