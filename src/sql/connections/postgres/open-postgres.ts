import type { ClientConfig } from 'pg';
import { ConfigurationError } from '../../../errors';
import type { Command, Database } from '../../database';
import { postgresDialect } from '../../dialects/postgres';
import { driverCode, translateDriverError } from '../errors';
import type { DatabaseOptions } from '../options';
import type { OrmPool } from '../orm-pool';
import { Replicas } from './replicas';
import { Server } from './server';
import type { Call } from './session';
import { PostgresWrites } from './writes';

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

const callOf = ({ statement, values }: Command): Call => ({ text: statement.text, values });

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
  const writes = new PostgresWrites(orm, options);
  const fail = (error: unknown): never => {
    throw translateDriverError(error, options) ?? error;
  };

  return {
    dialect: postgresDialect({ caseCollation }),
    async read({ text }, values, readOptions) {
      try {
        if (readOptions.transaction) {
          const [outcome] = await writes.within(readOptions.transaction, [{ text, values }]);
          return outcome?.rows[0] ?? null;
        }
        const result = replicas && (await replicas.read(text, values, readOptions));
        return result === undefined ? await primary.run(text, values, readOptions.isAbandoned) : result;
      } catch (error) {
        return fail(error);
      }
    },
    limitTransaction: (transaction) => writes.limit(transaction),
    write: (commands, transaction) => writes.within(transaction, commands.map(callOf)),
    writeAlone: (commands) => writes.alone(commands.map(callOf)).catch(fail),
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
