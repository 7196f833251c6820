import { setTimeout as sleep } from 'node:timers/promises';
import { graphql, GraphQLBoolean, GraphQLObjectType, GraphQLSchema, GraphQLString, parse } from 'graphql';
import { Session } from '../../src/engine/session';
import { Company } from '../../src/entities/directory/company';
import { Employee } from '../../src/entities/directory/employee';
import { Customer } from '../../src/entities/rentals/customer';
import { Executor } from '../../src/schema/executor';
import { mutationType } from '../../src/schema/mutations/mutation-type';
import { TypeRegistry } from '../../src/schema/type-registry';
import { transact } from '../../src/write/transaction';
import { Writer } from '../../src/write/writer';
import { callers, openDemoApi } from '../support/api';
import { databaseKind } from '../support/database';
import { ADDRESS, employeeInput, unique, writerOf } from './support';

const { clerk, alice, bob } = callers;
let api: Awaited<ReturnType<typeof openDemoApi>>;

beforeAll(async () => {
  api = await openDemoApi({ limits: { timeoutMs: 2000 } });
});
afterAll(() => api.close());

const resourceNamed = (name: string) =>
  api.engine.model.resources.find((resource) => resource.name === name)!;
const inTransaction = (work) => transact(new Session(api.engine, clerk), work);

async function companies(name: string): Promise<number> {
  return (await api.data(`{ companies(filter: { name: { eq: "${name}" } }) { totalCount } }`)).companies
    .totalCount;
}

/** Does `work` in a transaction, which stays open until the function that it gives is called. */
function hold(work: (session: Session) => Promise<unknown>): Promise<() => Promise<void>> {
  const session = new Session(api.engine, clerk);
  return new Promise((held, failed) => {
    const ended = transact(session, async () => {
      await work(session);
      await new Promise<void>((release) => held(() => (release(), ended)));
    });
    ended.catch(failed);
  });
}

describe.each(['our executor', 'another server'])('an operation run by %s', (server) => {
  const prepared: string[] = [];
  let run: (source: string) => Promise<{ data?; errors? }>;

  beforeAll(() => {
    const { engine } = api;
    const custom = {
      fail: { type: GraphQLBoolean, resolve: () => Promise.reject(new Error('Broken')) },
      createGenre: {
        type: GraphQLString,
        args: { word: { type: GraphQLString } },
        resolve: () => 'custom',
        extensions: {
          querylanePrepare: async (session: Session, { word }, key: string) => {
            prepared.push(`${key} ${word} ${String(session.transaction)}`);
            if (word === 'no') throw new Error('Throttled');
          },
        },
      },
    };
    const mutation = mutationType(engine, new TypeRegistry(engine.model, engine.limits), custom);
    const query = new GraphQLObjectType({ name: 'Query', fields: { nothing: { type: GraphQLBoolean } } });
    const schema = new GraphQLSchema({ query, mutation });
    const executor = new Executor(schema, engine.limits);
    run = async (source) => {
      if (server !== 'our executor') return graphql({ schema, source, contextValue: { user: clerk } });
      const result = await executor.run({ document: parse(source) }, new Session(engine, clerk));
      return 'dataJson' in result ? { ...result, data: JSON.parse(result.dataJson) } : result;
    };
  });

  it('lets each field see the earlier ones, and answers each as of its own turn', async () => {
    const name = `c${unique()}`;
    const { data } = await run(`mutation {
      a: createCompanies(inputs: [{ name: "${name}" }]) { items { name } }
      skipped: fail @skip(if: true)
      ... { b: updateCompanies(filter: { name: { eq: "${name}" } }, input: { name: "${name}!" }, atMost: 1) { items { name } } }
    }`);
    expect(data).toEqual({ a: { items: [{ name }] }, b: { items: [{ name: `${name}!` }] } });
    expect(await companies(`${name}!`)).toBe(1);
  });

  it.each(['deleteCompany(id: 1) { id }', 'deleteCompany(id: 999999) { id }', 'fail'])(
    'is undone when %s fails',
    async (second) => {
      const create = 'createCompany(input: { name: "Undone" }) { id }';
      const { data, errors } = await run(`mutation { a: ${create} b: ${second} c: ${create} }`);
      expect(data).toBeNull();
      expect(errors.map(({ path }) => path)).toEqual([['b']]);
      expect(await companies('Undone')).toBe(0);
      expect(
        (await run('mutation { createCompany(input: { name: "Next" }) { id } }')).errors,
      ).toBeUndefined();
    },
  );

  it('reports no nullable field as done after a failure', async () => {
    const { data, errors } = await run('mutation { a: createGenre b: fail c: createGenre }');
    expect(Object.values(data ?? {}).filter((value) => value !== null)).toEqual([]);
    expect(errors[0]).toMatchObject({ message: 'Broken', path: ['b'] });
  });

  it('prepares its fields in order, before the transaction', async () => {
    prepared.length = 0;
    expect((await run('mutation { a: createGenre(word: "x") b: createGenre(word: "y") }')).data).toEqual({
      a: 'custom',
      b: 'custom',
    });
    expect(prepared).toEqual(['a x undefined', 'b y undefined']);
    const { errors } = await run(
      'mutation { createCompany(input: { name: "Undone" }) { id } b: createGenre(word: "no") }',
    );
    expect(errors).toMatchObject([{ message: 'Throttled', path: ['b'] }]);
    expect(await companies('Undone')).toBe(0);
  });
});

describe('an open transaction', () => {
  it('shows other requests nothing until it commits', async () => {
    const commit = await hold((session) =>
      new Writer(session, resourceNamed('Company')).create({ name: 'Pending' }),
    );
    const during = await companies('Pending').finally(commit);
    expect([during, await companies('Pending')]).toEqual([0, 1]);
  });

  it('keeps another writer waiting for a bounded time only', async () => {
    const commit = await hold((session) =>
      new Writer(session, resourceNamed('Company')).update({ id: 2 }, { name: 'Held' }),
    );
    const error = await api
      .error('mutation { updateCompany(id: 2, input: { name: "Late" }) { id } }', {}, clerk)
      .finally(commit);
    expect(error.code).toMatch(/UNAVAILABLE|TIMEOUT/);
    await api.data('mutation { updateCompany(id: 3, input: { name: "Free" }) { id } }', {}, clerk);
    expect([await companies('Held'), await companies('Late')]).toEqual([1, 0]);
  });

  it('cannot slip a change between the check of a rule and the write', async () => {
    const boards = writerOf(api, 'Board', alice);
    const key = await boards.create({ title: 'Given away' });
    const commit = await hold((session) =>
      new Writer(session, resourceNamed('Board'), { trusted: true }).update(key, { ownerId: bob.id }),
    );
    const outcomes = Promise.allSettled([
      writerOf(api, 'Board', alice).delete(key),
      boards.deleteMany({ id: { eq: key.id } }, 1),
    ]);
    await sleep(100);
    await commit();
    expect(await outcomes).toMatchObject([{ reason: { code: 'NOT_FOUND' } }, { value: [] }]);
  });

  it('is rolled back even if code catches the failure of a write', async () => {
    const session = new Session(api.engine, clerk);
    const writer = new Writer(session, resourceNamed('Company'));
    const work = async (): Promise<void> => {
      await writer.create({ name: 'Doomed' });
      await writer.delete({ id: 1 }).catch(() => undefined);
    };
    await expect(transact(session, work)).rejects.toMatchObject({ code: 'CONFLICT' });
    expect(await companies('Doomed')).toBe(0);
  });

  it('is reported as done only if it is, after code has caught a failed statement', async () => {
    const done = await inTransaction(async (em) => {
      await em.insert(Company, { name: 'Caught' });
      await em.execute('select * from nowhere').catch(() => undefined);
    }).then(
      () => 1,
      () => 0,
    );
    expect(await companies('Caught')).toBe(done);
  });

  it('explains a deferred constraint that fails at commit', async () => {
    const em = api.database.orm.em.fork();
    await em.execute(
      'create table holds (company_id integer references companies (id) deferrable initially deferred)',
    );
    const { id } = await writerOf(api, 'Company', clerk).create({ name: 'Deferred' });
    await em.execute('insert into holds values (?)', [id]);
    const response = await api.run(`mutation { deleteCompany(id: ${id}) { name } }`, {}, clerk);
    expect(response).toMatchObject({ data: null, errors: [{ extensions: { code: 'CONFLICT' } }] });
    expect(await companies('Deferred')).toBe(1);
  });

  (databaseKind === 'postgres' ? it : it.skip)('asks the loser of a deadlock to try again', async () => {
    let waiting = 2;
    const cross = (first: number, second: number): Promise<void> => {
      const session = new Session(api.engine, clerk);
      const writer = new Writer(session, resourceNamed('Company'));
      return transact(session, async () => {
        await writer.update({ id: first }, {});
        for (waiting--; waiting > 0;) await sleep(5);
        await writer.update({ id: second }, {});
      });
    };
    const outcomes = await Promise.allSettled([cross(4, 5), cross(5, 4)]);
    expect(outcomes.flatMap(({ reason }) => reason?.code ?? [])).toEqual(['UNAVAILABLE']);
  });
});

test('a writer validates a new row whole, and a stored one where it changes', async () => {
  const writer = writerOf(api, 'Employee', clerk, { path: ['input'] });
  await expect(writer.create(employeeInput({ surname: undefined, email: 'none' }))).rejects.toMatchObject({
    extensions: { issues: [{ path: ['input', 'surname'] }, { path: ['input', 'email'] }] },
  });
  await api.database.orm.em.fork().execute(`update employees set email = 'legacy' where id = 5`);
  await expect(
    writerOf(api, 'Employee', clerk).update({ id: 5 }, { surname: 'x'.repeat(101) }),
  ).rejects.toMatchObject({
    extensions: { issues: [{ path: ['surname'] }] },
  });
});

describe("an action's own entities", () => {
  const values = { firstName: 'A', surname: 'B', email: 'own@example.com', company: 1, address: 1 };

  it('get the same explanations from a flush', async () => {
    await expect(
      inTransaction(async (em) => em.remove(em.getReference(Company, 1)).flush()),
    ).rejects.toMatchObject({
      code: 'CONFLICT',
      message: expect.stringContaining("'employees'"),
    });
    await expect(
      inTransaction(async (em) => em.create(Employee, { ...values, address: 999999 })),
    ).rejects.toMatchObject({
      extensions: { code: 'BAD_USER_INPUT', issues: [{ path: ['addressId'] }] },
    });
    await expect(
      inTransaction(async (em) => [em.create(Employee, values), em.create(Employee, values)]),
    ).rejects.toMatchObject({
      extensions: { code: 'CONFLICT', issues: [{ path: ['email'] }] },
    });
  });

  it('are not written back merely for holding a time', async () => {
    const { version } = await inTransaction((em) => em.findOneOrFail(Customer, 1));
    expect(version).toBe(1);
  });
});

(databaseKind === 'postgres' ? it : it.skip)(
  'checks foreign keys by index once a small table has grown',
  async () => {
    const session = new Session(api.engine, clerk);
    const hire = (count: number): Promise<unknown> =>
      new Writer(session, resourceNamed('Employee')).createMany(
        Array.from({ length: count }, () => employeeInput({ addressId: undefined, address: ADDRESS })),
      );
    await transact(session, async (em) => {
      const scanned = async (): Promise<number> =>
        Number(
          (
            await em.execute("select seq_tup_read from pg_stat_xact_user_tables where relname = 'addresses'")
          )[0].seq_tup_read,
        );
      await em.execute('analyze addresses');
      // PostgreSQL settles on a plan after five uses.
      await hire(10);
      const before = await scanned();
      await hire(1000);
      expect((await scanned()) - before).toBeLessThan(10_000);
    });
  },
  60_000,
);
