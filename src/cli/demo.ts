import { DEMO_PASSWORD, DEMO_USERS, seedDemo, type SeedProgress } from '../../seeds';
import { demoTabs } from '../../seeds/playground-tabs';
import { ConfigurationError } from '../errors';
import { appsOn, openMigrated } from './apps';
import { accountsWithPassword, refuseDefaultPasswords } from './demo-accounts';
import type { ServerFlags } from './flags';
import { exposureOf, runServer } from './run-server';
import type { Source } from './source';

/** On a terminal one line is rewritten; elsewhere there is a line for each fifth of the rows. */
function progressPrinter(): (progress: SeedProgress) => void {
  const { isTTY } = process.stderr;
  let shown = -1;
  return ({ table, done, total }) => {
    const percent = Math.floor((100 * done) / total);
    const step = isTTY ? percent : Math.floor(percent / 20);
    if (step === shown) return;
    shown = step;
    const line = `Seeding ${total.toLocaleString('en')} rows: ${percent}%${done < total ? ` (${table})` : ''}`;
    process.stderr.write(isTTY ? `\r\x1b[K${line}${done < total ? '' : '\n'}` : `${line}\n`);
  };
}

/** `querylane demo` */
export async function demo(flags: ServerFlags & { readonly scale: number }): Promise<void> {
  const password = process.env.QUERYLANE_DEMO_PASSWORD || DEMO_PASSWORD;
  const isDefault = password === DEMO_PASSWORD;
  const exposure = exposureOf(flags);
  if (exposure && isDefault) {
    throw new ConfigurationError(
      `With ${exposure}, others could sign in with the demo's well-known password. Set QUERYLANE_DEMO_PASSWORD.`,
    );
  }
  let seeded = false;

  async function open(): Promise<Source> {
    const { orm } = await openMigrated(flags);
    seeded = await seedDemo(orm, { scale: flags.scale, password, onProgress: progressPrinter() });
    if (exposure && !seeded) await refuseDefaultPasswords(orm, exposure);
    const { model, options } = appsOn(orm);
    // Anyone may read the tabs, so they never hold a password of the user's own.
    const playground = { tabs: demoTabs(isDefault ? password : '') };
    return { model, options: { ...options, explain: true, playground } };
  }

  async function notes({ options }: Source): Promise<string[]> {
    const names = seeded ? Object.keys(DEMO_USERS) : await accountsWithPassword(options.orm, password);
    const accounts = Object.values(DEMO_USERS)
      .filter(({ username }) => names.includes(username))
      .map(({ username, roles }) => `${username} (${roles.join(', ')})`);
    const signIn = [
      `Accounts: ${accounts.join(', ')}`,
      `Password: ${isDefault ? password : 'as in QUERYLANE_DEMO_PASSWORD'}`,
    ];
    return [
      ...(seeded ? [] : ['The database had data already, so none was added.']),
      ...(accounts.length > 0 ? signIn : ['Its accounts keep the passwords that they had.']),
    ];
  }

  await runServer(flags, open, notes);
}
