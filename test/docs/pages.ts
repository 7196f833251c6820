import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

export const ROOT = join(__dirname, '../..');

export const DOCS = readdirSync(join(ROOT, 'docs'))
  .filter((file) => file.endsWith('.md'))
  .map((file) => `docs/${file}`);

/** The pages whose examples must work. */
export const MANUAL = ['README.md', ...DOCS];

const FENCED = /^```(.*)\n([^]*?)^```$/gm;

export function textOf(page: string): string {
  return readFileSync(join(ROOT, page), 'utf8').replaceAll('\r\n', '\n');
}

/** A page without its code blocks. */
export function proseOf(page: string): string {
  return textOf(page).replace(FENCED, '');
}

export interface Block {
  /** All that follows the fence, so `ts fragment` is not `ts`. */
  readonly language: string;
  readonly code: string;
  /** The page and line. */
  readonly place: string;
}

export function blocksOf(page: string): Block[] {
  const text = textOf(page);
  return [...text.matchAll(FENCED)].map(({ 1: language, 2: code, index }) => ({
    language,
    code,
    place: `${page}:${text.slice(0, index).split('\n').length}`,
  }));
}
