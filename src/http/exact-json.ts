import { randomUUID } from 'node:crypto';
import { badInput } from '../errors';
import { limitExceeded, type Limits } from '../limits';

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
