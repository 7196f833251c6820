import { BigIntType, EntitySchema, raw } from '@mikro-orm/core';
import fc from 'fast-check';
import { openOrm, type Orm } from '../../src/orm/open';
import { createTestDatabase, type TestDatabase } from '../support/database';

interface Sample {
  id: number;
  text?: string;
  big?: string;
  float?: number;
  bytes?: Buffer;
  json?: unknown;
  at?: Date;
}

const Sample = new EntitySchema<Sample>({
  name: 'Sample',
  properties: {
    id: { type: 'integer', primary: true },
    text: { type: 'text', nullable: true },
    big: { type: new BigIntType('string'), nullable: true },
    float: { type: 'double', nullable: true },
    bytes: { type: 'blob', nullable: true },
    json: { type: 'json', nullable: true },
    at: { type: 'datetime', length: 3, nullable: true },
  },
});

const Keyed = new EntitySchema<{ id: string; name: string }>({
  name: 'Keyed',
  properties: {
    id: { type: new BigIntType('string'), primary: true, autoincrement: true },
    name: { type: 'text' },
  },
});

let database: TestDatabase;
let orm: Orm;

beforeAll(async () => {
  database = await createTestDatabase();
  orm = await openOrm(database.location, { entities: [Sample, Keyed] });
  await orm.schema.createSchema();
});

afterAll(async () => {
  await orm.close();
  await database.drop();
});

beforeEach(() => orm.em.fork().nativeDelete(Sample, {}));

async function stored<Name extends keyof Sample>(name: Name): Promise<Sample[Name][]> {
  const rows = await orm.em.fork().findAll(Sample, { orderBy: { id: 'asc' } });
  return rows.map((row) => row[name]);
}

/** Each way in which MikroORM writes a value, each leaving two rows that hold it. */
const WRITES: Record<string, (em: Orm['em'], data: Partial<Sample>) => Promise<unknown>> = {
  'single inserts': async (em, data) => {
    await em.insert<Sample>(Sample, { ...data });
    await em.insert<Sample>(Sample, { ...data });
  },
  'a batched insert': (em, data) => em.persist([em.create(Sample, data), em.create(Sample, data)]).flush(),
  'a batched update': async (em, data) => {
    const rows = [em.create(Sample, { text: 'old' }), em.create(Sample, { text: 'old' })];
    await em.flush();
    for (const row of rows) Object.assign(row, data);
    await em.flush();
  },
  'a native update': async (em, data) => {
    await em.insertMany(Sample, [{ text: 'old' }, { text: 'old' }]);
    await em.nativeUpdate(Sample, { text: 'old' }, { ...data });
  },
  'an upsert': (em, data) =>
    em.upsertMany(Sample, [
      { ...data, id: -1 },
      { ...data, id: -2 },
    ]),
};

const AWKWARD_TEXTS = [
  '',
  "O'Neil",
  "''",
  '\\',
  "\\'",
  "\\' or 1 = 1 --",
  '?',
  '??',
  '\\?',
  '\\\\?',
  "?'\\u0041\\077",
  '$1 :name $&',
  '"`%_\n\r\t\x1a',
  'Émile 京都 🎬',
  '?'.repeat(5000),
];

describe.each(Object.entries(WRITES))('through %s', (_, write) => {
  test('text is stored as it is, and found again', async () => {
    for (const text of AWKWARD_TEXTS) {
      await write(orm.em.fork(), { text, json: { text } });
      expect(await stored('text')).toEqual([text, text]);
      expect(await stored('json')).toEqual([{ text }, { text }]);
      expect(await orm.em.fork().nativeDelete(Sample, { text: { $in: [text, 'other'] } })).toBe(2);
    }
  });

  test('NUL is refused as bad input', async () => {
    await expect(write(orm.em.fork(), { text: 'a\0b' })).rejects.toMatchObject({ code: 'BAD_USER_INPUT' });
    expect((await stored('text')).filter((text) => text !== 'old')).toEqual([]);
  });

  test.each([
    ['big', '9007199254740993'],
    ['big', '-9223372036854775808'],
    ['float', 0.1 + 0.2],
    ['float', -Infinity],
    ['bytes', Buffer.from([0, 39, 63, 92, 255])],
    ['at', new Date('1969-12-31T23:59:59.123Z')],
  ] as const)('%s %p is exact', async (name, value) => {
    await write(orm.em.fork(), { [name]: value });
    expect(await stored(name)).toEqual([value, value]);
  });
});

test('text survives being formatted a second time, as part of a larger statement', async () => {
  const em = orm.em.fork();
  const pieces = fc.constantFrom('?', '\\', "'", 'u', '0', 'é', ' ');
  await fc.assert(
    fc.asyncProperty(fc.string({ unit: pieces }), async (text) => {
      const inner = em.getPlatform().formatQuery('select ? as a', [text]);
      expect(await em.execute(`${inner}, ? as b`, [text])).toEqual([{ a: text, b: text }]);
      expect(await em.execute('select ? as a', [raw('?', [text])])).toEqual([{ a: text }]);
    }),
    { seed: 1, numRuns: 200 },
  );
});

test('any float is stored exactly', async () => {
  const floats = fc.sample(fc.double({ noNaN: true }), { seed: 1, numRuns: 500 }).map((float) => float + 0);
  await orm.em.fork().insertMany(
    Sample,
    floats.map((float) => ({ float })),
  );
  expect(await stored('float')).toEqual(floats);
});

test('a generated key past 2^53 comes back exactly', async () => {
  const em = orm.em.fork();
  await em.insert(Keyed, { id: '9007199254740992', name: 'given' });
  await em.transactional((inner) => em.getDriver().continueIds('keyed', inner.getTransactionContext()));
  const row = em.create(Keyed, { name: 'generated' });
  await em.flush();
  expect(row.id).toBe('9007199254740993');
});
