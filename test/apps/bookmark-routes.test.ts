import { randomBytes } from 'node:crypto';
import { bearer, startServer } from '../support/server';
import { PASSWORD, REGISTER } from './accounts';
import { exportOf, link } from './bookmark-files';

const COLLECTION = `query ($id: Int!) {
  bookmarks(filter: { ownerId: { eq: $id } }, orderBy: [{ url: ASC }], top: 200) { items {
    url title description rating isRead isStarred isPublic createdAt
    board { title } tags(orderBy: [{ title: ASC }]) { items { title } }
  } }
  boards(orderBy: [{ title: ASC }]) { items { title } }
  tags(orderBy: [{ title: ASC }]) { items { title } }
}`;
let server;
let members = 0;

beforeAll(async () => {
  server = await startServer();
});
afterAll(() => server.close());

async function newMember() {
  const input = { username: `reader${++members}`, email: `reader${members}@example.com`, password: PASSWORD };
  const { token, user } = (await server.graphql(REGISTER, { input })).data.register;
  const headers = bearer(token);
  async function ask(query, variables = {}) {
    const { data, errors } = await server.graphql(query, variables, headers);
    expect(errors).toBeUndefined();
    return data;
  }
  return {
    ask,
    collection: () => ask(COLLECTION, { id: user.id }),
    upload: (body, search = '') => server.send(`/bookmarks/import${search}`, { body, headers }),
    download: () => server.send('/bookmarks/export', { headers }),
  };
}

const numbered = (count) =>
  Array.from({ length: count }, (_, n) => link(`https://a.test/${n}`, `Page ${n}`, `TAGS="t${n % 7},all"`));

describe('importing bookmarks', () => {
  it('is for those who are signed in, as is exporting', async () => {
    expect((await server.send('/bookmarks/import', { body: exportOf() })).status).toBe(401);
    expect((await server.send('/bookmarks/export')).status).toBe(401);
  });

  it('adds private bookmarks, counts repeats, lists other links, and adds nothing the second time', async () => {
    const member = await newMember();
    const file = exportOf(
      '<DT><H3>Dev</H3><DL>',
      link('https://a.test/?q=1', "It's ? \\", 'ADD_DATE="1600000000" PRIVATE="0" TAGS="x,y"'),
      '<DD>Notes</DL>',
      link('https://a.test/?q=1', 'Again'),
      link('javascript:go()', 'Bookmarklet'),
    );
    const skipped = [{ url: 'javascript:go()', reason: 'It is not an http or https address.' }];
    expect((await member.upload(file)).json).toEqual({ imported: 1, duplicates: 1, skipped });
    const collection = await member.collection();
    expect(collection.bookmarks.items).toEqual([
      {
        url: 'https://a.test/?q=1',
        title: "It's ? \\",
        description: 'Notes',
        rating: null,
        isRead: false,
        isStarred: false,
        isPublic: false,
        createdAt: '2020-09-13T12:26:40.000Z',
        board: { title: 'Dev' },
        tags: { items: [{ title: 'x' }, { title: 'y' }] },
      },
    ]);
    expect(collection.boards.items).toEqual([{ title: 'Dev' }]);
    expect((await member.upload(file)).json).toEqual({ imported: 0, duplicates: 2, skipped });
    expect(await member.collection()).toEqual(collection);
  });

  it('keeps long addresses, titles, boards and tags whole', async () => {
    const member = await newMember();
    const long = randomBytes(20_000).toString('hex');
    await member.upload(
      exportOf(`<DT><H3>${long}</H3><DL>`, link(`https://a.test/${long}`, long, `TAGS=${long}`)),
    );
    expect((await member.collection()).bookmarks.items).toMatchObject([
      {
        url: `https://a.test/${long}`,
        title: long,
        board: { title: long },
        tags: { items: [{ title: long }] },
      },
    ]);
  });

  it('adds each bookmark once when two imports run together, in any order', async () => {
    const member = await newMember();
    const links = numbered(1200);
    const answers = await Promise.all(
      [links, links.toReversed()].map((each) => member.upload(exportOf(...each))),
    );
    expect(answers.map(({ json }) => json.imported).sort()).toEqual([0, 1200]);
    const { tags } = await member.ask(
      '{ tags(filter: { title: { eq: "all" } }) { items { bookmarks { totalCount } } } }',
    );
    expect(tags.items).toEqual([{ bookmarks: { totalCount: 1200 } }]);
    expect((await member.download()).text.match(/<DT><A /g)).toHaveLength(1200);
  });

  it('keeps nothing if the last step fails', async () => {
    const member = await newMember();
    const before = await member.collection();
    const rename = (from, to) => server.database.orm.em.fork().execute(`alter table ${from} rename to ${to}`);
    await rename('bookmark_tags', 'away');
    const { status } = await member.upload(exportOf(...numbered(600)));
    await rename('away', 'bookmark_tags');
    expect(status).toBe(500);
    expect(await member.collection()).toEqual(before);
  });

  it('takes the encoding from the address when the file does not give it', async () => {
    const member = await newMember();
    const file = Buffer.from(exportOf(link('https://a.test/', '\xcc\xe8\xf0')), 'latin1');
    expect(await member.upload(file)).toMatchObject({
      status: 400,
      text: expect.stringContaining('?charset='),
    });
    await member.upload(file, '?charset=windows-1251');
    expect((await member.collection()).bookmarks.items).toMatchObject([{ title: 'Мир' }]);
  });

  it('bounds the list of skipped links, and refuses a file past 50 MB', async () => {
    const member = await newMember();
    const { json } = await member.upload(
      exportOf(link(`data:${'x'.repeat(9000)}`), link('place:1').repeat(10_001)),
    );
    expect([json.skipped.length, json.skipped[0].url.length, json.moreSkipped]).toEqual([10_000, 300, 2]);
    expect((await member.upload(Buffer.alloc(50 * 1024 * 1024 + 1, ' '))).status).toBe(413);
  });
});

describe('exporting bookmarks', () => {
  it("gives an attachment that holds only one's own, and imports as the same collection", async () => {
    const [owner, other] = [await newMember(), await newMember()];
    const texts = [
      '</A><script>alert(1)</script>',
      ' a, b ',
      '"&amp;" \'?\' \\',
      'one\r\n\n  two\n',
      '\x01\x85😀',
      'no_tag',
      'two words',
    ];
    await owner.upload(exportOf(link('https://old.test/', 'Old', 'ADD_DATE="1600000000123"')));
    for (const [index, title] of texts.entries()) {
      const input = {
        url: `https://a.test/?a&copy=${title}`,
        title,
        description: title,
        rating: index,
        isRead: index % 2 === 0,
        isStarred: index % 3 === 0,
        board: { title },
        tags: { create: [{ title }] },
      };
      await owner.ask('mutation ($input: BookmarkCreateInput!) { createBookmark(input: $input) { id } }', {
        input,
      });
    }
    await owner.ask(
      'mutation { createBoard(input: { title: "Empty" }) { id } createTag(input: { title: "<spare>" }) { id } }',
    );

    const { headers, bytes, text } = await owner.download();
    expect(headers).toMatchObject({
      'content-type': 'text/html; charset=utf-8',
      'content-disposition': 'attachment; filename="bookmarks.html"',
      'cache-control': 'no-store',
      'x-content-type-options': 'nosniff',
      'content-security-policy': expect.stringContaining('sandbox'),
    });
    expect(text).not.toMatch(/<script|<spare/);
    expect(text).toContain('ADD_DATE="1600000000"');
    expect((await other.upload(bytes)).json).toEqual({
      imported: texts.length + 1,
      duplicates: 0,
      skipped: [],
    });
    expect(await other.collection()).toEqual(await owner.collection());
  });

  it('gives a file that can be imported when there is nothing to export', async () => {
    const member = await newMember();
    const { bytes } = await member.download();
    expect((await member.upload(bytes)).json).toEqual({ imported: 0, duplicates: 0, skipped: [] });
  });
});
