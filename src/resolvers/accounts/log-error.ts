import type { Caller } from '../../entities/accounts/caller';
import { ErrorLog } from '../../entities/accounts/error-log';
import { User } from '../../entities/accounts/user';
import type { ServerContext } from '../../index';

const MOST_ENTRIES = 1000;
const MOST_CHARACTERS = 10_000;

function storable(text: string): string {
  return text.slice(0, MOST_CHARACTERS).replace(/[\0\p{Surrogate}]/gu, '\uFFFD');
}

/** Keeps an unexpected error for admins to read, and drops the oldest beyond the limit. */
export async function logError(
  { id, error, user }: { readonly id: string; readonly error: unknown; readonly user: Caller | null },
  { em }: ServerContext,
): Promise<void> {
  const { message, stack } = error instanceof Error ? error : { message: String(error), stack: undefined };
  const entryId = await em.insert(ErrorLog, {
    errorId: id,
    createdAt: new Date(),
    message: storable(message),
    stack: stack && storable(stack),
    // The failed operation may have made this user, and been rolled back.
    user: user && (await em.count(User, { id: user.id })) > 0 ? user.id : null,
  });
  await em.nativeDelete(ErrorLog, { id: { $lte: entryId - MOST_ENTRIES } });
}
