import type { IncomingHttpHeaders, IncomingMessage } from 'node:http';
import { readBody } from './body';
import type { Exchange } from './exchange';
import type { Site } from './site';

/** A request of node:http, or of a framework on top of it, that is addressed to the API. */
export class Incoming implements Exchange {
  readonly method: string;
  readonly headers: IncomingHttpHeaders;
  /** Set once the caller is known. */
  user: unknown = null;

  private constructor(
    readonly request: IncomingMessage,
    private readonly site: Site,
    private readonly basePath: string,
    readonly path: string,
    readonly search: string,
  ) {
    this.method = request.method ?? 'GET';
    this.headers = request.headers;
  }

  /** Undefined for a request outside `basePath`. */
  static of(request: IncomingMessage, site: Site, basePath: string): Incoming | undefined {
    const url = request.url ?? '/';
    const mark = url.indexOf('?');
    const whole = mark === -1 ? url : url.slice(0, mark);
    const path = whole.slice(basePath.length) || '/';
    if (!whole.startsWith(basePath) || !path.startsWith('/')) return undefined;
    return new Incoming(request, site, basePath, path, mark === -1 ? '' : url.slice(mark));
  }

  rootPath(): string {
    // Express and @fastify/middie strip the mount path from `url`, and keep the whole in `originalUrl`.
    const { url = '/', originalUrl = url } = this.request as IncomingMessage & { originalUrl?: string };
    if (originalUrl === url) return this.site.rootPath(this.basePath);
    const [whole = '', rest = ''] = [originalUrl, url].map((each) => each.replace(/\/?(\?.*)?$/s, ''));
    const stripped = whole.endsWith(rest) ? whole.slice(0, whole.length - rest.length) : '';
    return this.site.rootPath(stripped + this.basePath);
  }

  rootUrl(): string {
    return this.site.originOf(this.request) + this.rootPath();
  }

  readBody(maxBytes: number): Promise<Buffer> {
    return readBody(this.request, maxBytes);
  }
}
