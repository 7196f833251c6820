import { ApolloServer } from '@apollo/server';
import { EntitySchema, MikroORM } from '@mikro-orm/core';
import { LibSqlDriver } from '@mikro-orm/libsql';
import { Migrator } from '@mikro-orm/migrations';
import { PostgreSqlDriver } from '@mikro-orm/postgresql';
import { Ctx, Int, Query, Resolver } from 'type-graphql';
import { createDataApi, resource, SqliteDriver } from '../../src';
import { addUser, bundledApps, entities, migrations } from '../../src/apps';
import { createTestDatabase, databaseKind } from '../support/database';
import { listen } from '../support/server';

const cleanUps: (() => Promise<unknown>)[] = [];

afterEach(async () => {
  for (const cleanUp of cleanUps.splice(0).reverse()) await cleanUp();
});

/** As an app opens it: by `MikroORM.init`, with none of Querylane's own settings. */
async function init(driver, options): Promise<MikroORM> {
  const { kind, location, drop } = await createTestDatabase();
  cleanUps.push(drop);
  const orm = await MikroORM.init({
    driver,
    [kind === 'postgres' ? 'clientUrl' : 'dbName']: location,
    ...options,
  });
  cleanUps.push(() => orm.close());
  return orm;
}

async function serve(options) {
  const api = await createDataApi(options);
  cleanUps.push(api.close);
  return api;
}

const Memo = new EntitySchema({
  name: 'Memo',
  properties: {
    id: { type: 'integer', primary: true },
    author: { type: 'string' },
    text: { type: 'string' },
    deletedAt: { type: 'datetime', nullable: true },
  },
  filters: { present: { name: 'present', cond: { deletedAt: null }, default: true } },
});

@Resolver()
class MemoResolver {
  @Query(() => Int)
  async memoCount(@Ctx() context) {
    return (await context.find(Memo, { select: { id: true } })).length;
  }
}

const own = (user) => user !== null && { author: { eq: user.id } };
const resources = [resource(Memo, { access: { read: own, write: own } })];
const ada = { id: 'ada', roles: [] };
const TEXTS = '{ memos { items { text } } }';
const texts = (...values: string[]) => ({ data: { memos: { items: values.map((text) => ({ text })) } } });

const drivers = databaseKind === 'postgres' ? { PostgreSqlDriver } : { SqliteDriver, LibSqlDriver };

describe.each(Object.entries(drivers))("on the app's own %s", (_name, driver) => {
  async function openMemos(text = 'Mine'): Promise<MikroORM> {
    const orm = await init(driver, { entities: [Memo] });
    await orm.schema.createSchema();
    await orm.em.fork().insertMany(Memo, [
      { author: 'ada', text },
      { author: 'ben', text: 'Theirs' },
      { author: 'ada', text: 'Deleted', deletedAt: new Date() },
    ]);
    return orm;
  }

  test('writes keep their text, and a soft-deleted row is gone for reads and writes', async () => {
    const { execute } = await serve({ orm: await openMemos(), resources });
    const text = `it's \\' a "?" :name`;
    await execute(
      'mutation ($text: String!) { createMemo(input: { author: "ada", text: $text }) { id } }',
      { text },
      ada,
    );
    expect(await execute(TEXTS, {}, ada)).toEqual(texts('Mine', text));

    await execute('mutation { updateMemo(id: 1, input: { text: "Edited" }) { id } }', {}, ada);
    const { errors } = await execute(
      'mutation { updateMemo(id: 3, input: { deletedAt: null }) { id } }',
      {},
      ada,
    );
    expect(errors[0].extensions.code).toBe('NOT_FOUND');
    expect(await execute(TEXTS, {}, ada)).toEqual(texts('Edited', text));
  });

  test("another server runs the schema under the rules, as its context's user", async () => {
    const { schema } = await serve({ orm: await openMemos(), resources });
    const server = new ApolloServer({ schema });
    cleanUps.push(() => server.stop());
    const run = async (query: string, user) =>
      (await server.executeOperation({ query }, { contextValue: { user } })).body.singleResult;
    await run('mutation { createMemo(input: { author: "ada", text: "New" }) { id } }', ada);
    expect(await run(TEXTS, ada)).toEqual(texts('Mine', 'New'));
    expect((await run(TEXTS, undefined)).errors[0].extensions.code).toBe('UNAUTHENTICATED');
  });

  test('two APIs share neither data, rules nor resolvers, and closing one leaves the rest open', async () => {
    const orm = await openMemos('First');
    const first = await serve({ orm, resources, resolvers: [MemoResolver] });
    const open = [resource(Memo, { access: { read: true } })];
    const second = await serve({ orm: await openMemos('Second'), resources: open });
    expect(await first.execute(TEXTS, {}, ada)).toEqual(texts('First'));
    expect(await first.execute('{ memoCount }', {}, ada)).toEqual({ data: { memoCount: 1 } });
    expect(second.schema.getQueryType().getFields()).not.toHaveProperty('memoCount');
    expect(second.schema.getMutationType()).toBeFalsy();

    await first.close();
    expect(await second.execute(TEXTS)).toEqual(texts('Second', 'Theirs'));
    expect(await orm.em.fork().count(Memo)).toBe(2);
  });

  test("the bundled apps run after MikroORM's own migrator", async () => {
    const orm = await init(driver, {
      entities,
      forceUtcTimezone: true,
      extensions: [Migrator],
      migrations: { migrationsList: migrations, snapshot: false, silent: true },
    });
    await orm.migrator.up();
    await addUser(orm, {
      username: 'root',
      email: 'root@example.com',
      password: 'long enough',
      roles: ['admin'],
    });
    const { graphql, signIn, close } = await listen((await serve({ orm, ...bundledApps })).handler);
    cleanUps.push(close);
    const create = 'mutation { createCompany(input: { name: "Acme" }) { name } }';
    expect(await graphql(create, {}, await signIn('root', 'long enough'))).toMatchObject({
      data: { createCompany: { name: 'Acme' } },
    });
  });
});
