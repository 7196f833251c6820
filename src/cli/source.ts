/* eslint-disable @typescript-eslint/no-require-imports -- only the chosen source is loaded */
import { ConfigurationError } from '../errors';
import type { Model } from '../model/model';
import type { ServerOptions } from '../server/options';
import { required, type ServerFlags, type SourceFlags } from './flags';

/** An API that is ready to be served. Its ORM is open, and the caller closes it. */
export interface Source {
  readonly model: Model;
  readonly options: ServerOptions;
}

export type SourceKind = 'apps' | 'config' | 'database';

const ONLY_FOR_A_DATABASE = ['write', 'include', 'exclude', 'token', 'public'] as const;

/** A flag that would do nothing is refused: whoever gives `--token` believes that it guards something. */
export function kindOf(flags: SourceFlags & Partial<ServerFlags>): SourceKind {
  if (flags.config !== undefined && (flags.apps || flags.db !== undefined)) {
    throw new ConfigurationError('--config opens its own database. Leave out --apps and --db.');
  }
  if (!flags.apps && flags.config === undefined) {
    if (flags.db !== undefined) return 'database';
    throw new ConfigurationError('Say what to serve: --db DATABASE, --apps --db DATABASE, or --config FILE.');
  }
  const kind = flags.apps ? 'apps' : 'config';
  const stray = ONLY_FOR_A_DATABASE.find((name) => flags[name]);
  if (stray) throw new ConfigurationError(`--${stray} is for an existing database, not for --${kind}.`);
  return kind;
}

async function reflect({ db, write, include, exclude }: SourceFlags): Promise<Source> {
  const { reflectDatabase } =
    require('../reflect/reflect-database') as typeof import('../reflect/reflect-database');
  const { orm, model, skipped } = await reflectDatabase(required(db, '--db'), { write, include, exclude });
  for (const { name, reason } of skipped) process.stderr.write(`Skipped ${name}: ${reason}\n`);
  return { model, options: { orm } };
}

export function openSource(flags: SourceFlags): Promise<Source> {
  const kind = kindOf(flags);
  if (kind === 'database') return reflect(flags);
  if (kind === 'apps') return (require('./apps') as typeof import('./apps')).openApps(flags);
  return (require('./config') as typeof import('./config')).loadConfig(required(flags.config, '--config'));
}
