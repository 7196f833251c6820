import { NOTEBOOK_TABLES, notebookEntities, notebookRows } from './served/notebook';
import { protocolsOf } from './served/protocols';
import { describeOnPostgres, REFLECTED, SOURCES, useApi, WAYS } from './served/serve';

const inBothSchemas = (script: string): string =>
  `set search_path = app; ${script}; set search_path = public; ${script};`;

const tables = `
  create schema app;
  ${inBothSchemas(NOTEBOOK_TABLES)}
  grant usage on schema app to :role;
  grant all on all tables in schema app, public to :role;
  alter role :role set search_path = app, public`;

const seed = inBothSchemas(`
  delete from note; delete from tag; delete from folder;
  insert into folder values (1, 'inbox');
  insert into tag values (1, 'linked'), (2, 'free');
  insert into note values (1, 'first', 1), (2, 'second', null);
  insert into note_tags values (1, 1)`);

const CASES = [
  ...SOURCES.map((source) => [source, 'of the schema public', 'public'] as const),
  ...WAYS.map((source) => [source, 'with no schema', undefined] as const),
];

describeOnPostgres.each(CASES)('%s, %s, behind a search path', (source, _, schema) => {
  const api = useApi(source, { tables, seed, exclude: ['app.*'], ...notebookEntities({ schema }) });
  const titles = async () => (await api.sql(`select title from public.note order by id`)).flat();

  /** Fails if `write` is refused, or touches the tables of the same names that are not served. */
  async function leavingOthers(write: () => Promise<{ code: string }>): Promise<void> {
    const before = await notebookRows(api, 'app.');
    expect(await write()).toMatchObject({ code: 'OK' });
    expect(await notebookRows(api, 'app.')).toEqual(before);
  }

  it.each(protocolsOf(source, api))('are written where they are read, through %s', async (_, protocol) => {
    await leavingOthers(() => protocol.create('Note', { title: 'third' }));
    await leavingOthers(() => protocol.update('Note', 1, { title: 'changed' }));
    await leavingOthers(() => protocol.delete('Note', 2));
    expect(await titles()).toEqual(['changed', 'third']);
    expect((await api.odata('GET', 'Notes')).data.value).toMatchObject([
      { title: 'changed' },
      { title: 'third' },
    ]);
  });

  it('are written there many at a time, and nested', async () => {
    await leavingOthers(() =>
      api.attempt(`
        createNotes(inputs: [{ title: "a" }, { title: "b", folder: { name: "new" } }]) { count }
        updateNotes(filter: { id: { le: 2 } }, input: { title: "old" }, atMost: 2) { count }
        deleteNotes(filter: { title: { eq: "a" } }, atMost: 1) { count }
        updateFolder(id: 1, input: { notes: { create: [{ title: "c" }], connect: [{ id: 2 }] } }) { id }`),
    );
    expect(await titles()).toEqual(['old', 'old', 'b', 'c']);
    expect(await api.sql(`select title from public.note where folder_id = 1`)).toHaveLength(3);
  });

  it('have their links and versions there too', async () => {
    await leavingOthers(() =>
      api.attempt(`
        updateNote(id: 1, input: { tags: { connect: [{ id: 2 }], disconnect: [{ id: 1 }] } }) { id }
        updateTag(id: 1, input: { notes: { connect: [{ id: 2 }] } }) { id }`),
    );
    expect((await notebookRows(api, 'public.')).links).toEqual([
      [1, 2],
      [2, 1],
    ]);
    await leavingOthers(() => api.odata('DELETE', 'Tags(1)'));
    expect((await api.sql(`select version from public.note order by id`)).flat()).toEqual(
      source === REFLECTED ? [1, 1] : [2, 3],
    );
  });
});
