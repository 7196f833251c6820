import { EntitySchema } from '@mikro-orm/core';
import { resource } from '../../src';
import { buildModel } from '../../src/model/build-model';
import { openOrm } from '../../src/orm/open';
import { openModelApi } from '../support/api';
import { createSqliteDatabase } from '../support/database';

const Event = new EntitySchema({
  name: 'Event',
  properties: { id: { type: 'integer', primary: true }, at: { type: 'datetime' } },
});

it('reads, compares and orders SQLite dates as times, however they are spelt', async () => {
  const database = await createSqliteDatabase();
  const orm = await openOrm(database.location, { entities: [Event] });
  await orm.schema.createSchema();
  await orm.em.getConnection()
    .execute(`insert into event values (1, '2021-01-01T00:00:00.000Z'), (2, '2021-01-01'),
    (3, 1609459200000), (4, '2021-01-01 00:00:00'), (5, '2021-01-01T01:00:00+02:00'), (6, 1609459200001)`);
  const api = await openModelApi(buildModel(orm, [resource(Event, { access: { read: true } })]), { orm });
  try {
    const { all, same } = await api.data(`{ all: events(orderBy: { at: DESC }) { items { id at } }
      same: events(filter: { at: { eq: "2021-01-01T00:00:00Z" } }) { totalCount } }`);
    expect(all.items).toEqual([
      { id: 6, at: '2021-01-01T00:00:00.001Z' },
      ...[1, 2, 3, 4].map((id) => ({ id, at: '2021-01-01T00:00:00.000Z' })),
      { id: 5, at: '2020-12-31T23:00:00.000Z' },
    ]);
    expect(same.totalCount).toBe(4);
  } finally {
    await api.close();
    await orm.close(true);
    await database.drop();
  }
});
