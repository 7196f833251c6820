import type { IncomingMessage, ServerResponse } from 'node:http';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Engine } from '../../engine/engine';
import { Session } from '../../engine/session';
import { ApiError } from '../../errors';
import { MethodNotAllowed } from '../../http/refusals';
import { serverContext } from '../../operations/context';
import type { Core } from '../core';
import { toApiError } from '../../engine/to-api-error';
import type { ServerOptions } from '../options';
import { discardBody } from './body';
import { acceptsGzip, compress, isCompressible } from './compression';
import { Cors } from './cors';
import { plainRefusal, type Endpoint, type Exchange, type Page, type Reply } from './exchange';
import { Incoming } from './incoming';
import type { Metrics } from './metrics';
import { RateLimiter } from './rate-limit';
import { RequestLog } from './request-log';
import { Site } from './site';

/** A request handler for node:http, Express and the like. It calls `next` for a path that is not the API's. */
export type RequestHandler = (request: IncomingMessage, response: ServerResponse, next?: () => void) => void;

/** Finds the part of the server that a request is for. */
export type Router = (exchange: Exchange) => Endpoint | Page | undefined;

const POSITION = 'querylane-position';
/** As nginx logs it. */
const CLIENT_LEFT = 499;
const FINISH_POLL_MS = 10;

const NOT_FOUND: Page = {
  name: '(unknown)',
  show() {
    throw new ApiError('NOT_FOUND', 'There is nothing at this path. The API is at /graphql and /odata/.');
  },
};

/** What every request goes through, from its headers to its log entry. */
export class Pipeline {
  private readonly engine: Engine;
  private readonly site: Site;
  private readonly cors: Cors;
  private readonly limiter: RateLimiter;
  private readonly log: RequestLog;
  private readonly basePath: string;
  private underWay = 0;

  constructor(
    { engine, logger }: Core,
    private readonly options: ServerOptions,
    metrics: Metrics | undefined,
  ) {
    this.engine = engine;
    this.site = new Site(options);
    this.cors = new Cors(options.cors);
    this.limiter = new RateLimiter(engine.limits);
    this.log = new RequestLog(logger, this.site, metrics);
    this.basePath = options.basePath?.replace(/\/+$/, '') ?? '';
  }

  handler(route: Router): RequestHandler {
    return (request, response, next) => {
      const incoming = Incoming.of(request, this.site, this.basePath);
      const target = incoming && route(incoming);
      if (next && (!target || isHostsHome(incoming, target))) next();
      else if (!incoming) response.writeHead(404).end();
      else {
        this.underWay++;
        this.serve(incoming, target ?? NOT_FOUND, response).then(
          () => this.underWay--,
          // Only a logger that throws can get this far. It must not end the host's process.
          () => {
            this.underWay--;
            if (!response.writableEnded) response.destroy();
          },
        );
      }
    };
  }

  /** Waits for requests under way, for as long as a statement may run. A closed socket does not end one. */
  async finish(): Promise<void> {
    const deadline = performance.now() + this.engine.limits.timeoutMs;
    while (this.underWay > 0 && performance.now() < deadline) await sleep(FINISH_POLL_MS);
  }

  private async serve(incoming: Incoming, target: Endpoint | Page, response: ServerResponse): Promise<void> {
    const started = this.log.now();
    const { request } = incoming;
    const requestId = this.log.idFor(incoming);
    let reply: Reply;
    try {
      if (!('anyHost' in target)) this.site.checkHost(request);
      reply =
        this.cors.preflight(incoming) ??
        (await ('show' in target ? show(incoming, target) : this.answer(incoming, target)));
      if (this.options.compression !== false && isCompressible(reply))
        reply = await compressed(incoming, reply);
      this.send(incoming, requestId, reply, response);
    } catch (error) {
      reply = refusal(incoming, target, toApiError(this.engine, error, incoming.user));
      if (response.headersSent) response.destroy();
      else this.send(incoming, requestId, reply, response);
    }
    if (!request.complete) discardBody(request);
    this.log.record(
      incoming,
      requestId,
      target.name,
      request.socket.destroyed ? CLIENT_LEFT : reply.status,
      started,
    );
  }

  private async answer(incoming: Incoming, endpoint: Endpoint): Promise<Reply> {
    const { request, headers } = incoming;
    const { authenticate, explain } = this.options;
    const address = this.site.addressOf(request);
    this.cors.checkWrite(incoming);
    try {
      if (authenticate) {
        const user = authenticate(request, serverContext(this.engine, address));
        incoming.user = (isThenable(user) ? await user : user) ?? null;
        if (incoming.user === null && headers.authorization) {
          throw new ApiError('UNAUTHENTICATED', 'The credentials are wrong or have expired. Sign in again.');
        }
      }
    } finally {
      // Bad credentials count against their address, and the refusal for too many takes the place of theirs.
      this.limiter.take(incoming.user, address);
    }
    const session = new Session(this.engine, incoming.user, {
      address,
      explain: explain === true && headers['querylane-explain'] === 'true',
      notBefore: headers[POSITION] as string | undefined,
      isAbandoned: () => request.socket.destroyed,
    });
    const reply = await endpoint.answer(incoming, session);
    if (!session.hasWritten) return reply;
    // The write is committed, so it is reported even if its position cannot be learnt.
    const position = await this.engine.database.writePosition().catch(() => 'primary');
    return position === undefined ? reply : withHeaders(reply, { [POSITION]: position });
  }

  private send(
    incoming: Incoming,
    requestId: string,
    { status, headers: own, body }: Reply,
    response: ServerResponse,
  ): void {
    const headers: Record<string, string> = {
      'x-request-id': requestId,
      'cache-control': 'no-store',
      'x-content-type-options': 'nosniff',
      'content-security-policy': "default-src 'none'; frame-ancestors 'none'",
    };
    for (const name in own) headers[name.toLowerCase()] = own[name] as string;
    if (status !== 204 && status !== 304) headers['content-length'] = String(Buffer.byteLength(body));
    if (this.cors.isOn) {
      this.cors.addHeaders(incoming.headers.origin, headers);
      headers.vary = headers.vary ? `${headers.vary}, origin` : 'origin';
    }
    response.writeHead(status, headers).end(body);
  }
}

/** Mounted at the top of a host, the API leaves the home page to it. */
function isHostsHome(exchange: Exchange, target: Endpoint | Page): boolean {
  return 'show' in target && exchange.path === '/' && exchange.rootPath() === '';
}

function isThenable(value: unknown): value is PromiseLike<unknown> {
  return typeof (value as Partial<PromiseLike<unknown>> | null | undefined)?.then === 'function';
}

function withHeaders(reply: Reply, headers: Record<string, string>): Reply {
  return { ...reply, headers: { ...reply.headers, ...headers } };
}

function show(exchange: Exchange, page: Page): Promise<Reply> | Reply {
  if (page !== NOT_FOUND && exchange.method !== 'GET' && exchange.method !== 'HEAD') {
    throw new MethodNotAllowed(exchange.method, ['GET']);
  }
  return page.show(exchange);
}

async function compressed({ headers }: Exchange, reply: Reply): Promise<Reply> {
  const vary = reply.headers.vary ? `${reply.headers.vary}, accept-encoding` : 'accept-encoding';
  if (!acceptsGzip(headers['accept-encoding'])) return withHeaders(reply, { vary });
  return withHeaders({ ...reply, body: await compress(reply.body) }, { vary, 'content-encoding': 'gzip' });
}

function refusal(exchange: Exchange, target: Endpoint | Page, error: ApiError): Reply {
  const reply = 'refuse' in target ? target.refuse(error, exchange) : plainRefusal(error);
  const headers: Record<string, string> = {};
  if (error.status === 401) headers['www-authenticate'] = 'Bearer';
  if (error.retryAfter !== undefined) headers['retry-after'] = String(error.retryAfter);
  if (error instanceof MethodNotAllowed) headers.allow = error.allowed.join(', ');
  return { ...reply, headers: { ...headers, ...reply.headers } };
}
