import { scryptSync } from 'node:crypto';
import { validateSync } from 'class-validator';
import { entities } from '../../src/apps';
import { hashPassword, verifyPassword } from '../../src/entities/accounts/password';
import { User } from '../../src/entities/accounts/user';
import { Bookmark } from '../../src/entities/bookmarks/bookmark';
import { Employee } from '../../src/entities/directory/employee';
import { Customer } from '../../src/entities/rentals/customer';
import { Movie } from '../../src/entities/rentals/movie';
import { openOrm } from '../../src/orm/open';

test('every entity and property has a description', async () => {
  const orm = await openOrm(':memory:', { entities });
  await orm.close();
  const parts = entities.map((entity) => orm.getMetadata(entity)).flatMap((meta) => [meta, ...meta.props]);
  expect(parts.filter(({ comment }) => !comment).map(({ name }) => name)).toEqual([]);
});

describe('validation', () => {
  beforeAll(() => jest.useFakeTimers({ now: new Date('2026-03-15T12:00:00Z') }));
  afterAll(() => jest.useRealTimers());

  test.each<[string, new () => object, unknown[], unknown[]]>([
    ['dateOfBirth', Customer, ['2010-03-15', '1950-01-01'], ['2010-03-16', '2030-01-01']],
    ['mobile', Customer, ['0123456789'], ['012345678', '01234567890', '012345678x', '0123456789\n']],
    ['rating', Movie, [0, 5], [-1, 6]],
    ['rating', Bookmark, [null, 0, 10], [-1, 11]],
    [
      'trailerUrl',
      Movie,
      [null, 'https://www.youtube.com/watch?v=a', 'https://youtu.be/a'],
      ['https://youtube.com.example/a', 'https://youtube.com@example.com/', 'javascript://youtube.com/'],
    ],
    [
      'url',
      Bookmark,
      ['http://localhost:3000/a b', 'HTTPS://例え.example/'],
      ['javascript:1', 'https://', 'a.example'],
    ],
    ['username', User, ['a', 'Ann_Lee-2.0'], ['', 'a b', 'a:b', 'аdmin']],
    ['salary', Employee, [null, '0', '0.10'], ['-0.01']],
    ['surname', Employee, ["O'Neil"], ['', ' \t']],
    ['email', Employee, ['a@acme.example'], ['a', 'a@']],
  ])('of %s', (property, Entity, good, bad) => {
    const isValid = (value: unknown): boolean =>
      !validateSync(Object.assign(new Entity(), { [property]: value })).some(
        (error) => error.property === property,
      );
    expect([...good, ...bad].filter(isValid)).toEqual(good);
  });
});

describe('a password hash', () => {
  test('is salted, and matches its password in either Unicode form and no other', async () => {
    const [hash, again] = await Promise.all([hashPassword('crème'), hashPassword('crème')]);
    expect(hash).not.toBe(again);
    expect(await verifyPassword('crème'.normalize('NFD'), hash)).toBe(true);
    expect(await verifyPassword('creme', hash)).toBe(false);
  });

  test('is verified at the cost that it names', async () => {
    const key = scryptSync('secret', 'sal', 33, { N: 16, r: 2, p: 3 }).toString('base64');
    expect(await verifyPassword('secret', `$scrypt$ln=4,r=2,p=3$${btoa('sal')}$${key}`)).toBe(true);
  });

  test.each(['', 'secret', '$scrypt$ln=4,r=8,p=1$c2Fs$A'])('that reads %p matches nothing', async (hash) => {
    expect(await verifyPassword('secret', hash)).toBe(false);
  });
});
