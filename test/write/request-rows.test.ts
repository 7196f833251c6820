import { Cascade } from '@mikro-orm/core';
import { entity, id, openToAll, optional } from './served/entities';
import { NOTEBOOK_TABLES, notebookEntities, notebookRows } from './served/notebook';
import { literal } from './served/protocols';
import { PREPARED, REFLECTED, SOURCES, useApi } from './served/serve';

const limits = { requestWriteRows: 6 };
const EXCEEDED = { code: 'LIMIT_EXCEEDED', message: expect.stringContaining("'requestWriteRows'") };

const named = (length: number) => Array.from({ length }, () => ({ name: 'new' }));
const repeated = (count: number, field: string) =>
  named(count)
    .map((_, at) => `a${at}: ${field}`)
    .join(' ');

describe.each(SOURCES)('the rows that one request writes to %s', (source) => {
  const app = notebookEntities();
  const api = useApi(source, {
    tables: NOTEBOOK_TABLES,
    seed: `
      delete from note_tags; delete from note; delete from tag; delete from folder;
      insert into tag values (1, 'a'), (2, 'a'), (3, 'a'), (4, 'a')`,
    limits,
    ...app,
  });
  const create = (count: number) => `createTags(inputs: ${literal(named(count))}) { count }`;
  const ALL = 'filter: { id: { le: 4 } }, atMost: 4';

  it('may reach the limit, in each request anew', async () => {
    for (let request = 0; request < 2; request++)
      expect(await api.attempt(repeated(2, create(3)))).toMatchObject({ code: 'OK' });
  });

  it('are those that match, however large `atMost` is', async () => {
    const update = 'updateTags(filter: { id: { eq: 1 } }, input: { name: "x" }, atMost: 1000) { count }';
    expect(await api.attempt(repeated(6, update))).toMatchObject({ code: 'OK' });
  });

  it.each([
    ['one mutation', create(7)],
    ['several mutations', `a: ${create(3)} b: ${create(4)}`],
    ['single rows', repeated(7, 'createTag(input: { name: "x" }) { id }')],
    [
      'updates',
      `a: updateTags(${ALL}, input: { name: "x" }) { count } b: updateTags(${ALL}, input: { name: "y" }) { count }`,
    ],
    ['deletes', `${create(3)} deleteTags(${ALL}) { count }`],
    [
      'nested rows',
      `${create(4)} createFolder(input: { name: "x", notes: { create: [{ title: "a" }, { title: "b" }] } }) { id }`,
    ],
    [
      'links',
      `${create(3)} createNote(input: { title: "x", tags: { connect: [{ id: 1 }, { id: 2 }, { id: 3 }] } }) { id }`,
    ],
    ...(source === REFLECTED
      ? [['upserts', `${create(6)} upsertTag(input: { id: 1, name: "x" }, on: id) { id }`]]
      : []),
  ])('may not pass it by %s', async (_, fields) => {
    const before = await notebookRows(api);
    expect(await api.attempt(fields)).toMatchObject(EXCEEDED);
    expect(await notebookRows(api)).toEqual(before);
  });

  it('are counted across a batch', async () => {
    const posts = named(8).map((body) => ['POST', 'Tags', body]);
    expect(await api.batch(posts, { atomic: true })).toContain('LIMIT_EXCEEDED');
    expect(await api.sql('select id from tag')).toHaveLength(4);
    expect(await api.batch(posts)).toEqual([...Array(6).fill('OK'), 'LIMIT_EXCEEDED', 'LIMIT_EXCEEDED']);
    expect(await api.sql('select id from tag')).toHaveLength(10);
  });

  if (source === REFLECTED) return;

  it('are counted across the transactions of a route', async () => {
    const [, Tag] = app.entities;
    const outcome = await api.inContext(async (context) => {
      await context.createMany(Tag, named(4));
      await context.createMany(Tag, named(3));
    });
    expect(outcome).toMatchObject(EXCEEDED);
    expect(await api.sql('select id from tag')).toHaveLength(8);
  });
});

describe.each([
  ['cascade', { cascade: [Cascade.REMOVE] }],
  ['orphanRemoval', { orphanRemoval: true }],
])('the rows that the ORM deletes by %s', (_, option) => {
  const api = useApi(PREPARED, {
    seed: `
      delete from node;
      insert into node (id, parent_id) values (1, null), (2, 1), (3, 1), (4, 2), (5, 2), (6, 4), (7, 4)`,
    limits,
    ...openToAll(
      entity('Node', {
        id,
        name: optional('text'),
        parent: { kind: 'm:1', entity: 'Node', nullable: true },
        children: { kind: '1:m', entity: 'Node', mappedBy: 'parent', ...option },
      }),
    ),
  });
  const left = async () => (await api.sql('select id from node order by id')).flat();

  it('count against the limit', async () => {
    expect(await api.attempt('deleteNode(id: 1) { id }')).toMatchObject(EXCEEDED);
    expect(await api.odata('DELETE', 'Nodes(1)')).toMatchObject(EXCEEDED);
    expect(await left()).toHaveLength(7);
  });

  it('go with their parent below it', async () => {
    await api.mutate('deleteNode(id: 2) { id }');
    expect(await left()).toEqual([1, 3]);
  });
});
