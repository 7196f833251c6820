import { Min } from 'class-validator';
import { resource } from '../../src';
import { entity, id, OPEN, optional, text, version } from './served/entities';
import { COUNTER, REFLECTED, SOURCES, useApi } from './served/serve';

const tables = `
  create table shop (id ${COUNTER});
  create table item (
    id ${COUNTER}, version int not null default 1, name text not null, shop_id int references shop,
    stock int not null, views int, total bigint, price numeric(6, 2), weight double precision,
    cost int, rank int, fixed int
  )`;

const seed = `
  delete from item;
  insert into item (id, name, stock, views, total, price, weight, cost, rank) values
    (1, 'a', 5, 2147483646, 9007199254740992, 0.1, 0.5, 1, 1), (2, 'b', 1, null, 9223372036854775807, 9999.99, null, 1, 1)`;

function app() {
  const Shop = entity('Shop', { id });
  const Item = entity('Item', {
    ...{ id, version, name: text, shop: { kind: 'm:1', entity: 'Shop', nullable: true } },
    ...{ stock: { type: 'integer' }, views: optional('integer'), total: optional('bigint') },
    ...{ price: optional('decimal', { precision: 6, scale: 2 }), weight: optional('double') },
    ...{ cost: optional('integer'), rank: optional('integer'), fixed: optional('integer') },
  });
  Min(0)(Item.meta.class.prototype, 'stock');
  const isRoot = (user) => user?.id === 'root';
  const resources = [
    resource(Shop, { access: OPEN }),
    resource(Item, {
      access: { read: true, write: () => ({ stock: { lt: 100 } }) },
      fields: { cost: { read: isRoot }, rank: { write: isRoot }, fixed: { write: false } },
    }),
  ];
  return { Item, setup: { tables, seed, entities: [Shop, Item], resources } };
}

describe.each(SOURCES)('an increment of %s', (source) => {
  const { Item, setup } = app();
  const api = useApi(source, setup);
  const BOTH = 'filter: { id: { gt: 0 } }, atMost: 2';

  async function expectRefused(field: string, refusal: object): Promise<void> {
    const before = await api.sql('select * from item order by id');
    expect(await api.attempt(`${field} { __typename }`, 'ann')).toMatchObject(refusal);
    expect(await api.sql('select * from item order by id')).toEqual(before);
  }

  it('adds exactly to each kind of number, beside an input', async () => {
    const amounts = '{ stock: -2, views: 1, total: "1", price: "0.2", weight: 0.25 }';
    expect(
      await api.mutate(
        `updateItem(id: 1, input: { name: "x" }, increment: ${amounts}) { name stock views total price weight }`,
      ),
    ).toEqual({
      name: 'x',
      stock: 3,
      views: 2147483647,
      total: '9007199254740993',
      price: '0.30',
      weight: 0.75,
    });
    expect(await api.sql('select id from item where price = 0.3')).toEqual([[1]]);
  });

  it('adds to each of many rows, keeps a null, and ignores a null amount', async () => {
    const amounts = '{ stock: 1, weight: 1, views: null }';
    expect(
      await api.mutate(`updateItems(${BOTH}, increment: ${amounts}) { count items { stock weight views } }`),
    ).toEqual({
      count: 2,
      items: [
        { stock: 6, weight: 1.5, views: 2147483646 },
        { stock: 2, weight: null, views: null },
      ],
    });
  });

  it('builds on an earlier one of its operation', async () => {
    const add = 'updateItem(id: 1, increment: { stock: 1 }) { stock }';
    expect(await api.attempt(`a: ${add} b: ${add}`)).toMatchObject({
      data: { a: { stock: 6 }, b: { stock: 7 } },
    });
  });

  it.each([
    'updateItem(id: 1)',
    `updateItems(${BOTH})`,
    'updateItem(id: 1, input: { stock: 1 }, increment: { stock: 1 })',
    'updateItem(id: 1, increment: { views: 2 })',
    'updateItem(id: 2, increment: { total: "1" })',
    'updateItem(id: 2, increment: { price: "0.01" })',
    'updateItem(id: 1, increment: { price: "0.001" })',
    `updateItems(${BOTH}, increment: { price: "1" })`,
  ])('refuses %s', (field) => expectRefused(field, { code: 'BAD_USER_INPUT' }));

  if (source === REFLECTED) return;

  it('is offered for writable numbers that are no key, link or version', () => {
    expect(Object.keys(api.schema.getType('ItemIncrementInput').getFields()).sort()).toEqual(
      'cost price rank stock total views weight'.split(' '),
    );
  });

  it.each([
    [1, '{ stock: 1 }', 2],
    [1, '{ stock: 0, price: "0.00" }', 1],
  ])('gives row %i after %s the version %i', async (id, amounts, version) => {
    expect(
      await api.mutate(`updateItem(id: ${id}, increment: ${amounts}, ifVersion: 1) { version }`),
    ).toEqual({ version });
  });

  it.each([
    ['updateItem(id: 1, increment: { stock: 95 })', { code: 'FORBIDDEN' }],
    [`updateItems(${BOTH}, increment: { stock: 95 })`, { code: 'FORBIDDEN' }],
    ['updateItem(id: 1, increment: { cost: 1 })', { code: 'FORBIDDEN' }],
    ['updateItem(id: 1, increment: { rank: 1 })', { code: 'FORBIDDEN' }],
    ['updateItem(id: 1, increment: { stock: 1 }, ifVersion: 2)', { code: 'VERSION_MISMATCH' }],
    ['updateItem(id: 3, increment: { stock: 1 })', { code: 'NOT_FOUND' }],
  ])('holds %s to validation, rules and versions', expectRefused);

  it('validates the outcome and not the amount', async () => {
    expect(await api.mutate('updateItem(id: 1, increment: { stock: -5 }) { stock }')).toEqual({ stock: 0 });
  });

  it("is under the caller's rules in code unless it is trusted, and is validated either way", async () => {
    const add = (increment: object, isTrusted: boolean) =>
      api.inContext(
        (context) => (isTrusted ? context.trusted : context).update(Item, { id: 1 }, {}, { increment }),
        'ann',
      );
    expect([
      await add({ stock: 1 }, false),
      await add({ rank: 1 }, false),
      await add({ rank: 1, stock: 100 }, true),
      await add({ stock: -107 }, true),
      await add({ name: 1 }, true),
      await add({ stock: 0.5 }, true),
    ]).toMatchObject(['OK', 'FORBIDDEN', 'OK', ...Array(3).fill('BAD_USER_INPUT')].map((code) => ({ code })));
    expect(await api.sql('select stock, rank, version from item where id = 1')).toEqual([[106, 2, 3]]);
  });
});
