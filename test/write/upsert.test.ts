import { MaxLength } from 'class-validator';
import { resource } from '../../src';
import { chosenId, entity, id, OPEN, optional, text, version } from './served/entities';
import { COUNTER, isPostgres, REFLECTED, useApi, WAYS } from './served/serve';

const keysOf = (api, type: string): string[] =>
  api.schema
    .getType(`${type}UniqueKey`)
    .getValues()
    .map(({ name }) => name)
    .sort();

function app() {
  const Link = entity(
    'Link',
    {
      ...{ id, version, owner: text, url: text, title: optional('text'), rank: optional('integer') },
      slug: optional('text', { unique: true }),
      serial: optional('text', { unique: true }),
      remarks: { kind: '1:m', entity: 'Remark', mappedBy: 'link' },
    },
    { uniques: [{ properties: ['owner', 'url'] }] },
  );
  MaxLength(8)(Link.meta.class.prototype, 'url');
  const Remark = entity('Remark', { id, text, link: { kind: 'm:1', entity: 'Link' } });
  const Event = entity('Event', { id: chosenId });
  const mine = (user) => user !== null && { owner: { eq: user.id } };
  const resources = [
    resource(Link, {
      access: {
        read: (user) => ({ or: [{ owner: { eq: user?.id ?? '' } }, { title: { eq: 'public' } }] }),
        create: (user) => user !== null && { title: { ne: 'not new' } },
        update: (user) => mine(user) && { ...mine(user), title: { ne: 'only new' } },
      },
      fields: {
        owner: { write: false, default: (user) => user?.id },
        serial: { write: false },
        rank: { write: (user) => user?.id === 'root' },
      },
    }),
    resource(Remark, { access: OPEN }),
    resource(Event, { access: { read: true, create: true } }),
  ];
  return { Link, setup: { entities: [Link, Remark, Event], resources } };
}

const seed = `
  delete from remark; delete from link;
  insert into link (id, owner, url, slug, title) values
    (-1, 'ann', 'a', 'anns', 'old'), (-2, 'bob', 'a', 'open', 'public'), (-3, 'bob', 'b', 'secret', 'old')`;

describe.each(WAYS)('an upsert of %s', (way) => {
  const { Link, setup } = app();
  const api = useApi(way, { ...setup, seed });
  const upsert = (args: string, selection = 'id version url title') =>
    api.mutate(`upsertLink(${args}) { ${selection} }`, 'ann');
  const stored = () => api.sql('select * from link order by id');

  it('is offered on the keys that an input can give, where rows may be created and updated', () => {
    expect(keysOf(api, 'Link')).toEqual(['owner_url', 'slug']);
    const names = Object.keys(api.schema.getMutationType().getFields());
    expect(names.filter((name) => name.startsWith('upsert'))).toEqual(['upsertLink', 'upsertLinks']);
  });

  it("creates the caller's own row where only another's has the value", async () => {
    expect(await upsert('input: { url: "b" }, on: owner_url', 'owner url version')).toEqual({
      owner: 'ann',
      url: 'b',
      version: 1,
    });
    expect(await stored()).toHaveLength(4);
  });

  it.each([
    ['input: { url: "a", title: "new" }, on: owner_url', { version: 2, url: 'a', title: 'new' }],
    ['input: { url: "z", slug: "anns" }, on: slug', { version: 2, url: 'z', title: 'old' }],
    ['input: { url: "a", title: "old" }, on: owner_url', { version: 1, url: 'a', title: 'old' }],
    ['input: { url: "a", title: "not new" }, on: owner_url', { version: 2, url: 'a', title: 'not new' }],
    [
      'input: { url: "a", title: "x" }, on: owner_url, update: { url: "z" }',
      { version: 2, url: 'z', title: 'old' },
    ],
    ['input: { url: "a", title: "x" }, on: owner_url, update: {}', { version: 1, url: 'a', title: 'old' }],
  ])('updates the row that is there, given %s', async (args, row) => {
    expect(await upsert(args)).toEqual({ id: -1, ...row });
  });

  it('leaves `update` aside for a new row', async () => {
    const args = 'input: { url: "n", title: "only new" }, on: owner_url, update: { title: "x" }';
    expect(await upsert(args, 'title')).toEqual({ title: 'only new' });
  });

  it.each(['a', 'n'])('writes nested rows, for the url %s', async (url) => {
    const args = `input: { url: "${url}", remarks: { create: [{ text: "r" }] } }, on: owner_url`;
    expect(await upsert(args, 'remarks { totalCount }')).toEqual({ remarks: { totalCount: 1 } });
  });

  it('gives many rows in the order of the inputs', async () => {
    const inputs = '[{ url: "z" }, { url: "a", title: "new" }, { url: "b" }]';
    expect(
      await api.mutate(
        `upsertLinks(inputs: ${inputs}, on: owner_url) { count items { url version } }`,
        'ann',
      ),
    ).toEqual({
      count: 3,
      items: [
        { url: 'z', version: 1 },
        { url: 'a', version: 2 },
        { url: 'b', version: 1 },
      ],
    });
  });

  it.each([
    ['upsertLink(input: { url: "n", slug: "open" }, on: slug)', { code: 'FORBIDDEN' }],
    ['upsertLink(input: { url: "n", slug: "secret" }, on: slug)', { code: 'CONFLICT' }],
    ['upsertLink(input: { url: "n", slug: "anns" }, on: owner_url)', { code: 'CONFLICT' }],
    ['upsertLink(input: { url: "n", title: "not new" }, on: owner_url)', { code: 'FORBIDDEN' }],
    ['upsertLink(input: { url: "a", title: "only new" }, on: owner_url)', { code: 'FORBIDDEN' }],
    ['upsertLink(input: { url: "a", rank: 1 }, on: owner_url)', { code: 'FORBIDDEN' }],
    ['upsertLink(input: { url: "a" }, on: owner_url, update: { rank: 1 })', { code: 'FORBIDDEN' }],
    ['upsertLink(input: { url: "n" }, on: slug)', { code: 'BAD_USER_INPUT', paths: ['input.slug'] }],
    [
      'upsertLink(input: { url: "n", slug: null }, on: slug)',
      { code: 'BAD_USER_INPUT', paths: ['input.slug'] },
    ],
    ['upsertLink(input: { url: "far too long", slug: "anns" }, on: slug)', { paths: ['input.url'] }],
    [
      'upsertLink(input: { url: "a" }, on: owner_url, update: { url: "far too long" })',
      { paths: ['update.url'] },
    ],
    [
      'upsertLinks(inputs: [{ url: "a", title: "x" }, { url: "far too long" }], on: owner_url)',
      { paths: ['inputs.1.url'] },
    ],
    ['upsertLinks(inputs: [{ url: "n" }, { url: "n" }], on: owner_url)', { code: 'BAD_USER_INPUT' }],
    ['upsertLinks(inputs: [{ url: "a" }, { url: "a" }], on: owner_url)', { code: 'BAD_USER_INPUT' }],
    [
      'upsertLinks(inputs: [{ url: "n", slug: "new" }, { url: "m", slug: "secret" }], on: slug)',
      { code: 'CONFLICT' },
    ],
  ])('refuses %s', async (field, refusal) => {
    const before = await stored();
    expect(await api.attempt(`${field} { __typename }`, 'ann')).toMatchObject(refusal);
    expect(await stored()).toEqual(before);
  });

  it('asks an anonymous caller to sign in', async () => {
    expect(await api.attempt('upsertLink(input: { url: "n", slug: "n" }, on: slug) { id }')).toMatchObject({
      code: 'UNAUTHENTICATED',
    });
  });

  describe('in code', () => {
    const on = ['owner', 'url'];

    it('gives keys', async () => {
      const { data } = await api.inContext(
        async (context) => [
          await context.upsert(Link, { url: 'a', title: 'x' }, { on, update: { title: 'new' } }),
          ...(await context.upsertMany(Link, [{ url: 'n' }, { url: 'a' }], { on })),
        ],
        'ann',
      );
      const [[made]] = await api.sql("select id from link where url = 'n'");
      expect(data).toEqual([{ id: -1 }, { id: made }, { id: -1 }]);
      expect(await api.sql('select title from link where id = -1')).toEqual([['new']]);
    });

    it("is under the caller's rules unless it is trusted, and is validated either way", async () => {
      const upsertOf = (url: string, isTrusted: boolean) =>
        api.inContext(
          (context) =>
            (isTrusted ? context.trusted : context).upsert(
              Link,
              { slug: 'secret', url },
              { on: ['slug'], path: ['link'] },
            ),
          'ann',
        );
      expect(await upsertOf('z', false)).toMatchObject({ code: 'CONFLICT' });
      expect(await upsertOf('far too long', true)).toMatchObject({ paths: ['link.url'] });
      expect(await upsertOf('z', true)).toEqual({ code: 'OK', data: { id: -3 } });
      expect(await api.sql('select owner, url from link where id = -3')).toEqual([['bob', 'z']]);
    });

    it('refuses fields that are no unique key', async () => {
      const before = await stored();
      const outcome = await api.inContext(
        (context) => context.upsert(Link, { url: 'a', title: 'x' }, { on: ['url'] }),
        'ann',
      );
      expect(outcome.code).not.toBe('OK');
      expect(await stored()).toEqual(before);
    });
  });
});

describe('an upsert of a reflected table', () => {
  const api = useApi(REFLECTED, {
    tables: `
      ${isPostgres ? 'create extension citext;' : ''}
      create table shop (id int primary key);
      create table price (
        id ${COUNTER}, shop_id int references shop, sku text, amount int,
        mail ${isPostgres ? 'citext' : 'text collate nocase'} unique, code text, unique (shop_id, sku)
      );
      create unique index some_codes on price (code) where amount > 0;
      create unique index folded_codes on price (lower(code));
      insert into shop values (1)`,
    seed: "delete from price; insert into price values (1, 1, 'a', 5, 'Ann@example.com', null)",
  });

  it('is offered on whole indexes of plain columns', () => {
    expect(keysOf(api, 'Price')).toEqual(['id', 'mail', 'shopId_sku']);
  });

  it.each([
    ['id: 1', 'id'],
    ['shopId: 1, sku: "a"', 'shopId_sku'],
  ])('finds its row by %s, as the index does', async (key, on) => {
    await api.mutate(`upsertPrice(input: { ${key}, amount: 6 }, on: ${on}) { id }`);
    expect(await api.sql('select id, amount, mail from price')).toEqual([[1, 6, 'Ann@example.com']]);
  });
});
