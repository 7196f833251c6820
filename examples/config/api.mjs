import { EntitySchema, MikroORM } from '@mikro-orm/core';
import { resource, SqliteDriver } from 'querylane';

const Plant = new EntitySchema({
  name: 'Plant',
  properties: {
    id: { type: 'integer', primary: true },
    name: { type: 'string' },
    light: { enum: true, items: ['SUN', 'SHADE'] },
    price: { type: 'decimal', precision: 6, scale: 2 },
    cost: { type: 'decimal', precision: 6, scale: 2, hidden: true },
    deletedAt: { type: 'datetime', nullable: true, hidden: true },
  },
  filters: { present: { name: 'present', cond: { deletedAt: null }, default: true } },
});

const orm = await MikroORM.init({ driver: SqliteDriver, dbName: ':memory:', entities: [Plant] });
await orm.schema.createSchema();
await orm.em.fork().insertMany(Plant, [
  { name: 'Lavender', light: 'SUN', price: '4.50', cost: '1.20' },
  { name: 'Fern', light: 'SHADE', price: '7.00', cost: '2.75' },
  { name: 'Knotweed', light: 'SUN', price: '1.00', cost: '0.10', deletedAt: new Date() },
]);

export default { orm, resources: [resource(Plant, { access: { read: true } })] };
