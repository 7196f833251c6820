import { badInput } from '../errors';

/** PostgreSQL cannot store NUL, and SQLite's text functions take it for the end, so both refuse it. */
export function assertStorable(text: string): void {
  if (text.includes('\0')) throw badInput('Text cannot contain the NUL character (U+0000).');
}
