import { BeforeCreate, Entity, PrimaryKey, Property } from '@mikro-orm/core';
import { Arg, Ctx, FieldResolver, Query, Resolver, Root } from 'type-graphql';
import { createDataApi, Needs, resource, scalars, type Context } from '../../src';
import { openOrm } from '../../src/orm/open';
import { reflectDatabase } from '../../src/reflect/reflect-database';
import { serveModel } from '../../src/server/data-api';
import { runSql } from '../reflect/fixture';
import { createTestDatabase, databaseKind } from '../support/database';
import { listen } from '../support/server';

const INTEGER = '912345678901234567';
const FRACTION = '0.1234567890123456789012';
/** In full, as `jsonb` prints it. */
const HUGE = `1${'0'.repeat(400)}`;
const NUMBERS = [INTEGER, FRACTION, HUGE];
const VALUE = `{"n":[${NUMBERS.join()}]}`;
const LITERAL = `{ n: [${NUMBERS.join()}] }`;

@Entity({ tableName: 'doc' })
class Plain {
  @PrimaryKey({ type: 'integer', autoincrement: false })
  id!: number;

  @Property({ type: 'json', nullable: true })
  body?: unknown;

  @Property({ type: 'string', nullable: true })
  title?: string;
}

@Entity({ tableName: 'doc' })
class Hooked {
  @PrimaryKey({ type: 'integer', autoincrement: false })
  id!: number;

  @Property({ type: 'json', nullable: true })
  body?: unknown;

  @Property({ type: 'string', nullable: true })
  title?: string;

  @BeforeCreate()
  takeTheUnitOfWork(): void {}
}

function kindsIn(value: unknown): string {
  return (value as { n: unknown[] }).n.map((item) => typeof item).join();
}

@Resolver(() => Plain)
class Kinds {
  @Query(() => String)
  kindsGiven(@Arg('value', () => scalars.JSON) value: unknown): string {
    return kindsIn(value);
  }

  @Query(() => String)
  async kindsRead(@Ctx() context: Context): Promise<string> {
    return kindsIn((await context.findOne(Plain, { select: { body: true } }))?.body);
  }

  @Needs('body')
  @FieldResolver(() => String)
  kinds(@Root() { body }: Plain): string {
    return kindsIn(body);
  }
}

/** Serves a table of one JSON column: as an entity or, without one, reflected. */
async function serveDocs(column: string, entity?: typeof Plain, options = {}) {
  const database = await createTestDatabase();
  await runSql(database, `create table doc (id int primary key, body ${column}, title text)`);
  const reflection = entity ? undefined : await reflectDatabase(database.location, { write: true });
  const orm = reflection?.orm ?? (await openOrm(database.location, { entities: [entity] }));
  const resources = entity ? [resource(entity, { name: 'Doc', access: { read: true, write: true } })] : [];
  const api = await (reflection
    ? serveModel(reflection.model, { orm, ...options })
    : createDataApi({ orm, resources, ...options }));
  const server = await listen(api.handler);
  const send = (method: string, path: string, body?: string) =>
    server.send(path, {
      method,
      body,
      headers: { 'content-type': 'application/json', prefer: 'return=representation' },
    });
  return {
    api,
    odata: async (method: string, path: string, body?: string) =>
      (await send(method, `/odata/${path}`, body)).text,
    graphql: async (query: string, variables = '{}') =>
      (await send('POST', '/graphql', `{"query":${JSON.stringify(query)},"variables":${variables}}`)).text,
    stored: async () =>
      (await runSql(database, 'select cast(body as text) from doc order by id')).map(([text]) =>
        String(text).replaceAll(' ', ''),
      ),
    reset: (rows = '') =>
      runSql(database, `delete from doc; ${rows && `insert into doc (id, body) values ${rows}`}`),
    async close() {
      await server.close();
      await api.close();
      await orm.close(true);
      await database.drop();
    },
  };
}

type Docs = Awaited<ReturnType<typeof serveDocs>>;

const COLUMNS = databaseKind === 'postgres' ? ['json', 'jsonb'] : ['json'];
const WAYS = [
  ['a reflected table', undefined],
  ['an entity', Plain],
  ['an entity with a hook', Hooked],
] as const;

describe.each(COLUMNS.flatMap((column) => WAYS.map(([way, entity]) => [column, way, entity] as const)))(
  'long numbers in a %s column of %s',
  (column, _way, entity) => {
    let docs: Docs;
    beforeAll(async () => (docs = await serveDocs(column, entity)));
    afterAll(() => docs.close());

    test('are shown in full by OData', async () => {
      await docs.reset(`(1, '${VALUE}'), (2, '${INTEGER}')`);
      for (const path of ['Docs', 'Docs(1)', 'Docs(1)/body', 'Docs(1)/body/$value'])
        expect(await docs.odata('GET', path)).toContain(VALUE);
      expect(await docs.odata('GET', 'Docs(2)')).toContain(`"body":${INTEGER}`);
    });
  },
);

describe('long numbers beside code', () => {
  const DOUBLES = 'number,number,number';
  let docs: Docs;
  beforeAll(async () => {
    const plugins = [{ requestDidStart: () => Promise.resolve({}) }];
    docs = await serveDocs('json', Plain, { resolvers: [Kinds], plugins });
    await docs.reset(`(1, '${VALUE}')`);
  });
  afterAll(() => docs.close());

  test('pass through plugins', async () => {
    expect(await docs.graphql('{ doc(id: 1) { body } }')).toContain(VALUE);
  });

  test('are doubles to resolvers', async () => {
    const query = `query ($v: JSON!) { a: kindsGiven(value: ${LITERAL}) b: kindsGiven(value: $v) kindsRead doc(id: 1) { kinds } }`;
    expect(JSON.parse(await docs.graphql(query, `{"v":{"n":[${FRACTION}]}}`))).toEqual({
      data: { a: DOUBLES, b: 'number', kindsRead: DOUBLES, doc: { kinds: DOUBLES } },
    });
    expect(await docs.odata('GET', `kindsGiven(value=@v)?@v=${encodeURIComponent(VALUE)}`)).toContain(
      DOUBLES,
    );
  });

  test("are refused in a resolver's variable if an integer would change", async () => {
    const query = 'query ($v: JSON!) { kindsGiven(value: $v) }';
    expect(await docs.graphql(query, `{"v":{"n":[${INTEGER}]}}`)).toContain('would lose digits');
  });

  test('are doubles in the result of execute', async () => {
    const { data } = await docs.api.execute<{ doc: Plain }>('{ doc(id: 1) { body kinds } }');
    expect((data?.doc.body as { n: unknown[] }).n.slice(0, 2)).toEqual([Number(INTEGER), Number(FRACTION)]);
  });
});
