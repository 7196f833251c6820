import { EntitySchema } from '@mikro-orm/core';
import { resource } from '../../src';
import { buildModel } from '../../src/model/build-model';
import { OPEN, openApp, type App } from '../model/fixture';

const id = { type: 'integer', primary: true } as const;
const serializer = (): string => '****';

const Bank = new EntitySchema({ name: 'Bank', properties: { id } });
const Secret = new EntitySchema({
  name: 'Secret',
  embeddable: true,
  properties: { pin: { type: 'string', serializer } },
});
const Branch = new EntitySchema({
  name: 'Branch',
  embeddable: true,
  properties: { town: { type: 'string' }, bank: { kind: 'm:1', entity: 'Bank', nullable: true } },
});
const properties = {
  number: { type: 'string', serializer },
  issuer: { kind: 'm:1', entity: 'Bank', nullable: true, serializer },
  columns: { kind: 'embedded', entity: 'Secret' },
  json: { kind: 'embedded', entity: 'Secret', object: true },
  branch: { kind: 'embedded', entity: 'Branch' },
} as const;
const Card = new EntitySchema({ name: 'Card', properties: { id, ...properties } });

/** Cards with every troublesome property hidden, but for those that are given options. */
function cards(fields: object) {
  const hidden = Object.fromEntries(Object.keys(properties).map((name) => [name, { read: false }]));
  return resource(Card, { ...OPEN, fields: { ...hidden, ...fields } });
}

let app: App;

beforeAll(async () => {
  app = await openApp({ entities: [Bank, Secret, Branch, Card] });
  const em = app.orm.em.fork();
  em.create(Card, { number: '4000', columns: { pin: '1' }, json: { pin: '2' }, branch: { town: 'Ely' } });
  await em.flush();
});
afterAll(() => app.close());

test.each([
  ['number', 'Card.number: its `serializer`'],
  ['issuer', 'Card.issuer: its `serializer`'],
  ['columns', 'Card.columns.pin: its `serializer`'],
  ['json', 'Card.json.pin: its `serializer`'],
  ['branch', 'Card.branch.bank: a relation inside an embeddable'],
])('showing %s fails at start', (name, message) => {
  expect(() => buildModel(app.orm, [cards({ [name]: {} })])).toThrow(message);
});

test('a property with a serializer is served as stored when the resource says so', async () => {
  const stored = { asStored: true };
  const { data } = await app.serve(cards({ number: stored, issuer: stored, columns: stored, json: stored }));
  expect(await data('{ card(id: 1) { number issuerId columns { pin } json } }')).toEqual({
    card: { number: '4000', issuerId: null, columns: { pin: '1' }, json: { pin: '2' } },
  });
});

test('an entity that only trusted code reads may have either', () => {
  expect(() => buildModel(app.orm, [resource(Card, { access: { read: false } })])).not.toThrow();
});
