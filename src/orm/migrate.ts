import type { Constructor, MigrationObject } from '@mikro-orm/core';
import type { Migration } from '@mikro-orm/migrations';
import { ConfigurationError } from '../errors';
import type { Orm } from './open';

/** Whether exactly these are applied. Where that cannot be told, as in a new database, the answer is no. */
async function isCurrent(orm: Orm, table: string, migrations: readonly MigrationObject[]): Promise<boolean> {
  const connection = orm.em.getConnection();
  const rows = await connection
    .execute<{ name: string }[]>('select name from ??', [table])
    .catch(() => undefined);
  return (
    rows?.length === migrations.length &&
    migrations.every(({ name }) => rows.some((row) => row.name === name))
  );
}

/**
 * Applies the pending migrations, all or none, and returns their names. Servers that start together take
 * turns. A database that a newer release has migrated is refused, untouched.
 */
export async function migrate(orm: Orm): Promise<string[]> {
  const driver = orm.em.getDriver();
  const options = orm.config.get('migrations');
  const migrations = (options.migrationsList ?? []) as MigrationObject[];
  if (await isCurrent(orm, options.tableName ?? '', migrations)) return [];
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- it is slow to load, and most starts need none of it
  const library = require('@mikro-orm/migrations') as typeof import('@mikro-orm/migrations');
  // `orm.migrator` looks at the database outside its transaction, where no lock can cover it.
  const storage = new library.MigrationStorage(driver, options);
  const runner = new library.MigrationRunner(driver, options, orm.config);
  return driver.getConnection().transactional(async (transaction) => {
    await driver.excludeOtherServers(transaction);
    storage.setMasterMigration(transaction);
    runner.setMasterMigration(transaction);
    await storage.ensureTable();
    const applied = await storage.executed();
    const unknown = applied.find((name) => !migrations.some((migration) => migration.name === name));
    if (unknown !== undefined) {
      throw new ConfigurationError(
        `The database has the migration ${unknown}, which this release does not know. Use the newer release that applied it.`,
      );
    }
    const pending = migrations.filter(({ name }) => !applied.includes(name));
    for (const { name, class: Step } of pending) {
      await runner.run(new (Step as Constructor<Migration>)(driver, orm.config), 'up');
      await storage.logMigration({ name, context: null });
    }
    return pending.map(({ name }) => name);
  });
}
