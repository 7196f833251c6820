import { once } from 'node:events';
import { createServer, type RequestListener, type Server } from 'node:http';
import type { AddressInfo } from 'node:net';
import { ConfigurationError } from '../errors';

const SETTINGS = {
  // An OData query is all in its URL.
  maxHeaderSize: 64 * 1024,
  headersTimeout: 20_000,
  requestTimeout: 120_000,
  connectionsCheckingInterval: 5000,
  // Longer than the minute for which load balancers keep an idle connection.
  keepAliveTimeout: 65_000,
};

const IDLE_SWEEP_MS = 50;

const REASONS: Readonly<Record<string, string>> = {
  EADDRINUSE: 'the port is in use. Choose another with --port.',
  EACCES: 'this user may not use the port. Choose another with --port.',
  EADDRNOTAVAIL: 'this machine has no such address. Check --host.',
  ENOTFOUND: 'the name is unknown. Check --host.',
};

/** An HTTP server that takes its port first, so that a busy one is told before any slow work. */
export class Listener {
  private readonly waiting: Parameters<RequestListener>[] = [];
  private handler: RequestListener = (...exchange) => this.waiting.push(exchange);
  private readonly server: Server = createServer(SETTINGS, (request, response) => {
    if (!this.server.listening) response.setHeader('connection', 'close');
    this.handler(request, response);
  });

  /** Gives the server's URL. */
  async listen(host: string, port: number): Promise<string> {
    try {
      await once(this.server.listen({ host, port }), 'listening');
    } catch (error) {
      const { code = '', message } = error as NodeJS.ErrnoException;
      throw new ConfigurationError(`Cannot listen on ${host}:${port}: ${REASONS[code] ?? message}`);
    }
    const name = ['0.0.0.0', '::'].includes(host) ? 'localhost' : host.includes(':') ? `[${host}]` : host;
    return `http://${name}:${(this.server.address() as AddressInfo).port}`;
  }

  /** Starts to answer, beginning with the requests that came early. */
  serve(handler: RequestListener): void {
    this.handler = handler;
    for (const exchange of this.waiting.splice(0)) handler(...exchange);
  }

  /** Takes no more connections, and gives the requests under way `graceMs` to end. */
  async drain(graceMs: number): Promise<void> {
    const { server } = this;
    const deadline = performance.now() + graceMs;
    const closed = once(server.close(), 'close');
    const sweep = setInterval(() => {
      if (performance.now() < deadline) server.closeIdleConnections();
      else server.closeAllConnections();
    }, IDLE_SWEEP_MS);
    await closed;
    clearInterval(sweep);
  }
}
