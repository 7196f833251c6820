import crypto from 'node:crypto';
import { DEMO_PASSWORD } from '../../seeds';
import { LoginThrottle } from '../../src/entities/accounts/login-throttle';
import { basic, serveApps, startServer } from '../support/server';
import { codeOf, LOGIN, PASSWORD } from './accounts';

// The real function, counted.
const scrypt = jest.spyOn(crypto, 'scrypt');
const options = { trustedProxies: ['127.0.0.1'] };
let server;
let other;

beforeAll(async () => {
  server = await startServer(options);
  other = await serveApps(server.database.orm, options);
});
afterAll(async () => {
  await other.close();
  await server.close();
});
beforeEach(async () => {
  await em().nativeDelete(LoginThrottle, {});
  scrypt.mockClear();
});

const em = () => server.database.orm.em.fork();
const from = (address) => ({ 'x-forwarded-for': address });
const login = (username, password, address = '192.0.2.1', on = server) =>
  on.graphql(LOGIN, { username, password }, from(address));
const times = (count, call) => Promise.all(Array.from({ length: count }, (_, index) => call(index)));
const fill = (kind, attempts) =>
  em().nativeUpdate(LoginThrottle, { key: { $like: `${kind}:%` } }, { attempts });
const attemptsOf = async (kind) =>
  (await em().find(LoginThrottle, { key: { $like: `${kind}:%` } })).map(({ attempts }) => attempts);

it('lets ten of many parallel guesses through, over all servers, and then not even the right one', async () => {
  const responses = await times(30, (index) =>
    login('alice', `guess ${index}`, undefined, index % 2 ? server : other),
  );
  expect(responses.filter((each) => codeOf(each) === 'UNAUTHENTICATED')).toHaveLength(10);
  expect(responses.filter((each) => codeOf(each) === 'LIMIT_EXCEEDED')).toHaveLength(20);
  expect(codeOf(await login('ALICE', DEMO_PASSWORD))).toBe('LIMIT_EXCEEDED');
  expect(scrypt).toHaveBeenCalledTimes(10);
  // The refused guesses did not count against the owner elsewhere.
  expect(await attemptsOf('username')).toEqual([10]);
  expect(codeOf(await login('alice', DEMO_PASSWORD, '192.0.2.2'))).toBe('OK');

  await em().nativeUpdate(LoginThrottle, {}, { expiresAt: new Date(Date.now() - 1) });
  expect(codeOf(await login('alice', DEMO_PASSWORD))).toBe('OK');
});

it('gives an unknown name the same answers and the same work as a known one', async () => {
  const outcomes = [];
  for (const username of ['alice', 'nobody', 'no\0body'.repeat(100)]) {
    const wrong = await login(username, 'wrong');
    await fill('pair', 10);
    const refused = await login(username, 'wrong');
    const costs = scrypt.mock.calls.splice(0).map(([, , length, cost]) => [length, cost]);
    outcomes.push([wrong.errors, refused.errors, costs]);
  }
  expect(outcomes[0][2]).toHaveLength(1);
  expect(outcomes).toEqual([outcomes[0], outcomes[0], outcomes[0]]);
});

it('caps guesses from many addresses, but not where the owner has signed in before', async () => {
  await login('alice', DEMO_PASSWORD, '192.0.2.7');
  await fill('username', 100);
  expect(codeOf(await login('alice', DEMO_PASSWORD, '192.0.2.8'))).toBe('LIMIT_EXCEEDED');
  expect(codeOf(await login('alice', DEMO_PASSWORD, '192.0.2.7'))).toBe('OK');
});

it('caps guesses on many names from one network', async () => {
  await login('alice', 'wrong', '2001:db8:0:1::1');
  await fill('address', 100);
  expect(codeOf(await login('bob', 'wrong', '2001:db8::1:a:b:c:d'))).toBe('LIMIT_EXCEEDED');
  expect(codeOf(await login('bob', 'wrong', '2001:db8:0:2::1'))).toBe('UNAUTHENTICATED');
});

it('counts a guess although its operation is rolled back, and stops at the first wrong alias', async () => {
  const guesses = Array.from(
    { length: 200 },
    (_, n) => `g${n}: login(username: "bob", password: "${n}") { token }`,
  );
  expect(codeOf(await server.graphql(`mutation { ${guesses.join(' ')} }`))).toBe('UNAUTHENTICATED');
  expect(scrypt).toHaveBeenCalledTimes(1);
  expect(await attemptsOf('pair')).toEqual([1]);
});

it('counts a guess inside an OData change set', async () => {
  const headers = { 'content-type': 'application/json' };
  const part = { id: '1', atomicityGroup: 'g', method: 'POST', url: 'Login', headers };
  const body = JSON.stringify({ requests: [{ ...part, body: { username: 'bob', password: 'wrong' } }] });
  const { json } = await server.send('/odata/$batch', { headers, body });
  expect(json.responses[0].status).toBeGreaterThanOrEqual(400);
  // Either it was refused unchecked, or it was counted.
  expect(await attemptsOf('pair')).toEqual(scrypt.mock.calls.map(() => 1));
});

it('hashes at most five passwords for one operation', async () => {
  const input = (n) => `{ username: "u${n}", email: "u@example.com", password: "${PASSWORD}" }`;
  const fields = Array.from({ length: 200 }, (_, n) => `r${n}: register(input: ${input(n)}) { token }`);
  expect(codeOf(await server.graphql(`mutation { ${fields.join(' ')} }`))).toBe('LIMIT_EXCEEDED');
  expect(scrypt).toHaveBeenCalledTimes(5);
});

it('lets others write while a password is being hashed', async () => {
  const clerk = await server.signIn('clerk');
  let written;
  scrypt.mockImplementationOnce((...parameters) => {
    written = server.graphql('mutation { createGenre(input: { name: "Noir" }) { id } }', {}, clerk);
    void written.then(() => crypto.scrypt(...parameters));
  });
  expect(codeOf(await login('alice', DEMO_PASSWORD))).toBe('OK');
  expect(codeOf(await written)).toBe('OK');
});

describe('Basic', () => {
  const read = (password) => server.send('/odata/Bookmarks?$top=1', { headers: basic('bob', password) });

  it('costs one hash for any number of requests', async () => {
    const responses = [...(await times(20, () => read(DEMO_PASSWORD))), await read(DEMO_PASSWORD)];
    expect(new Set(responses.map(({ status }) => status))).toEqual(new Set([200]));
    expect(scrypt).toHaveBeenCalledTimes(1);
  });

  it('is throttled like any other sign-in', async () => {
    expect((await read('wrong')).status).toBe(401);
    await fill('pair', 10);
    const { status, headers } = await read('wrong again');
    expect(status).toBe(429);
    expect(Number(headers['retry-after'])).toBeGreaterThan(0);
  });
});
