import { addUser } from '../resolvers/accounts/add-user';
import { openMigrated } from './apps';
import { required } from './flags';
import { readPassword } from './password';

interface UserFlags {
  readonly db?: string;
  readonly email?: string;
  readonly role?: string[];
}

/** `querylane user add` */
export async function addAccount(flags: UserFlags, username: string): Promise<void> {
  const { role: roles = ['member'] } = flags;
  const email = required(flags.email, '--email');
  const { orm } = await openMigrated(flags);
  try {
    await addUser(orm, { username, email, password: await readPassword(), roles });
    console.log(`Added ${username} as ${roles.join(', ')}.`);
  } finally {
    await orm.close();
  }
}
