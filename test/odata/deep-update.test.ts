import type { Payload, Reply } from './client';
import { ANN, BO, openLibrary, type Library } from './library';

const AS_4_0 = { headers: { 'odata-version': '4.0' } };
const DELETED = { '@removed': { reason: 'deleted' } };

interface ReadBook {
  title: string;
  price: number;
  size: { width: number };
  labels: { colour: string }[];
}

let library: Library;
let serial = 0;

const patch = (url: string, body: unknown, more = {}): Promise<Reply> =>
  library.send('PATCH', url, body, more);
const targetsOf = ({ json }: Reply): string[] =>
  (json.error.details ?? []).map(({ target }) => target).sort();

async function succeeds(reply: Promise<Reply>): Promise<void> {
  expect(await reply).toMatchObject({ text: '', status: 204 });
}

/** A new shelf with books of Ann's, and the URLs of all. */
async function shelfOf(...books: (string | object)[]) {
  const shelf = await library.create('Shelves', {
    name: 'Oak',
    room: 'Hall',
    books: books.map((book) => ({ owner: ANN.id, ...(typeof book === 'string' ? { title: book } : book) })),
  });
  const ids: number[] = (shelf.books ?? []).map(({ id }) => id);
  const url = `Shelves(${shelf.id})`;
  const titles = async () => (await library.read(`${url}/books`)).value.map(({ title }) => title);
  return { id: shelf.id, url, ids, books: ids.map((id) => `Books(${id})`), titles };
}

describe.each([
  ['as SQL', false],
  ['through the unit of work', true],
])('stored %s', (_way, hooked) => {
  beforeAll(async () => (library = await openLibrary(hooked)));
  afterAll(() => library.close());

  describe('a nested entity with an id or a key', () => {
    test('is updated, and only its own version goes up', async () => {
      const { id, url, books } = await shelfOf('A');
      await succeeds(patch(books[0], { shelf: { id, name: 'Elm' } }));
      await succeeds(patch(books[0], { shelf: { '@id': url, room: 'Attic' } }));
      expect(await library.read(`${books[0]}?$expand=shelf`)).toMatchObject({
        version: 1,
        shelf: { id, name: 'Elm', room: 'Attic', version: 3 },
      });
    });

    test('is linked if it was not, whichever link it was read with', async () => {
      const [from, to] = [await shelfOf('A', 'B'), await shelfOf()];
      await succeeds(patch(from.books[0], { shelf: { id: to.id, name: 'Elm' } }));
      const read = await library.read(`${from.books[1]}?$expand=shelf`);
      await succeeds(patch(to.url, { 'books@delta': [{ ...read, title: 'Moved' }] }));
      expect([await from.titles(), await to.titles()]).toEqual([[], ['A', 'Moved']]);
      expect((await library.read(to.url)).name).toBe('Elm');
    });

    test('is updated at any depth, and its place may give a part of its key', async () => {
      const chapters = [1, 2, 3].map((number) => ({ number, heading: 'Old' }));
      const { id, ids, books } = await shelfOf('A', { title: 'B', chapters });
      const delta = [
        { number: 1, heading: 'First' },
        { bookId: ids[1], number: 2, heading: 'Second' },
        { number: 3, ...DELETED },
        { number: 4, heading: 'Fourth' },
      ];
      await succeeds(
        patch(books[0], { shelf: { id, 'books@delta': [{ id: ids[1], 'chapters@delta': delta }] } }),
      );
      expect((await library.read(`${books[1]}/chapters`)).value).toMatchObject([
        { number: 1, heading: 'First' },
        { number: 2, heading: 'Second' },
        { number: 4, heading: 'Fourth' },
      ]);
    });

    test('is updated through a link that is part of the key', async () => {
      const { ids, books } = await shelfOf({ title: 'A', chapters: [{ number: 1, heading: 'One' }] });
      await succeeds(patch(`Chapters(bookId=${ids[0]},number=1)`, { book: { id: ids[0], title: 'B' } }));
      expect((await library.read(books[0])).title).toBe('B');
    });

    test('is created or updated at the far end of a one-to-one', async () => {
      const { url } = await shelfOf();
      await succeeds(patch(url, { lock: { make: 'Yale', secret: '1234' } }));
      await succeeds(patch(url, { lock: { make: 'Abus' } }));
      expect((await library.read(`${url}/lock`)).make).toBe('Abus');
    });

    test('is created if callers choose its key and there is none with it', async () => {
      const { books } = await shelfOf('A');
      const [old, a, b, c] = ['a', 'b', 'c', 'd'].map((letter) => letter + String(serial++));
      await library.create('Labels', { code: old });
      const labels = [{ code: old, colour: 'red' }, { code: a }, { Code: b, colour: 'blue' }];
      await succeeds(patch(books[0], { labels }));
      await succeeds(patch(books[0], { 'labels@delta': [{ '@id': `Labels('${c}')`, colour: 'green' }] }));
      expect((await library.read(`${books[0]}/labels`)).value).toEqual([
        { code: old, colour: 'red' },
        { code: a, colour: null },
        { code: b, colour: 'blue' },
        { code: c, colour: 'green' },
      ]);
      expect(targetsOf(await patch(books[0], { labels: [{ '@id': "Labels('none')" }] }))).toEqual([
        'labels/0',
      ]);
    });

    test('is replaced under PUT, unless it is only a reference', async () => {
      const { url, ids } = await shelfOf(...['A', 'B', 'C'].map((title) => ({ title, price: 5 })));
      const books = [{ id: ids[0], title: 'A' }, { id: ids[1] }, { '@id': `Books(${ids[2]})` }];
      await succeeds(library.send('PUT', url, { name: 'Elm', books }));
      expect((await library.read(`${url}/books`)).value.map(({ price }) => price)).toEqual([null, 5, 5]);
    });

    test('is updated by the POST that links it', async () => {
      const { id, url } = await shelfOf();
      expect(await library.create('Books', { title: 'A', shelf: { id, name: 'Elm' } })).toMatchObject({
        shelfId: id,
      });
      expect((await library.read(url)).name).toBe('Elm');
    });
  });

  test('a full collection replaces the links, and deletes nothing', async () => {
    const [{ url, ids, books, titles }, other] = [await shelfOf('A', 'B', 'C'), await shelfOf('D')];
    const given = [
      { id: ids[0], title: 'A2' },
      { '@id': books[1] },
      { id: other.ids[0], title: 'D2' },
      { title: 'E' },
    ];
    await succeeds(patch(url, { books: given }));
    expect(await titles()).toEqual(['A2', 'B', 'D2', 'E']);
    expect(await library.read(books[2])).toMatchObject({ title: 'C', shelfId: null });
  });

  test('a delta adds, changes, links, unlinks and deletes, and leaves the rest', async () => {
    const [{ url, ids, books, titles }, other] = [
      await shelfOf('A', 'B', 'C', 'D', 'E'),
      await shelfOf('F', 'G'),
    ];
    const delta = [
      { '@id': books[0], ...DELETED, title: 7 },
      { id: ids[1], '@odata.removed': { reason: 'changed' } },
      { '@odata.id': books[2], '@removed': {} },
      { id: ids[3], title: 'D2' },
      { '@id': other.books[0] },
      { title: 'H', shelfId: null },
    ];
    await succeeds(patch(url, { 'books@odata.delta': delta, 'books@odata.bind': [other.books[1]] }));
    expect(await titles()).toEqual(['D2', 'E', 'F', 'G', 'H']);
    expect((await library.read(`Books?$filter=id in (${ids.slice(0, 3).join()})`)).value).toMatchObject([
      { title: 'B', shelfId: null },
      { title: 'C', shelfId: null },
    ]);
  });

  test('a delta works inside a batch', async () => {
    const { url, ids, titles } = await shelfOf('A');
    const body = { 'books@delta': [{ id: ids[0], title: 'B' }] };
    await library.send('POST', '$batch', { requests: [{ id: '1', method: 'patch', url, body }] });
    expect(await titles()).toEqual(['B']);
  });

  describe('a nested ETag', () => {
    test.each([
      ['a change', { title: 'B' }],
      ['no change', { title: 'A' }],
      ['a link', {}],
      ['an unlinking', { '@removed': {} }],
      ['a delete', DELETED],
    ])('must be current for %s', async (_name, entry) => {
      const { url, ids, titles } = await shelfOf('A');
      const send = (etag: string) =>
        patch(url, { name: 'Elm', 'books@delta': [{ id: ids[0], '@etag': etag, ...entry }] });
      expect((await send('W/"2"')).status).toBe(412);
      expect([(await library.read(url)).name, await titles()]).toEqual(['Oak', ['A']]);
      await succeeds(send('W/"1"'));
    });

    test('lets one of two updates win', async () => {
      const { id, url, books } = await shelfOf('A', 'B');
      const shelf = { id, '@odata.etag': (await library.read(url))['@odata.etag'] };
      const replies = await Promise.all(
        books.map((book) => patch(book, { shelf: { ...shelf, name: book } })),
      );
      expect(replies.map(({ status }) => status).sort()).toEqual([204, 412]);
    });

    test('of * allows any version, and no create', async () => {
      const { id, books } = await shelfOf('A');
      await succeeds(patch(books[0], { shelf: { id, '@etag': '*', name: 'Elm' } }));
      expect((await patch(books[0], { labels: [{ code: 'no', '@etag': '*', colour: 'red' }] })).status).toBe(
        412,
      );
    });
  });

  describe('what was read can be sent back', () => {
    const EXPANDED = '?$expand=lock,books($expand=labels,chapters,shelf)';

    /** A shelf with a book of Ann's and one of Bo's, as Ann reads it. */
    async function readShelf() {
      const details = {
        price: '1.50',
        notes: { a: [1] },
        size: { width: 2 },
        chapters: [{ number: 1, heading: 'One' }],
      };
      const labels = () => [{ code: `label${serial++}`, colour: 'red' }];
      const shelf = await shelfOf(
        { title: 'A', ...details, labels: labels() },
        { title: 'B', ...details, labels: labels(), owner: BO.id },
      );
      await library.send('PATCH', shelf.url, { lock: { secret: '1234' } });
      return {
        ...shelf,
        read: (await library.read(shelf.url + EXPANDED, ANN)) as Payload & { books: ReadBook[] },
      };
    }

    test.each(['PATCH', 'PUT'].flatMap((method) => ['4.0', '4.01'].map((version) => [method, version])))(
      'by %s in %s, with no right to what is unchanged',
      async (method, version) => {
        const { url, read } = await readShelf();
        const headers = { 'odata-version': version };
        await succeeds(library.send(method, url, { ...read, name: 'Elm' }, { user: ANN, headers }));
        const after = await library.read(url + EXPANDED, ANN);
        expect(after).toMatchObject({ name: 'Elm', books: [{ version: 1 }, { version: 1 }] });
      },
    );

    test.each(['PATCH', 'PUT'])('by %s, with one nested change', async (method) => {
      const { url, read } = await readShelf();
      read.books[0].size.width = 3;
      await succeeds(library.send(method, url, read, { user: ANN }));
      expect((await library.read(`${url}/books`)).value).toMatchObject([
        { size: { width: 3 }, price: 1.5, owner: ANN.id, version: 2 },
        { size: { width: 2 }, version: 1 },
      ]);
    });

    test.each<[string, (books: ReadBook[]) => void]>([
      ['a field', ([mine]) => (mine.price = 2)],
      ['a row', ([, theirs]) => (theirs.title = 'Mine')],
      ['a resource', ([mine]) => (mine.labels[0].colour = 'blue')],
    ])('but not with a change to %s that the caller may not write', async (_name, change) => {
      const { url, read } = await readShelf();
      change(read.books);
      expect((await patch(url, { ...read, name: 'Elm' }, { user: ANN })).status).toBe(403);
      expect((await library.read(url)).name).toBe('Oak');
    });

    test('with a new foreign key beside the entity that was expanded', async () => {
      const [from, to] = [await shelfOf('A'), await shelfOf()];
      const read = await library.read(`${from.books[0]}?$expand=shelf`);
      await succeeds(patch(from.books[0], { ...read, shelfId: to.id }, AS_4_0));
      expect(await to.titles()).toEqual(['A']);
    });

    test('and a difference that a double cannot tell is a change', async () => {
      const { url, ids, books } = await shelfOf('A');
      for (const notes of ['912345678901234567', '912345678901234568']) {
        await succeeds(patch(url, `{"books":[{"id":${ids[0]},"notes":${notes}}]}`));
        expect((await library.send('GET', `${books[0]}/notes/$value`)).text).toBe(notes);
      }
    });
  });

  describe('refusals', () => {
    test('name each place as the payload has it, and change nothing', async () => {
      const [{ url, ids, titles }, other] = [await shelfOf('A', 'B'), await shelfOf('C')];
      const delta = [
        { title: 'Fine' },
        { id: ids[0], title: '', 'chapters@delta': [{ number: 1, heading: 5 }] },
        { titel: 'x', title: 'x' },
        { id: 999_999, title: 'Missing' },
        { id: other.ids[0], ...DELETED },
        { id: ids[1], size: { width: 'wide' } },
        { id: 'one', title: 'x' },
      ];
      expect(targetsOf(await patch(url, { 'books@delta': delta }))).toEqual([
        'books@delta/1/chapters@delta/0/heading',
        'books@delta/1/title',
        'books@delta/2/titel',
        'books@delta/3',
        'books@delta/4',
        'books@delta/5/size/width',
        'books@delta/6',
      ]);
      const books = [{ title: 'Fine' }, { id: ids[1] }, { id: ids[0], title: '' }, { title: '' }];
      expect(targetsOf(await patch(url, { books }))).toEqual(['books/2/title', 'books/3/title']);
      expect([await titles(), await other.titles()]).toEqual([['A', 'B'], ['C']]);
    });

    test.each([['4.0'], ['4.01']])('in %s, tell no hidden row from a missing one', async (version) => {
      const { url, ids } = await shelfOf('Hidden');
      const answerFor = async (id: number) => {
        const sending = { user: ANN, headers: { 'odata-version': version } };
        const { status, text } = await patch(url, { books: [{ id, title: 'Hidden' }] }, sending);
        return [status, text.replaceAll(`id ${id}`, 'id')];
      };
      expect(await answerFor(ids[0])).toEqual([400, (await answerFor(999_999))[1]]);
    });

    test('of an entity that one collection changes twice', async () => {
      const { url, ids, titles } = await shelfOf('A');
      const twice = ['B', 'C'].map((title) => ({ id: ids[0], title }));
      expect(targetsOf(await patch(url, { 'books@delta': twice }))).toEqual(['books@delta/1']);
      expect(await titles()).toEqual(['A']);
    });
  });
});

describe('a payload that cannot be followed', () => {
  beforeAll(async () => {
    library = await openLibrary(false, { writeRows: 20 });
    await shelfOf('A', 'B');
  });
  afterAll(() => library.close());

  test.each<[string, object, string]>([
    ['Books(1)', { shelf: { id: 1, name: 'Elm' } }, 'shelf'],
    ['Books(1)', { labels: [{ code: 'new', colour: 'red' }] }, 'labels/0'],
    ['Shelves(1)', { books: [{ id: 1 }, { '@odata.id': 'Books(2)', title: 'C' }] }, 'books/1'],
    ['Shelves(1)', { 'books@delta': [] }, 'books@delta'],
  ])('names the version that %s with %j needs', async (url, body, target) => {
    for (const headers of [{}, AS_4_0.headers, { 'odata-maxversion': '4.01' }]) {
      expect(await patch(url, body, { headers })).toMatchObject({
        status: 400,
        json: { error: { message: expect.stringContaining('OData-Version: 4.01'), details: [{ target }] } },
      });
    }
  });

  test.each<[string, string, object, string]>([
    ['PUT', 'Shelves(1)', { name: 'Elm', 'books@delta': [] }, 'PATCH'],
    ['POST', 'Shelves', { name: 'Elm', 'books@delta': [] }, 'PATCH'],
    ['PATCH', 'Books(1)', { 'shelf@delta': [] }, 'not a collection'],
    ['PATCH', 'Books(1)', { 'title@delta': [] }, 'not a navigation property'],
    ['PATCH', 'Books(1)', DELETED, "'@removed' belongs"],
    ['PATCH', 'Shelves(1)', { 'books@delta': {} }, 'takes an array'],
    ['PATCH', 'Shelves(1)', { 'books@delta': [null] }, 'Expected an entity'],
    ['PATCH', 'Shelves(1)', { 'books@delta': [DELETED] }, "needs its '@id' or its key"],
    ['PATCH', 'Shelves(1)', { 'books@delta': [{ id: 1, '@removed': 'deleted' }] }, 'takes an object'],
    [
      'PATCH',
      'Shelves(1)',
      { 'books@delta': [{ '@id': 'Books(1)', id: 2, ...DELETED }] },
      'different entities',
    ],
    [
      'PATCH',
      'Shelves(1)',
      { 'books@delta': [{ '@context': '#Books/$deletedEntity', id: 1 }] },
      "'@removed'",
    ],
    ['PATCH', 'Shelves(1)', { 'books@delta': [{ id: 1, ...DELETED }, { id: 1 }] }, 'both deleted and kept'],
    ['PATCH', 'Shelves(1)', { 'books@delta': [], books: [] }, 'more than once'],
    ['PATCH', 'Shelves(1)', { books: [{ id: 1, ...DELETED }] }, "use 'books@delta'"],
    ['PATCH', 'Shelves(1)', { books: [{ '@id': 'Books(1)', id: 2, title: 'C' }] }, 'different entities'],
    ['PATCH', 'Shelves(1)', { books: [{ id: 1, shelfId: 7 }] }, 'shelfId'],
    ['PATCH', 'Shelves(1)', { 'books@delta': Array(21).fill({ id: 1, title: 'A' }) }, "'writeRows'"],
  ])('%s %s, case %#', async (method, url, body, message) => {
    expect(await library.send(method, url, body)).toMatchObject({
      status: 400,
      json: { error: { message: expect.stringContaining(message) } },
    });
  });
});
