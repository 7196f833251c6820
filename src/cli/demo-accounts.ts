import type { MikroORM } from '@mikro-orm/core';
import { DEMO_PASSWORD, DEMO_USERS } from '../../seeds/accounts';
import { verifyPassword } from '../entities/accounts/password';
import { User } from '../entities/accounts/user';
import { ConfigurationError } from '../errors';

/** The demo's accounts that are in the database, unlocked, and have this password. */
export async function accountsWithPassword(
  orm: MikroORM,
  password: string = DEMO_PASSWORD,
): Promise<string[]> {
  const where = { username: Object.keys(DEMO_USERS), isLocked: false };
  const users = await orm.em.fork().find(User, where, { orderBy: { id: 'asc' } });
  const matching = new Set<string>();
  for (const hash of new Set(users.map(({ passwordHash }) => passwordHash))) {
    if (await verifyPassword(password, hash)) matching.add(hash);
  }
  return users.filter(({ passwordHash }) => matching.has(passwordHash)).map(({ username }) => username);
}

/** Looks at the stored passwords, since the database may have been seeded on an earlier day. */
export async function refuseDefaultPasswords(orm: MikroORM, exposure: string): Promise<void> {
  const names = await accountsWithPassword(orm);
  if (names.length === 0) return;
  throw new ConfigurationError(
    `With ${exposure}, others could sign in with the demo's well-known password as: ${names.join(', ')}. Change their passwords, lock them, or use another database.`,
  );
}
