import { randomUUID } from 'node:crypto';
import { ApiError, badInput } from '../../errors';
import { limitExceeded, type Limits } from '../../limits';
import { isPlainObject } from '../../query/input';
import { headerOf, type ODataRequest } from './exchange';
import { parseHeaderList } from './header-list';
import { JSON_TYPE } from './negotiation';

/** A JSON number with more digits than a double holds. */
export class LongNumber {
  constructor(readonly digits: string) {}

  toJSON(): number {
    return Number(this.digits);
  }
}

const TOKENS = /"[^"\\]*(?:\\.[^"\\]*)*"|-?\d[\d.eE+-]*|[[\]{}]/g;
/** Every number of up to 15 digits survives a double. */
const SAFE_LENGTH = 15;
const UTF8 = new TextDecoder('utf-8', { fatal: true });

export function decodeText(body: Buffer): string {
  try {
    return UTF8.decode(body);
  } catch {
    throw badInput('The body is not valid UTF-8.');
  }
}

/** Parses JSON, giving a {@link LongNumber} for each number that `JSON.parse` would round. */
export function parseExactJson(text: string, limits: Limits): unknown {
  let value: unknown;
  try {
    value = JSON.parse(text);
  } catch (error) {
    throw badInput(`The body is not valid JSON: ${(error as Error).message}.`);
  }
  // Node 20 does not show a reviver the source text, so long numbers pass through it as marked strings.
  let mark: string | undefined;
  let depth = 0;
  const marked = text.replace(TOKENS, (token) => {
    if (token === '}' || token === ']') depth--;
    if ((token === '{' || token === '[') && ++depth > limits.nesting) {
      throw limitExceeded(limits, 'nesting', 'The body is nested too deeply', 'Flatten it.');
    }
    if (token.length <= SAFE_LENGTH || token.startsWith('"')) return token;
    return `"${(mark ??= randomUUID())}${token}"`;
  });
  const prefix = mark;
  if (prefix === undefined) return value;
  return JSON.parse(marked, (_key, item: unknown) =>
    typeof item === 'string' && item.startsWith(prefix) ? new LongNumber(item.slice(prefix.length)) : item,
  );
}

export function unsupportedMediaType(wanted: string): ApiError {
  return new ApiError('BAD_USER_INPUT', `Send the body with Content-Type: ${wanted}.`, { status: 415 });
}

/** A request whose body may have been parsed already, with the JSON batch that holds it. */
export interface JsonRequest extends ODataRequest {
  readonly json?: unknown;
}

/** Insisting on the JSON media type also keeps other sites' forms from writing with a browser's credentials. */
export function jsonBodyOf(request: JsonRequest, limits: Limits): Record<string, unknown> {
  let value = request.json;
  if (value === undefined) {
    const [type] = parseHeaderList(headerOf(request, 'content-type'));
    const charset = type?.parameters.get('charset') ?? 'utf-8';
    if (type?.name !== JSON_TYPE || !/^utf-?8$/i.test(charset)) throw unsupportedMediaType(JSON_TYPE);
    value = parseExactJson(decodeText(request.body), limits);
  }
  if (!isPlainObject(value)) throw badInput('The body must be a JSON object.');
  return value;
}
