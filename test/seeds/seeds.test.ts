import { validateSync } from 'class-validator';
import { DEMO_PASSWORD, DEMO_USERS, isEmpty, seedDemo, type SeedProgress } from '../../seeds';
import { entities } from '../../src/apps';
import { verifyPassword } from '../../src/entities/accounts/password';
import { User } from '../../src/entities/accounts/user';
import { Company } from '../../src/entities/directory/company';
import type { Orm } from '../../src/orm/open';
import { type DemoDatabase, openDemoDatabase } from '../support/database';

let demo: DemoDatabase;

beforeAll(async () => {
  demo = await openDemoDatabase();
});

afterAll(() => demo.drop());

async function count(rows: string, orm = demo.orm): Promise<number> {
  const [row] = await orm.em.execute<{ n: unknown }[]>(`select count(*) as n from ${rows}`);
  return Number(row?.n);
}

/** Every row of every table, less the password hashes, whose salt is random. */
async function contents(orm: Orm): Promise<object[][]> {
  const tables = Object.values(orm.getMetadata().getAll()).map(({ tableName }) => tableName);
  const rows = await Promise.all(
    tables.map((table) => orm.em.execute<object[]>('select * from ?? order by 1, 2', [table])),
  );
  return rows.map((table) => table.map((row) => ({ ...row, password_hash: undefined })));
}

test.each([
  ['companies', 10],
  ['employees', 200],
  ['addresses', 200],
  ['movies', 50],
  ['(select distinct title from movies) as titles', 50],
  ['customers', 200],
  ['employees where company_id = 1', 32],
])('there are so many %s: %d', async (rows, expected) => {
  expect(await count(rows)).toBe(expected);
});

test.each([
  `employees where first_name = 'Émile'`,
  `employees where surname = 'O''Neil'`,
  `employees where surname = 'Rice'`,
  `employees where surname like 'Mc%'`,
  'employees where hired_on is null',
  'employees where salary is null',
  'employees where manager_id is null',
  '(select 1 from employees where salary is not null group by salary having count(*) > 1) as ties',
  `addresses where state = 'Ohio'`,
  'addresses where state is null',
  'companies where id not in (select company_id from employees)',
  'movies where id not in (select movie_id from stocks where is_available)',
  `rentals where status = 'BORROWED'`,
  ...[DEMO_USERS.alice, DEMO_USERS.bob].flatMap(({ id }) => [
    `bookmarks where owner_id = ${id} and is_public`,
    `bookmarks where owner_id = ${id} and not is_public`,
  ]),
])('there are some %s', async (rows) => {
  expect(await count(rows)).toBeGreaterThan(0);
});

test.each([
  'stocks where is_available = (id in (select stock_id from rentals where returned_at is null))',
  'rentals where returned_at <= rented_at',
  'rentals r join customers c on c.id = r.customer_id where r.rented_at < c.registered_at',
  'rentals a join rentals b on a.stock_id = b.stock_id and a.id < b.id where a.returned_at is null or a.returned_at > b.rented_at',
  'employees e join employees m on m.id = e.manager_id where m.company_id <> e.company_id',
  'bookmarks k join boards b on b.id = k.board_id where b.owner_id <> k.owner_id',
  'bookmark_tags join bookmarks k on k.id = bookmark_id join tags t on t.id = tag_id where t.owner_id <> k.owner_id',
])('there are no %s', async (rows) => {
  expect(await count(rows)).toBe(0);
});

test("every row passes its entity's validation", async () => {
  for (const entity of entities) {
    const rows = await demo.orm.em.fork().findAll(entity);
    expect(rows.flatMap((row) => validateSync(row, { forbidUnknownValues: false }).map(String))).toEqual([]);
  }
});

test('the demo accounts have their roles and the demo password', async () => {
  const users = await demo.orm.em.fork().findAll(User, { populate: ['roles'], orderBy: { id: 'asc' } });
  const callers = users.map(({ id, username, roles }) => ({
    id,
    username,
    roles: roles.map(({ name }) => name),
  }));
  expect(callers).toEqual(Object.values(DEMO_USERS));
  expect(await verifyPassword(DEMO_PASSWORD, users[0]?.passwordHash ?? '')).toBe(true);
});

test('the planner has statistics, and SQLite no samples that would make it plan at each bind', async () => {
  if (demo.kind === 'postgres') {
    expect(await count(`pg_stats where tablename = 'employees'`)).toBeGreaterThan(0);
  } else {
    expect(await count(`sqlite_stat1 where tbl = 'employees'`)).toBeGreaterThan(0);
    expect(await count('sqlite_stat4')).toBe(0);
  }
});

describe('on a database that is not seeded', () => {
  let fresh: DemoDatabase;

  beforeEach(async () => {
    fresh = await openDemoDatabase({ seed: false });
  });

  afterEach(() => fresh.drop());

  test('two servers seed it once, with the same data as ever, and new ids follow on', async () => {
    const results = await Promise.all([seedDemo(fresh.orm), seedDemo(fresh.orm)]);
    expect(results.sort()).toEqual([false, true]);
    expect(await contents(fresh.orm)).toEqual(await contents(demo.orm));
    expect(await fresh.orm.em.fork().insert(Company, { name: 'Next' })).toBe(11);
  });

  test('the scale multiplies the data, and progress reaches the total', async () => {
    const reports: SeedProgress[] = [];
    await seedDemo(fresh.orm, {
      scale: 6,
      password: 'another',
      onProgress: (report) => reports.push(report),
    });
    expect([await count('companies', fresh.orm), await count('employees', fresh.orm)]).toEqual([60, 1200]);
    expect(reports.at(-1)?.done).toBe(reports[0]?.total);
    const admin = await fresh.orm.em.fork().findOneOrFail(User, DEMO_USERS.admin.id);
    expect(await verifyPassword('another', admin.passwordHash)).toBe(true);
  });

  test('a failure part of the way leaves it empty', async () => {
    const onProgress = ({ table }: SeedProgress): void => {
      if (table === 'rentals') throw new Error('Interrupted');
    };
    await expect(seedDemo(fresh.orm, { onProgress })).rejects.toThrow('Interrupted');
    expect(await isEmpty(fresh.orm)).toBe(true);
  });

  test('one row of real data keeps the samples out', async () => {
    await fresh.orm.em.fork().insert(Company, { name: 'Ours' });
    expect(await seedDemo(fresh.orm)).toBe(false);
    expect(await count('users', fresh.orm)).toBe(0);
  });

  test.each([0, 1.5, NaN, 1e9])('a scale of %p is refused', async (scale) => {
    await expect(seedDemo(fresh.orm, { scale })).rejects.toThrow('whole number from 1 to');
  });
});
