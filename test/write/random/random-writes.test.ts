import { EntityManager } from '@mikro-orm/core';
import { openOrm, type Orm } from '../../../src/orm/open';
import { createTestDatabase, type TestDatabase } from '../../support/database';
import { makeEntities } from './entities';
import { play } from './play';
import { createTables } from './tables';
import { Tally } from './tally';
import { TABLE_NAMES, type TableName } from './world';

/** `QUERYLANE_TEST_CASES=50` runs fifty times as many operations, and `QUERYLANE_TEST_SEED` other ones. */
const FACTOR = Number(process.env.QUERYLANE_TEST_CASES ?? 1);
const SEED = Number(process.env.QUERYLANE_TEST_SEED ?? 1);
jest.setTimeout(120_000 * FACTOR);

const WAYS: { way: string; hooked: readonly TableName[]; scenes: number }[] = [
  { way: 'prepared SQL', hooked: [], scenes: 8 },
  { way: 'the unit of work', hooked: TABLE_NAMES, scenes: 4 },
  { way: 'the unit of work for teams and tasks only', hooked: ['Team', 'Task'], scenes: 3 },
  { way: 'the unit of work for projects and labels only', hooked: ['Project', 'Label'], scenes: 3 },
];

const CODES = ['UNAUTHENTICATED', 'FORBIDDEN', 'NOT_FOUND', 'VERSION_MISMATCH', 'BAD_USER_INPUT', 'CONFLICT'];
const SUCCESSES = [
  ...['create', 'update', 'delete', 'upsert'].flatMap((verb) => [`${verb} one`, `${verb} many`]),
  ...['create', 'connect', 'disconnect', 'update', 'delete', 'parent'].map((name) => `nested ${name}`),
  ...['increment', 'ifVersion', 'several'],
];
const REFUSALS = [
  ...['rule is false', 'field rule', 'rule before the change', 'rule on the outcome'],
  ...['hidden row', 'hidden parent', 'hidden nested row', 'invalid value'],
  ...['duplicate', 'restricted', 'refused later'],
];

const overall = new Tally();
let database: TestDatabase | undefined;
let orm: Orm | undefined;

afterEach(async () => {
  jest.restoreAllMocks();
  await orm?.close(true);
  await database?.drop();
});

describe.each(WAYS.map((each, index) => ({ ...each, index })))(
  'random writes by $way',
  ({ hooked, scenes, index }) => {
    it('answer, refuse and store as the model does', async () => {
      const heard = new Set<TableName>();
      const entities = makeEntities(hooked, (table) => heard.add(table));
      database = await createTestDatabase();
      orm = await openOrm(database.location, { entities: Object.values(entities) });
      await createTables(orm);
      const begins = jest.spyOn(EntityManager.prototype, 'begin');
      const driver = orm.em.getDriver();
      const ormWrites = (
        ['nativeInsertMany', 'nativeUpdate', 'nativeUpdateMany', 'nativeDelete'] as const
      ).map((name) => jest.spyOn(driver, name));
      const tally = new Tally();

      for (let scene = 0; scene < scenes * FACTOR; scene++) {
        for await (const played of play(orm, entities, SEED * 1_000_000 + scene * WAYS.length + index)) {
          const isAtOnce = played.prediction.kind === 'written' && begins.mock.calls.length === 0;
          tally.add(played, ...(isAtOnce ? ['one flight'] : []));
          overall.add(played);
          begins.mockClear();
        }
      }

      const writtenByOrm = new Set(ormWrites.flatMap(({ mock }) => mock.calls.map(([name]) => name)));
      expect(writtenByOrm).toEqual(new Set(hooked));
      expect(heard).toEqual(new Set(hooked));
      if (hooked.length === TABLE_NAMES.length) expect(tally.shareOf('one flight')).toBe(0);
      else expect(tally.shareOf('one flight')).toBeGreaterThan(0.03);
      expect(tally.shareOf('written')).toBeGreaterThan(0.25);
      expect(tally.shareOf('unspecified')).toBeLessThan(0.03);
    });
  },
);

it('has met each kind of success, each error code and each cause of refusal', () => {
  expect(overall.rarerThan(0.01, CODES)).toEqual([]);
  expect(overall.rarerThan(0.002, [...SUCCESSES, ...REFUSALS])).toEqual([]);
});
