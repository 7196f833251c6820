import fc from 'fast-check';
import { encode } from 'iconv-lite';
import { readFile } from '../../src/resolvers/bookmarks/read-file';
import { writeFile } from '../../src/resolvers/bookmarks/write-file';
import { exportOf, link } from './bookmark-files';

const URL = 'https://a.test/';
const read = (file, hints?) => readFile(Buffer.from(file), hints);
const entriesOf = async (...lines) => (await read(exportOf(...lines))).entries;
const folder = (name, ...lines) => `<DT><H3>${name}</H3>\n<DL><p>\n${lines.join('\n')}\n</DL><p>`;

describe('links', () => {
  it.each([
    [`<dt><a href='${URL}'>One</a>`, { url: URL, title: 'One' }],
    [
      `<DT><A HREF=${URL}?a=1 TAGS=x>One\n<DD>Note`,
      { url: `${URL}?a=1`, title: 'One', tags: ['x'], description: 'Note' },
    ],
    [link(` ${URL}?a&copy=1&amp;b&reg `), { url: `${URL}?a&copy=1&b®` }],
    [link(URL, ' \n'), { title: URL }],
    [link(URL, 'A &amp;amp; <b>B</b>\r\n   &eacute;\0\x07&#x1F600;'), { title: 'A &amp; B é😀' }],
    [link(URL, 'vector<int> if a<c'), { title: 'vector<int> if a<c' }],
    [link(URL, 'One', `ICON="data:${'A'.repeat(200_000)}" TOREAD="0"`), { title: 'One', isRead: true }],
    [
      link(URL, 'One', 'DATA-IMPORTANT="true" RATING="11" TAGS="no_tag"'),
      { isStarred: true, rating: null, tags: [] },
    ],
    [link(URL, 'One', 'description="In &quot;place&quot;"'), { description: 'In "place"' }],
    [`${link(URL)}<DD>a\r\n\r\n  b<br>c\r\n<HR>`, { description: 'a\n\n  b\nc' }],
    [`${link(URL)}<DD>See <a href="${URL}2">this</a>`, { description: `See <a href="${URL}2">this</a>` }],
    [`<!-- ${link(`${URL}2`)} -->${link(URL)}<DD>\n`, { url: URL, description: null }],
  ])('are read from form %#', async (html, entry) => {
    expect(await entriesOf(html)).toMatchObject([entry]);
  });

  it.each(['<script>', '<title>', '<textarea>', '<!-- open', '<![CDATA[', '<?php', '<img alt="'])(
    'are not lost after an unescaped %s',
    async (description) => {
      expect(await entriesOf(link(URL), `<DD>${description}`, link(`${URL}2`))).toMatchObject([
        { description },
        { url: `${URL}2` },
      ]);
    },
  );

  it('are the same wherever the text is cut into chunks', async () => {
    const html = `${link(`${URL}?a&amp;b`, 'x \r\n &eacute; <y>')}<DD>z\r\nz`;
    const expected = await entriesOf(html);
    for (let shift = 0; shift < 110; shift++)
      expect(await entriesOf(' '.repeat(65_535 - shift) + html)).toEqual(expected);
  });

  it('are skipped, with the reason, if they are no web address', async () => {
    const file = exportOf(
      link('ftp://a.test'),
      link('http://a b'),
      '<DT><A>None</A>',
      `<DT><A HREF="${URL}>Open</A>`,
      link(URL),
    );
    expect((await read(file)).skipped.map(({ reason }) => reason)).toEqual(
      [/not an http/, /malformed/, /no address/, /no closing quote/].map((reason) =>
        expect.stringMatching(reason),
      ),
    );
  });

  it.each([
    ['1600000000', '2020-09-13T12:26:40.000Z'],
    ['1600000000.5', '2020-09-13T12:26:40.500Z'],
    ['1600000000123', '2020-09-13T12:26:40.123Z'],
    ['1600000000123456', '2020-09-13T12:26:40.123Z'],
    ['13244473600000000', '2020-09-13T12:26:40.000Z'],
    ['2020-09-13 12:26:40', '2020-09-13T12:26:40.000Z'],
    ['10/Oct/2000:13:55:36 +0300', '2000-10-10T10:55:36.000Z'],
    ['0', undefined],
    ['01/02/2020', undefined],
    ['9'.repeat(30), undefined],
  ])('take the date %s for %s', async (text, date) => {
    const [{ createdAt }] = await entriesOf(link(URL, 'One', `ADD_DATE="${text}"`));
    expect(createdAt?.toISOString()).toBe(date);
  });

  it.each([
    [
      ['TAGS="a b"', 'TAGS="c"'],
      [['a', 'b'], ['c']],
    ],
    [
      ['TAGS="a b"', 'TAGS="c , d,,c"'],
      [['a b'], ['c', 'd']],
    ],
    [['TAGS="a b" LAST_MODIFIED="1"'], [['a b']]],
    [
      [String.raw`TAGS="a" TAG_LIST='["\u0000",1," ","b"]'`, `TAGS="a" TAG_LIST='["'`],
      [['b'], ['a']],
    ],
  ])('with %j have the tags %j', async (attributes, tags) => {
    const entries = await entriesOf(...attributes.map((each) => link(URL, 'One', each)));
    expect(entries.map((entry) => entry.tags)).toEqual(tags);
  });
});

describe('folders', () => {
  it('become boards, named by their paths where names repeat', async () => {
    const { entries, emptyBoards } = await read(
      exportOf(
        folder('Work', folder('Docs', link(URL)), folder('Spare')),
        folder('Home', folder('Docs', link(URL)), link(URL)),
        link(URL),
      ),
    );
    expect(entries.map(({ board }) => board)).toEqual(['Work / Docs', 'Home / Docs', 'Home', 'General']);
    expect(emptyBoards).toEqual(['Spare']);
  });

  it('keep their descriptions from the link before, and need no root list', async () => {
    const { entries } = await read(`${link(URL)}<DT><H3>Reading List</H3><DD>Of the folder<DL>${link(URL)}`);
    expect(entries).toMatchObject([
      { board: 'General', description: null },
      { board: 'Reading List', description: null },
    ]);
  });

  it('may nest to any depth without long board titles', async () => {
    const [{ board }] = await entriesOf('<DT><H3>a</H3><DL>'.repeat(20_000), link(URL));
    expect(board).toBe(Array(9).fill('a').join(' / '));
  });

  it.each([
    ['Pocket Export', 'ul', 'Read Archive', { isRead: true }],
    ['Instapaper: Export', 'ol', 'Starred', { isStarred: true }],
  ])('are the sections of a %s', async (title, list, board, state) => {
    const section = (name) => `<h1>${name}</h1><${list}><li><a href="${URL}" tags="">One</a></li></${list}>`;
    const { entries } = await read(
      `<!DOCTYPE html><html><head><title>${title}</title></head><body>${section('Unread')}${section(board)}</body></html>`,
    );
    expect(entries).toMatchObject([
      { board: 'Unread', isRead: false, isStarred: false },
      { board, title: 'One', ...state },
    ]);
  });
});

describe('encodings', () => {
  const fileOf = (title, charset?) =>
    exportOf(charset ? `<META CONTENT="text/html; charset=${charset}">` : '', link(URL, title));

  it.each([
    ['utf-8', true, 'windows-1252', 'é€😀'],
    ['utf-8', false, 'iso-8859-1', 'é€😀'],
    ['utf-8', false, 'utf-16', 'é€😀'],
    ['utf-16le', true, 'utf-8', 'é€😀'],
    ['utf-16be', false, undefined, 'é€😀'],
    ['utf-32le', true, undefined, 'é€😀'],
    ['windows-1252', false, 'ISO-8859-1', '“é€”'],
    ['koi8-r', false, 'KOI8-R', 'Привет'],
    ['shift_jis', false, 'Shift_JIS', '日本語の表'],
    ['gbk', false, 'gb2312', '中文书签'],
  ])('%s is read (marked: %s, declared: %s)', async (encoding, addBOM, declared, title) => {
    expect((await read(encode(fileOf(title, declared), encoding, { addBOM }))).entries).toMatchObject([
      { title },
    ]);
  });

  it('may be seven-bit, or be given by the content type', async () => {
    expect((await read(fileOf('\x1b$BF|K\\\x1b(B', 'ISO-2022-JP'))).entries).toMatchObject([
      { title: '日本' },
    ]);
    const { entries } = await read(encode(fileOf('Мир'), 'cp1251'), {
      contentType: 'text/html; charset=windows-1251',
    });
    expect(entries).toMatchObject([{ title: 'Мир' }]);
  });

  it('mark a character that was cut in half, and warn of it', async () => {
    const bytes = Buffer.from(fileOf('Привет#'));
    bytes[bytes.indexOf('#')] = 0xd0;
    expect(await read(bytes)).toMatchObject({
      entries: [{ title: 'Привет\ufffd' }],
      warning: expect.stringContaining('line 4'),
    });
  });

  it.each([
    [undefined, 'Line 4 of the file is not valid UTF-8'],
    ['UTF-8', 'Line 4 of the file is not valid UTF-8'],
    ['shift_jis', 'Line 4 of the file is not valid shift_jis'],
    ['klingon', "The encoding 'klingon' is not known"],
  ])('are not guessed when Latin-1 is declared as %s', async (declared, message) => {
    await expect(read(encode(fileOf('café', declared), 'latin1'))).rejects.toThrow(message);
  });
});

describe('other files', () => {
  it.each([
    [' \n', 'The file is empty'],
    ['{ "roots": { "name": "<DT><A HREF>" } }', 'is JSON, not a bookmark export'],
    ['PK\x03\x04', 'a zip archive'],
    ['title,url\nOne,https://a.test', 'CSV'],
    [`<!DOCTYPE html><body><dl>${link(URL)}</dl>`, 'a web page'],
    [`--x\r\nContent-Disposition: form-data; name="file"\r\n\r\n${exportOf(link(URL))}`, 'a multipart form'],
    ['Hello', 'not a bookmark export'],
    [exportOf('<a>'.repeat(200_001)), 'more than 200000 links'],
    [exportOf(link(URL, 'One', `TAGS="${'a,'.repeat(1_000_001)}"`)), 'more than 1000000 times'],
  ])('are refused with the cause (%#)', async (file, message) => {
    await expect(read(file)).rejects.toThrow(message);
  });
});

it('reads back whatever it writes', async () => {
  const unit = fc.constantFrom(
    ...'a ,\n\r\t"\'<>&;#\\\x01\x7f\x80\xa0\ufeff\u2028😀',
    '<DT>',
    '&amp;',
    '<!--',
    '-->',
  );
  const text = fc.string({ unit });
  const label = text.filter((each) => /\S/.test(each));
  const entry = fc.record({
    url: text.map((each) => URL + each),
    title: label,
    description: text.map((each) => each || null),
    board: label,
    tags: fc.uniqueArray(label, { maxLength: 3 }),
    createdAt: fc.date({ min: new Date('1900-01-01'), max: new Date('2100-01-01'), noInvalidDate: true }),
    isRead: fc.boolean(),
    isStarred: fc.boolean(),
    rating: fc.option(fc.nat(10)),
  });
  const property = fc.asyncProperty(entry, label, async (one, spare) => {
    const collection = { entries: [one], emptyBoards: [`Empty${spare}`], unusedTags: [spare] };
    expect(await read(await writeFile(collection))).toEqual({ ...collection, skipped: [] });
  });
  await fc.assert(property, { seed: 1, numRuns: 200 });
});
