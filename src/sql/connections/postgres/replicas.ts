import { ApiError } from '../../../errors';
import type { ReadOptions, SqlValue } from '../../database';
import { driverCode } from '../errors';
import type { Server } from './server';
import type { PostgresSession } from './session';

const PROBE_INTERVAL_MS = 1000;
/** The statement's own fault: the primary would answer the same. */
const FAILS_ANYWHERE = /^(22|54|57014)/;
/** The replica is well, but cancelled the read to replay a change, or has not replayed a migration yet. */
const FAILS_FOR_NOW = /^(40|42)/;

/** A log sequence number, such as `16/B374D848`, as a number. */
function parsePosition(text: string | null): bigint | undefined {
  const [, high, low] = /^([\dA-F]{1,8})\/([\dA-F]{1,8})$/i.exec(text ?? '') ?? [];
  return high && low ? BigInt(`0x${high}${low.padStart(8, '0')}`) : undefined;
}

/** Progress is kept by connection, since a replica that restarts may come back behind where it was. */
async function hasReplayed(server: Server, session: PostgresSession, position: bigint): Promise<boolean> {
  if (session.replayed < position) {
    session.replayed =
      parsePosition(await server.runOn(session, 'select pg_last_wal_replay_lsn()', [])) ?? -1n;
  }
  return session.replayed >= position;
}

interface Replica {
  readonly server: Server;
  /** Set while it is down: when to look whether it is back. */
  probeAt?: number;
}

/** Spreads reads over the replicas that are up, in turn. */
export class Replicas {
  private readonly replicas: readonly Replica[];
  private turn = 0;

  constructor(servers: readonly Server[]) {
    this.replicas = servers.map((server) => ({ server }));
  }

  /** Undefined where the primary has to answer. */
  async read(
    text: string,
    values: readonly SqlValue[],
    options: ReadOptions,
  ): Promise<string | null | undefined> {
    const position = options.notBefore === undefined ? -1n : parsePosition(options.notBefore);
    if (position === undefined) return undefined;
    const replica = this.next();
    try {
      const server = replica?.server;
      return await server?.use(
        async (session) =>
          (await hasReplayed(server, session, position)) ? server.runOn(session, text, values) : undefined,
        options.isAbandoned,
      );
    } catch (error) {
      const code = driverCode(error);
      if (error instanceof ApiError || FAILS_ANYWHERE.test(code)) throw error;
      if (replica && !FAILS_FOR_NOW.test(code)) replica.probeAt ??= performance.now() + PROBE_INTERVAL_MS;
      return undefined;
    }
  }

  async close(): Promise<void> {
    await Promise.all(this.replicas.map(({ server }) => server.close()));
  }

  private next(): Replica | undefined {
    for (let left = this.replicas.length; left > 0; left--) {
      this.turn = (this.turn + 1) % this.replicas.length;
      const replica = this.replicas[this.turn];
      if (replica?.probeAt === undefined) return replica;
      if (replica.probeAt <= performance.now()) void this.probe(replica);
    }
    return undefined;
  }

  /** Runs beside the reads, so that none of them waits on a server that may still be down. */
  private async probe(replica: Replica): Promise<void> {
    replica.probeAt = Infinity;
    try {
      await replica.server.run('select 1');
      replica.probeAt = undefined;
    } catch {
      replica.probeAt = performance.now() + PROBE_INTERVAL_MS;
    }
  }
}
