import { ANN, openLibrary, type Library } from './library';

const LOCK = 'Locks(1)';
let library: Library;

const storedSecret = async (): Promise<unknown> =>
  (await library.orm.em.getConnection().execute('select secret from "lock" where shelf_id = 1'))[0].secret;

beforeAll(async () => {
  library = await openLibrary();
  await library.create('Shelves', { name: 'Oak', lock: { secret: 'first' } });
});
afterAll(() => library.close());

test('a write-only field is in $metadata as one', async () => {
  expect((await library.send('GET', '$metadata')).text).toMatch(
    /<Property Name="secret" [^>]*Nullable="true">(?:\s*<Annotation .*)*Term="Core.Permissions" EnumMember="Core.Permission\/Write"\/>/,
  );
  expect((await library.read('$metadata?$format=json')).Querylane).toMatchObject({
    Lock: { secret: { $Nullable: true, '@Core.Permissions': 'Write' } },
  });
});

test('POST takes it, and does not show it', async () => {
  const { id } = await library.create('Shelves', { name: 'Elm' });
  const lock = await library.create('Locks', { shelfId: id, Secret: 'open sesame' });
  expect(JSON.stringify(lock)).not.toMatch(/secret|sesame/i);
});

test.each([
  ['PATCH', LOCK, { secret: 'patched' }, 'patched'],
  ['PUT', LOCK, { secret: 'replaced' }, 'replaced'],
  ['PATCH', 'Shelves(1)', { lock: { secret: 'nested' } }, 'nested'],
])('%s %s sets it, and a PUT without it keeps it', async (method, url, body, secret) => {
  const { status, text } = await library.send(method, `${url}?$select=*&$expand=*`, body);
  expect([status, text.includes('secret')]).toEqual([200, false]);
  expect((await library.send('PUT', LOCK, { make: 'Yale' })).status).toBe(204);
  expect(await storedSecret()).toBe(secret);
});

test('it is held to its rule and its validation, even where it would not change', async () => {
  const secret = await storedSecret();
  expect((await library.send('PATCH', LOCK, { secret }, { user: ANN })).status).toBe(403);
  expect((await library.send('PATCH', 'Shelves(1)', { lock: { secret } }, { user: ANN })).status).toBe(403);
  expect((await library.send('PATCH', LOCK, { secret: 'abc' })).json.error.details).toMatchObject([
    { target: 'secret' },
  ]);
});

test.each([
  ['GET', 'Locks?$select=secret', 400],
  ['GET', "Locks?$filter=secret eq 'a'", 400],
  ['GET', 'Locks?$orderby=secret', 400],
  ['GET', 'Locks?$compute=length(secret) as n', 400],
  ['GET', 'Locks?$apply=groupby((secret))', 400],
  ['GET', "Shelves?$filter=lock/secret eq 'a'", 400],
  ['GET', 'Shelves?$expand=lock($select=secret)', 400],
  ['GET', `${LOCK}/secret`, 404],
  ['GET', `${LOCK}/secret/$value`, 404],
  ['PUT', `${LOCK}/secret`, 404],
  ['DELETE', `${LOCK}/secret`, 404],
])('%s %s does not know it', async (method, url, status) => {
  expect(await library.send(method, url, method === 'PUT' ? { value: 'abcd' } : undefined)).toMatchObject({
    status,
    json: { error: { message: expect.stringContaining("'secret'") } },
  });
});
