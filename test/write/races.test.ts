import { Max } from 'class-validator';
import { entity, id, openToAll, text, version } from './served/entities';
import { COUNTER, REFLECTED, SOURCES, useApi } from './served/serve';

const CLIENTS = 8;
const ROUNDS = 5;

const tables = `create table page (
  id ${COUNTER}, url text not null unique, views int not null default 0, seats int not null default 0,
  version int not null default 1
)`;

const together = <T>(send: (client: number) => Promise<T>): Promise<T[]> =>
  Promise.all(Array.from({ length: CLIENTS }, (_, client) => send(client)));

const codesOf = (outcomes: { code: string }[]): string[] => outcomes.map(({ code }) => code).sort();
const times = (count: number, code: string): string[] => Array(count).fill(code);

describe.each(SOURCES)('requests that race for %s', (source) => {
  const counter = { type: 'integer', default: 0 };
  const Page = entity('Page', {
    id,
    url: { ...text, unique: true },
    views: counter,
    seats: counter,
    version,
  });
  Max(3)(Page.meta.class.prototype, 'seats');
  const api = useApi(source, {
    tables,
    seed: "delete from page; insert into page (id, url) values (1, 'first')",
    limits: { timeoutMs: 30_000 },
    ...openToAll(Page),
  });

  it('all upsert one row', async () => {
    for (let round = 0; round < ROUNDS; round++) {
      const url = `round ${round}`;
      const rows = await together((views) =>
        api.mutate(`upsertPage(input: { url: "${url}", views: ${views} }, on: url) { id views }`),
      );
      const [[id], ...others] = await api.sql(`select id from page where url = '${url}'`);
      expect(others).toEqual([]);
      expect(rows).toEqual(rows.map((_, views) => ({ id, views })));
    }
  });

  it('all upsert the same several rows, after another write of their own', async () => {
    const inputs = '[{ url: "a" }, { url: "first" }, { url: "b" }]';
    const outcomes = await together((client) =>
      api.attempt(
        `createPage(input: { url: "own ${client}" }) { id } upsertPages(inputs: ${inputs}, on: url) { count }`,
      ),
    );
    expect(outcomes).toMatchObject(outcomes.map(() => ({ data: { upsertPages: { count: 3 } } })));
    expect(await api.sql('select id from page')).toHaveLength(3 + CLIENTS);
  });

  it('all have their increments counted, and each sees its own', async () => {
    const rows = await together(() => api.mutate('updatePage(id: 1, increment: { views: 1 }) { views }'));
    expect(rows.map(({ views }) => views).sort()).toEqual(rows.map((_, at) => at + 1));
    await together(() =>
      api.mutate('updatePages(filter: { id: { eq: 1 } }, increment: { views: 10 }, atMost: 1) { count }'),
    );
    expect(await api.sql('select views from page')).toEqual([[11 * CLIENTS]]);
  });

  it('delete a row once', async () => {
    const outcomes = await together(() => api.attempt('deletePage(id: 1) { url }'));
    expect(codesOf(outcomes)).toEqual([...times(CLIENTS - 1, 'NOT_FOUND'), 'OK']);
  });

  it('count a row that they delete among many once', async () => {
    const results = await together(() =>
      api.mutate('deletePages(filter: { id: { eq: 1 } }, atMost: 1) { count }'),
    );
    expect(results.filter(({ count }) => count > 0)).toEqual([{ count: 1 }]);
  });

  it('claim a row by a filter once', async () => {
    const claim = (client: number) =>
      `updatePages(filter: { views: { eq: 0 } }, input: { views: ${client + 1} }, atMost: 1) { count }`;
    const results = await together((client) => api.mutate(claim(client)));
    expect(results.filter(({ count }) => count > 0)).toEqual([{ count: 1 }]);
  });

  if (source === REFLECTED) return;

  it('upsert and increment through the context as well', async () => {
    const outcomes = await together(() =>
      api.inContext(async (context) => {
        const key = await context.upsert(Page, { url: 'shared' }, { on: ['url'] });
        await context.update(Page, key, {}, { increment: { views: 1 } });
      }),
    );
    expect(codesOf(outcomes)).toEqual(times(CLIENTS, 'OK'));
    expect(await api.sql('select views, version from page where id <> 1')).toEqual([[CLIENTS, CLIENTS + 1]]);
  });

  it('never add past what validation allows', async () => {
    const outcomes = await together(() => api.attempt('updatePage(id: 1, increment: { seats: 1 }) { id }'));
    expect(codesOf(outcomes)).toEqual([...times(CLIENTS - 3, 'BAD_USER_INPUT'), ...times(3, 'OK')]);
    expect(await api.sql('select seats from page')).toEqual([[3]]);
  });

  it.each([
    [
      'GraphQL',
      (views, ifVersion) =>
        api.attempt(`updatePage(id: 1, input: { views: ${views} }, ifVersion: ${ifVersion}) { id }`),
    ],
    [
      'OData',
      (views, ifVersion) =>
        api.odata('PATCH', 'Pages(1)', { views }, undefined, { 'if-match': `W/"${ifVersion}"` }),
    ],
    [
      'context',
      (views, ifVersion) =>
        api.inContext((context) => context.update(Page, { id: 1 }, { views }, { ifVersion })),
    ],
  ])('have one winner for each version, through %s', async (_, update) => {
    for (let round = 1; round <= ROUNDS; round++) {
      const outcomes = await together((client) => update(100 * round + client, round));
      expect(codesOf(outcomes)).toEqual(['OK', ...times(CLIENTS - 1, 'VERSION_MISMATCH')]);
      const winner = outcomes.findIndex(({ code }) => code === 'OK');
      expect(await api.sql('select views, version from page')).toEqual([[100 * round + winner, round + 1]]);
    }
  });
});
