import express from 'express';
import Fastify from 'fastify';
import { clientOf } from '../support/server';
import { JSON_TYPE, useNotes } from './fixture';

const notes = useNotes();
const routes = [
  { method: 'POST', path: '/echo', access: true, handle: ({ body }) => ({ body: body.toString() }) },
];

function inExpress(...parsers) {
  return (handler) =>
    express()
      .use('/v1/api', ...parsers, handler)
      .get('/v1/api/own', (_request, response) => response.send('host'));
}

function inFastify(hook: 'onRequest' | 'preHandler') {
  return async (handler) => {
    const app = Fastify();
    app.addHook(hook, ({ raw, body }, reply, done) => handler(Object.assign(raw, { body }), reply.raw, done));
    app.get('/v1/api/own', async () => 'host');
    app.post('/v1/api/*', async () => 'host');
    await app.ready();
    return app.routing;
  };
}

const inNode = (handler) => (request, response) => handler(request, response, () => response.end('host'));
const UNDER = { basePath: '/v1/api' };

describe.each([
  ['node:http', UNDER, inNode],
  ['Express', {}, inExpress()],
  ['Express with its JSON parser', {}, inExpress(express.json())],
  ['Express with a raw parser', {}, inExpress(express.raw({ type: '*/*' }))],
  ['Fastify before its parser', UNDER, inFastify('onRequest')],
  ['Fastify after its parser', UNDER, inFastify('preHandler')],
])('mounted in %s', (_name, options, mount) => {
  let client;

  beforeAll(async () => {
    client = clientOf(`${(await notes.start({ ...options, routes }, mount)).url}/v1/api`);
  });

  test('it answers GraphQL and routes, and leaves other paths to the host', async () => {
    expect((await client.graphql('{ note(id: 1) { text } }')).data).toEqual({ note: { text: 'Café' } });
    expect((await client.send('/echo', { body: '{"a":1}', headers: JSON_TYPE })).text).toBe('{"a":1}');
    expect((await client.send('/own')).text).toBe('host');
  });

  test('its links hold the mount path', async () => {
    const { json } = await client.send('/odata/Notes?$select=id', {
      headers: { prefer: 'odata.maxpagesize=1' },
    });
    expect(json['@odata.nextLink']).toMatch(`${client.url}/odata/Notes?`);
    for (const home of ['', '/', '/?a=/b/'])
      expect((await client.send(home)).json.graphql).toBe(`${client.url}/graphql`);
    expect((await client.send('/graphql', { headers: { accept: 'text/html' } })).text).toContain(
      'src="/v1/api/graphql/assets/main.js"',
    );
  });

  test('an integer beyond 2^53 is exact or refused, never rounded', async () => {
    const query = 'query ($n: BigInt) { notes(filter: { serial: { eq: $n } }) { items { id } } }';
    const body = `{"query":"${query}","variables":{"n":9007199254740993}}`;
    const { json } = await client.send('/graphql', { body, headers: JSON_TYPE });
    expect([[{ id: 2 }], expect.stringContaining('Send it as a string')]).toContainEqual(
      json.data?.notes.items ?? json.errors[0].message,
    );
  });
});

test('without a host, an unknown path is 404, as is one that only starts like the base path', async () => {
  const { send } = await notes.start({ basePath: '/api/' });
  expect((await send('/api/nothing')).json.error.code).toBe('NOT_FOUND');
  expect((await send('/apiary/healthz')).status).toBe(404);
  expect((await send('/api/healthz')).status).toBe(200);
});

test('mounted at the top of a host, it leaves the home page to the host', async () => {
  const { send } = await notes.start({}, inNode);
  expect([(await send('/')).text, (await send('/healthz')).json]).toEqual(['host', { status: 'ok' }]);
});
