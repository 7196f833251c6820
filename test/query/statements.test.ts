import BetterSqlite3 from 'better-sqlite3';
import { Client } from 'pg';
import { databaseKind } from '../support/database';
import { openFixture, type Fixture } from './support/fixture';
import { ADMIN, randomWorld, times, type Row } from './support/world';

const ROWS = 20_000;
const isSqlite = databaseKind === 'sqlite';
const member = { id: 1, roles: [] };
let api: Fixture;

beforeAll(async () => {
  api = await openFixture(randomWorld(1));
  const seen = isSqlite ? 'i * 1000' : 'to_timestamp(i)';
  const numbers = `with recursive n(i) as (select 100 union all select i + 1 from n where i < ${ROWS})`;
  const nullsFirst = isSqlite ? '' : ' nulls first';
  for (const statement of [
    `${numbers} insert into person (id, name, rank, age, is_active, level, seen, manager_id) select i, 'n' || i, i / 3, nullif(i % 5000, 0), true, 1, ${seen}, 100 + (i - 100) / 5 from n`,
    `${numbers} insert into task (region, number, title, hours, is_draft, person_id) select 'r' || (i % 50), i, 't', 1, false, i from n`,
    // SQLite ends every index with the rowid by itself.
    `create index by_name on person (name${isSqlite ? '' : ', id'})`,
    'create index by_rank on person (rank, id)',
    `create index by_age on person (age${nullsFirst}, id)`,
    'create index by_seen on person (seen)',
    'analyze',
  ]) {
    await api.execute(statement);
  }
});
afterAll(() => api.close());
afterEach(() => jest.restoreAllMocks());

describe('a read', () => {
  function watchDriver(): () => number {
    if (!isSqlite) {
      const query = jest.spyOn(Client.prototype, 'query');
      return () => query.mock.calls.length;
    }
    const memory = new BetterSqlite3(':memory:');
    const statement = Object.getPrototypeOf(memory.prepare('select 1'));
    memory.close();
    const spies = ['get', 'all', 'run', 'iterate'].map((method) => jest.spyOn(statement, method));
    return () => spies.flatMap((spy) => spy.mock.calls).length;
  }

  it.each([1, 2, 3])('is one statement for each of %i root fields, at any depth', async (count) => {
    const field = `tags(top: 2) { totalCount endCursor items { people(top: 2) { aggregate { max { rank } } items {
      manager { team { name } } tasks(top: 2) { hasNextPage items { notes(top: 2) { items { text } } } } } } } }`;
    const query = `{ ${times(count, (index) => `a${index}: ${field}`).join(' ')} }`;
    await api.data(query, {}, member);
    const statements = watchDriver();
    expect(JSON.stringify(await api.data(query, {}, member))).toContain('"text"');
    expect(statements()).toBe(count);
  });

  it('names only the columns that it needs, and holds no value in its text', async () => {
    const query =
      'query ($top: Int) { people(filter: { nick: { ne: "needle" } }, top: $top) { items { name team { name } } } }';
    const [{ sql, parameters }] = (await api.run(query, { top: 7 }, ADMIN)).statements;
    expect(new Set(sql.match(/(?<=\d\.")\w+/g))).toEqual(
      new Set(['id', 'name', 'nick', 'team_code', 'code']),
    );
    expect(sql).not.toMatch(/needle|\.\*|\* FROM "/);
    expect(parameters).toEqual(expect.arrayContaining(['needle', 7]));
  });
});

describe('the query plan', () => {
  /** On PostgreSQL, both the plan for these values and the generic one that a prepared statement settles on. */
  async function plansOf({ sql, parameters }: Row): Promise<string[]> {
    if (isSqlite) {
      const connection = new BetterSqlite3(api.location, { readonly: true });
      const steps = connection.prepare(`explain query plan ${sql}`).all(parameters);
      connection.close();
      return [steps.map(({ detail }) => detail).join('\n')];
    }
    const client = new Client(api.location);
    await client.connect();
    const values = parameters.map((value: unknown) =>
      client.escapeLiteral(Array.isArray(value) ? `{${value.join()}}` : String(value)),
    );
    const plans: string[] = [];
    try {
      await client.query(`prepare probe as ${sql}`);
      for (const mode of ['custom', 'generic']) {
        await client.query(`set plan_cache_mode = force_${mode}_plan`);
        const { rows } = await client.query(
          `explain execute probe${values.length > 0 ? `(${values.join()})` : ''}`,
        );
        plans.push(rows.map((row) => row['QUERY PLAN']).join('\n'));
      }
    } finally {
      await client.end();
    }
    return plans;
  }

  async function explain(field: string, user: unknown): Promise<string[]> {
    const { statements, errors } = await api.run(`{ ${field} }`, {}, user);
    expect(errors).toBeUndefined();
    return plansOf(statements[0]);
  }

  const seeks = (column: string): RegExp =>
    isSqlite
      ? new RegExp(`SEARCH .*\\(.*${column}\\b`)
      : new RegExp(`Index Cond: .*${column.replace('rowid', 'id')}\\b`);
  const SORTS = /TEMP B-TREE FOR ORDER BY|-> {2}Sort /;

  describe.each([
    ['without a rule', ADMIN],
    ['under a rule', member],
  ])('%s', (_, user) => {
    it.each([
      ['person(id: 500) { name }', 'rowid'],
      ['task(region: "r1", number: 501) { title }', 'number'],
      ...[
        ['{ name: { eq: "n500" } }', 'name'],
        ['{ name: { in: ["n500", "n600"] } }', 'name'],
        ['{ name: { startsWith: "n500" } }', 'name'],
        ['{ age: { eq: 7 } }', 'age'],
        ['{ age: { isNull: true } }', 'age'],
        ['{ rank: { ge: 500, lt: 503 } }', 'rank'],
        ['{ seen: { ge: "1970-01-01T01:00:00Z", lt: "1970-01-01T01:00:09Z" } }', 'seen'],
        ['{ odata: "seen gt now() sub duration\'P1D\' and seen lt 2999-01-01" }', 'seen'],
        ['{ odata: "name eq \'n500\' and 12 div rank eq 0" }', 'name'],
        ['{ managerId: { eq: 500 } }', 'manager_id'],
        ['{ manager: { name: { eq: "n500" } } }', 'manager_id'],
        ['{ name: { eq: "n500" }, tasks: { any: { hours: { eq: 1 } } } }', 'person_id'],
      ].map(([filter, column]) => [`people(filter: ${filter}) { items { nick } }`, column]),
      ['person(id: 500) { reports { totalCount items { name } } }', 'manager_id'],
    ])('seeks for %s', async (field, column) => {
      for (const plan of await explain(field, user)) {
        expect(plan).toMatch(seeks(column));
        expect(plan).not.toMatch(/Seq Scan on (person|task) /);
      }
    });

    it.each([
      ['{ id: DESC }', 'rowid'],
      ['{ name: ASC }', 'name'],
      ['{ name: DESC }', 'name'],
      ['{ age: ASC }', 'age'],
      ['[{ rank: DESC }, { id: DESC }]', 'rank'],
    ])('walks an index for the order %s, and seeks to a cursor', async (orderBy, column) => {
      const page = (more: string): string =>
        `people(orderBy: ${orderBy}, top: 20, ${more}) { items { nick } hasNextPage endCursor }`;
      const { endCursor } = (await api.data(`{ ${page(`skip: ${ROWS / 2}`)} }`, {}, user)).people;
      const later = await explain(page(`after: "${endCursor}"`), user);
      for (const plan of [...(await explain(page(''), user)), ...later]) expect(plan).not.toMatch(SORTS);
      for (const plan of later) expect(plan).toMatch(seeks(column));
    });
  });

  it('seeks to a cursor among rows that tie, instead of walking them', async () => {
    const page = (more: string): string => `people(orderBy: { name: ASC }, top: 20, ${more}) { endCursor }`;
    const { endCursor } = (await api.data(`{ ${page('')} }`, {}, ADMIN)).people;
    for (const plan of await explain(page(`after: "${endCursor}"`), ADMIN)) {
      expect(plan).toMatch(isSqlite ? /\(name,rowid\)>/ : /Index Cond: \(ROW\(.*name.*, id\) >/);
    }
  });

  it('scans and sorts where there is no index', async () => {
    for (const plan of await explain(
      'people(filter: { nick: { eq: "a" } }, orderBy: { score: ASC }) { items { id } }',
      ADMIN,
    )) {
      expect(plan).not.toMatch(seeks('nick'));
      expect(plan).toMatch(SORTS);
    }
  });
});
