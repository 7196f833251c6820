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
  const send = async (method: string, path: string, body?: string) => {
    const { text } = await server.send(path, {
      method,
      body,
      headers: { 'content-type': 'application/json', prefer: 'return=representation' },
    });
    // jsonb prints a space after each comma and colon.
    return { text: text.replace(/(?<=[,:]) /g, '') };
  };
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

    const withVariable = (field: string) => () =>
      docs.graphql(`mutation ($v: JSON) { ${field} }`, `{"v":${VALUE}}`);
    const withLiteral = (field: string) => () => docs.graphql(`mutation { ${field.replace('$v', LITERAL)} }`);
    const bothWays = (fields: string[]) =>
      fields.flatMap((field) => [
        [`${field}, from a variable`, withVariable(field)] as const,
        [`${field}, from a literal`, withLiteral(field)] as const,
      ]);

    test.each([
      ...bothWays([
        'createDoc(input: { id: 1, body: $v }) { body }',
        'createDocs(inputs: [{ id: 1, body: $v }]) { items { body } }',
        'upsertDoc(input: { id: 1, body: $v }, on: id) { body }',
      ]),
      ['POST', () => docs.odata('POST', 'Docs', `{"id":1,"body":${VALUE}}`)] as const,
      ['PUT', () => docs.odata('PUT', 'Docs(1)', `{"body":${VALUE}}`)] as const,
    ])('are stored and shown by %s', async (_name, create) => {
      await docs.reset();
      expect(await create()).toContain(VALUE);
      expect(await docs.stored()).toEqual([VALUE]);
    });

    const request = `{"id":"1","method":"patch","url":"Docs(1)?$select=body","body":{"body":${VALUE}}}`;

    test.each([
      ...bothWays([
        'updateDoc(id: 1, input: { body: $v }) { body }',
        'updateDocs(filter: { id: { eq: 1 } }, input: { body: $v }, atMost: 1) { items { body } }',
      ]),
      ['PATCH', () => docs.odata('PATCH', 'Docs(1)', `{"body":${VALUE}}`)] as const,
      ['PUT of the property', () => docs.odata('PUT', 'Docs(1)/body', `{"value":${VALUE}}`)] as const,
      ['PUT of its $value', () => docs.odata('PUT', 'Docs(1)/body/$value', VALUE)] as const,
      ['a batch', () => docs.odata('POST', '$batch', `{"requests":[${request}]}`)] as const,
    ])('are changed in their last digit by %s', async (_name, update) => {
      await docs.reset(`(1, '${VALUE.replace(INTEGER, '912345678901234568')}')`);
      expect(await update()).toContain(VALUE);
      expect(await docs.stored()).toEqual([VALUE]);
    });

    test('outlast an update of another field, and are in the result of a delete', async () => {
      await docs.reset(`(1, '${VALUE}')`);
      expect(await docs.graphql('mutation { updateDoc(id: 1, input: { title: "a" }) { body } }')).toContain(
        VALUE,
      );
      expect(await docs.stored()).toEqual([VALUE]);
      expect(await docs.graphql('mutation { deleteDoc(id: 1) { body } }')).toContain(VALUE);
    });

    // In SQLite a json column has numeric affinity, which makes a float of a bare fraction.
    test.each(databaseKind === 'postgres' ? [INTEGER, FRACTION] : [INTEGER])(
      'may be the whole value: %s',
      async (digits) => {
        await docs.reset();
        const create = `mutation { createDoc(input: { id: 1, body: ${digits} }) { body } }`;
        expect(await docs.graphql(create)).toContain(`{"body":${digits}}`);
        expect(await docs.odata('POST', 'Docs', `{"id":2,"body":${digits}}`)).toContain(`"body":${digits},`);
        expect(await docs.stored()).toEqual([digits, digits]);
      },
    );

    test('may have an exponent beyond those of a double', async () => {
      await docs.reset();
      const shown = column === 'jsonb' ? HUGE : '1e400';
      expect(await docs.odata('POST', 'Docs', '{"id":1,"body":[1e400]}')).toContain(`[${shown}]`);
      const create = 'mutation ($v: JSON) { createDoc(input: { id: 2, body: $v }) { body } }';
      expect(await docs.graphql(create, '{"v":[1e400]}')).toContain(`[${shown}]`);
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

  test('reach the client beside a field that code resolves', async () => {
    expect(await docs.graphql('{ doc(id: 1) { body kinds } }')).toContain(VALUE);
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
