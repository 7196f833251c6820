import { LockMode, raw, type EntityManager } from '@mikro-orm/core';
import { NOBODYS_HASH, verifyPassword } from '../../entities/accounts/password';
import { User, USERNAME } from '../../entities/accounts/user';
import { ApiError, type ServerContext } from '../../index';
import { countSignIn } from './throttle';

/** Proof that someone knew a user's password. It holds for as long as the hash stays the same. */
export interface Proof {
  readonly id: number;
  readonly passwordHash: string;
}

const MOST_PASSWORDS_PER_OPERATION = 5;
const passwordsByOperation = new WeakMap<ServerContext, number>();

/** A hash costs a good part of a second, and aliases would let one operation ask for hundreds. */
export function countPassword(context: ServerContext): void {
  const count = (passwordsByOperation.get(context) ?? 0) + 1;
  passwordsByOperation.set(context, count);
  if (count <= MOST_PASSWORDS_PER_OPERATION) return;
  const message = `One operation may check or set at most ${MOST_PASSWORDS_PER_OPERATION} passwords. Split it.`;
  throw new ApiError('LIMIT_EXCEEDED', message);
}

export function findUser(em: EntityManager, username: string): Promise<User | null> {
  const name = USERNAME.test(username) ? username.toLowerCase() : '';
  return em.findOne(User, { [raw('lower(username)')]: name }, { disableIdentityMap: true });
}

export function wrongCredentials(): ApiError {
  return new ApiError('UNAUTHENTICATED', 'The username or password is wrong.');
}

/** Null for a wrong password or an unknown name, which take the same work. Call it outside a transaction. */
export async function checkPassword(
  context: ServerContext,
  username: string,
  password: string,
): Promise<Proof | null> {
  countPassword(context);
  const succeed = await countSignIn(context, username);
  const user = await findUser(context.em, username);
  const isRight = await verifyPassword(password, user?.passwordHash ?? NOBODYS_HASH);
  if (!user || !isRight) return null;
  if (user.isLocked)
    throw new ApiError('UNAUTHENTICATED', 'This account is locked. Ask an admin to unlock it.');
  await succeed();
  return { id: user.id, passwordHash: user.passwordHash };
}

/**
 * Holds an unlocked user's row until the transaction ends, so that a token cannot be issued just after a lock
 * or a new password has ended the others. Null if the user no longer matches.
 */
export function holdUser(em: EntityManager, match: Pick<Proof, 'id'> | Proof): Promise<User | null> {
  return em.findOne(
    User,
    { ...match, isLocked: false },
    { lockMode: LockMode.PESSIMISTIC_WRITE, refresh: true },
  );
}
