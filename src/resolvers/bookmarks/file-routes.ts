import type { Caller } from '../../entities/accounts/caller';
import type { Route } from '../../index';
import type { SignedInContext } from '../context';
import { loadCollection } from './load-collection';
import { saveCollection } from './save-collection';
import { writeFile } from './write-file';

const MOST_BYTES = 50 * 1024 * 1024;
const MOST_LISTED_SKIPS = 10_000;

function isSignedIn(user: Caller | null): boolean {
  return user !== null;
}

const importFile: Route<Caller> = {
  method: 'POST',
  path: '/bookmarks/import',
  access: isSignedIn,
  bodyBytes: MOST_BYTES,
  async handle({ body, query, headers }, context: SignedInContext) {
    // eslint-disable-next-line @typescript-eslint/no-require-imports -- the parser would slow every start
    const { readFile } = require('./read-file') as typeof import('./read-file');
    const hints = { charset: query.get('charset') ?? undefined, contentType: headers['content-type'] };
    const file = await readFile(body, hints);
    const imported = await context.transaction((em) => saveCollection(em, context.user.id, file));
    const moreSkipped = file.skipped.length - MOST_LISTED_SKIPS;
    return {
      body: {
        imported,
        duplicates: file.entries.length - imported,
        skipped: file.skipped.slice(0, MOST_LISTED_SKIPS),
        ...(moreSkipped > 0 && { moreSkipped }),
        warning: file.warning,
      },
    };
  },
};

const exportFile: Route<Caller> = {
  method: 'GET',
  path: '/bookmarks/export',
  access: isSignedIn,
  async handle(_request, context: SignedInContext) {
    const headers = {
      'content-type': 'text/html; charset=utf-8',
      'content-disposition': 'attachment; filename="bookmarks.html"',
      'cache-control': 'no-store',
      'x-content-type-options': 'nosniff',
      'content-security-policy': "default-src 'none'; sandbox",
    };
    return { headers, body: await writeFile(await loadCollection(context.em, context.user.id)) };
  },
};

export const bookmarkFileRoutes = [importFile, exportFile];
