export interface DatabaseOptions {
  /** Milliseconds that a read may run, and that it may wait for a connection. */
  readonly timeoutMs: number;
  /** PostgreSQL: URLs of streaming replicas to send reads to. */
  readonly readReplicas?: readonly string[];
  /** PostgreSQL: false keeps no statement or setting in a session, as PgBouncer's transaction mode requires. */
  readonly preparedStatements?: boolean;
  /** Connections to each PostgreSQL server, or threads for slow SQLite reads. */
  readonly poolSize?: number;
}
