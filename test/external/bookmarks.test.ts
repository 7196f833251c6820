import { readdirSync, readFileSync } from 'node:fs';
import { readFile } from '../../src/resolvers/bookmarks/read-file';
import { startServer } from '../support/server';
import { testData } from '../support/test-data';

const bytesOf = (file) => readFileSync(testData('bookmarks', file));
const samples = JSON.parse(bytesOf('expected.json').toString());
const EMPTY = 'shaarli/empty.htm';
/** Where the number of links differs from what the file's own project asserts. */
const OWN_COUNTS = {
  // linkding drops the link with an unreadable date. Here it is kept, with the date of the import.
  'linkding/simple_valid_import_file_with_one_invalid_bookmark.html': 3,
};
let server;
let headers;

beforeAll(async () => {
  server = await startServer();
  headers = await server.signIn('alice');
});
afterAll(() => server.close());
beforeEach(() => server.database.orm.em.fork().execute('delete from bookmarks'));

const upload = (body) => server.send('/bookmarks/import', { body, headers });
const byUrl = (entries) =>
  Object.fromEntries(entries.map((entry) => [entry.url, { ...entry, tags: entry.tags.toSorted() }]));

it('has a count for every sample', () => {
  const files = readdirSync(testData('bookmarks'), { recursive: true }).filter((file) =>
    /\.html?$/.test(file),
  );
  expect(files.sort()).toEqual(samples.map(({ file }) => file).sort());
});

it('says that the empty sample is empty', async () => {
  expect(await upload(bytesOf(EMPTY))).toMatchObject({
    status: 400,
    text: expect.stringContaining('is empty'),
  });
});

it.each(samples.filter(({ file }) => file !== EMPTY))(
  'imports $file once, and exports what it held',
  async ({ file, expected, distinctHrefs, nonHttpHrefs }) => {
    const imported = (OWN_COUNTS[file] ?? expected ?? distinctHrefs) - nonHttpHrefs;
    const { json } = await upload(bytesOf(file));
    expect({ ...json, skipped: json.skipped.length }).toEqual({
      imported,
      duplicates: 0,
      skipped: nonHttpHrefs,
    });
    expect((await upload(bytesOf(file))).json).toMatchObject({ imported: 0, duplicates: imported });

    const { entries } = await readFile(bytesOf(file));
    const exported = await readFile((await server.send('/bookmarks/export', { headers })).bytes);
    const dated = entries.map((entry) => ({ ...entry, createdAt: entry.createdAt ?? expect.any(Date) }));
    expect(byUrl(exported.entries)).toEqual(byUrl(dated));
  },
);

it.each([
  ['google_bookmarks_nested', 0, { board: 'Unlabeled', createdAt: new Date('2018-01-09T16:34:57.780Z') }],
  ['netscape_basic', 0, { tags: ['private', 'secret'], createdAt: new Date('2000-10-10T10:55:36Z') }],
  ['netscape_nested', 3, { board: 'Folder2', description: 'First link of the second section' }],
  ['netscape_multiline', 0, { description: 'List:\n- item1\n- item2\n- item3' }],
  [
    'delicious_sanitize',
    0,
    { tags: ['spip3', 'astuces'], description: expect.stringContaining('<li>#CLE ---> #VALEUR</li>') },
  ],
  ['safari_folded', 2, { board: 'doc', title: 'Wikipedia, the free encyclopedia' }],
  ['scuttle', 0, { description: 'Multilingual Thesaurus of the European Union' }],
])('reads the details of %s', async (name, index, entry) => {
  expect((await readFile(bytesOf(`shaarli/${name}.htm`))).entries[index]).toMatchObject(entry);
});
