import { createHash } from 'node:crypto';
import { inspect } from 'node:util';
import {
  CheckConstraintViolationException,
  ForeignKeyConstraintViolationException,
  NotNullConstraintViolationException,
  UniqueConstraintViolationException,
} from '@mikro-orm/core';
import { DEMO_USERS } from '../../seeds';
import { User } from '../../src/entities/accounts/user';
import { Board } from '../../src/entities/bookmarks/board';
import { Bookmark } from '../../src/entities/bookmarks/bookmark';
import { Company } from '../../src/entities/directory/company';
import { Employee } from '../../src/entities/directory/employee';
import { MovieImage } from '../../src/entities/rentals/movie-image';
import { Rental } from '../../src/entities/rentals/rental';
import type { Orm } from '../../src/orm/open';
import { type DemoDatabase, openDemoDatabase } from '../support/database';

let database: DemoDatabase;
let em: Orm['em'];

beforeAll(async () => {
  database = await openDemoDatabase();
});

afterAll(() => database.drop());

beforeEach(() => {
  em = database.orm.em.fork();
});

test.each([
  [`update employees set email = 'grace.rice@acme.example' where id = 2`, UniqueConstraintViolationException],
  [`update users set username = 'ALICE' where username = 'bob'`, UniqueConstraintViolationException],
  ['delete from companies where id = 1', ForeignKeyConstraintViolationException],
  ['delete from boards where id = 1', ForeignKeyConstraintViolationException],
  ['update employees set company_id = 999', ForeignKeyConstraintViolationException],
  ['update employees set surname = null', NotNullConstraintViolationException],
  ['update movies set rating = 6', CheckConstraintViolationException],
  [`update rentals set status = 'RETURNED'`, CheckConstraintViolationException],
])('%s is refused', async (sql, Exception) => {
  await expect(em.execute(sql)).rejects.toBeInstanceOf(Exception);
});

test("a failed statement's error names the cause, and none of the text that it was writing", async () => {
  const user = {
    username: 'Alice',
    email: 'a@example.com',
    passwordHash: 'top-secret',
    createdAt: new Date(),
  };
  const error = (await em
    .transactional((inner) => inner.insert(User, user))
    .catch((e: unknown) => e)) as Error;
  expect(error.message).toMatch(/^insert into .users.*users_username_unique/s);
  expect(inspect(error)).not.toContain(user.passwordHash);
});

test('a copy is out at most once', async () => {
  const rent = (): Promise<unknown> => em.insert(Rental, { customer: 1, stock: 1, rentedAt: new Date() });
  await rent();
  await expect(rent()).rejects.toBeInstanceOf(UniqueConstraintViolationException);
});

test('a URL and title of 64,000 characters are kept, and the URL is unique for each owner', async () => {
  // Text that repeats would be compressed until it fitted in an index.
  const long = createHash('shake256', { outputLength: 32_000 }).digest('hex');
  const url = `https://example.com/${long}`;
  const save = async (owner: number): Promise<Bookmark> => {
    const fork = em.fork();
    const board =
      (await fork.findOne(Board, { owner, title: long })) ?? fork.create(Board, { owner, title: long });
    const bookmark = fork.create(Bookmark, { owner, url, title: long, board });
    await fork.flush();
    return em.findOneOrFail(Bookmark, bookmark.id);
  };
  expect(await save(DEMO_USERS.alice.id)).toMatchObject({ url, title: long });
  await save(DEMO_USERS.bob.id);
  await expect(save(DEMO_USERS.bob.id)).rejects.toBeInstanceOf(UniqueConstraintViolationException);
});

test("deleting a bookmark deletes its tags' links", async () => {
  const links = (): Promise<unknown[]> => em.execute('select * from bookmark_tags where bookmark_id = 1');
  expect(await links()).toHaveLength(2);
  await em.nativeDelete(Bookmark, 1);
  expect(await links()).toEqual([]);
});

test('those who reported to a deleted employee have no manager', async () => {
  await em.nativeDelete(Employee, 1);
  expect((await em.findOneOrFail(Employee, 2)).manager).toBeNull();
});

test('the id of a deleted row is not used again', async () => {
  const first = await em.insert(Company, { name: 'First' });
  await em.nativeDelete(Company, first);
  expect(await em.insert(Company, { name: 'Second' })).toBe(first + 1);
});

test('text is ordered by code point', async () => {
  const names = ['Zeta', 'alpha', 'zeta', 'Émile'];
  await em.insertMany(
    Company,
    names.toReversed().map((name) => ({ name })),
  );
  const companies = await em.find(Company, { name: names }, { orderBy: { name: 'asc' } });
  expect(companies.map(({ name }) => name)).toEqual(names);
});

test('an update raises the version', async () => {
  const user = await em.findOneOrFail(User, DEMO_USERS.bob.id);
  user.fullName = 'Bob';
  await em.flush();
  expect(user.version).toBe(2);
});

test('an image of 5 MB is kept to the byte', async () => {
  const bytes = createHash('shake256', { outputLength: 5 * 2 ** 20 }).digest();
  await em.upsert(MovieImage, { movie: 1, mediaType: 'image/png', bytes });
  expect((await em.fork().findOneOrFail(MovieImage, { movie: 1 })).bytes.equals(bytes)).toBe(true);
});
