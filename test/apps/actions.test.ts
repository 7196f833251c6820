import { Client } from '../odata/client';
import { callers, openDemoApi } from '../support/api';
import { codeOf } from './accounts';

const { admin, clerk, alice, bob } = callers;
let api;

beforeAll(async () => {
  api = await openDemoApi();
});
afterAll(() => api.close());

const times = (count, call) => Promise.all(Array.from({ length: count }, (_, index) => call(index)));
const tally = (responses) =>
  responses.map(codeOf).reduce((counts, code) => ({ ...counts, [code]: (counts[code] ?? 0) + 1 }), {});
const pathsOf = ({ issues }) => issues.map(({ path }) => path.join('.')).sort();

describe('addCompanyEmployee', () => {
  const add = (name, email, companyId = 1) =>
    `mutation { addCompanyEmployee(companyId: ${companyId}, name: "${name}", surname: "Rice", email: "${email}", addressId: 1) { firstName company { id } } }`;

  it('returns the employee', async () => {
    expect(await api.data(add('Ann', 'ann@example.com'), {}, clerk)).toEqual({
      addCompanyEmployee: { firstName: 'Ann', company: { id: 1 } },
    });
  });

  it("reports the entity's validation under the arguments' names", async () => {
    expect(pathsOf(await api.error(add(' ', 'nonsense'), {}, clerk))).toEqual(['email', 'name']);
    expect(pathsOf(await api.error(add('Ann', 'a2@example.com', 99_999), {}, clerk))).toEqual(['companyId']);
  });
});

const ADD_MOVIE = `mutation ($input: MovieCreateInput!, $n: Int!) {
  addMovie(input: $input, numberOfStocks: $n) { id isAvailable stocks { totalCount items { id } } } }`;
const input = {
  ...{ title: 'Dawn', description: 'A day begins.', director: 'D', writer: 'W', producer: 'P' },
  ...{ releaseDate: '1999-01-01', rating: 3, genreId: 1 },
};

describe('movies', () => {
  it('are added with their copies', async () => {
    const { addMovie } = await api.data(ADD_MOVIE, { input, n: 3 }, clerk);
    expect(addMovie).toMatchObject({ isAvailable: true, stocks: { totalCount: 3 } });
    expect((await api.data(ADD_MOVIE, { input, n: 0 }, admin)).addMovie.isAvailable).toBe(false);
  });

  it('are validated as `createMovie` would', async () => {
    const bad = { ...input, title: 'x'.repeat(101), rating: 6 };
    expect(pathsOf(await api.error(ADD_MOVIE, { input: bad, n: 1 }, clerk))).toEqual([
      'input.rating',
      'input.title',
    ]);
    expect(pathsOf(await api.error(ADD_MOVIE, { input, n: -1 }, clerk))).toEqual(['numberOfStocks']);
  });

  it('list the six newest for anyone', async () => {
    const { latestMovies, movies } = await api.data(
      '{ latestMovies { id title } movies(orderBy: [{ releaseDate: DESC }, { id: DESC }], top: 6) { items { id title } } }',
    );
    expect(latestMovies).toEqual(movies.items);
    expect(latestMovies).toHaveLength(6);
  });

  it('count rentals per day in two statements, however many movies there are', async () => {
    const query = `query ($top: Int, $since: Date) { movies(top: $top) { items {
      rentalsPerDay(since: $since) { date count } rentalHistory(top: 1000) { items { rentedAt } } } } }`;
    for (const variables of [{ top: 2 }, { top: 50 }, { top: 50, since: '2026-04-01' }]) {
      const { data, statements } = await api.run(query, variables, clerk);
      expect(statements).toHaveLength(2);
      expect(data.movies.items.flatMap(({ rentalsPerDay }) => rentalsPerDay).length).toBeGreaterThan(0);
      for (const { rentalsPerDay, rentalHistory } of data.movies.items) {
        const days = rentalHistory.items.map(({ rentedAt }) => rentedAt.slice(0, 10));
        expect(rentalsPerDay.flatMap(({ date, count }) => Array(count).fill(date))).toEqual(
          days.filter((day) => day >= (variables.since ?? '')).sort(),
        );
      }
    }
  });
});

describe('rentals', () => {
  const newCopy = async () => (await api.data(ADD_MOVIE, { input, n: 1 }, clerk)).addMovie.stocks.items[0].id;
  const rent = (stockId, customerId = 1) =>
    api.run(
      `mutation { rentMovie(customerId: ${customerId}, stockId: ${stockId}) { id status stock { isAvailable } } }`,
      {},
      clerk,
    );
  const giveBack = (id) =>
    api.run(`mutation { returnRental(id: ${id}) { status returnedAt stock { isAvailable } } }`, {}, clerk);

  it('give one copy to one of 50 simultaneous customers, and take it back once', async () => {
    const stockId = await newCopy();
    const rents = await times(50, (index) => rent(stockId, 1 + (index % 5)));
    expect(tally(rents)).toEqual({ OK: 1, CONFLICT: 49 });
    const { rentMovie } = rents.find(({ errors }) => !errors).data;
    expect(rentMovie).toMatchObject({ status: 'BORROWED', stock: { isAvailable: false } });
    const { stock } = await api.data(`{ stock(id: ${stockId}) { rentals { totalCount } } }`, {}, clerk);
    expect(stock.rentals.totalCount).toBe(1);

    const returns = await times(10, () => giveBack(rentMovie.id));
    expect(tally(returns)).toEqual({ OK: 1, CONFLICT: 9 });
    expect(returns.find(({ errors }) => !errors).data.returnRental).toEqual({
      status: 'RETURNED',
      returnedAt: expect.any(String),
      stock: { isAvailable: true },
    });
    expect(codeOf(await rent(stockId))).toBe('OK');
  });

  it('name what does not exist', async () => {
    const responses = [await rent(999_999), await rent(await newCopy(), 999_999), await giveBack(999_999)];
    expect(
      responses.map(({ errors }) => [errors[0].extensions.code, ...pathsOf(errors[0].extensions)]),
    ).toEqual([
      ['NOT_FOUND', 'stockId'],
      ['NOT_FOUND', 'customerId'],
      ['NOT_FOUND', 'id'],
    ]);
  });

  it('are undone when a later mutation fails', async () => {
    const stockId = await newCopy();
    const field = `rentMovie(customerId: 1, stockId: ${stockId}) { id }`;
    expect(await api.run(`mutation { a: ${field} b: ${field} }`, {}, clerk)).toMatchObject({ data: null });
    expect(codeOf(await rent(stockId))).toBe('OK');
  });
});

describe('bookmarks', () => {
  const CREATE = `mutation ($input: BookmarkCreateInput!) {
    createBookmark(input: $input) { id ownerId board { title } tags { items { title } } } }`;
  const create = (url, user, more = {}) =>
    api.run(CREATE, { input: { url, title: 'A page', ...more } }, user);

  it('get one board and one tag "General", even when the first ones come together', async () => {
    const responses = await times(8, (index) => create(`https://example.com/${index}`, clerk));
    for (const { data } of responses) {
      expect(data.createBookmark).toMatchObject({
        ownerId: clerk.id,
        board: { title: 'General' },
        tags: { items: [{ title: 'General' }] },
      });
    }
    expect(await api.data('{ boards { totalCount } tags { totalCount } }', {}, clerk)).toEqual({
      boards: { totalCount: 1 },
      tags: { totalCount: 1 },
    });
  });

  it('get "General" in bulk, nested and through OData too, for whichever link they lack', async () => {
    const link = (name) => ({ url: `https://example.com/ways/${name}`, title: name });
    const { createTag } = await api.data(
      `mutation ($many: [BookmarkCreateInput!]!, $onBoard: BookmarkCreateInput!, $onTag: BookmarkCreateInput!) {
        createBookmarks(inputs: $many) { count }
        createBoard(input: { title: "B", bookmarks: { create: [$onBoard] } }) { id }
        createTag(input: { title: "T", bookmarks: { create: [$onTag] } }) { id } }`,
      {
        many: [link('bulk'), { ...link('nulls'), board: null, boardId: null, tags: null }],
        onBoard: link('board'),
        onTag: link('tag'),
      },
      admin,
    );
    const odata = new Client(api);
    await odata.send('POST', 'Bookmarks', { user: admin, body: { ...link('post'), tags: [] } });
    await odata.send('POST', `Tags(${createTag.id})/bookmarks`, { user: admin, body: link('path') });
    const { bookmarks } = await api.data(
      '{ bookmarks(filter: { url: { contains: "/ways/" } }) { items { title board { title } tags { items { title } } } } }',
      {},
      admin,
    );
    expect(
      bookmarks.items.map(
        ({ title, board, tags }) => `${title} ${board.title} ${tags.items.map((tag) => tag.title)}`,
      ),
    ).toEqual([
      'bulk General General',
      'nulls General General',
      'board B General',
      'tag General T',
      'post General General',
      'path General T',
    ]);
  });

  it("keep the board and tags that they are given, but never another's", async () => {
    const more = { board: { title: 'Fresh' }, tags: { create: [{ title: 'fresh' }] } };
    expect((await create('https://example.com/own', alice, more)).data.createBookmark).toMatchObject({
      board: { title: 'Fresh' },
      tags: { items: [{ title: 'fresh' }] },
    });
    const boardId = (await api.data('{ boards { items { id } } }', {}, alice)).boards.items[0].id;
    expect(pathsOf((await create('https://example.com/b', bob, { boardId })).errors[0].extensions)).toEqual([
      'input.boardId',
    ]);
    expect(codeOf(await create('https://example.com/own', alice))).toBe('CONFLICT');
  });

  it('are found by address only among your own', async () => {
    const { id } = (await create('https://example.com/public', alice, { isPublic: true })).data
      .createBookmark;
    const query = '{ bookmarkByUrl(url: "https://example.com/public") { id } }';
    expect([await api.data(query, {}, alice), await api.data(query, {}, bob)]).toEqual([
      { bookmarkByUrl: { id } },
      { bookmarkByUrl: null },
    ]);
  });

  it.each([
    ['toggleBookmarkRead', 'isRead'],
    ['toggleBookmarkStarred', 'isStarred'],
  ])('lose none of many simultaneous calls of %s, which only the owner may make', async (action, flag) => {
    const { id } = (await create(`https://example.com/${flag}`, alice, { isPublic: true })).data
      .createBookmark;
    const toggle = `mutation { row: ${action}(id: ${id}) { version flag: ${flag} } }`;
    const rows = (await times(21, () => api.data(toggle, {}, alice))).map(({ row }) => row);
    expect(rows.sort((a, b) => a.version - b.version)).toEqual(
      Array.from({ length: 21 }, (_, index) => ({ version: index + 2, flag: index % 2 === 0 })),
    );
    expect((await api.error(toggle, {}, bob)).code).toBe('NOT_FOUND');
  });
});

describe('who may call what', () => {
  const [STAFF, SIGNED_IN] = [
    [clerk, admin],
    [alice, clerk, admin],
  ];
  it.each([
    ['mutation { logout }', SIGNED_IN],
    ['mutation { refreshToken { token } }', SIGNED_IN],
    ['mutation { changePassword(currentPassword: "", newPassword: "") }', SIGNED_IN],
    ['mutation { setUserRoles(userId: 0, roles: []) { id } }', [admin]],
    ['mutation { setUserLocked(userId: 0, isLocked: true) { id } }', [admin]],
    [
      'mutation { addCompanyEmployee(companyId: 0, name: "", surname: "", email: "", addressId: 0) { id } }',
      STAFF,
    ],
    [ADD_MOVIE, STAFF],
    ['mutation { rentMovie(customerId: 0, stockId: 0) { id } }', STAFF],
    ['mutation { returnRental(id: 0) { id } }', STAFF],
    ['{ movie(id: 1) { rentalsPerDay { count } } }', STAFF],
    ['{ bookmarkByUrl(url: "") { id } }', SIGNED_IN],
    ['mutation { createBookmark(input: { url: "", title: "" }) { id } }', SIGNED_IN],
    ['mutation { toggleBookmarkRead(id: 0) { id } }', SIGNED_IN],
    ['mutation { toggleBookmarkStarred(id: 0) { id } }', SIGNED_IN],
  ])('%s', async (query, allowed) => {
    const codeFor = async (user) => codeOf(await api.run(query, { input, n: 0 }, user));
    expect(await codeFor(null)).toBe('UNAUTHENTICATED');
    for (const user of SIGNED_IN) {
      expect(await codeFor(user)).toMatch(
        allowed.includes(user) ? /^(OK|NOT_FOUND|BAD_USER_INPUT)$/ : /^FORBIDDEN$/,
      );
    }
  });
});
