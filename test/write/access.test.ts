import { callers, openDemoApi } from '../support/api';
import { ADDRESS, employeeInput, issuesOf, unique, writerOf } from './support';

const { admin, clerk, alice, bob } = callers;
let api: Awaited<ReturnType<typeof openDemoApi>>;

beforeAll(async () => {
  api = await openDemoApi();
});
afterAll(() => api.close());

const CALLERS = { anonymous: null, alice, bob, clerk, admin };

/** A valid input for each resource that can be created, by its plural too, and a valid change. */
const SAMPLES: Record<
  string,
  [plural: string, input: (user) => object | Promise<object>, change: () => object]
> = {
  Company: ['Companies', () => ({ name: 'A' }), () => ({ name: 'B' })],
  Address: ['Addresses', () => ADDRESS, () => ({ city: 'York' })],
  Employee: ['Employees', () => employeeInput(), () => ({ surname: 'B' })],
  Genre: ['Genres', () => ({ name: 'A' }), () => ({ name: 'B' })],
  Movie: [
    'Movies',
    () => ({
      title: 'T',
      description: 'D',
      director: 'A',
      writer: 'B',
      producer: 'C',
      releaseDate: '2020-01-01',
      rating: 1,
      genreId: 1,
    }),
    () => ({ rating: 2 }),
  ],
  Stock: ['Stocks', () => ({ movieId: 1 }), () => ({ movieId: 2 })],
  Customer: [
    'Customers',
    () => ({
      firstName: 'A',
      lastName: 'B',
      email: `c${unique()}@example.com`,
      identityCard: `N${unique()}`,
      dateOfBirth: '1990-01-01',
      mobile: '0123456789',
    }),
    () => ({ lastName: 'C' }),
  ],
  Board: ['Boards', () => ({ title: `b${unique()}` }), () => ({ title: `b${unique()}` })],
  Tag: ['Tags', () => ({ title: `t${unique()}` }), () => ({ title: `t${unique()}` })],
  Bookmark: [
    'Bookmarks',
    () => ({ url: `https://example.com/${unique()}`, title: 'T', board: { title: `b${unique()}` } }),
    () => ({ title: 'U' }),
  ],
};

/** The id of a new row of a user's. */
async function make(name: string, user: unknown, more: object = {}): Promise<number> {
  return (await writerOf(api, name, user).create({ ...SAMPLES[name][1](user), ...more })).id as number;
}

/** `yes`, `no` where there is no error but no row either, or the error's code. */
async function outcome(query: string, variables: object, user: unknown): Promise<string> {
  const { data, errors } = await api.run(query, variables, user);
  if (errors) return errors[0].extensions?.code ?? errors[0].message;
  return data.it === null || data.it.count === 0 ? 'no' : 'yes';
}

const [Y, N, U, F, M] = ['yes', 'no', 'UNAUTHENTICATED', 'FORBIDDEN', 'NOT_FOUND'];

// Each list is for: anonymous, alice, bob, clerk, admin. Rows that have an owner are alice's.
const STAFF = [U, F, F, Y, Y];
const ANYONE = [Y, Y, Y, Y, Y];
const SIGNED_IN = [U, Y, Y, Y, Y];
const BY_STAFF = { create: STAFF, change: STAFF, changeMany: STAFF };
const BY_OWNER = { create: SIGNED_IN, change: [U, Y, M, M, M], changeMany: [U, Y, N, N, N] };

describe.each([
  ['Company', {}, { read: ANYONE, ...BY_STAFF }],
  ['Address', {}, { read: ANYONE, ...BY_STAFF }],
  ['Employee', {}, { read: ANYONE, ...BY_STAFF }],
  ['Genre', {}, { read: ANYONE, ...BY_STAFF }],
  ['Movie', {}, { read: ANYONE, ...BY_STAFF }],
  ['Stock', {}, { read: STAFF, ...BY_STAFF }],
  ['Customer', {}, { read: STAFF, ...BY_STAFF }],
  ['Board', {}, { read: [U, Y, N, N, N], ...BY_OWNER }],
  ['Tag', {}, { read: [U, Y, N, N, N], ...BY_OWNER }],
  ['Bookmark', {}, { read: [N, Y, N, N, N], ...BY_OWNER }],
  ['Bookmark', { isPublic: true }, { read: ANYONE, ...BY_OWNER, change: [U, Y, F, F, F] }],
])('%s %j', (name, more, expected) => {
  const [plural, input, change] = SAMPLES[name];
  const maker = expected.create === STAFF ? admin : alice;
  const one = (id: number): string => `id: ${id}`;
  const many = (id: number): string => `filter: { id: { eq: ${id} } }, atMost: 1`;
  const changing = (field: string, selection: string) => [
    `mutation($input: ${name}UpdateInput!) { it: ${field} { ${selection} } }`,
    { input: change() },
  ];

  it.each([
    ['read', expected.read, (id) => [`{ it: ${name.toLowerCase()}(${one(id)}) { id } }`, {}]],
    [
      'create',
      expected.create,
      () => [
        `mutation($input: ${name}CreateInput!) { it: create${name}(input: $input) { id } }`,
        { input: input() },
      ],
    ],
    [
      'create many',
      expected.create,
      () => [
        `mutation($input: ${name}CreateInput!) { it: create${plural}(inputs: [$input]) { count } }`,
        { input: input() },
      ],
    ],
    ['update', expected.change, (id) => changing(`update${name}(${one(id)}, input: $input)`, 'id')],
    [
      'update many',
      expected.changeMany,
      (id) => changing(`update${plural}(${many(id)}, input: $input)`, 'count'),
    ],
    ['delete', expected.change, (id) => [`mutation { it: delete${name}(${one(id)}) { id } }`, {}]],
    [
      'delete many',
      expected.changeMany,
      (id) => [`mutation { it: delete${plural}(${many(id)}) { count } }`, {}],
    ],
  ])('lets the right callers %s', async (_operation, outcomes, request) => {
    const found = [];
    for (const user of Object.values(CALLERS))
      found.push(await outcome(...request(await make(name, maker, more)), user));
    expect(found).toEqual(outcomes);
  });
});

it.each([
  ['{ it: user(id: 3) { id } }', [U, Y, N, N, Y]],
  ['mutation { it: updateUser(id: 3, input: { fullName: "A" }) { id } }', [U, Y, M, M, Y]],
  [
    'mutation { it: updateUsers(filter: { id: { eq: 3 } }, input: { fullName: "B" }, atMost: 1) { count } }',
    [U, Y, N, N, Y],
  ],
  ['{ it: role(id: 2) { id } }', [U, N, N, Y, Y]],
  ['{ it: rental(id: 1) { id } }', STAFF],
  ['{ it: errorLogs { totalCount } }', [U, F, F, F, Y]],
  ['mutation { it: updateEmployee(id: 1, input: { salary: "1" }) { id } }', [U, F, F, F, Y]],
  ['mutation { it: updateEmployee(id: 1, input: { salary: null }) { id } }', [U, F, F, F, Y]],
  [
    'mutation { it: updateEmployees(filter: { id: { eq: 0 } }, input: { salary: "1" }, atMost: 1) { count } }',
    [U, F, F, F, N],
  ],
  ['mutation { it: deleteEmployees(filter: { salary: { lt: "0" } }, atMost: 1) { count } }', [U, F, F, F, N]],
  ['mutation { it: updateEmployee(id: 1, input: {}) { salary } }', [U, F, F, F, Y]],
])('answers each caller rightly for %s', async (query, outcomes) => {
  const found = [];
  for (const user of Object.values(CALLERS)) found.push(await outcome(query, {}, user));
  expect(found).toEqual(outcomes);
});

it('lets nobody write what only actions change', async () => {
  const refused = { code: 'FORBIDDEN' };
  for (const name of ['Rental', 'Role', 'ErrorLog', 'User']) {
    await expect(writerOf(api, name, admin).create({})).rejects.toMatchObject(refused);
    await expect(writerOf(api, name, admin).delete({ id: 1 })).rejects.toMatchObject(refused);
  }
  await expect(
    writerOf(api, 'Rental', admin).update({ id: 1 }, { status: 'RETURNED' }),
  ).rejects.toMatchObject(refused);
  await expect(writerOf(api, 'Stock', admin).update({ id: 1 }, { isAvailable: true })).rejects.toMatchObject(
    refused,
  );
  await expect(writerOf(api, 'Customer', admin).link({ id: 1 }, 'rentals', { id: 1 })).rejects.toMatchObject(
    refused,
  );
  await expect(writerOf(api, 'User', alice).link({ id: 3 }, 'roles', { id: 1 })).rejects.toMatchObject(
    refused,
  );
  await expect(writerOf(api, 'User', alice).update({ id: 3 }, { passwordHash: 'x' })).rejects.toMatchObject({
    code: 'BAD_USER_INPUT',
  });
});

it('applies field rules to nested rows', async () => {
  const employees = { create: [employeeInput({ companyId: undefined, salary: '1' })] };
  await expect(writerOf(api, 'Company', clerk).create({ name: 'A', employees })).rejects.toMatchObject({
    message: "You may not write 'salary' of Employee.",
  });
});

describe("another user's rows", () => {
  const UPDATE =
    'mutation($id: Int!, $input: BookmarkUpdateInput!) { it: updateBookmark(id: $id, input: $input) { version tags(filter: { title: { ne: "General" } }) { items { id } } } }';

  it('cannot be linked, and are told apart from missing ones by nothing', async () => {
    const [id, board, tag] = [
      await make('Bookmark', alice),
      await make('Board', bob),
      await make('Tag', bob),
    ];
    for (const [boardId, tagId] of [
      [board, tag],
      [999999, 999999],
    ]) {
      const error = await api.error(
        UPDATE,
        { id, input: { title: 'Moved', boardId, tags: { connect: [{ id: tagId }] } } },
        alice,
      );
      expect(issuesOf(error)).toEqual([
        `input.tags.connect.0: There is no tag with id ${tagId}.`,
        `input.boardId: There is no board with id ${boardId}.`,
      ]);
    }
    expect((await api.data(UPDATE, { id, input: {} }, alice)).it).toEqual({
      version: 1,
      tags: { items: [] },
    });
  });

  it('do not give away their version', async () => {
    await expect(
      writerOf(api, 'Board', bob).delete({ id: await make('Board', alice) }, { ifVersion: 7 }),
    ).rejects.toMatchObject({ code: M });
  });

  it('cannot be given one', async () => {
    const key = { id: await make('Bookmark', alice) };
    await expect(writerOf(api, 'Bookmark', alice).update(key, { ownerId: bob.id })).rejects.toMatchObject({
      code: F,
    });
    await expect(writerOf(api, 'Bookmark', alice).link(key, 'owner', { id: bob.id })).rejects.toMatchObject({
      code: F,
    });
  });

  it.each(['Board', 'Tag'])('cannot be pulled onto a %s, even if they are public', async (name) => {
    const key = { id: await make(name, alice) };
    const link = async (more: object) =>
      writerOf(api, name, alice).link(key, 'bookmarks', { id: await make('Bookmark', bob, more) });
    await expect(link({ isPublic: true })).rejects.toMatchObject({ code: F });
    await expect(link({})).rejects.toMatchObject({
      code: 'BAD_USER_INPUT',
      message: expect.stringMatching(/^There is no bookmark/),
    });
  });

  it("leave one's own tags free to change from either end, each change bumping the bookmark", async () => {
    const [id, tag] = [await make('Bookmark', alice), await make('Tag', alice)];
    const update = async (input: object) => (await api.data(UPDATE, { id, input }, alice)).it;
    const tagged = { version: 2, tags: { items: [{ id: tag }] } };
    expect(await update({ title: 'Both', tags: { connect: [{ id: tag }] } })).toEqual(tagged);
    expect(await update({ tags: { connect: [{ id: tag }] } })).toEqual(tagged);
    await writerOf(api, 'Tag', alice).unlink({ id: tag }, 'bookmarks', { id });
    expect(await update({})).toEqual({ version: 3, tags: { items: [] } });
    const { version, tags } = await update({ tags: { create: [{ title: 'nested' }] } });
    expect(version).toBe(4);
    await writerOf(api, 'Tag', alice).delete(tags.items[0]);
    expect(await update({})).toEqual({ version: 5, tags: { items: [] } });
  });
});

it('lets trusted code past the rules, but not past validation', async () => {
  const users = writerOf(api, 'User', null, { trusted: true });
  const input = {
    username: 'carol',
    email: 'carol@example.com',
    passwordHash: 'x',
    roles: { connect: [{ id: 3 }] },
  };
  const { id } = await users.create(input);
  expect(
    (await api.data(`{ user(id: ${id}) { roles { items { name } } } }`, {}, admin)).user.roles.items,
  ).toEqual([{ name: 'member' }]);
  await expect(users.create({ ...input, username: 'CAROL' })).rejects.toMatchObject({
    code: 'CONFLICT',
    message: "Another user already has this 'username'.",
  });
  await expect(users.update({ id }, { email: 'none', version: 9 })).rejects.toMatchObject({
    extensions: { issues: [{ path: ['version'] }, { path: ['email'] }] },
  });
});
