import { createHash } from 'node:crypto';
import { ApolloServer } from '@apollo/server';
import { serverAudits } from 'graphql-http';
import { parse } from 'graphql';
import { bearer } from '../support/server';
import { JSON_TYPE, useNotes } from './fixture';

const notes = useNotes();
const IDS = '{ notes { items { id } } }';
const idsOf = ({ data }) => data.notes.items.map(({ id }) => id);
let server;

beforeAll(async () => {
  server = await notes.start({ explain: true });
});

test('every MUST of the GraphQL over HTTP audit passes', async () => {
  const audits = serverAudits({ url: `${server.url}/graphql` }).filter(({ name }) => name.startsWith('MUST'));
  const results = await Promise.all(audits.map(({ fn }) => fn()));
  expect(results.length).toBeGreaterThan(10);
  expect(
    results.filter(({ status }) => status !== 'ok').map(({ name, reason }) => `${name}: ${reason}`),
  ).toEqual([]);
});

test('the same text gives each caller their own rows', async () => {
  for (let round = 0; round < 2; round++) {
    expect(idsOf(await server.graphql(IDS, {}, bearer('ann')))).toEqual([1, 2, 3]);
    expect(idsOf(await server.graphql(IDS))).toEqual([1, 2]);
  }
});

test('bad credentials get 401, not what an anonymous caller sees', async () => {
  const { status, headers, data, errors } = await server.graphql(IDS, {}, bearer('wrong'));
  expect([status, headers['www-authenticate'], data]).toEqual([401, 'Bearer', undefined]);
  expect(errors[0].extensions.code).toBe('UNAUTHENTICATED');
  const odata = await server.send('/odata/Notes', { headers: bearer('wrong') });
  expect([odata.status, odata.headers['www-authenticate']]).toEqual([401, expect.stringMatching(/^Basic/)]);
});

test.each([
  ['{ notes {', {}, 400, 'GRAPHQL_PARSE_FAILED'],
  ['{ nope }', {}, 400, 'GRAPHQL_VALIDATION_FAILED'],
  ['query ($id: Int!) { note(id: $id) { id } }', { id: 'x' }, 400, 'BAD_USER_INPUT'],
  ['query A { __typename } query B { __typename }', {}, 400, 'OPERATION_RESOLUTION_FAILURE'],
  ['{ notes(filter: { odata: "txet eq 1" }) { totalCount } }', {}, expect.any(Number), 'BAD_USER_INPUT'],
  [`{ notes(filter: ${'['.repeat(500)}`, {}, 400, 'LIMIT_EXCEEDED'],
])(
  '%.50s is refused with the same code each time, over HTTP and in process',
  async (query, variables, status, code) => {
    for (let round = 0; round < 2; round++) {
      const response = await server.graphql(query, variables);
      expect([response.status, response.errors[0].extensions]).toEqual([status, { code }]);
      expect((await server.api.execute(query, variables)).errors).toEqual(response.errors);
    }
  },
);

test('a known operation is answered the same without Apollo Server as through it', async () => {
  const direct = await notes.start();
  const watched = await notes.start({ plugins: [{}] });
  const query = `query One($id: Int!) { note(id: $id) { text } }
    query Page($top: Int) { notes(top: $top) { items { id } } }`;
  const bodies = [
    { operationName: 'One', variables: { id: 1 } },
    { operationName: 'One', variables: { id: 'x' } },
    { operationName: 'One', variables: null },
    { operationName: 'One', variables: '{"id":1}' },
    { operationName: 'One', variables: [1] },
    { operationName: 'Page' },
    { operationName: 'Page', variables: { top: 5000 } },
    { operationName: 'Page', extensions: { persistedQuery: { version: 1, sha256Hash: 'wrong' } } },
    { operationName: 'Missing' },
    { operationName: 7 },
    {},
  ];
  const answersOf = async ({ send }) => {
    const answers = [];
    for (const each of [bodies[0], ...bodies]) {
      const body = JSON.stringify({ query, ...each });
      const { status, headers, json } = await send('/graphql', { headers: JSON_TYPE, body });
      answers.push({ status, type: headers['content-type'], json });
    }
    return answers;
  };
  const expected = await answersOf(watched);
  const apollo = jest.spyOn(ApolloServer.prototype, 'executeHTTPGraphQLRequest');
  try {
    expect(await answersOf(direct)).toEqual(expected);
    // The first request, which validates the document, and the six that are not plain.
    expect(apollo).toHaveBeenCalledTimes(7);
  } finally {
    apollo.mockRestore();
  }
});

test('explain needs both the option and the header', async () => {
  const header = { 'querylane-explain': 'true' };
  const { extensions } = await server.graphql(
    'query ($id: Int!) { note(id: $id) { id } }',
    { id: 2 },
    header,
  );
  expect(extensions.explain.statements).toEqual([
    {
      sql: expect.stringMatching(/^SELECT/),
      parameters: expect.arrayContaining([2]),
      milliseconds: expect.any(Number),
    },
  ]);
  expect((await server.graphql(IDS)).extensions).toBeUndefined();
  expect((await (await notes.start()).graphql(IDS, {}, header)).extensions).toBeUndefined();
});

test('a request that a form or an image could make is refused', async () => {
  const body = JSON.stringify({ query: IDS });
  expect((await server.send('/graphql', { body, headers: { 'content-type': 'text/plain' } })).status).toBe(
    415,
  );
  const path = `/graphql?query=${encodeURIComponent(IDS)}`;
  expect((await server.send(path)).json.errors[0].message).toMatch(/Cross-Site Request Forgery/);
  expect(idsOf((await server.send(path, { headers: { 'apollo-require-preflight': '1' } })).json)).toEqual([
    1, 2,
  ]);
});

test('the response has the media type that the client accepts', async () => {
  const typeFor = async (accept) => (await server.graphql(IDS, {}, { accept })).headers['content-type'];
  expect(await typeFor('application/graphql-response+json')).toBe(
    'application/graphql-response+json; charset=utf-8',
  );
  expect(await typeFor('*/*')).toBe('application/json; charset=utf-8');
  expect((await server.graphql(IDS, {}, { accept: 'text/csv' })).status).toBe(406);
});

test('a persisted query is answered by its hash', async () => {
  const extensions = {
    persistedQuery: { version: 1, sha256Hash: createHash('sha256').update(IDS).digest('hex') },
  };
  const post = async (body) =>
    (await server.send('/graphql', { headers: JSON_TYPE, body: JSON.stringify(body) })).json;
  expect((await post({ extensions })).errors[0].extensions.code).toBe('PERSISTED_QUERY_NOT_FOUND');
  await post({ query: IDS, extensions });
  expect(idsOf(await post({ extensions }))).toEqual([1, 2]);
});

describe('numbers in JSON variables', () => {
  const query = 'query ($f: NoteFilter) { notes(filter: $f) { items { id } } }';
  const post = async (filter) =>
    (
      await server.send('/graphql', {
        headers: JSON_TYPE,
        body: `{"query":"${query}","variables":{"f":${filter}}}`,
      })
    ).json;

  test('keep every digit of a BigInt, in a body and in a URL', async () => {
    expect(idsOf(await post('{"serial":{"eq":9007199254740993}}'))).toEqual([2]);
    expect(idsOf(await post('{"or":[{"serial":{"in":[9007199254740992]}}]}'))).toEqual([1]);
    const search = new URLSearchParams({ query, variables: '{"f":{"serial":{"eq":9007199254740993}}}' });
    expect(idsOf((await server.send(`/graphql?${search}`, { headers: JSON_TYPE })).json)).toEqual([2]);
  });

  test('stay numbers for a Float, and text stays text', async () => {
    expect(idsOf(await post('{"weight":{"in":[0.30000000000000004,100000000000000000000]}}'))).toEqual([
      1, 2,
    ]);
    expect(idsOf(await post('{"text":{"ne":"9007199254740993"}}'))).toEqual([1, 2]);
  });

  test('are refused where they would be rounded', async () => {
    const { errors } = await post('{"id":{"eq":9007199254740993}}');
    expect(errors[0]).toMatchObject({
      message: expect.stringContaining('9007199254740993'),
      extensions: { code: 'BAD_USER_INPUT' },
    });
  });
});

describe('an unexpected error', () => {
  test('is logged and reported once, under the id that the caller is given', async () => {
    const reports = [];
    const { graphql, logs, api } = await notes.start({
      onError: async (report, { em }) => reports.push({ ...report, count: await em.count('Note') }),
    });
    const response = await graphql(IDS, {}, bearer('broken'));
    const { code, id } = response.errors[0].extensions;
    expect(code).toBe('INTERNAL_SERVER_ERROR');
    expect(JSON.stringify(response)).not.toMatch(/secret|stack/);
    await api.close();
    expect(logs.filter(({ level }) => level === 'error')).toMatchObject([
      { errorId: id, error: { message: 'secret detail' } },
    ]);
    expect(reports).toMatchObject([
      { id, user: { id: 'broken' }, error: { message: 'secret detail' }, count: 3 },
    ]);
  });

  test('is masked in process, and when another server runs the schema', async () => {
    const other = new ApolloServer({ schema: server.api.schema, includeStacktraceInErrorResponses: false });
    const run = async (id) =>
      (await other.executeOperation({ query: IDS }, { contextValue: { user: { id } } })).body.singleResult;
    expect(idsOf(await run('ann'))).toEqual([1, 2, 3]);
    for (const { errors } of [await run('broken'), await server.api.execute(IDS, {}, { id: 'broken' })]) {
      expect(errors[0].extensions).toEqual({ code: 'INTERNAL_SERVER_ERROR', id: expect.any(String) });
      expect(errors[0].message).not.toContain('secret');
    }
    await other.stop();
  });

  test('is masked in authenticate and in a plugin, even if onError fails too', async () => {
    const fail = () => Promise.reject(new Error('secret detail'));
    const plugins = [{ requestDidStart: async () => ({ didResolveOperation: fail }) }];
    for (const options of [{ authenticate: fail }, { plugins }]) {
      const { status, errors } = await (await notes.start({ ...options, onError: fail })).graphql(IDS);
      expect([status, errors[0].extensions]).toEqual([
        500,
        { code: 'INTERNAL_SERVER_ERROR', id: expect.any(String) },
      ]);
      expect(errors[0].message).not.toContain('secret');
    }
  });
});

test("an app's plugins see the request, the caller, the errors and the data, and may change the response", async () => {
  const seen = [];
  class Plugin {
    #seen = seen;
    async serverWillStart() {
      this.#seen.push('start');
    }
    async requestDidStart({ request, contextValue }) {
      this.#seen.push(`${contextValue.user.id} ${request.http.headers.get('x-trace')}`);
      return {
        executionDidStart: async () => ({ executionDidEnd: async () => void seen.push('executed') }),
        didEncounterErrors: async ({ errors }) => void seen.push(errors[0].extensions.code),
        async willSendResponse({ response }) {
          response.http.headers.set('x-plugin', 'yes');
          response.body.singleResult.data?.notes.items.reverse();
        },
      };
    }
  }
  const { graphql } = await notes.start({ plugins: [new Plugin()] });
  const response = await graphql(IDS, {}, { ...bearer('ann'), 'x-trace': '7' });
  expect([idsOf(response), response.headers['x-plugin']]).toEqual([[3, 2, 1], 'yes']);
  await graphql(IDS, {}, { ...bearer('broken'), 'x-trace': '8' });
  expect(seen).toEqual(['start', 'ann 7', 'executed', 'broken 8', 'INTERNAL_SERVER_ERROR', 'executed']);
});

test('execute takes a document, variables and a user', async () => {
  const document = parse('query ($id: Int!) { note(id: $id) { text } }');
  expect(await server.api.execute(document, { id: 3 }, { id: 'ann' })).toEqual({
    data: { note: { text: 'Private' } },
  });
  expect(await server.api.execute(document, { id: 3 })).toEqual({ data: { note: null } });
});

test('results that are too large together are refused', async () => {
  const { graphql } = await notes.start({ limits: { responseBytes: 30_000 } });
  expect((await graphql('{ a: note(id: 2) { text } }')).errors).toBeUndefined();
  const response = await graphql('{ a: note(id: 2) { text } b: note(id: 2) { text } }');
  expect(response.errors[0].message).toContain("'responseBytes' is 30000");
  expect(JSON.stringify(response).length).toBeLessThan(30_000);
});

test('a database that is away gives 503 on both protocols, and /healthz still answers', async () => {
  const away = () =>
    Promise.reject(
      Object.assign(new Error('connect ECONNREFUSED'), { code: 'ECONNREFUSED', syscall: 'connect' }),
    );
  const { graphql, send } = await notes.start({ authenticate: away });
  for (const { status, headers } of [await graphql(IDS), await send('/odata/Notes')]) {
    expect([status, Number(headers['retry-after']) > 0]).toEqual([503, true]);
  }
  expect((await send('/healthz')).status).toBe(200);
});
