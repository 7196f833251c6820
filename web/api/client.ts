import type { DocumentTypeDecoration } from '@graphql-typed-document-node/core';

/** An operation from `npm run codegen`: its text, with the types of its result and variables. */
export type Operation<Data, Variables> = DocumentTypeDecoration<Data, Variables> & { toString(): string };

export interface Issue {
  readonly path: readonly (string | number)[];
  readonly message: string;
}

export interface Statement {
  readonly sql: string;
  readonly parameters: readonly unknown[];
  readonly milliseconds: number;
}

export interface Answer<Data> {
  readonly data: Data;
  readonly extensions?: { readonly explain?: { readonly statements: readonly Statement[] } };
}

interface ErrorDetails {
  readonly code?: string;
  readonly issues?: readonly Issue[];
}

/** GraphQL answers with `errors`, and the plain routes with `error`. */
interface FailureBody {
  readonly errors?: readonly { readonly message: string; readonly extensions?: ErrorDetails }[];
  readonly error?: { readonly message: string } & ErrorDetails;
}

/** A request that was refused or got no answer. Its message is for people. */
export class RequestError extends Error {
  constructor(
    readonly code: string,
    message: string,
    readonly issues: readonly Issue[] = [],
  ) {
    super(message);
  }
}

export function hasCode(error: unknown, code: string): boolean {
  return error instanceof RequestError && error.code === code;
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

function failureIn({ errors, error }: FailureBody): RequestError | undefined {
  const first = errors?.[0];
  const failure = first ? { message: first.message, ...first.extensions } : error;
  return failure && new RequestError(failure.code ?? 'UNKNOWN', failure.message, failure.issues);
}

/** Like `fetch`, but whatever is not a success is a {@link RequestError}. */
export async function send(url: URL | string, init: RequestInit): Promise<Response> {
  // With no credentials of the browser's own in play, a 401 never opens its password prompt.
  const response = await fetch(url, { ...init, credentials: 'omit' }).catch(() => {
    throw new RequestError('NETWORK', 'The server cannot be reached. Check your connection and try again.');
  });
  if (response.ok) return response;
  const body = (await response.json().catch(() => ({}))) as FailureBody;
  throw (
    failureIn(body) ??
    new RequestError('UNKNOWN', `The server answered with status ${response.status}. Try again in a moment.`)
  );
}

export interface ExecuteOptions {
  readonly headers?: Readonly<Record<string, string>>;
  readonly signal?: AbortSignal;
}

/** Runs an operation. An answer with errors is thrown as a {@link RequestError}. */
export async function execute<Data, Variables>(
  endpoint: URL | string,
  operation: Operation<Data, Variables>,
  variables: NoInfer<Variables>,
  { headers, signal }: ExecuteOptions = {},
): Promise<Answer<Data>> {
  const response = await send(endpoint, {
    method: 'POST',
    headers: { 'content-type': 'application/json', accept: 'application/json', ...headers },
    body: JSON.stringify({ query: operation.toString(), variables }),
    signal,
  });
  const body = (await response.json()) as Answer<Data> & FailureBody;
  const failure = failureIn(body);
  if (failure) throw failure;
  return body;
}
