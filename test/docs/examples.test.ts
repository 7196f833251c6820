import { parseArgs } from 'node:util';
import { databaseKind } from '../support/database';
import { basic, startServer } from '../support/server';
import { blocksOf, MANUAL, type Block } from './pages';

const DEMO_URL = 'http://127.0.0.1:4000';

/** What `@name` sends in a curl command. */
const FILES = {
  'bookmarks.html':
    '<!DOCTYPE NETSCAPE-Bookmark-file-1>\n<DL><p><DT><A HREF="https://example.org/new">New</A></DL><p>\n',
};

/** Any other option fails the test, rather than being left out of the request. */
const CURL_OPTIONS = {
  user: { type: 'string', short: 'u' },
  header: { type: 'string', short: 'H', multiple: true },
  data: { type: 'string', short: 'd' },
  'data-binary': { type: 'string' },
  'remote-name': { type: 'boolean', short: 'O' },
  'remote-header-name': { type: 'boolean', short: 'J' },
} as const;

function curlCommands({ language, code }: Block): string[] {
  const lines = language === 'sh' ? code.replaceAll('\\\n', ' ').split('\n') : [];
  return lines.filter((line) => line.startsWith('curl '));
}

/** The request that curl would send to the demo. */
function requestOf(command: string) {
  const words = [...command.matchAll(/'([^']*)'|\S+/g)].map(([word, quoted]) => quoted ?? word);
  const { values, positionals } = parseArgs({
    args: words.slice(1),
    options: CURL_OPTIONS,
    allowPositionals: true,
  });
  expect(positionals.map((url) => new URL(url).origin)).toEqual([DEMO_URL]);
  const data = values.data ?? values['data-binary'];
  const headers = {
    ...(data && { 'content-type': 'application/x-www-form-urlencoded' }),
    ...(values.user && basic(...values.user.split(':'))),
  };
  for (const [name, value] of values.header?.map((header) => header.split(': ')) ?? []) {
    headers[name.toLowerCase()] = value;
  }
  const body = data?.startsWith('@') ? FILES[data.slice(1)] : data;
  return { path: positionals[0].slice(DEMO_URL.length), headers, body };
}

const isBatch = ({ language, code }: Block): boolean => language === 'json' && code.includes('"requests"');
const runs = (block: Block): boolean =>
  block.language === 'graphql' || isBatch(block) || curlCommands(block).length > 0;

/** The docs break and indent a statement, and change nothing else. */
const onOneLine = (sql: string): string =>
  sql
    .trim()
    .replace(/\(\n\s*/g, '(')
    .replace(/\n\s*/g, ' ');

const pages = MANUAL.filter((page) => blocksOf(page).some(runs));

test('the README has a query with its SQL, and the docs have examples', () => {
  expect(
    blocksOf('README.md')
      .map(({ language }) => language)
      .join(),
  ).toContain('graphql,sql');
  expect(pages.length).toBeGreaterThan(5);
});

describe.each(pages)('%s, on a fresh demo', (page) => {
  let server: Awaited<ReturnType<typeof startServer>>;
  let admin: Record<string, string>;

  beforeAll(async () => {
    server = await startServer();
    admin = await server.signIn('admin');
  });
  afterAll(() => server.close());

  const blocks = blocksOf(page);
  for (const [index, block] of blocks.entries()) {
    const { language, code, place } = block;
    const next = blocks[index + 1];

    if (language === 'graphql') {
      test(`the operation at ${place} finds something`, async () => {
        const headers = { ...admin, 'querylane-explain': 'true' };
        const { data, errors, extensions } = await server.graphql(code, {}, headers);
        expect(errors).toBeUndefined();
        for (const value of Object.values(data)) {
          expect([null, 0, []]).not.toContainEqual(
            value?.items ?? value?.totalCount ?? value?.count ?? value,
          );
        }
        if (next?.language === 'sql' && databaseKind === 'sqlite') {
          expect(extensions.explain.statements.map(({ sql }) => sql)).toEqual([onOneLine(next.code)]);
        }
      });
    }

    if (isBatch(block)) {
      test(`every request of the batch at ${place} succeeds`, async () => {
        const headers = { ...admin, 'content-type': 'application/json' };
        const { json } = await server.send('/odata/$batch', { headers, body: code });
        const succeeded = json.responses.filter(({ status }) => status < 300);
        expect(succeeded).toHaveLength(JSON.parse(code).requests.length);
      });
    }

    for (const [position, command] of curlCommands(block).entries()) {
      test(`curl command ${position + 1} at ${place} succeeds`, async () => {
        const { path, ...request } = requestOf(command);
        const { status, json } = await server.send(path, request);
        expect([status, json?.error, json?.errors]).toEqual([200, undefined, undefined]);
      });
    }
  }
});
