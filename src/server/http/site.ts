import type { IncomingMessage } from 'node:http';
import { BlockList, isIP, type Server, type Socket } from 'node:net';
import { ApiError, badInput, ConfigurationError } from '../../errors';
import type { ServerOptions } from '../options';

const HOST = /^([\w.-]+|\[[\da-f:.]+\])(?::\d{1,5})?$/i;

export function isLoopback(host: string): boolean {
  return /^((.+\.)?localhost\.?|(::ffff:)?127(\.\d{1,3}){3}|::1|\[::1\])$/i.test(host);
}

function familyOf(address: string): 'ipv4' | 'ipv6' {
  return address.includes(':') ? 'ipv6' : 'ipv4';
}

function blockListOf(ranges: readonly string[]): BlockList {
  const list = new BlockList();
  for (const range of ranges) {
    const [, address = '', bits] = /^([^/]*)(?:\/(\d+))?$/.exec(range) ?? [];
    const widest = isIP(address) === 4 ? 32 : 128;
    if (isIP(address) === 0 || Number(bits) > widest) {
      throw new ConfigurationError(
        `The trusted proxy '${range}' is not an IP address or a range such as 10.0.0.0/8.`,
      );
    }
    list.addSubnet(address, Number(bits ?? widest), familyOf(address));
  }
  return list;
}

function listIn(header: string | string[] | undefined): string[] {
  return header === undefined
    ? []
    : String(header)
        .split(',')
        .map((item) => item.trim());
}

/** Where a request comes from and where it was sent, as far as proxies can be believed. */
export class Site {
  private readonly proxies: BlockList | undefined;
  private readonly publicUrl: URL | undefined;
  private readonly hosts: ReadonlySet<string>;
  private readonly listsHosts: boolean;
  private readonly loopbackServers = new WeakMap<Server, boolean>();
  private readonly proxySockets = new WeakMap<Socket, boolean>();
  private lastGoodHost: string | undefined;

  constructor({ trustedProxies = [], publicUrl, allowedHosts }: ServerOptions) {
    this.proxies = trustedProxies.length > 0 ? blockListOf(trustedProxies) : undefined;
    this.publicUrl = publicUrl === undefined ? undefined : new URL(publicUrl);
    const hosts = [...(allowedHosts ?? []), ...(this.publicUrl ? [this.publicUrl.hostname] : [])];
    this.hosts = new Set(hosts.map((host) => host.toLowerCase()));
    this.listsHosts = allowedHosts !== undefined;
  }

  isFromProxy({ socket }: IncomingMessage): boolean {
    if (!this.proxies) return false;
    let trusted = this.proxySockets.get(socket);
    if (trusted === undefined)
      this.proxySockets.set(socket, (trusted = this.isProxy(socket.remoteAddress ?? '')));
    return trusted;
  }

  /** The nearest address that is no trusted proxy's. Anything before it is the client's own claim. */
  addressOf(request: IncomingMessage): string | undefined {
    let address = request.socket.remoteAddress;
    if (!this.isFromProxy(request)) return address;
    for (const hop of listIn(request.headers['x-forwarded-for']).reverse()) {
      const bare = hop.replace(/^\[(.*)\](?::\d+)?$|^([\d.]+):\d+$/, '$1$2');
      if (isIP(bare) === 0) break;
      address = bare;
      if (!this.isProxy(address)) break;
    }
    return address;
  }

  rootPath(mountPath: string): string {
    return this.publicUrl?.pathname.replace(/\/+$/, '') ?? mountPath;
  }

  originOf(request: IncomingMessage): string {
    if (this.publicUrl) return this.publicUrl.origin;
    const { headers, socket } = request;
    const forwarded = this.isFromProxy(request) ? headers : {};
    const host = listIn(forwarded['x-forwarded-host'])[0] ?? headers.host ?? 'localhost';
    if (!HOST.test(host)) throw badInput('The Host header is not a host name.');
    const protocol = listIn(forwarded['x-forwarded-proto'])[0] ?? ('encrypted' in socket ? 'https' : 'http');
    return `${protocol === 'https' ? 'https' : 'http'}://${host}`;
  }

  /** A page on any site can reach loopback under a name of its own, by DNS rebinding. */
  checkHost({ headers: { host }, socket }: IncomingMessage): void {
    if (host === this.lastGoodHost || host === undefined || this.hosts.has('*')) return;
    if (!this.listsHosts && !this.listensOnLoopback(socket)) return;
    const name = HOST.exec(host)?.[1]?.toLowerCase() ?? '';
    if (!isLoopback(name) && !this.hosts.has(name)) {
      throw new ApiError(
        'FORBIDDEN',
        `This server does not answer to the host '${name}'. Set its public URL, or add the name to its allowed hosts.`,
      );
    }
    this.lastGoodHost = host;
  }

  private isProxy(address: string): boolean {
    return isIP(address) !== 0 && this.proxies?.check(address, familyOf(address)) === true;
  }

  private listensOnLoopback(socket: Socket): boolean {
    const { server } = socket as { server?: Server };
    if (!server) return false;
    let known = this.loopbackServers.get(server);
    if (known === undefined) {
      const bound = server.address();
      // A server that is draining has no address any more.
      known = typeof bound !== 'string' && isLoopback(bound?.address ?? socket.localAddress ?? '');
      this.loopbackServers.set(server, known);
    }
    return known;
  }
}
