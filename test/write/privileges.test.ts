import { entity, id, openToAll, optional, text } from './served/entities';
import { protocolsOf } from './served/protocols';
import { COUNTER, describeOnPostgres, REFLECTED, SOURCES, useApi } from './served/serve';

const tables = `
  create table plan (id ${COUNTER}, name text not null);
  create table account (id ${COUNTER}, mail text not null, credit int not null default 0);
  create table job (id ${COUNTER}, name text not null);
  create table signup (id ${COUNTER}, name text not null, plan_id int references plan, verdict text);
  create table message (id ${COUNTER}, body text not null);
  grant select on plan to :role;
  grant select, update (mail) on account to :role;
  grant select, delete on job to :role;
  grant select, insert (name, plan_id) on signup to :role;
  grant insert on message to :role;
  insert into plan values (1, 'free')`;

const seed = `
  truncate account, job, signup, message;
  insert into account values (1, 'a', 5), (2, 'b', 5);
  insert into job values (1, 'a'), (2, 'b'), (3, 'c')`;

function app() {
  const plan = { kind: 'm:1', entity: 'Plan', nullable: true };
  return openToAll(
    entity('Plan', { id, name: text }),
    entity('Account', { id, mail: text, credit: { type: 'integer', default: 0 } }),
    entity('Job', { id, name: text }),
    entity('Signup', { id, name: text, plan, verdict: optional('text') }),
  );
}

describeOnPostgres.each(SOURCES)('a role with few privileges on %s', (source) => {
  const api = useApi(source, { tables, seed, ...app() });

  describe.each(protocolsOf(source, api))('through %s', (_, protocol) => {
    it('updates the one column that it may', async () => {
      expect(await protocol.update('Account', 1, { mail: 'new' })).toMatchObject({ code: 'OK' });
      expect(await api.sql('select mail, credit from account where id = 1')).toEqual([['new', 5]]);
    });

    if (source === REFLECTED)
      it('deletes without the privilege to update', async () => {
        expect(await protocol.delete('Job', 2)).toMatchObject({ code: 'OK' });
        expect(await protocol.delete('Job', 2)).toMatchObject({ code: 'NOT_FOUND' });
        expect(await api.sql('select id from job order by id')).toEqual([[1], [3]]);
      });

    it('inserts into the columns that it may, with a link to a table that it can only read', async () => {
      expect(await protocol.create('Signup', { name: 'Ann', planId: 1 })).toMatchObject({ code: 'OK' });
      expect(await api.sql('select name, plan_id from signup')).toEqual([['Ann', 1]]);
    });

    if (source === REFLECTED) return;

    it('is forbidden what the entity offers and the database does not grant', async () => {
      expect([
        await protocol.update('Account', 1, { credit: 9 }),
        await protocol.delete('Account', 1),
        await protocol.create('Job', { name: 'x' }),
      ]).toMatchObject(Array(3).fill({ code: 'FORBIDDEN' }));
    });
  });

  if (source !== REFLECTED) return;

  it('does the same to many rows', async () => {
    const outcome = await api.attempt(`
      updateAccounts(filter: { id: { gt: 0 } }, input: { mail: "new" }, atMost: 2) { count }
      deleteJobs(filter: { id: { gt: 1 } }, atMost: 2) { count }
      deleteJob(id: 1) { name }
      createSignups(inputs: [{ name: "a" }, { name: "b", planId: 1 }]) { count }`);
    expect(outcome).toEqual({
      code: 'OK',
      data: {
        updateAccounts: { count: 2 },
        deleteJobs: { count: 2 },
        deleteJob: { name: 'a' },
        createSignups: { count: 2 },
      },
    });
    expect(await api.sql('select mail from account union all select name from job')).toEqual([
      ['new'],
      ['new'],
    ]);
  });

  it('is offered only the columns and the writes that it is granted', () => {
    const fieldsOf = (type: string) => Object.keys(api.schema.getType(type)?.getFields() ?? {});
    expect(fieldsOf('AccountUpdateInput')).toEqual(['mail']);
    expect(fieldsOf('SignupCreateInput').sort()).toEqual(['name', 'planId']);
    expect(
      fieldsOf('Mutation')
        .filter((name) => !name.endsWith('s'))
        .sort(),
    ).toEqual(['createMessage', 'createSignup', 'deleteJob', 'updateAccount']);
    expect(fieldsOf('Query').filter((name) => name.startsWith('message'))).toEqual([]);
  });

  it('keeps the columns that it may not update through a PUT', async () => {
    expect(await api.odata('PUT', 'Accounts(1)', { mail: 'new' })).toMatchObject({ code: 'OK' });
    expect(await api.sql('select mail, credit from account where id = 1')).toEqual([['new', 5]]);
  });

  it('inserts into a table that it cannot read', async () => {
    expect(await api.mutate('createMessage(input: { body: "a" })')).toBe(true);
    expect(await api.mutate('createMessages(inputs: [{ body: "b" }, { body: "c" }]) { count }')).toEqual({
      count: 2,
    });
    expect(await api.odata('POST', 'Messages', { body: 'd' })).toMatchObject({ code: 'OK' });
    expect((await api.sql('select body from message order by id')).flat()).toEqual([...'abcd']);
  });
});
