import type { Transaction } from '@mikro-orm/core';
import type { ClientBase, ClientConfig } from 'pg';
import { ConfigurationError } from '../../../errors';
import type { Database, SqlValue } from '../../database';
import { postgresDialect } from '../../dialects/postgres';
import { driverCode, translateDriverError } from '../errors';
import type { DatabaseOptions } from '../options';
import { transactionConnection, type OrmPool } from '../orm-pool';
import { exchange } from './exchange';
import { Replicas } from './replicas';
import { Server } from './server';
import { borrowSettings, readSettings, writeSettings } from './settings';

/** Collations that map case for all of Unicode, best first. Which exist depends on the build and the encoding. */
const CASE_COLLATIONS = ['und-x-icu', 'pg_c_utf8', 'C.utf8', 'C.UTF-8'];

async function primaryConfig(orm: OrmPool): Promise<ClientConfig> {
  const provider = orm.connectionConfigProvider;
  const current = async (): Promise<ClientConfig> => (await provider?.()) ?? orm.connectionSettings ?? {};
  const config = await current();
  // knex hides the password from a spread. One from a function may expire, so each connection asks anew.
  const password = async (): Promise<string> => {
    const latest = (await current()).password;
    return typeof latest === 'function' ? latest() : (latest ?? '');
  };
  return { ...config, password: provider ? password : config.password };
}

function checkReplicaUrl(url: string, index: number): void {
  if (!/^postgres(ql)?:\/\//.test(url) || !URL.canParse(url)) {
    // The text may hold a password, so it is not repeated.
    throw new ConfigurationError(`Read replica ${String(index + 1)} is not a postgres:// URL.`);
  }
}

export async function findCaseCollation(server: Server): Promise<string | undefined> {
  for (const name of CASE_COLLATIONS) {
    try {
      if ((await server.run(`select lower($1::text collate "${name}")`, ['É'])) === 'é') return name;
    } catch (error) {
      if (!/^(0A|22|42)/.test(driverCode(error))) throw error;
    }
  }
  return undefined;
}

function transactionReader(
  timeoutMs: number,
): (transaction: Transaction, text: string, values: readonly SqlValue[]) => Promise<string | null> {
  const settings = borrowSettings(readSettings(timeoutMs));
  // Unnamed, since a prepared statement that has gone stale cannot be retried in a transaction that it aborted.
  return async (transaction, text, values) =>
    exchange(await transactionConnection<ClientBase>(transaction), { name: '', text, values, ...settings });
}

export async function openPostgres(orm: OrmPool, options: DatabaseOptions): Promise<Database> {
  const urls = options.readReplicas ?? [];
  urls.forEach(checkReplicaUrl);
  const config = await primaryConfig(orm);
  const primary = new Server(config, orm.config, options);
  const caseCollation = await findCaseCollation(primary).catch(async (error: unknown) => {
    await primary.close();
    throw error;
  });
  const servers = urls.map(
    (connectionString) => new Server({ ...config, connectionString }, orm.config, options),
  );
  const replicas = servers.length > 0 ? new Replicas(servers) : undefined;
  const readInTransaction = transactionReader(options.timeoutMs);
  const limit = { name: '', text: writeSettings(options.timeoutMs), values: [] };
  const fail = (error: unknown): never => {
    throw translateDriverError(error, options) ?? error;
  };

  return {
    dialect: postgresDialect({ caseCollation }),
    async read({ text }, values, readOptions) {
      try {
        if (readOptions.transaction) return await readInTransaction(readOptions.transaction, text, values);
        const result = replicas && (await replicas.read(text, values, readOptions));
        return result === undefined ? await primary.run(text, values, readOptions.isAbandoned) : result;
      } catch (error) {
        return fail(error);
      }
    },
    async limitTransaction(transaction) {
      await exchange(await transactionConnection<ClientBase>(transaction), limit);
    },
    async writePosition() {
      // The insert position, unlike the write position, also covers commits made with synchronous_commit off.
      return replicas && ((await primary.run('select pg_current_wal_insert_lsn()').catch(fail)) ?? undefined);
    },
    async ping() {
      await primary.run('select 1').catch(fail);
    },
    async close() {
      await Promise.all([primary.close(), replicas?.close()]);
    },
  };
}
