import { existsSync, readdirSync } from 'node:fs';
import { join, posix } from 'node:path';
import { scripts } from '../../package.json';
import { DOCS, MANUAL, proseOf, ROOT, textOf } from './pages';

const exists = (path: string): boolean => existsSync(join(ROOT, path));
const found = (text: string, pattern: RegExp): string[] =>
  [...text.matchAll(pattern)].map(([, part]) => part);

const EXAMPLES = ['', ...readdirSync(join(ROOT, 'examples'))]
  .map((folder) => posix.join('examples', folder, 'README.md'))
  .filter(exists);

/** As GitHub makes them from headings. */
function anchorsOf(page: string): string[] {
  return found(proseOf(page), /^#+ (.*)$/gm).map((heading) =>
    heading
      .toLowerCase()
      .replace(/[^\w -]/g, '')
      .replaceAll(' ', '-'),
  );
}

function resolves(page: string, link: string): boolean {
  const [path, anchor] = link.split('#');
  const target = path === '' ? page : posix.join(posix.dirname(page), path);
  return exists(target) && (anchor === undefined || anchorsOf(target).includes(anchor));
}

describe.each([...MANUAL, 'CONTRIBUTING.md', ...EXAMPLES])('%s', (page) => {
  test('links to files and headings that exist', () => {
    const links = found(proseOf(page), /\]\((?!https?:)([^)]+)\)/g);
    expect(links.filter((link) => !resolves(page, link))).toEqual([]);
  });

  test('names paths and npm scripts that exist', () => {
    const paths = found(proseOf(page), /`((?:src|test|web|seeds|scripts|docs|api|examples)\/[\w./-]*)`/g);
    expect(paths.filter((path) => !exists(path))).toEqual([]);
    expect(found(textOf(page), /npm run ([\w:]+)/g).filter((name) => !(name in scripts))).toEqual([]);
  });
});

test("the README's table lists every page of the docs", () => {
  expect(found(textOf('README.md'), /^\| \[.*?\]\((docs\/.*?)\)/gm).sort()).toEqual([...DOCS].sort());
});
