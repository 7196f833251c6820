import { existsSync } from 'node:fs';
import * as apps from '../apps';
import { DEFAULT_LIMITS } from '../limits';
import { buildModel } from '../model/build-model';
import { migrate } from '../orm/migrate';
import { openOrm, type Orm } from '../orm/open';
import type { ServerOptions } from '../server/options';
import { builtDirectory } from '../server/pages/static-files';
import { required, type SourceFlags } from './flags';
import type { Source } from './source';

/** Opens the bundled apps' database, and applies the migrations that it lacks. */
export async function openMigrated({
  db,
  poolSize,
  limit,
}: SourceFlags): Promise<{ orm: Orm; applied: string[] }> {
  const { entities, migrations } = apps;
  const waitMs = limit?.timeoutMs ?? DEFAULT_LIMITS.timeoutMs;
  const orm = await openOrm(required(db, '--db'), { entities, migrations, poolSize, waitMs });
  try {
    return { orm, applied: await migrate(orm) };
  } catch (error) {
    await orm.close(true);
    throw error;
  }
}

/** The bundled apps, on an ORM that is open and migrated. */
export function appsOn(orm: Orm): Source {
  const web = builtDirectory('web');
  const { resources, ...settings } = apps.bundledApps;
  const options = { orm, ...settings, appDirectory: existsSync(web) ? web : undefined };
  return { model: buildModel(orm, resources), options: options as ServerOptions };
}

export async function openApps(flags: SourceFlags): Promise<Source> {
  return appsOn((await openMigrated(flags)).orm);
}

/** `querylane migrate` */
export async function migrateApps(flags: SourceFlags): Promise<void> {
  const { orm, applied } = await openMigrated(flags);
  await orm.close();
  console.log(applied.map((name) => `Applied ${name}.`).join('\n') || 'The database is up to date.');
}
