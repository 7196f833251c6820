import { promisify } from 'node:util';
import { Pool, type Client, type ClientConfig } from 'pg';
import type { SqlValue } from '../../database';
import { abandoned, driverCode } from '../errors';
import type { DatabaseOptions } from '../options';
import type { OrmPool } from '../orm-pool';
import { PostgresSession } from './session';
import { applySettings, engineSettings } from './settings';

const DEFAULT_POOL_SIZE = 10;
const IDLE_MS = 60_000;
/** Opening a connection takes a while however short the timeout for statements is. */
const MIN_WAIT_MS = 1000;
/** How long after its own timeout a silent server is given up on. */
const GRACE_MS = 2000;
/** SQLSTATEs of a statement that failed on a connection that is still good. */
const STATEMENT_FAILED = /^(0A|2[26]|42|54|57014)/;

function hangUp(client: Client): void {
  client.connection.stream.destroy();
}

/** A pool of our own connections to one PostgreSQL server. It throws the driver's errors as they are. */
export class Server {
  private readonly pool: Pool;
  private readonly silenceMs: number;
  /** Applies the settings to each read, where sessions are shared with other clients. */
  private readonly beforeEach: string | undefined;
  private closed: Promise<void> | undefined;

  constructor(config: ClientConfig, orm: OrmPool['config'], options: DatabaseOptions) {
    const settings = engineSettings(options.timeoutMs, orm.searchPath);
    const afterCreate = orm.pool?.afterCreate;
    this.silenceMs = options.timeoutMs + GRACE_MS;
    this.beforeEach =
      options.preparedStatements === false ? applySettings(settings, 'transaction') : undefined;
    this.pool = new Pool({
      fallback_application_name: 'querylane',
      keepAlive: true,
      keepAliveInitialDelayMillis: IDLE_MS / 2,
      ...config,
      pipeline: false,
      max: options.poolSize ?? DEFAULT_POOL_SIZE,
      idleTimeoutMillis: IDLE_MS,
      connectionTimeoutMillis: Math.max(options.timeoutMs, MIN_WAIT_MS),
      // eslint-disable-next-line @typescript-eslint/no-misused-promises -- the pool awaits it, whatever its typings say
      onConnect: async (client) => {
        // An error event with no listener ends the process. The statement that is running gets the error too.
        client.on('error', () => undefined);
        if (this.beforeEach === undefined) await client.query(applySettings(settings, 'session'));
        // The app's own set-up, such as SET ROLE, must hold for reads as it does for the ORM.
        if (afterCreate) await promisify(afterCreate)(client);
      },
    });
    // The pool has already dropped the idle connection that failed.
    this.pool.on('error', () => undefined);
  }

  /** Runs `work` on a free connection. */
  async use<Result>(
    work: (session: PostgresSession) => Promise<Result>,
    isAbandoned?: () => boolean,
  ): Promise<Result> {
    const client = await this.pool.connect();
    if (isAbandoned?.()) {
      client.release();
      throw abandoned();
    }
    const watchdog = setTimeout(hangUp, this.silenceMs, client);
    let broken = false;
    try {
      return await work(PostgresSession.of(client));
    } catch (error) {
      broken = !STATEMENT_FAILED.test(driverCode(error));
      throw error;
    } finally {
      clearTimeout(watchdog);
      client.release(broken);
    }
  }

  run(text: string, values: readonly SqlValue[] = [], isAbandoned?: () => boolean): Promise<string | null> {
    return this.use((session) => this.runOn(session, text, values), isAbandoned);
  }

  /** Runs a read on a connection that {@link use} has given. */
  async runOn(session: PostgresSession, text: string, values: readonly SqlValue[]): Promise<string | null> {
    if (this.beforeEach === undefined) return session.read({ text, values });
    const [, outcome] = await session.send(
      [
        { text: this.beforeEach, values: [] },
        { text, values },
      ],
      false,
    );
    return outcome?.rows[0] ?? null;
  }

  close(): Promise<void> {
    return (this.closed ??= this.pool.end());
  }
}
