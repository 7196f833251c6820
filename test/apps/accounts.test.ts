import { DEMO_PASSWORD } from '../../seeds';
import { addUser } from '../../src/apps';
import { AuthToken } from '../../src/entities/accounts/auth-token';
import { basic, bearer, serveApps, startServer } from '../support/server';
import { codeOf, LOGIN, PASSWORD, REGISTER } from './accounts';

let server;
let other;
let admin;
let accounts = 0;

beforeAll(async () => {
  server = await startServer();
  other = await serveApps(server.database.orm);
  admin = await server.signIn('admin');
});
afterAll(async () => {
  await other.close();
  await server.close();
});

const em = () => server.database.orm.em.fork();
const me = (headers, on = other) => on.graphql('{ me { username roles { items { name } } } }', {}, headers);
const setRoles = (id, roles, headers = admin) =>
  server.graphql(
    'mutation ($id: Int!, $roles: [String!]!) { setUserRoles(userId: $id, roles: $roles) { id } }',
    { id, roles },
    headers,
  );
const setLocked = (id, isLocked, headers = admin) =>
  server.graphql(
    `mutation { setUserLocked(userId: ${id}, isLocked: ${isLocked}) { isLocked } }`,
    {},
    headers,
  );

async function newAccount() {
  const username = `user${++accounts}`;
  const input = { username, email: `${username}@example.com`, password: PASSWORD };
  const { token, user } = (await server.graphql(REGISTER, { input })).data.register;
  return { id: user.id, username, token, headers: bearer(token) };
}

describe('registering', () => {
  it('signs in a member, whose own row comes back', async () => {
    const input = { username: 'Carol', email: 'carol@example.com', password: PASSWORD };
    const { token, expiresAt, user } = (await server.graphql(REGISTER, { input })).data.register;
    expect(user).toMatchObject({ username: 'Carol', roles: { items: [{ name: 'member' }] } });
    expect(Date.parse(expiresAt)).toBeGreaterThan(Date.now());
    expect((await me(bearer(token))).data.me.username).toBe('Carol');
  });

  it('reports every problem of the input at once', async () => {
    const { errors } = await server.graphql(REGISTER, {
      input: { username: 'a b', email: 'x', password: 'short' },
    });
    expect(errors[0].extensions.code).toBe('BAD_USER_INPUT');
    expect(errors[0].extensions.issues.map(({ path }) => path.join('.'))).toEqual([
      'input.username',
      'input.email',
      'input.password',
    ]);
  });

  it('refuses half a surrogate pair, on which a validator would throw', async () => {
    const { errors } = await server.graphql(REGISTER, {
      input: { username: 'half', email: '\ud800@example.com', password: 'long enough' },
    });
    expect(errors[0].extensions).toMatchObject({
      code: 'BAD_USER_INPUT',
      issues: [{ path: ['input', 'email'] }],
    });
  });

  it('gives a name to only one of those who ask for it, in any letter case', async () => {
    const responses = await Promise.all(
      ['dora', 'DORA', 'Dora'].map((username) =>
        server.graphql(REGISTER, { input: { username, email: 'dora@example.com', password: PASSWORD } }),
      ),
    );
    expect(responses.map(codeOf).sort()).toEqual(['CONFLICT', 'CONFLICT', 'OK']);
  });
});

describe('tokens', () => {
  it('are given for a username in any letter case, and stored only as hashes', async () => {
    const { token, user } = (await server.graphql(LOGIN, { username: 'ALICE', password: DEMO_PASSWORD })).data
      .login;
    expect(user.username).toBe('alice');
    const stored = await em().getConnection().execute('select * from auth_tokens');
    expect(stored.length).toBeGreaterThan(0);
    expect(JSON.stringify(stored)).not.toContain(token);
  });

  it('are checked without the ORM', async () => {
    const { orm } = server.database;
    const read = jest.spyOn(orm.em.getConnection(), 'execute');
    expect((await server.graphql('{ __typename }', {}, admin)).status).toBe(200);
    expect(read).not.toHaveBeenCalled();
    read.mockRestore();
  });

  it.each(['Bearer nonsense', 'Bearer', 'Digest abc', 'Basic !!!', ''])(
    'refuses the header %j',
    async (authorization) => {
      expect((await me({ authorization })).status).toBe(401);
    },
  );

  it('leaves `me` null for an anonymous caller', async () => {
    expect((await me({})).data).toEqual({ me: null });
  });

  it('end on every server at logout, each on its own', async () => {
    const { username, headers } = await newAccount();
    const second = await server.signIn(username, PASSWORD);
    expect((await me(headers)).status).toBe(200);
    expect((await server.graphql('mutation { logout }', {}, headers)).data).toEqual({ logout: true });
    expect([(await me(headers)).status, (await me(second)).status]).toEqual([401, 200]);
  });

  it('stop working when they expire, and are cleared by the next sign-in', async () => {
    const { id, headers } = await newAccount();
    await em().nativeUpdate(AuthToken, { user: id }, { expiresAt: new Date(Date.now() - 1) });
    expect((await me(headers)).status).toBe(401);
    await server.signIn('bob');
    expect(await em().count(AuthToken, { user: id })).toBe(0);
  });

  it('can be refreshed once', async () => {
    const { headers } = await newAccount();
    const refresh = () => server.graphql('mutation { refreshToken { token } }', {}, headers);
    const responses = await Promise.all([refresh(), refresh(), refresh()]);
    expect(responses.map(codeOf).sort()).toEqual(['OK', 'UNAUTHENTICATED', 'UNAUTHENTICATED']);
    const { token } = responses.find(({ errors }) => !errors).data.refreshToken;
    expect([(await me(headers)).status, (await me(bearer(token))).status]).toEqual([401, 200]);
  });
});

describe('changing a password', () => {
  const CHANGE =
    'mutation ($from: String!, $to: String!) { changePassword(currentPassword: $from, newPassword: $to) }';

  it('ends other tokens and remembered Basic credentials at once', async () => {
    const { username, headers } = await newAccount();
    const others = [await server.signIn(username, PASSWORD), basic(username, PASSWORD)];
    for (const each of others) expect((await me(each)).status).toBe(200);
    expect(codeOf(await server.graphql(CHANGE, { from: PASSWORD, to: 'new: pässword' }, headers))).toBe('OK');
    for (const each of others) expect((await me(each)).status).toBe(401);
    for (const each of [headers, basic(username, 'new: pässword')]) expect((await me(each)).status).toBe(200);
  });

  it('needs the current one', async () => {
    const { headers } = await newAccount();
    const { errors } = await server.graphql(CHANGE, { from: 'not the one', to: 'long enough' }, headers);
    expect(errors[0].extensions).toMatchObject({
      code: 'BAD_USER_INPUT',
      issues: [{ path: ['currentPassword'] }],
    });
  });
});

describe('admins', () => {
  it('lock a user out at once, and let them in again', async () => {
    const { id, username, headers } = await newAccount();
    const credentials = basic(username, PASSWORD);
    expect((await me(credentials)).status).toBe(200);
    expect((await setLocked(id, true)).data.setUserLocked).toEqual({ isLocked: true });
    expect([(await me(headers)).status, (await me(credentials)).status]).toEqual([401, 401]);
    expect(codeOf(await server.graphql(LOGIN, { username, password: PASSWORD }))).toBe('UNAUTHENTICATED');
    await setLocked(id, false);
    expect([(await me(headers)).status, (await me(credentials)).status]).toEqual([401, 200]);
  });

  it('set roles, which count from the next request', async () => {
    const { id, headers } = await newAccount();
    const customers = () => other.graphql('{ customers(top: 0) { totalCount } }', {}, headers);
    expect(codeOf(await customers())).toBe('FORBIDDEN');
    expect(codeOf(await setRoles(id, ['staff'], headers))).toBe('FORBIDDEN');
    expect(codeOf(await setRoles(id, ['staff', 'staff']))).toBe('OK');
    expect(codeOf(await customers())).toBe('OK');
    expect((await me(headers)).data.me.roles.items).toEqual([{ name: 'staff' }]);
    expect((await other.graphql('{ me { version } }', {}, headers)).data.me.version).toBe(2);
    expect(codeOf(await setRoles(id, ['king']))).toBe('BAD_USER_INPUT');
    expect(codeOf(await setRoles(99_999, []))).toBe('NOT_FOUND');
  });

  it('cannot demote, lock or delete the last of them', async () => {
    expect(codeOf(await setRoles(1, ['staff']))).toBe('CONFLICT');
    expect(codeOf(await setLocked(1, true))).toBe('CONFLICT');
    expect(server.api.schema.getMutationType().getFields()).not.toHaveProperty('deleteUser');
    expect((await server.send('/odata/Users(1)', { method: 'DELETE', headers: admin })).status).toBe(405);
    expect((await me(admin)).data.me.roles.items).toEqual([{ name: 'admin' }]);
  });

  it('leave one standing when two remove each other at the same moment', async () => {
    const rival = await newAccount();
    for (let round = 0; round < 10; round++) {
      await setRoles(rival.id, ['admin']);
      const [first, second] = await Promise.all([setRoles(rival.id, []), setRoles(1, [], rival.headers)]);
      expect([first, second].filter(({ errors }) => !errors)).toHaveLength(1);
      if (first.errors) await setRoles(1, ['admin'], rival.headers);
    }
    await setRoles(rival.id, []);
  });
});

describe('addUser', () => {
  const account = { username: 'root', email: 'root@example.com', password: PASSWORD };

  it('makes an account with roles, once', async () => {
    await addUser(server.database.orm, { ...account, roles: ['staff'] });
    expect((await me(basic('root', PASSWORD))).data.me.roles.items).toEqual([{ name: 'staff' }]);
    await expect(addUser(server.database.orm, { ...account, username: 'ROOT' })).rejects.toThrow('is taken');
  });

  it('says what is wrong', async () => {
    await expect(addUser(server.database.orm, { ...account, password: 'x' })).rejects.toThrow(
      'password must be 8 to',
    );
  });
});

it('offers sign-in through OData too', async () => {
  const body = JSON.stringify({ username: 'bob', password: DEMO_PASSWORD });
  const { json } = await server.send('/odata/Login', {
    body,
    headers: { 'content-type': 'application/json' },
  });
  expect(json.user.username).toBe('bob');
  expect((await server.send('/odata/Me()', { headers: bearer(json.token) })).json.username).toBe('bob');
});
