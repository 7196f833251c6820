import { execute, hasCode } from '../api/client';
import { bearer, GRAPHQL_URL, query } from '../api/requests';
import { session, setSession } from '../api/session';
import {
  LoginDocument,
  type LoginMutationVariables,
  LogoutDocument,
  MeDocument,
  RegisterDocument,
  type RegisterInput,
} from '../generated/graphql';

// These go without the usual token: an expired one would get them refused.

export async function signIn(credentials: LoginMutationVariables): Promise<void> {
  setSession((await execute(GRAPHQL_URL, LoginDocument, credentials)).data.login);
}

export async function register(input: RegisterInput): Promise<void> {
  setSession((await execute(GRAPHQL_URL, RegisterDocument, { input })).data.register);
}

/** Forgets the token at once, then has the server end it. */
export async function signOut(): Promise<void> {
  const ended = session.get();
  setSession(null);
  if (!ended) return;
  await execute(GRAPHQL_URL, LogoutDocument, {}, { headers: bearer(ended.token) }).catch((error: unknown) => {
    if (!hasCode(error, 'UNAUTHENTICATED')) throw error;
  });
}

/** Roles may have changed since the last visit. If the server cannot say, the page's own queries report it. */
export function refreshAccount(): void {
  if (!session.get()) return;
  query(MeDocument, {}).then(
    ({ me }) => {
      const current = session.get();
      if (me && current?.user.id === me.id && !current.isExpired) setSession({ ...current, user: me });
    },
    () => undefined,
  );
}
