import { entity, id, openToAll, text } from './served/entities';
import { protocolsOf } from './served/protocols';
import { COUNTER, describeOnPostgres, SOURCES, useApi } from './served/serve';

const secured = (table: string, ...policies: string[]): string => `
  create table ${table} (id ${COUNTER}, title text not null);
  alter table ${table} enable row level security;
  ${policies.map((policy, index) => `create policy policy_${index} on ${table} ${policy};`).join('')}`;

const READING = 'for select using (true)';

const tables = `
  ${secured('notice', READING)}
  ${secured('job', READING, 'for delete using (true)')}
  ${secured('draft', "using (title <> 'hidden') with check (title not in ('hidden', 'refused'))")}
  grant all on all tables in schema public to :role`;

const seed = `
  truncate notice, job, draft;
  insert into notice values (1, 'a'), (2, 'b');
  insert into job values (1, 'a'), (2, 'b'), (3, 'c');
  insert into draft values (1, 'a'), (2, 'hidden')`;

describeOnPostgres.each(SOURCES)('row security on %s', (source) => {
  const entities = ['Notice', 'Job', 'Draft'].map((name) => entity(name, { id, title: text }));
  const api = useApi(source, {
    tables,
    seed,
    ...openToAll(...entities),
  });
  const titles = async (table: string) => (await api.sql(`select title from ${table} order by id`)).flat();

  describe.each(protocolsOf(source, api))('through %s', (_, protocol) => {
    it('refuses every write where the only policy is for reading', async () => {
      expect([
        await protocol.create('Notice', { title: 'x' }),
        await protocol.update('Notice', 1, { title: 'x' }),
        await protocol.delete('Notice', 1),
      ]).toMatchObject(Array(3).fill({ code: 'FORBIDDEN' }));
      expect(await titles('notice')).toEqual(['a', 'b']);
    });

    it('deletes where a policy allows that and none allows an update', async () => {
      expect(await protocol.update('Job', 1, { title: 'x' })).toMatchObject({ code: 'FORBIDDEN' });
      expect(await protocol.delete('Job', 2)).toMatchObject({ code: 'OK' });
      expect(await titles('job')).toEqual(['a', 'c']);
    });

    it("refuses a row that fails the policy's check, without the database's words", async () => {
      const refused = { code: 'FORBIDDEN', message: expect.not.stringMatching(/row-level|insert into/i) };
      expect(await protocol.create('Draft', { title: 'refused' })).toMatchObject(refused);
      expect(await protocol.update('Draft', 1, { title: 'refused' })).toMatchObject(refused);
      expect(await titles('draft')).toEqual(['a', 'hidden']);
    });

    it('takes a hidden row for a missing one', async () => {
      expect(await protocol.delete('Draft', 2)).toMatchObject({ code: 'NOT_FOUND' });
    });
  });

  it('counts only the rows that the policies let through', async () => {
    const all = 'filter: { id: { gt: 0 } }, atMost: 3';
    const { data } = await api.attempt(`
      updateNotices(${all}, input: { title: "x" }) { count items { id } }
      deleteNotices(${all}) { count }
      deleteJobs(${all}) { count }
      updateDrafts(${all}, input: { title: "x" }) { count }`);
    expect(data).toEqual({
      updateNotices: { count: 0, items: [] },
      deleteNotices: { count: 0 },
      deleteJobs: { count: 3 },
      updateDrafts: { count: 1 },
    });
    expect(await Promise.all(['notice', 'job', 'draft'].map(titles))).toEqual([
      ['a', 'b'],
      [],
      ['x', 'hidden'],
    ]);
  });

  it.each([
    'createDrafts(inputs: [{ title: "fine" }, { title: "refused" }])',
    'updateDrafts(filter: { id: { gt: 0 } }, input: { title: "refused" }, atMost: 2)',
  ])('refuses the whole of %s', async (field) => {
    expect(await api.attempt(`${field} { count }`)).toMatchObject({ code: 'FORBIDDEN' });
    expect(await titles('draft')).toEqual(['a', 'hidden']);
  });
});
