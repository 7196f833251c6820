import { EntitySchema, Collection } from '@mikro-orm/core';
import { buildModel } from '../../src/model/build-model';
import { resource } from '../../src/model/resource-options';
import { openOrm } from '../../src/orm/open';
import { Existing } from '../../src/write/parse/input';
import { openModelApi } from '../support/api';
import { createTestDatabase, databaseKind } from '../support/database';
import { issuesOf, writerOf } from './support';

const id = { type: 'integer', primary: true } as const;
const optional = (type: string, more: object = {}) => ({ type, nullable: true, ...more });
const events: string[] = [];

class Place {
  floor = 1;
}
class Sample {
  mood = 'calm';
}
class Order {
  lines = new Collection(this);
  labels = new Collection(this);
}

const schemas = {
  place: new EntitySchema({
    class: Place,
    embeddable: true,
    properties: {
      city: { type: 'string', length: 5 },
      street: optional('string'),
      floor: { type: 'integer' },
    },
  }),
  sample: new EntitySchema({
    class: Sample,
    properties: {
      id,
      text: optional('text'),
      big: optional('bigint'),
      amount: optional('decimal', { precision: 30, scale: 2 }),
      ratio: optional('double'),
      at: optional('datetime'),
      day: optional('date'),
      clock: optional('time'),
      flag: optional('boolean'),
      bytes: optional('blob'),
      data: optional('json'),
      size: { enum: true, items: ['extra small', 'large'], nullable: true },
      mood: { type: 'string' },
      rank: { type: 'integer', defaultRaw: '(3 + 4)' },
      score: optional('integer'),
      slug: optional('string'),
      place: { kind: 'embedded', entity: 'Place', nullable: true },
    },
    hooks: {
      beforeCreate: [({ entity }) => void (entity.slug ??= 'hooked')],
      afterUpdate: [() => void events.push('updated')],
      afterDelete: [() => void events.push('deleted')],
    },
  }),
  order: new EntitySchema({
    class: Order,
    tableName: 'orders',
    properties: {
      region: { type: 'string', primary: true },
      number: { type: 'integer', primary: true, autoincrement: false },
      version: { type: 'integer', version: true },
      note: optional('string'),
      lines: { kind: '1:m', entity: 'Line', mappedBy: 'order', orphanRemoval: true },
      labels: { kind: 'm:n', entity: 'Label', owner: true },
    },
  }),
  line: new EntitySchema({
    name: 'Line',
    properties: {
      order: { kind: 'm:1', entity: 'Order', primary: true, inversedBy: 'lines' },
      position: { type: 'integer', primary: true, autoincrement: false },
      item: { type: 'string' },
    },
  }),
  label: new EntitySchema({
    name: 'Label',
    properties: {
      code: { type: 'string', primary: true },
      note: optional('string'),
      parent: { kind: 'm:1', entity: 'Label', nullable: true },
    },
  }),
  person: new EntitySchema({
    name: 'Person',
    properties: {
      id: { type: 'uuid', primary: true, onCreate: () => crypto.randomUUID() },
      login: { type: 'string' },
      card: { kind: '1:1', entity: 'Card', mappedBy: 'person', nullable: true },
    },
  }),
  card: new EntitySchema({
    name: 'Card',
    properties: {
      id: { type: 'bigint', primary: true },
      colour: { type: 'string' },
      person: { kind: '1:1', entity: 'Person', owner: true, inversedBy: 'card', nullable: true },
    },
  }),
  tip: new EntitySchema({ name: 'Tip', properties: { id, text: { type: 'string' } } }),
  vote: new EntitySchema({ name: 'Vote', properties: { id, text: { type: 'string' } } }),
};

const open = { access: { read: true, write: true } };
const ownCards = (user) => user === 'root' || { person: { login: { eq: user } } };
const resources = [
  ...[schemas.sample, schemas.order, schemas.line, schemas.label, schemas.person].map((schema) =>
    resource(schema, open),
  ),
  resource(schemas.card, { access: { read: true, write: ownCards } }),
  resource(schemas.tip, {
    access: { read: (user) => user === 'root' || (user !== null && { text: { eq: 'shown' } }), write: true },
  }),
  resource(schemas.vote, { access: { read: false, create: true } }),
];

let api, orm, database;

beforeAll(async () => {
  database = await createTestDatabase();
  orm = await openOrm(database.location, { entities: Object.values(schemas) });
  await orm.schema.createSchema();
  // MikroORM makes no check constraints on SQLite.
  await orm.em.execute('alter table sample drop column score');
  await orm.em.execute('alter table sample add column score integer check (score < 100)');
  api = await openModelApi(buildModel(orm, resources), { orm, limits: { nesting: 10 } });
});
afterAll(async () => {
  await api?.close();
  await orm.close(true);
  await database.drop();
});

const mutate = async (field: string, user: unknown = null) =>
  (await api.data(`mutation { it: ${field} }`, {}, user)).it;
const refuse = (field: string, user: unknown = null) => api.error(`mutation { ${field} }`, {}, user);
const read = async (field: string) => (await api.data(`{ it: ${field} }`, {}, 'root')).it;

describe('values', () => {
  const VALUES = {
    big: '9007199254740993',
    amount: '0.10',
    ratio: 0.1 + 0.2,
    at: '2024-01-31T09:30:00.123Z',
    day: '1969-12-31',
    clock: '09:30:00',
    flag: false,
    bytes: 'AP8nPw==',
    data: { a: [1, "it's ?", null] },
  };

  /** The value as a create, an update, a bulk create and a bulk update each give it back. */
  async function everyWrite(input: object): Promise<unknown[]> {
    const fields = Object.keys(input).join(' ');
    const ids = (await writerOf(api, 'Sample').createMany([{}, {}, {}])).map((key) => key.id);
    const { a, b, c, d } = await api.data(
      `mutation($new: SampleCreateInput!, $change: SampleUpdateInput!) {
        a: createSample(input: $new) { ${fields} }
        b: updateSample(id: ${ids[0]}, input: $change) { ${fields} }
        c: createSamples(inputs: [$new, $new]) { items { ${fields} } }
        d: updateSamples(filter: { id: { in: [${ids.slice(1)}] } }, input: $change, atMost: 2) { items { ${fields} } }
      }`,
      { new: input, change: input },
    );
    return [a, b, ...c.items, ...d.items];
  }

  it('come back exactly from every kind of write', async () => {
    const size = api.schema.getType('SampleSize').getValues()[0].name;
    expect(await everyWrite({ ...VALUES, size })).toEqual(Array(6).fill({ ...VALUES, size }));
  });

  it.each(["O'Neil", 'a\\', "\\'; drop table sample; --", '?', '?? \\? $1 :name', '"`', '[raw]: 1 (#0)', ''])(
    'keep the text %j',
    async (text) => {
      expect(await everyWrite({ text, data: { text } })).toEqual(Array(6).fill({ text, data: { text } }));
      const [labels, orders] = [writerOf(api, 'Label'), writerOf(api, 'Order')];
      const [code, other] = [{ code: text }, { code: `${text}2` }];
      await labels.createMany([code, other]);
      await labels.update(other, { parentId: text });
      const order = await orders.create({ region: text, number: 1, labels: { connect: [code, other] } });
      await orders.unlink(order, 'labels', other);
      expect(
        await read(`order(region: ${JSON.stringify(text)}, number: 1) { version labels { items { code } } }`),
      ).toEqual({ version: 2, labels: { items: [code] } });
      expect(await labels.updateMany({ code: { in: [text, other.code] } }, { note: text }, 2)).toHaveLength(
        2,
      );
      await labels.delete(code);
      await orders.delete(order);
    },
  );

  it.each(['"text"', '"12"', '12', 'true', '[]'])('keep the JSON %s', async (json) => {
    const data = JSON.parse(json);
    expect(await everyWrite({ data })).toEqual(Array(6).fill({ data }));
  });

  it('refuse NUL wherever it is', async () => {
    const [samples, labels] = [writerOf(api, 'Sample'), writerOf(api, 'Label')];
    const key = await samples.create({});
    const text = 'a\0b';
    for (const write of [
      () => samples.create({ text }),
      () => samples.createMany([{}, { place: { city: text } }]),
      () => samples.update(key, { text }),
      () => samples.updateMany({ id: { eq: key.id } }, { text }, 1),
      () => samples.deleteMany({ text: { eq: text } }, 1),
      () => labels.upsert({ code: text }, {}),
      () => labels.delete({ code: text }),
    ]) {
      await expect(write()).rejects.toMatchObject({ code: 'BAD_USER_INPUT' });
    }
  });

  it('keep a long decimal exactly, or refuse it where the database would round it', async () => {
    const create = 'createSample(input: { amount: "12345678901234567.01" }) { id }';
    if (databaseKind === 'sqlite') {
      expect((await refuse(create)).message).toMatch(/at most 15 significant digits/);
      return;
    }
    const key = await mutate(create);
    expect(
      await mutate(`updateSample(id: ${key.id}, input: { amount: "12345678901234567.02" }) { amount }`),
    ).toEqual({ amount: '12345678901234567.02' });
  });

  it('come from initialisers, hooks and the database, row by row', async () => {
    const { items } = await mutate(
      'createSamples(inputs: [{ rank: 1, mood: "wild", slug: "own" }, {}]) { items { rank mood slug } }',
    );
    expect(items).toEqual([
      { rank: 1, mood: 'wild', slug: 'own' },
      { rank: 7, mood: 'calm', slug: 'hooked' },
    ]);
  });

  it('are reset by a replacement, which runs hooks as other writes do', async () => {
    const samples = writerOf(api, 'Sample');
    const key = await samples.create({ text: 'a', big: '1', rank: 1, mood: 'wild', place: { city: 'York' } });
    events.length = 0;
    await samples.update(key, { text: 'b' }, { replace: true });
    expect(await read(`sample(id: ${key.id}) { text big rank mood place { city } }`)).toEqual({
      text: 'b',
      big: null,
      rank: 7,
      mood: 'calm',
      place: null,
    });
    await samples.delete(key);
    expect(events).toEqual(['updated', 'deleted']);
  });

  it('are refused by a check constraint, by name', async () => {
    expect(await refuse('createSample(input: { score: 100 }) { id }')).toMatchObject({
      code: 'BAD_USER_INPUT',
      issues: [{ path: ['input', 'score'] }],
    });
  });
});

it('merges, clears and validates embedded values', async () => {
  const key = await mutate('createSample(input: { place: { city: "York" } }) { id }');
  const update = (place: string): string =>
    `updateSample(id: ${key.id}, input: { place: ${place} }) { place { city street floor } }`;
  expect((await mutate(update('{ street: "High" }'))).place).toEqual({
    city: 'York',
    street: 'High',
    floor: 1,
  });
  expect(issuesOf(await refuse(update('{ city: "Too long" }')))).toEqual([
    'input.place.city: city must be at most 5 characters long',
  ]);
  expect((await mutate(update('null'))).place).toBeNull();
  expect(issuesOf(await refuse(update('{ street: "Low" }')))).toEqual(['input.place.city: city is required']);
  expect((await mutate(update('{ city: "Bath" }'))).place).toEqual({ city: 'Bath', street: null, floor: 1 });
});

describe('keys', () => {
  it('may be composite, and hold a relation', async () => {
    const lines = '{ create: [{ position: 1, item: "a" }, { position: 2, item: "b" }] }';
    await mutate(
      `createOrders(inputs: [{ region: "eu", number: 1, lines: ${lines} }, { region: "eu", number: 2 }]) { count }`,
    );
    await mutate('createLine(input: { orderRegion: "eu", orderNumber: 2, position: 1, item: "c" }) { item }');
    await mutate('updateLine(orderRegion: "eu", orderNumber: 1, position: 2, input: { item: "B" }) { item }');
    expect(
      await mutate('updateLines(filter: { position: { eq: 1 } }, input: { item: "A" }, atMost: 2) { count }'),
    ).toEqual({ count: 2 });
    expect(
      await mutate(
        'updateOrders(filter: { region: { eq: "eu" } }, input: { note: "n" }, atMost: 2) { items { version } }',
      ),
    ).toEqual({ items: [{ version: 2 }, { version: 2 }] });
    expect(await mutate('deleteOrder(region: "eu", number: 1) { lines { items { item } } }')).toEqual({
      lines: { items: [{ item: 'A' }, { item: 'B' }] },
    });
    expect(await read('lines { items { orderNumber } }')).toEqual({ items: [{ orderNumber: 2 }] });
    const missing = await refuse(
      'createLine(input: { orderRegion: "eu", orderNumber: 9, position: 1, item: "c" }) { item }',
    );
    expect(issuesOf(missing)).toEqual(['input.order: There is no order with region "eu" and number 9.']);
  });

  it('never turn a create into an update', async () => {
    await mutate('createLabel(input: { code: "taken", note: "first" }) { code }');
    for (const inputs of [
      '{ code: "taken", parentId: "taken", note: "second" }',
      '{ code: "x" }, { code: "x" }',
    ]) {
      expect(await refuse(`createLabels(inputs: [${inputs}]) { count }`)).toMatchObject({
        code: 'CONFLICT',
        message: "Another label already has this 'code'.",
      });
    }
    expect(await read('label(code: "taken") { note }')).toEqual({ note: 'first' });
  });

  it('make an upsert create only where they may be chosen, and cannot be changed', async () => {
    const orders = writerOf(api, 'Order');
    const key = { region: 'us', number: 7 };
    await expect(orders.upsert(key, {}, { ifVersion: 1 })).rejects.toMatchObject({
      code: 'VERSION_MISMATCH',
    });
    expect(await orders.upsert(key, { note: 'a' })).toEqual({ key, created: true });
    expect(await orders.upsert(key, { ...key, note: 'b' }, { ifVersion: ['5', '1'] })).toEqual({
      key,
      created: false,
    });
    await expect(orders.update(key, { number: 8 })).rejects.toMatchObject({ code: 'BAD_USER_INPUT' });
    await expect(writerOf(api, 'Sample').upsert({ id: 999999 }, {})).rejects.toMatchObject({
      code: 'NOT_FOUND',
    });
  });
});

describe('rules', () => {
  it('pass a nested child that only its new parent makes allowed', async () => {
    const create = 'createPerson(input: { login: "ann", card: { colour: "red" } }) { card { colour } }';
    expect((await refuse(create, 'ben')).code).toBe('FORBIDDEN');
    expect(await read('people { totalCount }')).toEqual({ totalCount: 0 });
    expect(await mutate(create, 'ann')).toEqual({ card: { colour: 'red' } });
  });

  it("keep a row from leaving the caller's reach, from either end", async () => {
    const [people, cards] = [writerOf(api, 'Person', 'cy'), writerOf(api, 'Card', 'cy')];
    const [cy, other] = await people.createMany([{ login: 'cy' }, { login: 'di' }]);
    const card = await cards.create({ colour: 'blue', person: new Existing(cy) });
    await expect(cards.update(card, { personId: other.id })).rejects.toMatchObject({ code: 'FORBIDDEN' });
    await expect(people.link(other, 'card', card)).rejects.toMatchObject({ code: 'FORBIDDEN' });
    await expect(people.unlink(cy, 'card')).rejects.toMatchObject({ code: 'FORBIDDEN' });
    expect(await read(`card(id: "${card.id}") { personId }`)).toEqual({ personId: cy.id });
  });

  it('free the old target of a one-to-one for the new one', async () => {
    const people = writerOf(api, 'Person', 'root');
    const key = await people.create({ login: 'eve', card: { colour: 'old' } });
    await people.update(key, { card: { colour: 'new' } });
    await people.link(key, 'card', await writerOf(api, 'Card', 'root').create({ colour: 'newest' }));
    expect(await read('cards(filter: { personId: { isNull: true } }) { items { colour } }')).toEqual({
      items: [{ colour: 'old' }, { colour: 'new' }],
    });
  });

  it('give nothing back of a row that the caller may write but not read', async () => {
    expect(await mutate('createTip(input: { text: "a" }) { id }')).toBeNull();
    expect(await mutate('createTip(input: { text: "b" }) { id }', 'ann')).toBeNull();
    expect(
      await mutate('createTips(inputs: [{ text: "c" }, { text: "shown" }]) { count items { text } }', 'ann'),
    ).toEqual({ count: 2, items: [{ text: 'shown' }] });
    expect((await refuse('updateTip(id: 1, input: { text: "shown" }) { id }', 'ann')).code).toBe('NOT_FOUND');
    expect(await mutate('deleteTips(filter: { text: { eq: "a" } }, atMost: 0) { count }', 'ann')).toEqual({
      count: 0,
    });
    expect(await read('tips { totalCount }')).toEqual({ totalCount: 4 });
    expect(await mutate('createVote(input: { text: "a" })')).toBe(true);
  });
});

it('refuses an input that is nested too deeply', async () => {
  let input: object = { code: 'deep' };
  for (let level = 0; level < 10; level++) input = { code: `deep${level}`, parent: input };
  await expect(writerOf(api, 'Label').create(input)).rejects.toMatchObject({ code: 'LIMIT_EXCEEDED' });
});
