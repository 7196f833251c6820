import { encodeCursor } from '../query/cursor';

/*
 * A database cannot checksum a cursor, and SQLite has no base64. They put such a value between two
 * control characters, which JSON text never holds unescaped, and it is finished here.
 */
export const CURSOR_MARK = 1;
export const BINARY_MARK = 2;

function between(mark: number): RegExp {
  const character = String.fromCharCode(mark);
  return new RegExp(`${character}([^${character}]*)${character}`, 'g');
}

const CURSOR = between(CURSOR_MARK);
const BINARY = between(BINARY_MARK);

export function finishMarkedValues(json: string): string {
  return json
    .replace(BINARY, (_, hex: string) => `"${Buffer.from(hex, 'hex').toString('base64')}"`)
    .replace(CURSOR, (_, content: string) => `"${encodeCursor(content)}"`);
}
