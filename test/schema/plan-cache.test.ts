import { PlanCache } from '../../src/engine/plan-cache';
import { Session } from '../../src/engine/session';
import { PlanInput, requestValues } from '../../src/query/input';
import { openFixture, type Fixture } from '../query/support/fixture';
import { ADMIN, randomWorld, times, visibleTo, type Row } from '../query/support/world';

describe('an operation that is sent again', () => {
  const world = randomWorld(1);
  let api: Fixture;
  let planned: jest.SpyInstance;
  beforeAll(async () => (api = await openFixture(world)));
  afterAll(() => api.close());
  beforeEach(() => (planned = jest.spyOn(Session.prototype, 'prepare')));
  afterEach(() => planned.mockRestore());

  const idsOf = (rows: Row[]): number[] => rows.map(({ id }) => id);

  describe.each([
    ['compiled', ''],
    ['by graphql-js', '__schema { __typename }'],
  ])('%s', (how, more) => {
    it("is planned once for callers with the same rules, and gives each one's own rows", async () => {
      const query = `{ ${more} people { items { id } } }`;
      for (const user of [
        { id: 1, roles: [] },
        { id: 2, roles: [] },
        null,
        ADMIN,
        { id: 1, roles: [] },
        ADMIN,
      ]) {
        const { data, compiled } = await api.run(query, {}, user);
        expect(idsOf(data.people.items)).toEqual(idsOf(visibleTo(user, world).Person));
        expect(compiled).toBe(how === 'compiled');
      }
      expect(planned).toHaveBeenCalledTimes(2);
    });

    it('is planned once for all values of one shape', async () => {
      const query = `query($filter: PersonFilter, $skip: Int) { ${more} people(filter: $filter, skip: $skip) { items { id } } }`;
      for (const count of [1, 2, 3, 4]) {
        const filter = {
          id: { in: times(count * 2, (index) => index + 1) },
          name: { ne: `nobody ${count}` },
        };
        const { people } = await api.data(query, { filter, skip: count }, ADMIN);
        expect(idsOf(people.items)).toEqual(filter.id.in.slice(count));
      }
      expect(planned).toHaveBeenCalledTimes(1);
    });

    it('is planned anew for values that change its meaning', async () => {
      const query = `query($id: Int, $way: SortDirection) { ${more} people(filter: { id: { le: $id } }, orderBy: { id: $way }, top: 2) { items { id } } }`;
      for (const [variables, ids] of [
        [{ id: 5, way: 'ASC' }, [1, 2]],
        [{ id: 5, way: 'DESC' }, [5, 4]],
        [{ id: null, way: 'DESC' }, []],
        [{ way: 'DESC' }, [30, 29]],
        [{ id: 1, way: 'ASC' }, [1]],
      ]) {
        expect(idsOf((await api.data(query, variables, ADMIN)).people.items)).toEqual(ids);
      }
      expect(planned).toHaveBeenCalledTimes(4);
    });
  });
});

describe('the cache of plans', () => {
  /** How many of the requests, sent twice and the newest first the second time, are found again. */
  function kept(count: number, size: number, keyOf: (index: number) => string): number {
    const cache = new PlanCache<number>(() => size);
    const get = (index: number, plan: number): number =>
      cache.get(keyOf(index), requestValues(index, null), (assumptions) => {
        assumptions.pin(new PlanInput(index, ({ variables }) => variables as number));
        return plan;
      });
    times(count, (index) => get(index, 1));
    return times(count, (index) => get(count - 1 - index, 0)).filter(Boolean).length;
  }

  it('is bounded in operations, in variants of one, and in the length of their SQL', () => {
    expect(kept(10_000, 1, String)).toBe(2000);
    expect(kept(100, 1, () => 'one')).toBe(16);
    expect(kept(100, 900_000, String)).toBe(4);
    expect(kept(1, 5_000_000, String)).toBe(0);
  });
});
