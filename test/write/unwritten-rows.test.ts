import { NOTEBOOK_TABLES, notebookEntities, notebookRows } from './served/notebook';
import { protocolsOf } from './served/protocols';
import { isPostgres, REFLECTED, SOURCES, UNIT_OF_WORK, useApi } from './served/serve';
import { SKIP, trigger } from './served/triggers';

/** It leaves a trace first, which a refusal has to undo. */
const skipping = (event: string, condition: string): string =>
  trigger(event, condition, `insert into trace values (1); ${SKIP}`);

/** Ways to have the database pass over a frozen note, and over the links of tags 2 and 3, with no error. */
const OBSTACLES = {
  'a trigger': `
    ${skipping('before insert on note', "new.title = 'frozen'")}
    ${skipping('before update on note', "old.title = 'frozen'")}
    ${skipping('before delete on note', "old.title = 'frozen'")}
    ${skipping('before insert on note_tags', 'new.tag_id = 3')}
    ${skipping('before delete on note_tags', 'old.tag_id = 2')}`,
  ...(isPostgres && {
    'a policy': `
      grant all on all tables in schema public to :role;
      alter table note enable row level security;
      alter table note_tags enable row level security;
      create policy reading on note for select using (true);
      create policy adding on note for insert with check (title <> 'frozen');
      create policy changing on note for update using (title <> 'frozen');
      create policy removing on note for delete using (title <> 'frozen');
      create policy reading on note_tags for select using (true);
      create policy adding on note_tags for insert with check (tag_id <> 3);
      create policy removing on note_tags for delete using (tag_id <> 2);`,
    'a rule': `
      create rule changing as on update to note where old.title = 'frozen' do instead nothing;
      create rule removing as on delete to note where old.title = 'frozen' do instead nothing;
      create rule adding as on insert to note_tags where new.tag_id = 3 do instead nothing;
      create rule removing as on delete to note_tags where old.tag_id = 2 do instead nothing;`,
  }),
};

const ROWS = `
  create table trace (n int);
  insert into folder (id, name) values (1, 'holds the frozen note'), (2, 'empty');
  insert into tag values (1, 'free'), (2, 'stuck on'), (3, 'stuck off');
  insert into note (id, title, folder_id) values (1, 'frozen', 1), (2, 'tagged', 1);
  insert into note_tags values (2, 2);`;

const seed = `
  delete from trace;
  delete from note where id in (3, 4);
  insert into note (id, title) values (3, 'loose'), (4, 'loose')`;

describe.each(Object.entries(OBSTACLES))('a row that %s keeps from being written', (obstacle, script) => {
  describe.each(obstacle === 'a rule' ? [REFLECTED] : SOURCES)('among %s', (source) => {
    const api = useApi(source, { tables: NOTEBOOK_TABLES + ROWS + script, seed, ...notebookEntities() });

    async function expectRefused(write: () => Promise<{ code: string }>): Promise<void> {
      const before = await notebookRows(api);
      expect(await write()).toMatchObject({ code: 'FORBIDDEN' });
      expect(await notebookRows(api)).toEqual(before);
      expect(await api.sql('select * from trace')).toEqual([]);
    }

    describe.each(protocolsOf(source, api))('through %s', (_, protocol) => {
      it('is not updated', () => expectRefused(() => protocol.update('Note', 1, { title: 'thawed' })));

      it('is not deleted', () => expectRefused(() => protocol.delete('Note', 1)));

      it('does not stand in the way of other rows', async () => {
        expect(await protocol.update('Note', 3, { title: 'changed' })).toMatchObject({ code: 'OK' });
        expect(await protocol.delete('Note', 4)).toMatchObject({ code: 'OK' });
        expect(await api.sql('select title from note where id in (3, 4)')).toEqual([['changed']]);
      });
    });

    if (source !== UNIT_OF_WORK)
      it('is left out of the count and the items of an update of many', async () => {
        const update = 'updateNotes(filter: { id: { in: [1, 3, 4] } }, input: { title: "x" }, atMost: 3)';
        expect(await api.mutate(`${update} { count items { id title } }`)).toEqual({
          count: 2,
          items: [3, 4].map((id) => ({ id, title: 'x' })),
        });
        expect(await api.sql("select id from note where title = 'x' order by id")).toEqual([[3], [4]]);
      });

    it('is left out of the count of a delete of many', async () => {
      const remove = 'deleteNotes(filter: { id: { in: [1, 3, 4] } }, atMost: 3) { count }';
      expect([await api.mutate(remove), await api.mutate(remove)]).toEqual([{ count: 2 }, { count: 0 }]);
      expect(await api.sql('select id from note where id in (1, 3, 4)')).toEqual([[1]]);
    });

    it.each([
      'updateNote(id: 3, input: { title: "x", tags: { connect: [{ id: 1 }, { id: 3 }] } })',
      'updateNote(id: 2, input: { title: "x", tags: { disconnect: [{ id: 2 }] } })',
      'updateTag(id: 3, input: { notes: { connect: [{ id: 3 }] } })',
      'updateFolder(id: 2, input: { name: "x", notes: { connect: [{ id: 1 }, { id: 3 }] } })',
      'updateFolder(id: 1, input: { notes: { disconnect: [{ id: 1 }] } })',
      'updateFolder(id: 1, input: { notes: { update: [{ key: { id: 1 }, input: { title: "x" } }] } })',
      'updateFolder(id: 1, input: { notes: { delete: [{ id: 1 }] } })',
      'a: deleteNote(id: 3) { id } b: deleteNote(id: 1)',
    ])('undoes all of %s', (field) => expectRefused(() => api.attempt(`${field} { id }`)));

    it.each([
      ['POST', 'Notes(3)/tags/$ref', { '@odata.id': 'Tags(3)' }],
      ['DELETE', 'Notes(2)/tags(2)/$ref', undefined],
      ['PUT', 'Notes(1)/folder/$ref', { '@odata.id': 'Folders(2)' }],
      ['PUT', 'Notes(1)/title', { value: 'thawed' }],
    ])('refuses %s %s', (method, url, body) => expectRefused(() => api.odata(method, url, body)));

    if (obstacle === 'a rule') return;

    it.each(protocolsOf(source, api))('is not created through %s', (_, protocol) =>
      expectRefused(() => protocol.create('Note', { title: 'frozen' })),
    );

    it.each([
      'createNotes(inputs: [{ title: "a" }, { title: "frozen" }, { title: "b" }]) { count }',
      'createFolder(input: { name: "x", notes: { create: [{ title: "frozen" }] } }) { id }',
      ...(source === REFLECTED
        ? [50, 3].map((id) => `createNote(input: { id: ${id}, title: "frozen" }) { id }`)
        : []),
    ])('is not created by %s', (field) => expectRefused(() => api.attempt(field)));
  });
});
