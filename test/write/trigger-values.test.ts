import { resource } from '../../src';
import { entity, id, OPEN, optional, text } from './served/entities';
import { protocolsOf } from './served/protocols';
import { COUNTER, describeOnPostgres, PREPARED, REFLECTED, SOURCES, useApi } from './served/serve';
import { trigger } from './served/triggers';

describe.each(SOURCES)('what an AFTER trigger does to %s', (source) => {
  const Shelf = entity('Shelf', { id, total: optional('integer') });
  const shelf = { kind: 'm:1', entity: 'Shelf', nullable: true };
  const Book = entity('Book', { id, title: text, loud: optional('text'), shelf });
  const shout = 'update book set loud = upper(new.title) where id = new.id';
  const api = useApi(source, {
    tables: `
      create table shelf (id ${COUNTER}, total int);
      create table book (id ${COUNTER}, title text not null, loud text, shelf_id int references shelf);
      ${trigger('after insert on book', 'true', `${shout}; update shelf set total = total + 1`)}
      ${trigger('after update of title on book', 'true', shout)}`,
    seed: `delete from book; delete from shelf; insert into book (id, title) values (1, 'a'); insert into shelf values (1, 0)`,
    entities: [Shelf, Book],
    resources: [
      resource(Shelf, { access: OPEN }),
      resource(Book, {
        access: { read: true, write: () => ({ loud: { ne: 'BANNED' } }) },
      }),
    ],
  });

  it.each([
    ['createBook(input: { title: "b" }) { loud }', { loud: 'B' }],
    ['createBook(input: { title: "b", shelfId: 1 }) { shelf { total } }', { shelf: { total: 1 } }],
    ['updateBook(id: 1, input: { title: "b" }) { loud }', { loud: 'B' }],
    ['createBooks(inputs: [{ title: "b" }]) { count items { loud } }', { count: 1, items: [{ loud: 'B' }] }],
    [
      'updateBooks(filter: { id: { eq: 1 } }, input: { title: "b" }, atMost: 1) { count items { loud } }',
      { count: 1, items: [{ loud: 'B' }] },
    ],
  ])('shows in the result of %s', async (field, result) => {
    expect(await api.mutate(field)).toEqual(result);
  });

  it.each([
    ['POST', 'Books'],
    ['PATCH', 'Books(1)'],
  ])('shows in the answer to %s %s', async (method, url) => {
    const { data } = await api.odata(method, url, { title: 'b' }, undefined, {
      prefer: 'return=representation',
    });
    expect(data).toMatchObject({ title: 'b', loud: 'B' });
  });

  if (source === REFLECTED) return;

  it.each(protocolsOf(source, api))('is held to the rule on the outcome, through %s', async (_, protocol) => {
    expect(await protocol.create('Book', { title: 'banned' }, 'ann')).toMatchObject({ code: 'FORBIDDEN' });
    expect(await protocol.update('Book', 1, { title: 'banned' }, 'ann')).toMatchObject({ code: 'FORBIDDEN' });
    expect(await api.sql('select title, total from book, shelf')).toEqual([['a', 0]]);
  });
});

describeOnPostgres.each([REFLECTED, PREPARED])(
  'a required column that a BEFORE trigger fills, in %s,',
  (source) => {
    const Page = entity('Page', { id, title: text, slug: text });
    const api = useApi(source, {
      tables: `
      create table site (id ${COUNTER}, name text not null);
      create table page (id ${COUNTER}, title text not null, slug text not null);
      create table ticket (code text primary key, title text, site_id int not null references site);
      insert into site values (1, 'main');
      ${trigger('before insert on page', "new.title <> 'Unfilled'", 'new.slug = coalesce(new.slug, lower(new.title))')}
      ${trigger('before insert on ticket', 'true', "new.code = 'T-' || new.title; new.site_id = coalesce(new.site_id, 1)")}`,
      seed: 'truncate page, ticket',
      entities: [Page],
      resources: [resource(Page, { access: OPEN, fields: { slug: { write: false } } })],
    });
    const naming = (field: string) => ({ code: 'BAD_USER_INPUT', paths: [expect.stringContaining(field)] });

    describe.each(protocolsOf(source, api))('through %s', (_, protocol) => {
      it('may be left out', async () => {
        expect(await protocol.create('Page', { title: 'Hi' })).toMatchObject({ code: 'OK' });
        expect(await api.sql('select slug from page')).toEqual([['hi']]);
      });

      it('is named where the trigger leaves it empty', async () => {
        expect(await protocol.create('Page', { title: 'Unfilled' })).toMatchObject(naming('slug'));
      });
    });

    it('may be left out of many rows', async () => {
      expect(
        await api.mutate('createPages(inputs: [{ title: "A" }, { title: "B" }]) { items { slug } }'),
      ).toEqual({
        items: [{ slug: 'a' }, { slug: 'b' }],
      });
    });

    if (source !== REFLECTED) return;

    it('may still be given, and cannot be cleared', async () => {
      const page = await api.mutate('createPage(input: { title: "A", slug: "own" }) { id slug }');
      expect(page.slug).toBe('own');
      expect(await api.attempt(`updatePage(id: ${page.id}, input: { slug: null }) { id }`)).toMatchObject(
        naming('slug'),
      );
    });

    it('may be the key, or a foreign key', async () => {
      expect(await api.mutate('createTicket(input: { title: "a" }) { code site { name } }')).toEqual({
        code: 'T-a',
        site: { name: 'main' },
      });
      const nested = '{ name: "new", tickets: { create: [{ title: "b" }, { title: "c" }] } }';
      expect(await api.mutate(`createSite(input: ${nested}) { tickets { items { code } } }`)).toEqual({
        tickets: { items: [{ code: 'T-b' }, { code: 'T-c' }] },
      });
    });

    it('leaves the columns of a table with no trigger required', () => {
      expect(String(api.schema.getType('SiteCreateInput').getFields().name.type)).toBe('String!');
    });
  },
);
