import type { AccountFragment } from '../generated/graphql';
import { Store, useStore } from '../store';

export interface Session {
  readonly token: string;
  readonly user: AccountFragment;
  /** The server has refused the token. The pages stay as they are while the person signs in again. */
  readonly isExpired?: boolean;
}

const KEY = 'querylane.session';

function stored(): Session | null {
  try {
    const value = JSON.parse(localStorage.getItem(KEY) ?? 'null') as Session | null;
    return value && Array.isArray(value.user.roles.items) ? value : null;
  } catch {
    return null;
  }
}

export const session = new Store(stored());

// Signing in or out in one tab does so in all.
addEventListener('storage', ({ key }) => {
  if (key === KEY || key === null) session.set(stored());
});

export function setSession(next: Session | null): void {
  try {
    if (next) localStorage.setItem(KEY, JSON.stringify({ token: next.token, user: next.user }));
    else localStorage.removeItem(KEY);
  } catch {
    // Where storage is blocked, the session lasts as long as the page.
  }
  session.set(next);
}

/** Waits until a refused token has been replaced or given up, and tells whether the same person is back. */
export async function renew(refused: Session): Promise<boolean> {
  const isPending = (): boolean => session.get()?.token === refused.token;
  if (isPending()) {
    session.set({ ...refused, isExpired: true });
    await new Promise<void>((resolve) => {
      const stop = session.subscribe(() => {
        if (isPending()) return;
        stop();
        resolve();
      });
    });
  }
  return session.get()?.user.id === refused.user.id;
}

export interface Viewer {
  readonly user: AccountFragment | undefined;
  readonly isStaff: boolean;
  readonly isAdmin: boolean;
}

/** Who is looking. This only decides what to offer: the server decides what is allowed. */
export function useViewer(): Viewer {
  const user = useStore(session)?.user;
  const roles = user?.roles.items.map(({ name }) => name) ?? [];
  const isAdmin = roles.includes('admin');
  return { user, isAdmin, isStaff: isAdmin || roles.includes('staff') };
}
