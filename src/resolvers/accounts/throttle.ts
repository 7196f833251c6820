import { createHash } from 'node:crypto';
import { isIPv6 } from 'node:net';
import { raw } from '@mikro-orm/core';
import { LoginThrottle } from '../../entities/accounts/login-throttle';
import { ApiError, type ServerContext } from '../../index';

type EntityManager = ServerContext['em'];

/** A count of attempts, and how many it allows in a window. */
interface Bucket {
  readonly key: string;
  readonly most: number;
}

const WINDOW_MS = 15 * 60 * 1000;
const FAMILIAR_MS = 30 * 24 * 60 * 60 * 1000;
const MOST = { fromAddress: 100, onUsernameFromAddress: 10, onUsername: 100, registrations: 100 };

/** One subscriber has a whole /64 of IPv6 addresses. */
function networkOf(address = 'unknown'): string {
  const [, ipv4] = /^::ffff:([\d.]+)$/i.exec(address) ?? [];
  if (ipv4 !== undefined || !isIPv6(address)) return ipv4 ?? address;
  const [head = [], tail = []] = address.split('::').map((part) => part.split(':').filter(Boolean));
  const groups = [...head, ...Array<string>(8 - head.length - tail.length).fill('0'), ...tail];
  return groups
    .slice(0, 4)
    .map((group) => parseInt(group, 16).toString(16))
    .join(':');
}

/** Hashed, since a username can be of any length, and is at times a password typed in the wrong box. */
function keyOf(kind: string, ...parts: string[]): string {
  return `${kind}:${createHash('sha256').update(JSON.stringify(parts)).digest('base64url')}`;
}

/** Counts an attempt in every bucket or, if one is full, in none: refused attempts fill no other bucket. */
async function count(em: EntityManager, buckets: readonly Bucket[], attempts: string): Promise<void> {
  const now = Date.now();
  await em.nativeDelete(LoginThrottle, { expiresAt: { $lte: new Date(now) } });
  await em.transactional(async (transaction) => {
    for (const { key, most } of buckets) {
      await transaction
        .createQueryBuilder(LoginThrottle)
        .insert({ key, attempts: 1, expiresAt: new Date(now + WINDOW_MS) })
        .onConflict('key')
        .merge({ attempts: raw('login_throttles.attempts + 1') })
        .execute('run');
      const counted = await transaction.findOneOrFail(LoginThrottle, { key }, { disableIdentityMap: true });
      if (counted.attempts <= most) continue;
      const retryAfter = Math.ceil((counted.expiresAt.getTime() - now) / 1000);
      const message = `Too many ${attempts}. Try again in ${Math.ceil(retryAfter / 60)} min.`;
      throw new ApiError('LIMIT_EXCEEDED', message, { status: 429, retryAfter });
    }
  });
}

/**
 * Counts a sign-in as failed before its password is checked, so that parallel attempts are all counted.
 * Gives the function to call if it succeeds. Where a user has signed in before, only failures on their own name
 * from there count against them, so strangers elsewhere cannot lock them out.
 */
export async function countSignIn(context: ServerContext, username: string): Promise<() => Promise<void>> {
  const { em, trusted } = context;
  const [name, network] = [username.toLowerCase(), networkOf(context.address)];
  const familiarKey = keyOf('familiar', name, network);
  const familiar = await trusted.findOne(LoginThrottle, {
    select: { key: true },
    filter: { key: { eq: familiarKey }, expiresAt: { gt: new Date() } },
  });
  const own = { key: keyOf('pair', name, network), most: MOST.onUsernameFromAddress };
  const shared = familiar
    ? []
    : [
        { key: keyOf('address', network), most: MOST.fromAddress },
        { key: keyOf('username', name), most: MOST.onUsername },
      ];
  await count(em, [own, ...shared], 'failed sign-ins');
  return () =>
    // In the order in which `count` takes its locks.
    em.transactional(async (transaction) => {
      await transaction.nativeUpdate(LoginThrottle, { key: own.key }, { attempts: 0 });
      for (const { key } of shared)
        await transaction.nativeUpdate(
          LoginThrottle,
          { key, attempts: { $gt: 0 } },
          { attempts: raw('attempts - 1') },
        );
      const mark = { key: familiarKey, attempts: 0, expiresAt: new Date(Date.now() + FAMILIAR_MS) };
      await transaction
        .createQueryBuilder(LoginThrottle)
        .insert(mark)
        .onConflict('key')
        .merge()
        .execute('run');
    });
}

export function countRegistration({ em, address }: ServerContext): Promise<void> {
  const bucket = { key: keyOf('register', networkOf(address)), most: MOST.registrations };
  return count(em, [bucket], 'registrations from this address');
}
