import { EntityCaseNamingStrategy, EntitySchema } from '@mikro-orm/core';
import { ConfigurationError } from '../../src/errors';
import { buildModel } from '../../src/model/build-model';
import { fieldsOf } from '../../src/model/model';
import { resource, type ResourceDefinition } from '../../src/model/resource-options';
import { databaseKind } from '../support/database';
import { OPEN, openApp, type App, type ModelApi } from './fixture';
import {
  ADA,
  Buyer,
  Card,
  entities,
  fill,
  Line,
  Order,
  Payment,
  Product,
  RegionTotal,
  Transfer,
} from './shop';

const isAdmin = (user: unknown): boolean => user === 'admin';

let app: App;
let api: ModelApi;
beforeAll(async () => {
  app = await openApp({ entities });
  await fill(app.orm);
  api = await app.serve(
    resource(Buyer, {
      ...OPEN,
      computed: {
        lines: { through: ['orders', 'lines'] },
        orderCount: { expression: 'orders/$count', type: 'int' },
      },
    }),
    resource(Card, { ...OPEN, fields: { pin: { asStored: true } } }),
    ...[Product, Order, Line, Payment, Transfer, RegionTotal].map((entity) => resource<object>(entity, OPEN)),
  );
});
afterAll(() => app.close());

describe('properties', () => {
  it('are read by their own names and types', async () => {
    expect(
      await api.data(
        `{ buyer(id: "${ADA}") { name isActive createdAt version nicknames shout visits orderCount card { points pin } } }`,
      ),
    ).toEqual({
      buyer: {
        name: 'Ada',
        isActive: true,
        createdAt: '2021-01-01T10:00:00.000Z',
        version: 1,
        nicknames: ['a"1', 'b'],
        shout: 'ADA',
        visits: [{ latitude: 1 }],
        orderCount: 1,
        card: { points: '9007199254740993', pin: '321' },
      },
    });
  });

  it('may be enums, decimals and generated columns', async () => {
    expect(
      await api.data(
        '{ products(filter: { state: { eq: IN_STOCK } }) { items { price size state } } orders(filter: { priority: { eq: High } }) { items { priority } } }',
      ),
    ).toEqual({
      products: { items: [{ price: '2.50', size: 3, state: 'IN_STOCK' }] },
      orders: { items: [{ priority: 'High' }] },
    });
  });

  it('may be nested embeddables', async () => {
    expect(
      (
        await api.data(
          '{ buyers(orderBy: [{ name: ASC }]) { items { nicknames home { city point { latitude } } } } }',
        )
      ).buyers.items,
    ).toEqual([
      { nicknames: ['a"1', 'b'], home: { city: 'Oslo', point: { latitude: 59.9 } } },
      { nicknames: [], home: null },
    ]);
  });

  it.each([
    'buyers { items { passwordHash } }',
    'buyers { items { greeting } }',
    'buyers { items { home { doorCode } } }',
    'payments { items { iban } }',
  ])("are left out if hidden, not stored, or a subclass's: %s", async (selection) => {
    expect((await api.error(`{ ${selection} }`)).message).toMatch(/^Cannot query field/);
  });

  it('are writable and required unless something else gives their value', () => {
    const inputs = (definition: ResourceDefinition): Record<string, string> => {
      const fields = buildModel(app.orm, [definition])
        .resources.flatMap(fieldsOf)
        .filter(({ write }) => write !== false);
      return Object.fromEntries(
        fields.map(({ name, hasDefault }) => [name, hasDefault ? 'optional' : 'required']),
      );
    };
    expect(inputs(resource(Buyer, OPEN))).toEqual({
      name: 'required',
      isActive: 'optional',
      nicknames: 'optional',
      visits: 'optional',
    });
    expect(inputs(resource(Buyer, { ...OPEN, fields: { id: { write: true } } }))).toMatchObject({
      id: 'optional',
    });
    expect(inputs(resource(Product, OPEN))).toEqual({
      code: 'required',
      price: 'required',
      state: 'required',
    });
    expect(inputs(resource(Transfer, OPEN))).toEqual({ iban: 'required' });
    expect(inputs(resource(Line, { ...OPEN, fields: { product: { default: () => 'tea' } } }))).toEqual({
      orderRegion: 'required',
      orderNumber: 'required',
      productId: 'optional',
      quantity: 'optional',
    });
  });

  it("take a relation's default apart for its foreign key", () => {
    const model = buildModel(app.orm, [
      resource(Line, { ...OPEN, fields: { order: { default: () => ({ region: 'N', number: 1 }) } } }),
    ]);
    expect(model.resources.flatMap(fieldsOf).map(({ defaultValue }) => defaultValue?.(null))).toEqual([
      'N',
      1,
      undefined,
      undefined,
    ]);
  });

  it('are described by their option, their comment or their name', () => {
    const [buyer] = buildModel(app.orm, [
      resource(Buyer, { ...OPEN, fields: { shout: { description: 'Loud.' } } }),
    ]).resources;
    expect(
      [buyer, ...['shout', 'name', 'isActive'].map((name) => buyer?.members.get(name))].map(
        (each) => each?.description,
      ),
    ).toEqual(['Someone who buys.', 'Loud.', 'As printed.', 'Whether this buyer is active.']);
  });
});

describe('relations', () => {
  it('may be keys, and have composite ones', async () => {
    expect(
      await api.data(
        `{ line(orderRegion: "N", orderNumber: 1, productId: "tea") { quantity order { buyerId lines { totalCount } } } card(buyerId: "${ADA}") { buyer { name } } }`,
      ),
    ).toEqual({
      line: { quantity: 3, order: { buyerId: ADA, lines: { totalCount: 1 } } },
      card: { buyer: { name: 'Ada' } },
    });
  });

  it('cross pivot tables, pivot entities and other relations', async () => {
    const query = `{ buyer(id: "${ADA}") { wishes { items { code wishers { items { name } } } } orders { items { products { items { code } } } } lines { totalCount } } }`;
    expect((await api.data(query)).buyer).toEqual({
      wishes: { items: [{ code: 'cups', wishers: { items: [{ name: 'Ada' }] } }] },
      orders: { items: [{ products: { items: [{ code: 'tea' }] } }] },
      lines: { totalCount: 1 },
    });
  });

  it('follow the rules of a pivot entity that is a resource too', async () => {
    const writable = { access: { read: true, write: true } };
    const { data, engine } = await app.serve(
      resource(Order, writable),
      resource(Product, writable),
      resource(Line, { access: { read: (user) => isAdmin(user) || { quantity: { gt: 5 } } } }),
    );
    const query = '{ orders(filter: { products: { any: {} } }) { items { products { items { code } } } } }';
    expect(await data(query)).toEqual({ orders: { items: [] } });
    expect(await data(query, {}, 'admin')).toEqual({
      orders: { items: [{ products: { items: [{ code: 'tea' }] } }] },
    });
    expect(engine.model.resources[0]?.members.get('products')).toMatchObject({ write: false });
  });

  it('to an entity that is not exposed leave their foreign key, and serve rules', async () => {
    const { data, error } = await app.serve(
      resource(Order, {
        access: {
          read: () => ({ buyer: { passwordHash: { eq: 'x' }, wishes: { any: { code: { eq: 'cups' } } } } }),
        },
      }),
    );
    expect(await data('{ orders { items { buyerId } } }')).toEqual({ orders: { items: [{ buyerId: ADA }] } });
    expect(await error(`{ orders(filter: { odata: "buyer/name eq 'Ada'" }) { totalCount } }`)).toMatchObject({
      code: 'BAD_USER_INPUT',
    });
  });

  it.each([
    ['owning', {}, { buyer: { read: isAdmin } }],
    ['inverse', { orders: { read: isAdmin } }, {}],
  ])(
    'hold a read rule on the %s end for both ends and the foreign key',
    async (_, buyerFields, orderFields) => {
      const { data, error } = await app.serve(
        resource(Buyer, { ...OPEN, fields: buyerFields }),
        resource(Order, { ...OPEN, fields: orderFields }),
      );
      for (const query of [
        '{ orders { items { buyerId } } }',
        '{ orders { items { buyer { name } } } }',
        '{ buyers { items { orders { totalCount } } } }',
      ]) {
        expect(await error(query, {}, 'member')).toMatchObject({ code: 'FORBIDDEN' });
        await data(query, {}, 'admin');
      }
    },
  );

  it('are hidden altogether by their owning end, but not by their inverse', () => {
    const shown = (buyerFields: object, orderFields: object): string[] =>
      buildModel(app.orm, [
        resource(Buyer, { ...OPEN, fields: buyerFields }),
        resource(Order, { ...OPEN, fields: orderFields }),
      ])
        .resources.flatMap(({ members }) => [...members.keys()])
        .filter((name) => /^(orders|buyer|buyerId)$/.test(name));
    expect(shown({}, { buyer: { read: false } })).toEqual([]);
    expect(shown({ orders: { read: false } }, {})).toEqual(['buyerId', 'buyer']);
  });
});

describe('entities', () => {
  it("that share a table have their own rows and their subclasses'", async () => {
    expect(
      await api.data(
        '{ payments { items { kind } } transfers { items { id iban } } transfer(id: 1) { id } }',
      ),
    ).toEqual({
      payments: { items: [{ kind: 'cash' }, { kind: 'transfer' }, { kind: 'instant_transfer' }] },
      transfers: {
        items: [
          { id: 2, iban: 'NO1' },
          { id: 3, iban: 'NO2' },
        ],
      },
      transfer: null,
    });
  });

  it('may be virtual', async () => {
    expect(
      await api.data('{ regionTotals(filter: { region: { eq: "N" } }) { items { orderCount } } }'),
    ).toEqual({ regionTotals: { items: [{ orderCount: 1 }] } });
  });

  it('follow the naming strategy and the schema, and may map a foreign key as a property too', async () => {
    const Node = new EntitySchema({
      name: 'TreeNode',
      schema: databaseKind === 'postgres' ? 'forest' : undefined,
      properties: {
        nodeId: { type: 'integer', primary: true },
        parentKey: { type: 'integer', nullable: true },
        parent: { kind: 'm:1', entity: 'TreeNode', fieldName: 'parentKey', nullable: true, persist: false },
      },
    });
    const other = await openApp({ entities: [Node], namingStrategy: EntityCaseNamingStrategy });
    await other.orm.em.fork().insertMany(Node, [{ nodeId: 1 }, { nodeId: 2, parentKey: 1 }]);
    const { data } = await other.serve(resource(Node, OPEN));
    expect(
      await data('{ treeNode(nodeId: 2) { parentKey parent { nodeId } } }').finally(other.close),
    ).toEqual({ treeNode: { parentKey: 1, parent: { nodeId: 1 } } });
  });
});

it.each<[string, object, unknown]>([
  ['is only for a relation', Buyer, { ...OPEN, fields: { name: { defaultLink: () => null } } }],
  ["Buyer: unknown name 'feilds' in `options`. Did you mean 'fields'?", Buyer, { ...OPEN, feilds: {} }],
  [
    "unknown name 'nmae' in `fields`. Did you mean 'name'?",
    Buyer,
    { ...OPEN, fields: { nmae: { read: false } } },
  ],
  ["unknown name 'raed' in `fields.name`", Buyer, { ...OPEN, fields: { name: { raed: false } } }],
  ['`fields.name` must be an object', Buyer, { ...OPEN, fields: { name: false } }],
  ["unknown name 'remove' in `access`", Buyer, { access: { read: true, remove: true } }],
  ['say who may read it', Buyer, {}],
  ['`access.read` must be true, false or a function', Buyer, { access: { read: { name: { eq: 'Ada' } } } }],
  ['that is not async', Buyer, { access: { read: async () => Promise.resolve(true) } }],
  [
    'Buyer.passwordHash: `search` takes only text fields that are not hidden',
    Buyer,
    { ...OPEN, search: ['passwordHash'] },
  ],
  ['Buyer.id: a key must be readable', Buyer, { ...OPEN, fields: { id: { read: isAdmin } } }],
  ['Buyer.version: its value is derived', Buyer, { ...OPEN, fields: { version: { write: true } } }],
  [
    'Buyer.name: two members have this name',
    Buyer,
    { ...OPEN, computed: { name: { expression: '1', type: 'int' } } },
  ],
  [
    "`through` names 'orders', which is not an exposed relation",
    Buyer,
    { ...OPEN, computed: { lines: { through: ['orders', 'lines'] } } },
  ],
  ["the name 'Buyer' is used twice", Buyer, { ...OPEN, pluralName: 'Buyer' }],
  ["'My buyer' is not a valid name", Buyer, { ...OPEN, name: 'My buyer' }],
  ['Card.pin: its type Reversed converts values', Card, OPEN],
  ['an abstract entity cannot be created', Payment, { access: { read: true, write: true } }],
  ['the entity is read-only', RegionTotal, { access: { read: true, delete: true } }],
  ['Date is not an entity of this MikroORM instance', Date, OPEN],
])('fails at start with: %s', (message, entity, options) => {
  const build = (): unknown => buildModel(app.orm, [{ entity, options } as ResourceDefinition]);
  expect(build).toThrow(ConfigurationError);
  expect(build).toThrow(message);
});
