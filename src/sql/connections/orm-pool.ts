import type { MikroORM, Transaction } from '@mikro-orm/core';
import { poolFull } from './errors';

/** The parts of knex's client, which it does not type, that lead to the ORM's driver and its connections. */
export interface OrmPool<Connection = unknown> {
  readonly driverName: string;
  /** The driver's module. */
  readonly driver: unknown;
  readonly config: {
    readonly searchPath?: string | readonly string[];
    readonly pool?: {
      readonly afterCreate?: (connection: Connection, done: (error?: Error) => void) => void;
    };
  };
  readonly connectionSettings?: object;
  /** Stands in for the settings where the password is a function. */
  readonly connectionConfigProvider?: () => object | Promise<object>;
  acquireConnection(): Promise<Connection>;
  releaseConnection(connection: Connection): unknown;
}

interface KnexTransaction<Connection> {
  readonly client: OrmPool<Connection>;
  isCompleted(): boolean;
}

/** The pool that the ORM writes through, or undefined if the ORM is not on a SQL database. */
export function ormPool(orm: MikroORM): OrmPool | undefined {
  const connection = orm.em.getConnection('write') as { getKnex?(): { client: OrmPool } };
  return connection.getKnex?.().client;
}

/** The driver's connection under an ORM transaction. It needs no release. */
export async function transactionConnection<Connection>(transaction: Transaction): Promise<Connection> {
  const knex = transaction as KnexTransaction<Connection>;
  const connection = await knex.client.acquireConnection();
  // By now the connection may be in another request's transaction.
  if (knex.isCompleted()) throw new Error('A read was given a transaction that has already ended.');
  return connection;
}

/** Runs `work` on one of the ORM's connections, in no transaction, after waiting at most `waitMs` for it. */
export async function borrowConnection<Connection, Result>(
  pool: OrmPool<Connection>,
  waitMs: number,
  work: (connection: Connection) => Result | Promise<Result>,
): Promise<Result> {
  const connection = await new Promise<Connection>((resolve, reject) => {
    let late = false;
    const timer = setTimeout(() => {
      late = true;
      reject(poolFull());
    }, waitMs);
    pool
      .acquireConnection()
      .then((acquired) => {
        if (late) pool.releaseConnection(acquired);
        else resolve(acquired);
      }, reject)
      .finally(() => {
        clearTimeout(timer);
      });
  });
  try {
    return await work(connection);
  } finally {
    pool.releaseConnection(connection);
  }
}
