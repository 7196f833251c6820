import { ConfigurationError } from '../errors';
import type { ServerFlags } from './flags';
import { exposureOf, runServer } from './run-server';
import { kindOf, openSource } from './source';
import { tokenAuthentication } from './token';

async function serveDatabase(flags: ServerFlags): Promise<void> {
  const { token, write } = flags;
  const exposure = exposureOf(flags);
  if (token !== undefined && flags.public)
    throw new ConfigurationError('Give either --token or --public, not both.');
  if (exposure && token === undefined && !flags.public) {
    const access = write ? 'read and change' : 'read';
    throw new ConfigurationError(
      `With ${exposure}, others could ${access} the whole database. Add --token SECRET, or --public if that is meant.`,
    );
  }
  const authenticate = token === undefined ? undefined : tokenAuthentication(token);
  await runServer(
    flags,
    async () => {
      const { model, options } = await openSource(flags);
      return { model, options: { ...options, authenticate } };
    },
    ({ model }) => [`Tables and views: ${model.resources.length}, ${write ? 'writable' : 'read-only'}.`],
  );
}

async function serveApps(flags: ServerFlags): Promise<void> {
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- the other sources must not load the bundled entities
  const accounts = require('./demo-accounts') as typeof import('./demo-accounts');
  const exposure = exposureOf(flags);
  await runServer(
    flags,
    async () => {
      const source = await openSource(flags);
      if (exposure) await accounts.refuseDefaultPasswords(source.options.orm, exposure);
      return source;
    },
    async ({ options }) => {
      const names = await accounts.accountsWithPassword(options.orm);
      return names.length > 0
        ? [`Warning: these accounts have the demo's well-known password: ${names.join(', ')}.`]
        : [];
    },
  );
}

/** `querylane serve` */
export function serve(flags: ServerFlags): Promise<void> {
  const kind = kindOf(flags);
  if (kind === 'config') return runServer(flags, () => openSource(flags));
  return kind === 'apps' ? serveApps(flags) : serveDatabase(flags);
}
