import { API_ROOT } from '../location';
import { Store } from '../store';
import { type Answer, execute, type ExecuteOptions, hasCode, type Operation, send } from './client';
import { renew, session } from './session';

export const GRAPHQL_URL = new URL('graphql', API_ROOT);

/** Goes up after each write, so that whatever is on screen is read again. */
export const revision = new Store(0);

export function bearer(token: string): Record<string, string> {
  return { authorization: `Bearer ${token}` };
}

/** Makes a request as the person who is signed in. If their sign-in has expired, it is made again after the next. */
async function authorized<Result>(
  attempt: (headers: Record<string, string>) => Promise<Result>,
): Promise<Result> {
  for (;;) {
    const used = session.get();
    try {
      return await attempt(used ? bearer(used.token) : {});
    } catch (error) {
      if (!used || !hasCode(error, 'UNAUTHENTICATED') || !(await renew(used))) throw error;
    }
  }
}

/** A refused write refreshes the screen too: the usual cause is that it showed something out of date. */
function writing<Result>(request: Promise<Result>): Promise<Result> {
  return request.finally(() => {
    revision.set(revision.get() + 1);
  });
}

export function ask<Data, Variables>(
  operation: Operation<Data, Variables>,
  variables: NoInfer<Variables>,
  options: ExecuteOptions = {},
): Promise<Answer<Data>> {
  return authorized((headers) =>
    execute(GRAPHQL_URL, operation, variables, { ...options, headers: { ...options.headers, ...headers } }),
  );
}

export async function query<Data, Variables>(
  operation: Operation<Data, Variables>,
  variables: NoInfer<Variables>,
): Promise<Data> {
  return (await ask(operation, variables)).data;
}

export function mutate<Data, Variables>(
  operation: Operation<Data, Variables>,
  variables: NoInfer<Variables>,
): Promise<Data> {
  return writing(query(operation, variables));
}

export function download(path: string): Promise<Response> {
  return authorized((headers) => send(new URL(path, API_ROOT), { headers }));
}

export function upload(method: 'POST' | 'PUT', path: string, body: File): Promise<Response> {
  return writing(authorized((headers) => send(new URL(path, API_ROOT), { method, headers, body })));
}
