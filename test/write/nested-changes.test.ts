import { MaxLength } from 'class-validator';
import { resource } from '../../src';
import { NOTEBOOK_TABLES, notebookEntities, notebookRows } from './served/notebook';
import { REFLECTED, SOURCES, useApi } from './served/serve';

const tables = `${NOTEBOOK_TABLES} create unique index titles on note (folder_id, title) where title <> 'locked'`;

const seed = `
  delete from note_tags; delete from note; delete from tag; delete from folder;
  insert into folder values (1, 'mine', 1), (2, 'other', 1);
  insert into tag values (1, 'linked'), (2, 'free');
  insert into note (id, title, folder_id) values
    (1, 'a', 1), (2, 'b', 1), (3, 'elsewhere', 2), (4, 'hidden', 1), (5, 'locked', 1), (6, 'loose', null);
  insert into note_tags values (1, 1)`;

function app() {
  const {
    entities,
    resources: [folders],
  } = notebookEntities();
  const [, Tag, Note] = entities;
  MaxLength(10)(Note.meta.class.prototype, 'title');
  const resources = [
    folders,
    resource(Tag, { access: { read: true, write: (user) => user?.id !== 'guest' } }),
    resource(Note, {
      access: { read: () => ({ title: { ne: 'hidden' } }), write: () => ({ title: { ne: 'locked' } }) },
    }),
  ];
  return { tables, seed, entities, resources };
}

const change = (id: number, title: string, more = '') =>
  `{ key: { id: ${id} }, input: { title: "${title}" } ${more} }`;
const inFolder = (lists: string) => `updateFolder(id: 1, input: { notes: { ${lists} } }) { version }`;

describe.each(SOURCES)('nested changes to %s', (source) => {
  const setup = app();
  const api = useApi(source, setup);
  const titles = async () =>
    (await api.sql('select title from note where folder_id = 1 and id not in (4, 5) order by id')).flat();

  async function refusalOf(field: string, user = 'ann') {
    const before = await notebookRows(api);
    const outcome = await api.attempt(field, user);
    expect(await notebookRows(api)).toEqual(before);
    return outcome;
  }

  it('update and delete rows of the parent, beside the other lists', async () => {
    await api.mutate(
      inFolder(
        `update: [${change(1, 'x')}], delete: [{ id: 2 }], connect: [{ id: 6 }], create: [{ title: "y" }]`,
      ),
    );
    expect(await titles()).toEqual(['x', 'loose', 'y']);
    expect(await api.sql('select id from note where id = 2')).toEqual([]);
  });

  it('free a unique value before another row takes it', async () => {
    await api.mutate(inFolder(`create: [{ title: "a" }], update: [${change(1, 'b')}], delete: [{ id: 2 }]`));
    expect(await titles()).toEqual(['b', 'a']);
  });

  it('reach through a many-to-many, and to any depth', async () => {
    const inner = '{ tags: { update: [{ key: { id: 1 }, input: { name: "x" } }] } }';
    await api.mutate(inFolder(`update: [{ key: { id: 1 }, input: ${inner} }]`));
    expect(await api.sql('select name from tag order by id')).toEqual([['x'], ['free']]);
    await api.mutate('updateNote(id: 1, input: { tags: { delete: [{ id: 1 }] } }) { id }');
    expect(await notebookRows(api)).toMatchObject({ tags: [[2, 'free']], links: [] });
  });

  it.each([
    inFolder(`update: [${change(3, 'x')}]`),
    inFolder(`update: [${change(99, 'x')}]`),
    inFolder('delete: [{ id: 3 }]'),
    inFolder('delete: [{ id: 99 }]'),
    inFolder(`connect: [{ id: 6 }], update: [${change(6, 'x')}]`),
    inFolder(`update: [${change(1, 'x')}, ${change(1, 'y')}]`),
    inFolder(`update: [${change(1, 'x')}], delete: [{ id: 1 }]`),
    inFolder('connect: [{ id: 1 }], delete: [{ id: 1 }]'),
    inFolder('disconnect: [{ id: 1 }], delete: [{ id: 1 }]'),
    'updateNote(id: 1, input: { tags: { delete: [{ id: 2 }] } }) { id }',
    'updateNote(id: 2, input: { tags: { update: [{ key: { id: 1 }, input: { name: "x" } }] } }) { id }',
  ])('refuse %s', async (field) => {
    expect(await refusalOf(field)).toMatchObject({
      code: 'BAD_USER_INPUT',
      paths: [expect.stringMatching(/^input\.(notes|tags)\./)],
    });
  });

  it("tell of the database's refusal", async () => {
    expect(await refusalOf(inFolder(`update: [${change(1, 'b')}]`))).toMatchObject({ code: 'CONFLICT' });
  });

  if (source === REFLECTED) return;

  it("raise the child's version for an update, and the parent's for a delete", async () => {
    expect(
      await api.mutate(inFolder(`update: [${change(1, 'x', 'ifVersion: 1')}, ${change(2, 'b')}]`)),
    ).toEqual({ version: 1 });
    expect(await api.sql('select version from note where id < 3 order by id')).toEqual([[2], [1]]);
    expect(await api.mutate(inFolder('delete: [{ id: 1 }, { id: 2 }]'))).toEqual({ version: 2 });
  });

  it.each([
    [`update: [${change(5, 'x')}]`, 'FORBIDDEN'],
    ['delete: [{ id: 5 }]', 'FORBIDDEN'],
    [`update: [${change(1, 'locked')}]`, 'FORBIDDEN'],
    [`update: [${change(1, 'x', 'ifVersion: 2')}]`, 'VERSION_MISMATCH'],
    [`update: [${change(1, 'far too long', 'ifVersion: 2')}]`, 'VERSION_MISMATCH'],
    [`update: [${change(1, 'far too long')}], delete: [{ id: 5 }]`, 'FORBIDDEN'],
  ])("hold %s to the child's rules and version", async (lists, code) => {
    expect(await refusalOf(inFolder(lists))).toMatchObject({ code });
  });

  it('are forbidden to a caller whom the rule of the child refuses outright', async () => {
    const field = 'updateNote(id: 1, input: { tags: { delete: [{ id: 1 }] } }) { id }';
    expect(await refusalOf(field, 'guest')).toMatchObject({ code: 'FORBIDDEN' });
  });

  it('take a hidden row for a missing one', async () => {
    const [hidden, missing] = [
      await refusalOf(inFolder('delete: [{ id: 4 }]')),
      await refusalOf(inFolder('delete: [{ id: 9 }]')),
    ];
    expect(hidden).toEqual({
      ...missing,
      code: 'BAD_USER_INPUT',
      message: missing.message.replace('9', '4'),
    });
  });

  it('report all bad input together, each at its place', async () => {
    const { paths } = await refusalOf(
      inFolder(`update: [${change(1, 'x')}, ${change(2, 'far too long')}], delete: [{ id: 3 }]`),
    );
    expect(paths.sort()).toEqual(['input.notes.delete.0', 'input.notes.update.1.input.title']);
  });

  it('are open to code, where trusted code passes the rules', async () => {
    const [Folder] = setup.entities;
    const notes = { update: [{ key: { id: 4 }, input: { title: 'found' } }], delete: [{ id: 5 }] };
    expect([
      await api.inContext((context) => context.update(Folder, { id: 1 }, { notes }), 'ann'),
      await api.inContext((context) => context.trusted.update(Folder, { id: 1 }, { notes }), 'ann'),
    ]).toMatchObject([{ code: 'FORBIDDEN' }, { code: 'OK' }]);
    expect(await api.sql('select title from note where id in (4, 5)')).toEqual([['found']]);
  });
});
