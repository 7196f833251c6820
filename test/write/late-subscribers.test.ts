import { NOTEBOOK_TABLES, notebookEntities } from './served/notebook';
import { protocolsOf } from './served/protocols';
import { PREPARED, useApi } from './served/serve';

const seed = `
  delete from note_tags; delete from note; delete from tag; delete from folder;
  insert into note (id, title) values (1, 'a'), (2, 'b')`;

/** An API that has run each kind of write, and so has planned it, before `subscriber` is registered. */
function useLateSubscriber(subscriber: object) {
  const api = useApi(PREPARED, { tables: NOTEBOOK_TABLES, seed, ...notebookEntities() });
  beforeAll(async () => {
    for (const [, protocol] of protocolsOf(PREPARED, api)) {
      await api.sql(seed);
      expect(await writeEach(protocol)).toMatchObject(Array(3).fill({ code: 'OK' }));
    }
    api.orm.em.getEventManager().registerSubscriber(subscriber);
  });
  return api;
}

async function writeEach(protocol) {
  return [
    await protocol.create('Note', { title: 'new' }),
    await protocol.update('Note', 1, { title: 'changed' }),
    await protocol.delete('Note', 2),
  ];
}

const heard: string[] = [];
beforeEach(() => void heard.splice(0));

describe('a subscriber to one entity that is registered after start', () => {
  const api = useLateSubscriber({
    getSubscribedEntities: () => ['Note'],
    beforeCreate: ({ entity }) => void (entity.title += '!'),
    afterUpdate: ({ entity }) => void heard.push(`updated ${entity.title}`),
    afterDelete: ({ entity }) => void heard.push(`deleted ${entity.title}`),
  });

  it.each(protocolsOf(PREPARED, api))('hears its writes through %s', async (_, protocol) => {
    await writeEach(protocol);
    expect(heard).toEqual(['updated changed', 'deleted b']);
    expect(await api.sql('select title from note order by id')).toEqual([['changed'], ['new!']]);
  });

  it('hears of rows that are nested in, and around, rows that it does not listen to', async () => {
    const notes = '{ connect: [{ id: 1 }], create: [{ title: "new", tags: { create: [{ name: "t" }] } }] }';
    const selection = 'notes { items { title tags { totalCount } } }';
    expect(await api.mutate(`createFolder(input: { name: "f", notes: ${notes} }) { ${selection} }`)).toEqual({
      notes: {
        items: [
          { title: 'a', tags: { totalCount: 0 } },
          { title: 'new!', tags: { totalCount: 1 } },
        ],
      },
    });
    expect(heard).toContain('updated a');
  });
});

describe('a subscriber to flushes that is registered after start', () => {
  const api = useLateSubscriber({
    onFlush: ({ uow }) => void heard.push(...uow.getChangeSets().map(({ type }) => type)),
  });

  it.each(protocolsOf(PREPARED, api))('sees each change through %s', async (_, protocol) => {
    await writeEach(protocol);
    expect(heard).toEqual(['create', 'update', 'delete']);
  });
});

describe('a subscriber to transactions that is registered after start', () => {
  const api = useLateSubscriber({ afterTransactionCommit: () => void heard.push('commit') });

  it.each(protocolsOf(PREPARED, api))('hears each commit through %s', async (_, protocol) => {
    await writeEach(protocol);
    expect(heard).toEqual(Array(3).fill('commit'));
  });
});
