import { ApiError } from './errors';

/** What one request may ask for. Every limit is on by default. */
export interface Limits {
  /** Rows in a page when `top` is not given. */
  readonly defaultTop: number;
  /** The largest `top`, and the largest OData page. */
  readonly maxTop: number;
  /** Bytes in a request body. */
  readonly bodyBytes: number;
  /** Lexical tokens in a GraphQL document. */
  readonly tokens: number;
  /** Levels of nested selections or `$expand`. */
  readonly depth: number;
  /** Aliases in a GraphQL operation. */
  readonly aliases: number;
  /** Selected fields in an operation, with its fragments spread. */
  readonly fields: number;
  /** Conditions and operators in the filters and orders of one read. */
  readonly filterNodes: number;
  /** Levels of nesting in a filter or any other input. */
  readonly nesting: number;
  /** Values in an `in` list. */
  readonly listLength: number;
  /** Rows that one mutation may write. */
  readonly writeRows: number;
  /** Rows that all the mutations of one request or batch may write, those that ORM cascades delete included. */
  readonly requestWriteRows: number;
  /** Requests in an OData batch. */
  readonly batchParts: number;
  /** Characters in the results of one request's reads. */
  readonly responseBytes: number;
  /** Values that an operation could return if every page were full. */
  readonly cost: number;
  /** Requests a minute from one caller or, without credentials, one address. */
  readonly requestsPerMinute: number;
  /** Milliseconds that one statement may run. */
  readonly timeoutMs: number;
}

export const DEFAULT_LIMITS: Limits = {
  defaultTop: 100,
  maxTop: 1000,
  bodyBytes: 4 * 1024 * 1024,
  tokens: 100_000,
  depth: 20,
  aliases: 500,
  fields: 2000,
  filterNodes: 2000,
  nesting: 64,
  listLength: 100_000,
  writeRows: 10_000,
  requestWriteRows: 100_000,
  batchParts: 1000,
  responseBytes: 32 * 1024 * 1024,
  cost: 50_000_000,
  requestsPerMinute: 60_000,
  timeoutMs: 5000,
};

/** A refusal that names the limit, its value and what to change. */
export function limitExceeded(
  limits: Limits,
  limit: keyof Limits,
  problem: string,
  advice: string,
  status?: number,
): ApiError {
  const message = `${problem}: the limit '${limit}' is ${String(limits[limit])}. ${advice}`;
  return new ApiError('LIMIT_EXCEEDED', message, { status });
}

export function resultTooLarge(limits: Limits): ApiError {
  return limitExceeded(limits, 'responseBytes', 'The result is too large', 'Ask for fewer rows or fields.');
}
