import { useCallback, useState } from 'react';
import type { Result } from './api';

export interface Account {
  readonly token: string;
  readonly name?: string;
  /** Whether a mutation gave the token, so that signing out should end it. One that was pasted is only forgotten. */
  readonly isIssued?: boolean;
}

/** The account that a mutation such as `login` has answered with. */
export function accountIn({ data }: Result, variables: unknown): Account | undefined {
  for (const value of Object.values(data ?? {})) {
    const { token, user } = (value ?? {}) as { token?: unknown; user?: { username?: unknown } | null };
    if (typeof token !== 'string') continue;
    const name = user?.username ?? (variables as { username?: unknown } | undefined)?.username;
    return { token, name: typeof name === 'string' ? name : undefined, isIssued: true };
  }
  return undefined;
}

/** Who is signed in. It lasts as long as the browser's tab. */
export function useAccount(endpoint: string): [Account | undefined, (account: Account | undefined) => void] {
  const key = `querylane:account:${endpoint}`;
  const [account, setAccount] = useState(() => {
    const stored = sessionStorage.getItem(key);
    return stored === null ? undefined : (JSON.parse(stored) as Account);
  });
  const change = useCallback(
    (next: Account | undefined) => {
      if (next) sessionStorage.setItem(key, JSON.stringify(next));
      else sessionStorage.removeItem(key);
      setAccount(next);
    },
    [key],
  );
  return [account, change];
}
