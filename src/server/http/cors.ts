import { ApiError } from '../../errors';
import type { Exchange, Reply } from './exchange';

const EXPOSED =
  'etag, location, odata-entityid, odata-version, preference-applied, querylane-position, retry-after, x-request-id';
const SAFE_METHODS = ['GET', 'HEAD', 'OPTIONS'];

/** What pages of other origins may do. */
export class Cors {
  private readonly origins: ReadonlySet<string>;
  readonly isOn: boolean;

  constructor(origins: readonly string[] = []) {
    this.origins = new Set(origins);
    this.isOn = origins.length > 0;
  }

  /** An origin that is listed by name may send cookies too. */
  addHeaders(origin: string | undefined, headers: Record<string, string>): void {
    if (origin === undefined || !this.allows(origin)) return;
    const isListed = this.origins.has(origin);
    headers['access-control-allow-origin'] = isListed ? origin : '*';
    if (isListed) headers['access-control-allow-credentials'] = 'true';
    headers['access-control-expose-headers'] = EXPOSED;
  }

  /** The answer to a browser's preflight, or undefined for any other request. */
  preflight({ method, headers }: Exchange): Reply | undefined {
    if (method !== 'OPTIONS' || headers['access-control-request-method'] === undefined) return undefined;
    if (!this.allows(headers.origin ?? '')) throw refusal();
    const allowed = {
      'access-control-allow-methods': 'GET, HEAD, POST, PUT, PATCH, DELETE',
      'access-control-allow-headers': headers['access-control-request-headers'] ?? '',
      'access-control-max-age': '7200',
    };
    return { status: 204, headers: allowed, body: '' };
  }

  /** A form on any site can post without a preflight, and the browser adds cookies and Basic credentials. */
  checkWrite(exchange: Exchange): void {
    const { origin, host, authorization, 'content-type': type, 'sec-fetch-site': site } = exchange.headers;
    if (origin === undefined || SAFE_METHODS.includes(exchange.method)) return;
    // The browser has asked first, and the host may have answered with CORS rules of its own.
    if (
      exchange.method !== 'POST' ||
      type?.startsWith('application/json') ||
      authorization?.startsWith('Bearer ')
    )
      return;
    if (site === 'same-origin' || this.origins.has(origin)) return;
    const isOwn = origin.endsWith(`://${host ?? ''}`) || `${exchange.rootUrl()}/`.startsWith(`${origin}/`);
    if (site !== undefined || !isOwn) throw refusal();
  }

  private allows(origin: string): boolean {
    return this.origins.has(origin) || this.origins.has('*');
  }
}

function refusal(): ApiError {
  return new ApiError(
    'FORBIDDEN',
    "Pages of this origin may not call the API. Add it to the server's CORS origins.",
  );
}
