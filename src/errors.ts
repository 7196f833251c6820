/** Every error code, with the HTTP status that OData and the plain routes answer it with. */
const STATUS_BY_CODE = {
  BAD_USER_INPUT: 400,
  UNAUTHENTICATED: 401,
  FORBIDDEN: 403,
  NOT_FOUND: 404,
  CONFLICT: 409,
  VERSION_MISMATCH: 412,
  LIMIT_EXCEEDED: 400,
  NOT_IMPLEMENTED: 501,
  TIMEOUT: 503,
  UNAVAILABLE: 503,
  INTERNAL_SERVER_ERROR: 500,
} as const;

/** The stable code of an error, as clients see it. */
export type ErrorCode = keyof typeof STATUS_BY_CODE;

/** One problem in an input, and where it is. */
export interface Issue {
  readonly path: readonly (string | number)[];
  readonly message: string;
}

/** What an {@link ApiError} can carry besides its code and message. */
export interface ApiErrorOptions {
  readonly issues?: readonly Issue[];
  /** Replaces the code's usual HTTP status. */
  readonly status?: number;
  /** Seconds after which the same request may succeed. */
  readonly retryAfter?: number;
  readonly cause?: unknown;
}

/** An error whose message is meant for the caller. Any other error is logged and masked. */
export class ApiError extends Error {
  override readonly name = 'ApiError';
  readonly status: number;
  readonly retryAfter: number | undefined;
  /** graphql-js copies this property into the response, whichever server runs the schema. */
  readonly extensions: { readonly code: ErrorCode; readonly issues?: readonly Issue[] };

  constructor(
    readonly code: ErrorCode,
    message: string,
    options: ApiErrorOptions = {},
  ) {
    super(message, { cause: options.cause });
    this.status = options.status ?? STATUS_BY_CODE[code];
    this.retryAfter = options.retryAfter;
    this.extensions = options.issues ? { code, issues: options.issues } : { code };
  }
}

/** A mistake in how Querylane was set up. It is thrown at start and printed as one line. */
export class ConfigurationError extends Error {
  override readonly name = 'ConfigurationError';
}

export function badInput(message: string): ApiError {
  return new ApiError('BAD_USER_INPUT', message);
}

/** The refusal for a caller who may not do `what`: signing in is the next step if they have not. */
export function denied(user: unknown, what: string): ApiError {
  return user == null
    ? new ApiError('UNAUTHENTICATED', `Sign in to ${what}.`)
    : new ApiError('FORBIDDEN', `You may not ${what}.`);
}
