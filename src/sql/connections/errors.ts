import { ApiError, type ErrorCode } from '../../errors';

const RETRY_AFTER_SECONDS = 1;

type Outcome = readonly [code: ErrorCode, message: string];

const UNREACHABLE: Outcome = ['UNAVAILABLE', 'The database cannot be reached. Try again shortly.'];
const RESTARTING: Outcome = ['UNAVAILABLE', 'The database is starting or shutting down. Try again shortly.'];
const POOL_FULL: Outcome = ['UNAVAILABLE', 'All database connections are in use. Try again shortly.'];
const LOCKED: Outcome = ['UNAVAILABLE', 'The database is locked by another writer. Try again shortly.'];
const READ_ONLY: Outcome = ['UNAVAILABLE', 'The database is read-only, so nothing can be changed now.'];
const DISK_FULL: Outcome = ['UNAVAILABLE', 'The database has run out of storage space.'];
const OVERFLOW: Outcome = ['BAD_USER_INPUT', 'A number is out of range for its type.'];
const BAD_TEXT: Outcome = [
  'BAD_USER_INPUT',
  'Text contains NUL or a character that the database cannot hold.',
];
const TOO_COMPLEX: Outcome = [
  'LIMIT_EXCEEDED',
  'The request is too complex for the database. Use fewer relations, fields or conditions.',
];
const TOO_BIG: Outcome = [
  'LIMIT_EXCEEDED',
  'A value or the result is too large for the database. Ask for fewer rows or send less.',
];

/** By `code`: a SQLSTATE (PostgreSQL manual, appendix A) or its class, a SQLite result code, or a socket's. */
const OUTCOME_BY_CODE = new Map<string, Outcome>([
  ['08', UNREACHABLE],
  ['22', ['BAD_USER_INPUT', 'A value is not valid for its type or for what is done with it.']],
  ['22001', ['BAD_USER_INPUT', 'Text is too long for its field.']],
  ['22003', OVERFLOW],
  ['22007', ['BAD_USER_INPUT', 'A date or time is not valid.']],
  ['22008', ['BAD_USER_INPUT', 'A date or time is out of range.']],
  ['22011', ['BAD_USER_INPUT', 'The length of a substring cannot be negative.']],
  ['22012', ['BAD_USER_INPUT', 'Division by zero.']],
  ['22015', ['BAD_USER_INPUT', 'A duration is out of range.']],
  ['22021', BAD_TEXT],
  ['22P05', BAD_TEXT],
  ['25006', READ_ONLY],
  ['28', ['UNAVAILABLE', "The database refused this server's credentials."]],
  ['3D000', UNREACHABLE],
  ['40001', ['UNAVAILABLE', 'The request clashed with another one and was undone. Try again.']],
  ['40P01', ['UNAVAILABLE', 'The request was deadlocked with another one and was undone. Try again.']],
  ['53', ['UNAVAILABLE', 'The database is short of memory or another resource. Try again shortly.']],
  ['53100', DISK_FULL],
  ['53300', POOL_FULL],
  ['54', TOO_COMPLEX],
  ['54000', TOO_BIG],
  ['55P03', LOCKED],
  ['57', RESTARTING],
  ['57014', ['UNAVAILABLE', "The database's operator cancelled the statement."]],
  ['SQLITE_BUSY', LOCKED],
  ['SQLITE_LOCKED', LOCKED],
  ['SQLITE_READONLY', READ_ONLY],
  ['SQLITE_FULL', DISK_FULL],
  ['SQLITE_CANTOPEN', ['UNAVAILABLE', 'The database file cannot be opened.']],
  ['SQLITE_IOERR', ['UNAVAILABLE', 'The database file cannot be read or written.']],
  ['SQLITE_TOOBIG', TOO_BIG],
  ...[
    'ECONNREFUSED',
    'ECONNRESET',
    'EPIPE',
    'ETIMEDOUT',
    'EHOSTUNREACH',
    'ENETUNREACH',
    'ENOTFOUND',
    'EAI_AGAIN',
  ].map((code) => [code, UNREACHABLE] as const),
]);

/** SQLite reports all of these as SQLITE_ERROR. */
const OUTCOME_BY_SQLITE_MESSAGE: readonly (readonly [RegExp, Outcome])[] = [
  [/^integer overflow/, OVERFLOW],
  [
    /^(too many |at most \d+ tables in a join|Expression tree is too large|variable number must be)/,
    TOO_COMPLEX,
  ],
  [
    /^(parser stack overflow|Recursion limit|JSON nested too deep|LIKE or GLOB pattern too complex)/,
    TOO_COMPLEX,
  ],
];

/** pg, pg-pool and knex give these no code. */
const OUTCOME_BY_CLIENT_MESSAGE: readonly (readonly [RegExp, Outcome])[] = [
  [/^(timeout exceeded when trying to connect|Knex: Timeout acquiring a connection)/, POOL_FULL],
  [/^(Connection terminated|Connection ended unexpectedly|timeout expired|Query read timeout)/, UNREACHABLE],
  [/^Client (has encountered a connection error|was closed) and is not queryable/, UNREACHABLE],
  [/^(Cannot use a pool after calling end|The database connection is not open)/, RESTARTING],
];

/** How a SQLite statement raises an error of its own: `json_extract('{}', 'querylane: MESSAGE')`. */
const RAISED = /(?:^|[-:] )(?:bad JSON path:|JSON path error near) 'querylane: ((?:[^']|'')*)'$/;

interface DriverError {
  readonly code?: unknown;
  readonly message: string;
  /** The message as the driver gave it, where a transaction has seen the failure and kept it. */
  readonly driverMessage?: string;
  readonly syscall?: unknown;
}

function isDriverError(error: unknown): error is DriverError {
  return (
    typeof error === 'object' && error !== null && 'message' in error && typeof error.message === 'string'
  );
}

/** A driver's error code: a SQLSTATE, or a SQLite result code without its extended part. */
export function driverCode(error: unknown): string {
  if (!isDriverError(error) || typeof error.code !== 'string') return '';
  return /^SQLITE_[A-Z]+/.exec(error.code)?.[0] ?? error.code;
}

/** knex puts `SQL - ` before the driver's message, and that SQL holds users' text, which must not be matched. */
export function ownMessage({ message, driverMessage }: DriverError): string {
  const separator = message.lastIndexOf(' - ');
  return (driverMessage ?? message.slice(separator < 0 ? 0 : separator + 3)).replace(/^SQLITE_[A-Z_]+: /, '');
}

function findOutcome(error: DriverError, code: string): Outcome | undefined {
  if (code === '' || code === 'SQLITE_ERROR') {
    const raised = RAISED.exec(error.message)?.[1];
    if (raised !== undefined) return ['BAD_USER_INPUT', raised.replaceAll("''", "'")];
    const message = ownMessage(error);
    const outcomes = code === '' ? OUTCOME_BY_CLIENT_MESSAGE : OUTCOME_BY_SQLITE_MESSAGE;
    return outcomes.find(([pattern]) => pattern.test(message))?.[1];
  }
  // A Unix socket that is gone is ENOENT.
  if (error.syscall === 'connect') return UNREACHABLE;
  // The ORM inlines values, so NUL in one ends the statement's text early, and the server sees a broken message.
  if (code === '08P01' && ownMessage(error) === 'invalid message format') return BAD_TEXT;
  // PgBouncer reports its own troubles with that code too, but a wrong number of parameters is a bug.
  if (code === '08P01' && ownMessage(error).startsWith('bind message')) return undefined;
  return OUTCOME_BY_CODE.get(code) ?? (code.length === 5 ? OUTCOME_BY_CODE.get(code.slice(0, 2)) : undefined);
}

function errorOf([code, message]: Outcome, cause?: unknown): ApiError {
  return new ApiError(code, message, {
    cause,
    retryAfter: code === 'UNAVAILABLE' ? RETRY_AFTER_SECONDS : undefined,
  });
}

export function timedOut(timeoutMs: number, cause?: unknown): ApiError {
  const limit = `the limit 'timeoutMs' is ${String(timeoutMs)}`;
  const advice = 'Ask for fewer rows or relations, or filter and order on indexed fields.';
  return new ApiError('TIMEOUT', `The database took too long: ${limit}. ${advice}`, { cause });
}

export function tooSlowAfterWrite(budgetMs: number, cause: unknown): ApiError {
  const limit = `on SQLite it may take ${String(budgetMs)} ms, a share of the limit 'timeoutMs'`;
  const advice = 'Ask for less in the mutation, and read the rest with a query.';
  return new ApiError('TIMEOUT', `A read after a write took too long: ${limit}. ${advice}`, { cause });
}

export const noTurnToWrite = (): ApiError =>
  errorOf([
    'UNAVAILABLE',
    'All database connections are in use, or the database is locked by another writer. Try again shortly.',
  ]);
export const lostStatements = (cause: unknown): ApiError =>
  errorOf(['UNAVAILABLE', 'The database connection has lost its prepared statements. Try again.'], cause);
export const poolFull = (): ApiError => errorOf(POOL_FULL);
export const closing = (): ApiError => errorOf(RESTARTING);
export const tooComplex = (): ApiError => errorOf(TOO_COMPLEX);
export const tooBig = (): ApiError => errorOf(TOO_BIG);
export const abandoned = (): ApiError =>
  errorOf(['UNAVAILABLE', 'The client left before its read was done.']);

/**
 * What to tell the caller about an error from a database driver, bare or wrapped by knex or MikroORM.
 * Undefined means that it is a constraint violation, which the write layer explains, or a bug.
 */
export function translateDriverError(
  error: unknown,
  limits: { readonly timeoutMs: number },
): ApiError | undefined {
  if (error instanceof ApiError) return error;
  if (!isDriverError(error)) return undefined;
  const code = driverCode(error);
  // A timeout and an operator's cancel share a SQLSTATE. Where messages are not in English, assume the timeout.
  if (code === 'SQLITE_INTERRUPT' || (code === '57014' && !error.message.endsWith('user request'))) {
    return timedOut(limits.timeoutMs, error);
  }
  const outcome = findOutcome(error, code);
  return outcome && errorOf(outcome, error);
}
