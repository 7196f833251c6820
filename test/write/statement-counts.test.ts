import { entities } from '../../src/apps';
import { openOrm } from '../../src/orm/open';
import { openDemoDatabase } from '../support/database';
import { serveApps } from '../support/server';
import { proxyStatements } from '../support/statement-proxy';
import { literal } from './served/protocols';
import { describeOnPostgres } from './served/serve';

let serial = 0;
const word = (): string => `word${++serial}`;

const titled = () => ({ title: word() });
const hired = () => ({
  firstName: 'A',
  surname: 'B',
  email: `${word()}@example.com`,
  companyId: 1,
  addressId: 1,
});

const RESOURCES = [
  ['Board', 'alice', titled, 'title'],
  ['Tag', 'alice', titled, 'title'],
  ['Genre', 'clerk', () => ({ name: word() }), 'name'],
  ['Employee', 'clerk', hired, 'surname'],
] as const;

describeOnPostgres('statements on the wire', () => {
  const closers = [];
  const tokens = {};
  let proxy, server;

  beforeAll(async () => {
    const database = await openDemoDatabase();
    closers.push(database.drop);
    proxy = await proxyStatements(database.location);
    closers.push(proxy.close);
    const orm = await openOrm(proxy.location, { entities });
    closers.push(() => orm.close(true));
    server = await serveApps(orm);
    closers.push(server.close);
    for (const name of ['alice', 'clerk']) tokens[name] = await server.signIn(name);
  });
  afterAll(async () => {
    for (const close of closers.reverse()) await close();
  });

  async function graphql(fields: string, user: string) {
    const { data, errors } = await server.graphql(`mutation { ${fields} }`, {}, tokens[user]);
    expect(errors).toBeUndefined();
    return Object.values(data)[0];
  }

  async function odata(method: string, url: string, user: string, body?: object, more = {}) {
    const headers = { 'content-type': 'application/json', ...tokens[user], ...more };
    const { status } = await server.send(`/odata/${url}`, { method, headers, body: JSON.stringify(body) });
    expect(status).toBeLessThan(300);
  }

  describe.each(RESOURCES)('for one %s', (type, user, input, field) => {
    const own = `{ id version ${field} }`;
    const create = () => graphql(`create${type}(input: ${literal(input())}) ${own}`, user);
    const update = (id: number, value: string, more = '') =>
      graphql(`update${type}(id: ${id}, input: { ${field}: "${value}" } ${more}) ${own}`, user);
    const patch = (id: number, value: string, headers?: object) =>
      odata('PATCH', `${type}s(${id})`, user, { [field]: value }, headers);

    it.each([
      ['a create', create],
      ['an update', (row) => update(row.id, word())],
      ['an update that changes nothing', (row) => update(row.id, row[field])],
      ['an update with ifVersion', (row) => update(row.id, word(), 'ifVersion: 1')],
      ['a delete', (row) => graphql(`delete${type}(id: ${row.id}) ${own}`, user)],
      ['a POST', () => odata('POST', `${type}s`, user, input())],
      ['a PATCH', (row) => patch(row.id, word())],
      ['a PATCH that changes nothing', (row) => patch(row.id, row[field])],
      ['a PATCH with If-Match', (row) => patch(row.id, word(), { 'if-match': 'W/"1"' })],
      ['a PATCH that asks for the row', (row) => patch(row.id, word(), { prefer: 'return=representation' })],
      ['a DELETE', (row) => odata('DELETE', `${type}s(${row.id})`, user)],
    ])("are at most four in %s, with the token's lookup", async (_, write) => {
      // The first opens and sets up the connections that it needs.
      await write(await create());
      const row = await create();
      const statements = await proxy.during(() => write(row));
      expect(statements[0]).toMatch(/token|session/i);
      expect(statements.length > 4 ? statements.map((sql) => sql.slice(0, 80)) : []).toEqual([]);
    });
  });

  it('apply settings once in a transaction, however much it reads', async () => {
    const field = (alias: string) =>
      `${alias}: updateCompany(id: 1, input: { name: "${word()}" }) { employees(top: 2) { items { surname } } }`;
    const send = () => graphql([...'abc'].map(field).join(' '), 'clerk');
    await send();
    const statements = await proxy.during(send);
    expect(statements.filter((sql) => /"surname"/.test(sql))).toHaveLength(3);
    expect(statements.filter((sql) => /set_config|^set /i.test(sql)).length).toBeLessThanOrEqual(1);
  });
});
