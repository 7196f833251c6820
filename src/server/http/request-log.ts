import { randomBytes } from 'node:crypto';
import { idOf } from '../log';
import type { Logger } from '../options';
import type { Incoming } from './incoming';
import type { Metrics } from './metrics';
import type { Site } from './site';

/** Gives requests their ids, and tells the log and the metrics how each ended. */
export class RequestLog {
  private readonly prefix = `${randomBytes(6).toString('hex')}-`;
  private count = 0;
  private readonly logger: Logger | undefined;

  constructor(
    logger: Logger,
    private readonly site: Site,
    private readonly metrics: Metrics | undefined,
  ) {
    this.logger = logger.isLevelEnabled?.('info') === false ? undefined : logger;
  }

  idFor({ request, headers }: Incoming): string {
    const given = this.site.isFromProxy(request) ? headers['x-request-id'] : undefined;
    return typeof given === 'string' && /^[\w.:=-]{1,128}$/.test(given)
      ? given
      : this.prefix + (++this.count).toString(36);
  }

  /** The start of a request, if anything wants its duration. */
  now(): number {
    return this.logger || this.metrics ? performance.now() : 0;
  }

  /** Queries, headers and bodies hold secrets, and so may what follows a path's bracket: an OData call's arguments. */
  record(incoming: Incoming, requestId: string, route: string, status: number, started: number): void {
    if (started === 0) return;
    const { method, path, user, request } = incoming;
    const milliseconds = Math.round((performance.now() - started) * 100) / 100;
    this.metrics?.record(route, method, status, milliseconds);
    this.logger?.info(
      {
        requestId,
        method,
        path: route === '/odata' ? path.replace(/(\(|%28).*/s, '(…)') : route,
        status,
        milliseconds,
        address: this.site.addressOf(request),
        userId: idOf(user),
      },
      'request',
    );
  }
}
