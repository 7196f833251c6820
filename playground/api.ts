/** What the server's page says about itself. */
export interface Settings {
  readonly endpoint: string;
  readonly explain: boolean;
  readonly hasAccounts: boolean;
}

export interface Tab {
  readonly query: string;
  readonly variables?: object;
}

export interface Statement {
  readonly sql: string;
  readonly parameters: readonly unknown[];
  readonly milliseconds: number;
}

export interface Result {
  readonly data?: Record<string, unknown> | null;
  readonly errors?: readonly { readonly extensions?: { readonly code?: string } }[];
  readonly extensions?: { readonly explain?: { readonly statements: readonly Statement[] } };
}

/** Headers from the editor win, so that another token can be tried without signing out. */
export function headersWith(token: string | undefined, own: Record<string, string> = {}): Headers {
  const headers = new Headers(own);
  if (token !== undefined && !headers.has('authorization')) headers.set('authorization', `Bearer ${token}`);
  return headers;
}

export function post(endpoint: string, body: object, headers: Headers): Promise<Response> {
  headers.set('content-type', 'application/json');
  return fetch(endpoint, { method: 'POST', headers, body: JSON.stringify(body) });
}

/** Undefined if the server wants a token first, or another one. */
export async function fetchTabs(endpoint: string, token: string | undefined): Promise<Tab[] | undefined> {
  const response = await fetch(`${endpoint}/tabs`, { headers: headersWith(token) });
  if (response.status === 401) return undefined;
  return response.ok ? ((await response.json()) as Tab[]) : [];
}
