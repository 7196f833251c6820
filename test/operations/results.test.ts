import { graphql } from 'graphql';
import {
  Arg,
  Ctx,
  Field,
  FieldResolver,
  Int,
  Mutation,
  ObjectType,
  Query,
  Resolver,
  Root,
} from 'type-graphql';
import { Needs } from '../../src';
import { Session } from '../../src/engine/session';
import { ann, boss, Item, openShop, Shelf, Slot } from './shop';

@ObjectType()
class Pick {
  @Field(() => Item, { nullable: true })
  item: unknown;

  @Field(() => [Shelf])
  shelves: unknown[];
}

@Resolver(() => Item)
class ItemResolver {
  @Query(() => [Item])
  someItems(@Arg('ids', () => [Int]) ids) {
    return ids;
  }

  @Query(() => [Item], { nullable: 'items' })
  itemsOrNull(@Arg('ids', () => [Int]) ids) {
    return ids.map((id) => Promise.resolve({ id }));
  }

  @Query(() => Item)
  requiredItem(@Arg('id', () => Int) id, @Ctx() { em }) {
    return em.findOne(Item, id);
  }

  @Query(() => [Slot])
  async everySlot(@Ctx() { em }) {
    return [...(await em.findAll(Slot)), { shelfId: 2, position: 7 }];
  }

  @Query(() => Item)
  notAKey() {
    return { name: 'item 1' };
  }

  @Query(() => [Pick])
  picks(@Arg('count', () => Int) count) {
    return Array.from({ length: count }, (_, index) => ({ item: index + 1, shelves: [2, 1] }));
  }

  @Mutation(() => Item)
  makeItem(@Ctx() { em, user }) {
    return em.create(Item, { name: 'unflushed', ownerId: user.id, shelf: 1 });
  }

  @Needs('cost', 'madeAt')
  @FieldResolver(() => String)
  tag(@Root() { id, cost, madeAt, name }) {
    return `${id} ${cost} ${madeAt.getUTCFullYear()} ${name}`;
  }

  @FieldResolver(() => String)
  name(@Root('name') name) {
    return name.toUpperCase();
  }

  @FieldResolver(() => Int)
  cost(@Root('cost') cost) {
    return cost * 100;
  }

  @Needs('shelfId')
  @FieldResolver(() => Shelf)
  otherShelf(@Root() { shelfId }) {
    return 3 - shelfId;
  }

  @Needs('shelfId')
  @FieldResolver(() => Int)
  neighbours(@Root() { shelfId }, @Ctx() context) {
    const count = async (ids) => {
      const groups = await context.groups(Item, { filter: { shelfId: { in: ids } }, by: { id: 'shelfId' } });
      return ids.map((id) => groups.find((group) => group.id === id).count);
    };
    return context.loader('neighbours', count).load(shelfId);
  }
}

@Resolver(() => Shelf)
class ShelfResolver {
  @Needs('code')
  @FieldResolver()
  label(@Root() { code }) {
    return code.slice(-1);
  }
}

let shop;
let api;
beforeAll(async () => {
  shop = await openShop();
  api = await shop.serve([ItemResolver, ShelfResolver]);
});
afterAll(() => shop.close());

describe('an entity that a resolver returns', () => {
  it("is read under the caller's row rules, in the resolver's order", async () => {
    const query = '{ someItems(ids: [5, 2, 1, 5, 999]) { id } itemsOrNull(ids: [2, 1]) { id } }';
    expect(await api.data(query, {}, ann)).toEqual({
      someItems: [{ id: 5 }, { id: 1 }, { id: 5 }],
      itemsOrNull: [null, { id: 1 }],
    });
    expect(await api.data(query)).toEqual({ someItems: [], itemsOrNull: [null, null] });
    expect((await api.error('{ requiredItem(id: 2) { id } }', {}, ann)).code).toBe('NOT_FOUND');
  });

  it("is read under the caller's field rules", async () => {
    const query = '{ requiredItem(id: 1) { shelf { items { aggregate { sum { cost } } } } } }';
    expect((await api.error(query, {}, ann)).code).toBe('FORBIDDEN');
  });

  it('may have a composite key that holds a relation', async () => {
    const slot = { position: 7, shelf: { name: 'B' } };
    expect(await api.data('{ everySlot { position shelf { name } } }')).toEqual({ everySlot: [slot, slot] });
  });

  it('is a bug if it has no key', async () => {
    expect((await api.error('{ notAKey { id } }', {}, ann)).message).toMatch(/neither.*Item nor its key/);
  });

  it('is flushed first', async () => {
    const { makeItem } = await api.data(
      'mutation { makeItem { name shelf { name } } }',
      {},
      { id: 9, roles: [] },
    );
    expect(makeItem).toEqual({ name: 'UNFLUSHED', shelf: { name: 'A' } });
  });

  it.each([2, 30])("takes one statement for each place among %i of the app's own objects", async (count) => {
    const { data, statements } = await api.run(
      `{ picks(count: ${count}) { item { id } shelves { name } } }`,
      {},
      ann,
    );
    expect(data.picks.slice(0, 2)).toEqual([
      { item: { id: 1 }, shelves: [{ name: 'B' }, { name: 'A' }] },
      { item: null, shelves: [{ name: 'B' }, { name: 'A' }] },
    ]);
    expect(statements).toHaveLength(2);
  });

  it('is a key to other protocols', async () => {
    const picks = api.operations.find(({ name }) => name === 'picks');
    const invoke = await picks.prepare(new Session(api.engine, ann), { count: 1 });
    expect(await invoke()).toEqual([{ item: { id: 1 }, shelves: [{ id: 2 }, { id: 1 }] }]);
    expect(picks.result.type.item.type.properties[0]).toMatchObject({
      name: 'item',
      nullable: true,
      type: { kind: 'entity', resource: { name: 'Item' } },
    });
  });

  it('works under another server too', async () => {
    const source = 'mutation { makeItem { name } }';
    const result = await graphql({
      schema: api.schema,
      source,
      contextValue: { user: { id: 9, roles: [] } },
    });
    expect(result).toEqual({ data: { makeItem: { name: 'UNFLUSHED' } } });
  });
});

describe('a field resolver', () => {
  it('gets the key and what it needs, hidden or not, and nothing else', async () => {
    expect(await api.data('{ item(id: 3) { tag shelf { label } } }', {}, ann)).toEqual({
      item: { tag: '3 3 2024 undefined', shelf: { label: 'A' } },
    });
  });

  it('replaces a generated field, whose read rule stays', async () => {
    expect(await api.data('{ item(id: 2) { name cost } }', {}, boss)).toEqual({
      item: { name: 'ITEM 2', cost: 200 },
    });
    expect((await api.error('{ item(id: 1) { cost } }', {}, ann)).code).toBe('FORBIDDEN');
  });

  it.each([2, 20])('takes the same three statements for %i rows', async (top) => {
    const query = `{ items(top: ${top}) { items { neighbours otherShelf { name label } } } }`;
    const { data, statements } = await api.run(query, {}, ann);
    expect(data.items.items).toHaveLength(top);
    expect(data.items.items[0]).toEqual({ neighbours: 5, otherShelf: { name: 'B', label: 'B' } });
    expect(statements).toHaveLength(3);
  });

  it('does not keep queries without it from being compiled', async () => {
    expect((await api.run('{ items { items { id } } }', {}, ann)).compiled).toBe(true);
  });
});

it("serves none of an entity's own @Fields but those with a resolver", () => {
  const fields = api.schema.getType('Shelf').getFields();
  expect(Object.keys(fields).sort()).toEqual(['id', 'items', 'label', 'name']);
  expect(fields.label.description).toBe('Declared on the entity.');
});
