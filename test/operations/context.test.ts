import { Session } from '../../src/engine/session';
import { contextOf } from '../../src/operations/context';
import { ann, boss, Item, openShop, Secret, Shelf } from './shop';

let shop;
let engine;
beforeAll(async () => {
  shop = await openShop();
  ({ engine } = await shop.serve([]));
});
afterAll(() => shop.close());

const as = (user) => contextOf(new Session(engine, user));
const ID = { id: true } as const;

describe('reads', () => {
  it("select, filter, order and cut under the caller's rules", async () => {
    const select = { name: true, madeAt: true, size: true, shelf: { name: true, items: ID } } as const;
    const options = {
      select,
      filter: { shelfId: { eq: 1 } },
      orderBy: { id: 'DESC' },
      skip: 1,
      top: 1,
    } as const;
    expect(await as(ann).find(Item, options)).toEqual([
      {
        ...{ name: 'item 7', madeAt: new Date('2024-01-07'), size: 'SMALL' },
        shelf: { name: 'A', items: [1, 3, 5, 7, 9].map((id) => ({ id })) },
      },
    ]);
    expect(await as(ann).findOne(Item, { select: ID, filter: { id: { eq: 2 } } })).toBeNull();
  });

  it('refuse what the caller may not read, unless they are trusted', async () => {
    const reads = [
      [Item, { cost: true }, { cost: 1 }],
      [Shelf, { code: true }, { code: 'code-A' }],
      [Secret, { text: true }, { text: 'hush' }],
    ] as const;
    for (const [entity, select, row] of reads) {
      expect(await as(ann).trusted.findOne(entity, { select })).toEqual(row);
      await expect(as(ann).findOne(entity, { select })).rejects.toThrow(/may not|Unknown property/);
    }
  });

  it('refuse an undefined condition, which would match every row', async () => {
    const filter = { text: { eq: undefined } };
    await expect(as(null).trusted.findOne(Secret, { select: ID, filter })).rejects.toThrow('no condition');
  });

  it('group and aggregate', async () => {
    const options = { by: { shelf: 'shelf/name' }, max: { dearest: 'cost' }, filter: { cost: { le: 20 } } };
    expect(await as(boss).groups(Item, options)).toEqual([
      { shelf: 'A', count: 5, dearest: 10 },
      { shelf: 'B', count: 5, dearest: 20 },
    ]);
  });

  it("share one plan between values and callers, and no caller's rows", async () => {
    const prepare = jest.spyOn(Session.prototype, 'prepare');
    const firstAfter = (user, id) => as(user).findOne(Item, { select: ID, filter: { id: { gt: id } } });
    const rows = [await firstAfter(ann, 0), await firstAfter(boss, 0), await firstAfter(ann, 10)];
    expect(rows).toEqual([{ id: 1 }, { id: 2 }, { id: 11 }]);
    expect(prepare).toHaveBeenCalledTimes(1);
    prepare.mockRestore();
  });
});

describe('writes', () => {
  const cleo = { id: 3, roles: [] };

  it("follow the caller's rules unless they are trusted, and are validated either way", async () => {
    const key = await as(cleo).create(Item, { name: 'mine', shelfId: 1 });
    await expect(as(ann).update(Item, key, { name: 'taken' })).rejects.toMatchObject({ code: 'NOT_FOUND' });
    await expect(as(ann).trusted.update(Item, key, { name: 'x' })).rejects.toMatchObject({
      code: 'BAD_USER_INPUT',
    });
    await as(null).trusted.update(Item, key, { ownerId: ann.id });
    await as(ann).delete(Item, key);
    expect(await as(null).trusted.find(Item, { select: ID, filter: { id: { eq: key.id } } })).toEqual([]);
  });

  it('are seen inside their transaction, flushed or not, and nowhere else', async () => {
    const context = as(cleo);
    const names = async (reader) =>
      (await reader.find(Item, { select: { name: true } })).map(({ name }) => name);
    const undone = context.transaction(async (em) => {
      await context.createMany(Item, [{ name: 'written', shelfId: 1 }]);
      em.create(Item, { name: 'pending', ownerId: cleo.id, shelf: 1 });
      expect([await names(context), await names(as(cleo))]).toEqual([['written', 'pending'], []]);
      throw new Error('Undo.');
    });
    await expect(undone).rejects.toThrow('Undo.');
    expect(await names(context)).toEqual([]);
  });

  it('take turns when they start together outside a transaction', async () => {
    const context = as({ id: 4, roles: [] });
    const outcomes = await Promise.allSettled(
      ['ok', 'x', 'fine'].map((name) => context.create(Item, { name, shelfId: 1 })),
    );
    expect(outcomes.map(({ status }) => status)).toEqual(['fulfilled', 'rejected', 'fulfilled']);
    expect(await context.find(Item, { select: { name: true } })).toEqual([{ name: 'ok' }, { name: 'fine' }]);
  });
});

it('batches equal keys once, and remembers nothing afterwards', async () => {
  const context = as(ann);
  const batch = jest.fn(async (keys) => keys);
  await Promise.all([1, 2, 1].map((key) => context.loader('same', batch).load(key)));
  await context.loader('same', batch).load(1);
  expect(batch.mock.calls).toEqual([[[1, 2]], [[1]]]);
});
