import { EntitySchema } from '@mikro-orm/core';
import { buildModel } from '../../src/model/build-model';
import { resource } from '../../src/model/resource-options';
import { openOrm } from '../../src/orm/open';
import { openModelApi } from '../support/api';
import { createTestDatabase } from '../support/database';

const folder = new EntitySchema({
  name: 'Folder',
  properties: {
    id: { type: 'integer', primary: true },
    size: { type: 'integer', nullable: true },
    parent: { kind: 'm:1', entity: 'Folder', nullable: true, index: true },
    children: { kind: '1:m', entity: 'Folder', mappedBy: 'parent', orphanRemoval: true },
  },
  hooks: { beforeUpdate: [() => undefined] },
});

let api, orm, database;

beforeAll(async () => {
  database = await createTestDatabase();
  orm = await openOrm(database.location, { entities: [folder] });
  await orm.schema.createSchema();
  const model = buildModel(orm, [resource(folder, { access: { read: true, write: true } })]);
  api = await openModelApi(model, { orm, limits: { requestWriteRows: 1500 } });
});
beforeEach(() => orm.em.execute('delete from folder'));
afterAll(async () => {
  await api?.close();
  await orm.close(true);
  await database.drop();
});

/** Folder 1 with some children, of which the first has a child and a grandchild. Folder 0 stands apart. */
async function plant(children: number): Promise<void> {
  const rows = Array.from({ length: children }, (_, index) => `(${index + 10}, 1)`);
  await orm.em.execute(
    `insert into folder (id, parent_id) values (0, null), (1, null), ${rows}, (2, 10), (3, 2)`,
  );
}

const count = async (): Promise<number> => (await api.data('{ folders { totalCount } }')).folders.totalCount;
const DELETE = 'mutation { deleteFolder(id: 1) { id } }';

it.each([2, 1200])('an ORM cascade takes the whole subtree of a row with %i children', async (children) => {
  await plant(children);
  await api.data(DELETE);
  expect(await count()).toBe(1);
});

it("an ORM cascade counts against the request's rows", async () => {
  await plant(1600);
  expect(await api.error(DELETE)).toMatchObject({
    code: 'LIMIT_EXCEEDED',
    message: expect.stringContaining('requestWriteRows'),
  });
  expect(await count()).toBe(1604);
});

it('adding to null changes nothing, and is no refusal, where the ORM stores the row', async () => {
  await plant(1);
  expect(await api.data('mutation { updateFolder(id: 1, increment: { size: 1 }) { size } }')).toEqual({
    updateFolder: { size: null },
  });
});
