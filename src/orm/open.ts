import { existsSync } from 'node:fs';
import { MikroORM, type MigrationObject, type Options } from '@mikro-orm/core';
import type { SqlEntityManager } from '@mikro-orm/knex';
import { ConfigurationError } from '../errors';
import type { SqlDriver } from './sql-driver';
import type { FileMode } from './sqlite-client';
import { SqliteDriver } from './sqlite-driver';

export type Orm = MikroORM<SqlDriver, SqlEntityManager<SqlDriver>>;

export interface OpenOptions extends Pick<
  Options,
  'entities' | 'subscribers' | 'filters' | 'namingStrategy'
> {
  /** What `migrate` applies, oldest first. Opening applies nothing. */
  readonly migrations?: readonly MigrationObject[];
  /** For SQLite only. Defaults to `own`. */
  readonly fileMode?: FileMode;
  /** The most PostgreSQL connections that the ORM opens. */
  readonly poolSize?: number;
  /** Milliseconds to wait for a free connection. It is never less than opening one may take. */
  readonly waitMs?: number;
}

/** All that differs between the databases when one is opened. */
interface Target {
  /** Safe to print. */
  readonly label: string;
  readonly options: Options;
  /** A statement that fails unless the database can be read. */
  readonly probe: string;
}

const CONNECT_TIMEOUT = 5000;

/** knex prints failures that it also throws. */
const SILENT = { warn: ignore, error: ignore, deprecate: ignore, debug: ignore };

export function isPostgresUrl(location: string): boolean {
  return /^postgres(ql)?:\/\//i.test(location);
}

/** Connects to a SQLite path or a `postgres://` URL, or throws a one-line `ConfigurationError`. */
export async function openOrm(location: string, options: OpenOptions = {}): Promise<Orm> {
  const { migrations = [], fileMode = 'own', poolSize = 10, waitMs, ...mapping } = options;
  const target = isPostgresUrl(location)
    ? postgresTarget(location, poolSize)
    : sqliteTarget(location, fileMode);
  // `MikroORM.init` would let MIKRO_ORM_* variables and a .env file replace these options.
  const orm = new MikroORM({
    ...mapping,
    ...target.options,
    driverOptions: {
      ...target.options.driverOptions,
      ...(waitMs && { acquireConnectionTimeout: Math.max(waitMs, CONNECT_TIMEOUT) }),
    },
    discovery: { warnWhenNoEntities: false },
    metadataCache: { enabled: false },
    migrations: { migrationsList: [...migrations], snapshot: false, silent: true },
    ensureDatabase: false,
    forceUtcTimezone: true,
    allowGlobalContext: true,
  }) as unknown as Orm;
  await orm.discoverEntities();
  orm.config.set('allowGlobalContext', false);
  orm.em.getPlatform().init(orm);
  try {
    await orm.em.getConnection().execute(target.probe);
  } catch (error) {
    await orm.close(true);
    const reason = reasonOf(error).replace(`${target.probe} - `, '');
    throw new ConfigurationError(`Cannot open ${target.label}: ${reason}`);
  }
  return orm;
}

function sqliteTarget(path: string, fileMode: FileMode): Target {
  if (path === '' || /^[a-z][\w+.-]+:\//i.test(path)) {
    throw new ConfigurationError('The database must be the path of a SQLite file or a postgres:// URL.');
  }
  const label = `the SQLite database ${path}`;
  if (fileMode !== 'own' && !existsSync(path)) {
    throw new ConfigurationError(`Cannot open ${label}: there is no such file`);
  }
  return {
    label,
    probe: 'select count(*) from sqlite_schema',
    options: { driver: SqliteDriver, dbName: path, driverOptions: { connection: { fileMode }, log: SILENT } },
  };
}

function postgresTarget(location: string, poolSize: number): Target {
  const url = URL.canParse(location) ? new URL(location) : undefined;
  if (!url || url.pathname.length < 2 || /%(?![\da-f]{2})/i.test(location)) {
    throw new ConfigurationError(
      'A PostgreSQL URL has the form postgres://user:password@host:port/database, with special characters percent-encoded.',
    );
  }
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- SQLite users need not wait for it to load
  const { PostgresDriver } = require('./postgres-driver') as typeof import('./postgres-driver');
  return {
    label: `the PostgreSQL database ${url.host}${url.pathname}`,
    probe: 'select 1',
    options: {
      driver: PostgresDriver,
      clientUrl: location,
      pool: { min: 0, max: poolSize },
      // MikroORM drops a URL's parameters, `sslmode` among them; pg reads them from `connectionString`.
      driverOptions: {
        connection: { connectionString: location, connectionTimeoutMillis: CONNECT_TIMEOUT },
        log: SILENT,
      },
    },
  };
}

function reasonOf(error: unknown): string {
  // A host with several addresses fails with an AggregateError, which has no message of its own.
  const { message, errors, code } = error as Partial<AggregateError> & { code?: unknown };
  if (code === 'SQLITE_READONLY_DIRECTORY') {
    return 'it is in WAL mode, which needs a folder that can be written to, even for reading. Use a copy in such a folder';
  }
  return errors?.length ? reasonOf(errors[0]) : String(message).replace(/\s+/g, ' ');
}

function ignore(): void {
  // Nothing to do.
}
