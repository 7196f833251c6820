import { createHmac, randomBytes } from 'node:crypto';
import type { IncomingMessage } from 'node:http';
import { LRUCache } from 'lru-cache';
import { AuthToken } from '../../entities/accounts/auth-token';
import type { Caller } from '../../entities/accounts/caller';
import { User } from '../../entities/accounts/user';
import { ApiError, type ServerContext } from '../../index';
import { checkPassword, wrongCredentials, type Proof } from './credentials';
import { hashToken, toCaller } from './tokens';

const CALLER = { id: true, username: true, isLocked: true, roles: { name: true } } as const;
const SIGN_IN = { id: true, expiresAt: true, user: CALLER } as const;
const WITH_HASH = { ...CALLER, passwordHash: true } as const;

/** Checks of Basic credentials, running or passed, under a keyed hash so that no password stays in memory. */
const proofs = new LRUCache<string, Promise<Proof | null>>({ max: 10_000, ttl: 60 * 60 * 1000 });
const PROOF_KEY = randomBytes(32);

/** One prepared statement on the primary, so that a logout or a lock counts at once on every server. */
async function bearer(token: string, { trusted }: ServerContext): Promise<Caller> {
  const filter = { tokenHash: { eq: hashToken(token) } };
  const found = await trusted.findOne(AuthToken, { select: SIGN_IN, filter });
  if (found && !found.user.isLocked && found.expiresAt.getTime() > Date.now())
    return toCaller(found.user, found.id);
  throw new ApiError('UNAUTHENTICATED', 'The token is not valid, or has expired. Sign in again.');
}

/** Null if the user has been locked or given another password since. */
async function provenCaller({ id, passwordHash }: Proof, { trusted }: ServerContext): Promise<Caller | null> {
  const user = await trusted.findOne(User, { select: WITH_HASH, filter: { id: { eq: id } } });
  return user?.passwordHash === passwordHash && !user.isLocked ? toCaller(user) : null;
}

async function basic(encoded: string, context: ServerContext): Promise<Caller> {
  const key = createHmac('sha256', PROOF_KEY)
    .update(`${encoded} ${String(context.address)}`)
    .digest('base64');
  const earlier = proofs.get(key);
  if (earlier) {
    const proof = await earlier;
    if (!proof) throw wrongCredentials();
    const caller = await provenCaller(proof, context);
    if (caller) return caller;
  }
  const [username = '', ...password] = Buffer.from(encoded, 'base64').toString().split(':');
  const check = checkPassword(context, username, password.join(':'));
  proofs.set(key, check);
  let caller: Caller | null = null;
  try {
    const proof = await check;
    caller = proof && (await provenCaller(proof, context));
  } finally {
    if (!caller) proofs.delete(key);
  }
  if (!caller) throw wrongCredentials();
  return caller;
}

/** The caller that a request's Bearer token or Basic credentials name. Bad ones are refused, never ignored. */
export async function authenticate(
  { headers }: Pick<IncomingMessage, 'headers'>,
  context: ServerContext,
): Promise<Caller | null> {
  if (headers.authorization === undefined) return null;
  const [, scheme, credentials = ''] = /^(\w+) +(\S+)$/.exec(headers.authorization) ?? [];
  switch (scheme?.toLowerCase()) {
    case 'bearer':
      return bearer(credentials, context);
    case 'basic':
      return basic(credentials, context);
    default:
      throw new ApiError(
        'UNAUTHENTICATED',
        "The Authorization header must be 'Bearer <token>' or 'Basic <credentials>'.",
      );
  }
}
