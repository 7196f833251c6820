/** Lines for postgresql.conf. */
export type Settings = Readonly<Record<string, string | number>>;

/** `immediate` is a crash: the next start recovers from the log. */
export type StopMode = 'smart' | 'fast' | 'immediate';

export interface Cluster {
  /** The superuser's URL for the database `postgres`. It stays the same over restarts. */
  readonly url: string;
  readonly port: number;
  start(): Promise<void>;
  /** Does nothing if it is not running. */
  stop(mode?: StopMode): Promise<void>;
  restart(mode?: StopMode): Promise<void>;
  /** A running streaming replica of this cluster, which needs its own `remove`. */
  startReplica(settings?: Settings): Promise<Cluster>;
  /** Stops it and deletes its files. */
  remove(): Promise<void>;
}

/** The folder with PostgreSQL's server programs. Throws, saying what to install, if there is none. */
export function findBinaries(): string;

/** A loopback port on which nothing listens. */
export function freePort(): Promise<number>;

/** A new, running cluster on a free loopback port. */
export function startCluster(settings?: Settings): Promise<Cluster>;
