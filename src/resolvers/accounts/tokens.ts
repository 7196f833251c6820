import { createHash, randomBytes } from 'node:crypto';
import { Field, ObjectType } from 'type-graphql';
import { AuthToken } from '../../entities/accounts/auth-token';
import type { Caller } from '../../entities/accounts/caller';
import { User } from '../../entities/accounts/user';
import type { ServerContext } from '../../index';
import type { AppContext } from '../context';

const LIFETIME_MS = 14 * 24 * 60 * 60 * 1000;
const TOKEN_BYTES = 32;

@ObjectType({ description: 'A new sign-in.' })
export class SignIn {
  @Field(() => String, { description: 'Send it as `Authorization: Bearer <token>`. It is shown only once.' })
  token!: string;

  @Field(() => Date, { description: 'When the token stops working. Call `refreshToken` before then.' })
  expiresAt!: Date;

  @Field(() => User, { description: 'Who is signed in.' })
  user!: User;
}

/** A token is random, so a fast hash without salt protects it. */
export function hashToken(token: string): string {
  return createHash('sha256').update(token).digest('hex');
}

export function toCaller(
  user: { id: number; username: string; roles: Iterable<{ name: Caller['roles'][number] }> },
  tokenId?: number,
): Caller {
  return { id: user.id, username: user.username, roles: Array.from(user.roles, ({ name }) => name), tokenId };
}

/** Issues a token. The rest of the operation, the result's `user` first, is read as that user. */
export async function signIn(context: AppContext, user: User): Promise<SignIn> {
  const { em } = context;
  const token = randomBytes(TOKEN_BYTES).toString('base64url');
  const expiresAt = new Date(Date.now() + LIFETIME_MS);
  const stored = em.create(AuthToken, { tokenHash: hashToken(token), user, expiresAt });
  await em.flush();
  await em.populate(user, ['roles']);
  context.actAs(toCaller(user, stored.id));
  return Object.assign(new SignIn(), { token, expiresAt, user });
}

export async function deleteExpiredTokens({ em }: ServerContext): Promise<void> {
  await em.nativeDelete(AuthToken, { expiresAt: { $lte: new Date() } });
}
