import { EntitySchema, raw } from '@mikro-orm/core';
import { buildModel } from '../../src/model/build-model';
import { resource } from '../../src/model/resource-options';
import { OPEN, openApp, type App } from './fixture';

const id = { type: 'integer', primary: true } as const;

const Author = new EntitySchema({
  name: 'Author',
  filters: { alive: { name: 'alive', cond: { deletedAt: null }, default: true } },
  properties: {
    id,
    deletedAt: { type: 'datetime', nullable: true },
    books: { kind: '1:m', entity: 'Book', mappedBy: 'author' },
  },
});

const Book = new EntitySchema({
  name: 'Book',
  properties: {
    id,
    author: { kind: 'm:1', entity: 'Author' },
    editor: { kind: 'm:1', entity: 'Author', nullable: true },
    sequel: { kind: 'm:1', entity: 'Book', nullable: true },
    pages: { type: 'integer', nullable: true },
    state: { enum: true, items: ['in print', 'gone'], nullable: true },
    soldOn: { type: 'datetime', nullable: true },
    reviews: { kind: '1:m', entity: 'Review', mappedBy: 'book' },
  },
});

const Review = new EntitySchema({
  name: 'Review',
  properties: { id, book: { kind: 'm:1', entity: 'Book', nullable: true }, stars: { type: 'integer' } },
});

const MAY = new Date('2021-05-01T00:00:00Z');
const BOOKS = '{ books { items { id } } }';
const idsOf = (rows: readonly { id: number }[]): number[] => rows.map((row) => row.id);

let app: App;
beforeAll(async () => {
  app = await openApp({ entities: [Author, Book, Review] });
  const em = app.orm.em.fork();
  await em.insertMany(Author, [{ id: 1 }, { id: 2, deletedAt: MAY }, { id: 3 }]);
  await em.insertMany(Book, [
    { id: 1, author: 1, pages: 10, state: 'in print', soldOn: MAY },
    { id: 2, author: 1, editor: 2, pages: 20, state: 'gone' },
    { id: 3, author: 3, editor: 1 },
    { id: 4, author: 2, pages: 10 },
    { id: 5, author: 3, pages: 30, state: 'in print', soldOn: new Date('2022-01-01T00:00:00Z') },
  ]);
  await em.insertMany(Review, [
    { id: 1, book: 1, stars: 5 },
    { id: 2, book: 1, stars: 1 },
    { id: 3, book: 2, stars: 5 },
  ]);
});
afterAll(() => app.close());

/** Replaces the global filter on books. */
function filterBooks(cond: object, isDefault = true): void {
  app.orm.em.addFilter('shown', cond, ['Book'], isDefault);
}
beforeEach(() => {
  filterBooks({}, false);
});

describe('soft deletion', () => {
  it('hides the rows, those that require them, and the links to them', async () => {
    const { data } = await app.serve(resource(Author, OPEN), resource(Book, OPEN));
    expect(
      await data('{ authors { totalCount } author(id: 2) { id } books { items { id editor { id } } } }'),
    ).toEqual({
      authors: { totalCount: 2 },
      author: null,
      books: {
        items: [
          { id: 1, editor: null },
          { id: 2, editor: null },
          { id: 3, editor: { id: 1 } },
          { id: 5, editor: null },
        ],
      },
    });
  });

  it('can be turned off for a resource', async () => {
    const { data } = await app.serve(resource(Book, { ...OPEN, ormFilters: { alive: false } }));
    expect(idsOf((await data(BOOKS)).books.items)).toEqual([1, 2, 3, 4, 5]);
  });
});

it.each<object>([
  {},
  { pages: 10 },
  { pages: [10, 30] },
  { pages: { $ne: 10 } },
  { pages: { $ne: null } },
  { pages: { $nin: [20] } },
  { pages: { $gt: 10, $lte: 20 } },
  { pages: { $exists: false } },
  { $not: { pages: { $gte: 20 } } },
  { $not: { $or: [{ pages: 20 }, { state: null }] } },
  { $not: { pages: 10, state: 'in print' } },
  { $or: [{ state: 'in print' }, { editor: { $ne: null } }] },
  { soldOn: { $lte: MAY } },
  { author: 3 },
  { author: { deletedAt: null } },
  { editor: { id: { $gt: 0 } }, pages: null },
  { reviews: { stars: 1 } },
  { reviews: { $some: { stars: 5 } } },
  { reviews: { $none: { stars: 1 } } },
  () => ({ soldOn: { $gt: MAY } }),
])('keeps the rows that MikroORM finds with %j', async (cond) => {
  filterBooks(cond);
  const { data } = await app.serve(resource(Book, OPEN));
  const found = await app.orm.em.fork().find(Book, {}, { orderBy: { id: 'asc' } });
  expect(found).not.toEqual([]);
  expect(idsOf((await data(BOOKS)).books.items)).toEqual(idsOf(found));
});

it('does not take a deleted target for one that was never deleted', async () => {
  filterBooks({ editor: { deletedAt: null } });
  const { data } = await app.serve(resource(Book, OPEN));
  expect(idsOf((await data(BOOKS)).books.items)).toEqual([1, 3, 5]);
});

it("gives a filter each caller's own arguments", async () => {
  filterBooks(({ author }: { author: number }) => ({ author }));
  const { data } = await app.serve(
    resource(Book, { ...OPEN, ormFilters: { shown: (user) => user && { author: user.id } } }),
  );
  const seenBy = async (user: unknown): Promise<number[]> => idsOf((await data(BOOKS, {}, user)).books.items);
  expect([await seenBy({ id: 1 }), await seenBy({ id: 3 }), await seenBy(null)]).toEqual([
    [1, 2],
    [3, 5],
    [],
  ]);
  await expect(seenBy({})).rejects.toThrow('missing or not a plain one');
});

it.each<[string, object]>([
  ['needs arguments. Give them with `ormFilters', (args: object) => args],
  ['uses an async function', async () => Promise.resolve({})],
  ["uses '$re'", { state: { $re: '^i' } }],
  ['uses raw SQL', () => ({ [raw('pages % 2')]: 0 })],
  ['missing or not a plain one', () => ({ soldOn: { $lt: raw('now()') } })],
  ['depend on themselves (Book -> Book)', { sequel: { pages: 1 } }],
])('fails at start on a filter that %s', (message, cond) => {
  filterBooks(cond);
  expect(() => buildModel(app.orm, [resource(Book, OPEN)])).toThrow(message);
});

it('minds such a filter on an entity that is not exposed only when a rule reaches it', async () => {
  filterBooks({ state: { $re: '^i' } });
  const { data } = await app.serve(
    resource(Author, { access: { read: (user) => user === null || { books: { any: {} } } } }),
  );
  expect(await data('{ authors { totalCount } }')).toEqual({ authors: { totalCount: 2 } });
  await expect(data('{ authors { totalCount } }', {}, { id: 1 })).rejects.toThrow("uses '$re'");
});
