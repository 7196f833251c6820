import { NOTEBOOK_TABLES, notebookEntities, notebookRows } from './served/notebook';
import { protocolsOf } from './served/protocols';
import { describeOnPostgres, isPostgres, REFLECTED, SOURCES, useApi, WAYS } from './served/serve';
import { raise, trigger } from './served/triggers';

const SENTENCE = 'That title is reserved - try "another": any will do';

/** Statements that refuse a new note, each one whose title is the statement's name here. */
const RAISES = isPostgres
  ? {
      plain: raise(SENTENCE),
      ...Object.fromEntries(
        ['U0001', '45000', 'check_violation', 'invalid_parameter_value', 'restrict_violation'].map((code) => [
          code,
          `${raise(SENTENCE)} using errcode = '${code}', detail = 'inner detail'`,
        ]),
      ),
    }
  : Object.fromEntries(
      ['abort', 'fail', 'rollback'].map((how) => [how, `select raise(${how}, '${SENTENCE}')`]),
    );

const AT_COMMIT = `
  create function late() returns trigger language plpgsql as $$ begin ${raise(SENTENCE)}; end $$;
  create constraint trigger late after insert on note initially deferred
    for each row when (new.title = 'late') execute function late();`;

const tables = `
  ${NOTEBOOK_TABLES}
  insert into note (id, title) values (1, 'kept');
  insert into tag values (1, 'closed');
  ${Object.entries(RAISES)
    .map(([title, statement]) => trigger('before insert on note', `new.title = '${title}'`, statement))
    .join('')}
  ${trigger('after update on note', "new.title = 'reserved'", raise(SENTENCE))}
  ${trigger('before delete on note', 'true', raise(SENTENCE))}
  ${trigger('before insert on note_tags', 'true', raise(SENTENCE))}
  ${isPostgres ? AT_COMMIT + trigger('before insert on note', "new.title = 'bug'", 'delete from nowhere') : ''}`;

const TITLES = [...Object.keys(RAISES), ...(isPostgres ? ['late'] : [])];

describe.each(SOURCES)("a trigger's own sentence, for %s,", (source) => {
  const option = source === REFLECTED ? {} : { triggerMessages: true };
  const api = useApi(source, { tables, ...notebookEntities(), ...option });
  const told = { code: 'BAD_USER_INPUT', message: SENTENCE };

  describe.each(protocolsOf(source, api))('through %s', (_, protocol) => {
    it.each(TITLES)('answers a create: %s', async (title) => {
      expect(await protocol.create('Note', { title })).toMatchObject(told);
      expect(await api.sql('select title from note')).toEqual([['kept']]);
    });

    it('answers an update and a delete', async () => {
      expect(await protocol.update('Note', 1, { title: 'reserved' })).toMatchObject(told);
      expect(await protocol.delete('Note', 1)).toMatchObject(told);
    });
  });

  it.each([
    ...TITLES.map((title) => `createNotes(inputs: [{ title: "fine" }, { title: "${title}" }]) { count }`),
    `createFolder(input: { name: "x", notes: { create: [{ title: "${TITLES[0]}" }] } }) { id }`,
    'updateNote(id: 1, input: { tags: { connect: [{ id: 1 }] } }) { id }',
    'deleteNotes(filter: { id: { eq: 1 } }, atMost: 1) { count }',
  ])('answers %s, and nothing of the operation is kept', async (field) => {
    const before = await notebookRows(api);
    expect(await api.attempt(`first: createTag(input: { name: "x" }) { id } ${field}`)).toMatchObject(told);
    expect(await notebookRows(api)).toEqual(before);
  });

  describeOnPostgres('is not what a broken trigger has', () => {
    it('so its failure is masked', async () => {
      expect(await api.attempt('createNote(input: { title: "bug" }) { id }')).toMatchObject({
        code: 'INTERNAL_SERVER_ERROR',
        message: expect.not.stringContaining('nowhere'),
      });
    });
  });
});

describe.each(WAYS)("without the option, a trigger's refusal of %s", (way) => {
  const api = useApi(way, { tables, ...notebookEntities() });

  it.each(TITLES)('is told in general words: %s', async (title) => {
    for (const [, protocol] of protocolsOf(way, api)) {
      expect(await protocol.create('Note', { title })).toMatchObject({
        code: 'BAD_USER_INPUT',
        message: expect.not.stringContaining('reserved'),
      });
    }
  });
});
