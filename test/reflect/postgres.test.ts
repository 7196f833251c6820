import { randomBytes } from 'node:crypto';
import { mayBeMissing, relationsOf } from '../../src/model/model';
import { databaseKind } from '../support/database';
import { kindsOf, reflect, runSql, serve, type Reflected } from './fixture';

const SCRIPT = `
  create type rating as enum ('G', 'PG-13', 'true');
  create type pair as (a int, b text);
  create domain year as int check (value > 1900);
  create domain recent_year as year not null default 2000;
  create domain price as numeric(6, 2);
  create table film (
    id serial primary key, rating rating, ratings rating[], released recent_year, price price, tags text[], grid int[][],
    doc json, data jsonb, cover bytea, code char(4), score real, length interval, words tsvector, host inet, span int4range,
    pair pair, spot point, page xml, seen timestamp, at timestamptz, opens time, opens_there timetz, token uuid, big bigint,
    twice int generated always as (id * 2) stored, dropped int
  );
  alter table film drop column dropped;
  comment on table film is 'A film.';
  comment on column film.score is 'Out of one.';
  insert into film values (default, 'PG-13', '{G}', 1999, 4.5, '{a,"b c"}', '{{1},{2}}', '{"a": 1}', '[true]', '\\x00ff', 'ab', 0.1,
    '90 minutes', 'a b', '10.0.0.1', '[1,3)', (1, 'x'), '(1,2)', '<a/>', '2021-01-01 10:00', '2021-01-01 10:00+02', '09:30', '09:30+02',
    '123e4567-e89b-12d3-a456-426614174000', 9007199254740993);
  create table rating_note (id int primary key, rating rating);

  create table payment (id int, paid_on date, film_id int not null, primary key (id, paid_on)) partition by range (paid_on);
  create table payment_2020 partition of payment for values from ('2020-01-01') to ('2021-01-01');
  create table payment_2021 partition of payment for values from ('2021-01-01') to ('2022-01-01');
  alter table payment_2020 add foreign key (film_id) references film;
  alter table payment_2021 add foreign key (film_id) references film;
  create table refund (id int primary key, payment_id int, paid_on date, foreign key (payment_id, paid_on) references payment);
  insert into payment values (1, '2020-05-05', 1), (2, '2021-05-05', 1);
  insert into refund values (1, 2, '2021-05-05');

  create schema sales;
  create table sales.film (id int primary key, filmid int not null references public.film);
  create table sales.store (id int primary key, film_id int not null);
  insert into sales.film values (7, 1);
  alter table sales.store add foreign key (film_id) references public.film not valid;

  create materialized view total as select count(*) as films from film;
  create materialized view pending as select 1 as one with no data;
  create table nothing ();
`;

(databaseKind === 'postgres' ? describe : describe.skip)('a PostgreSQL database', () => {
  let api: Reflected;
  beforeAll(async () => {
    api = await reflect(SCRIPT);
  });
  afterAll(() => api.close());

  it('has each of its types served, in its text form if there is no better one', async () => {
    expect(
      (await api.data(`{ film(id: 1) { ${Object.keys(kindsOf(api.resource('Film'))).join(' ')} } }`)).film,
    ).toEqual({
      id: 1,
      rating: 'PG_13',
      ratings: ['G'],
      released: 1999,
      price: '4.50',
      tags: ['a', 'b c'],
      grid: [[1], [2]],
      doc: { a: 1 },
      data: [true],
      cover: 'AP8=',
      code: 'ab',
      score: 0.1,
      length: '01:30:00',
      words: "'a' 'b'",
      host: '10.0.0.1/32',
      span: '[1,3)',
      pair: '(1,x)',
      spot: '(1,2)',
      page: '<a/>',
      seen: '2021-01-01T10:00:00.000Z',
      at: '2021-01-01T08:00:00.000Z',
      opens: '09:30:00',
      opensThere: '09:30:00+02',
      token: '123e4567-e89b-12d3-a456-426614174000',
      big: '9007199254740993',
      twice: 2,
    });
  });

  it('can be filtered, ordered and searched on those types', async () => {
    const filter =
      '{ rating: { in: [PG_13, TRUE] }, code: { eq: "ab" }, score: { eq: 0.1 }, spot: { contains: "2" }, doc: { isNull: false } }';
    expect(
      await api.data(
        `{ films(filter: ${filter}, search: "10.0", orderBy: [{ page: ASC }, { rating: DESC }]) { totalCount items { id } } }`,
      ),
    ).toEqual({
      films: { totalCount: 1, items: [{ id: 1 }] },
    });
  });

  it('gives its comments as descriptions, and its domains their rules', () => {
    const { description, members } = api.resource('Film');
    expect([description, members.get('score')?.description]).toEqual(['A film.', 'Out of one.']);
    expect(members.get('released')).toMatchObject({ nullable: false, hasDefault: true });
    expect(members.get('price')).toMatchObject({ type: { kind: 'decimal', precision: 6, scale: 2 } });
  });

  it('has partitions served through their parent, and every schema', async () => {
    expect(api.model.resources.map(({ name }) => name)).toEqual([
      'Film',
      'Payment',
      'RatingNote',
      'Refund',
      'SalesFilm',
      'Store',
      'Total',
    ]);
    expect(
      await api.data(
        '{ film(id: 1) { payments { totalCount } salesFilms { items { id film { id } } } } refund(id: 1) { payment { paidOn } } }',
      ),
    ).toEqual({
      film: { payments: { totalCount: 2 }, salesFilms: { items: [{ id: 7, film: { id: 1 } }] } },
      refund: { payment: { paidOn: '2021-05-05' } },
    });
  });

  it('promises a target only where a foreign key is validated', () => {
    expect(
      ['SalesFilm', 'Store'].flatMap((name) => relationsOf(api.resource(name)).map(mayBeMissing)),
    ).toEqual([false, true]);
  });

  it('has what cannot be read skipped', () => {
    expect(api.skipped).toEqual([
      { name: 'nothing', reason: 'it has no columns' },
      { name: 'pending', reason: 'the materialized view has never been refreshed' },
    ]);
  });

  it('is served as far as the role may read it', async () => {
    const role = `reader_${randomBytes(6).toString('hex')}`;
    await runSql(
      api.database,
      `create role ${role} login password 'reader'; grant select (id, code) on film to ${role}; grant select on refund, sales.film to ${role}`,
    );
    try {
      const location = Object.assign(new URL(api.database.location), {
        username: role,
        password: 'reader',
      }).href;
      const limited = await serve({ ...api.database, location }, { write: true });
      expect(await limited.data('{ films { items { id code } } }').finally(limited.close)).toEqual({
        films: { items: [{ id: 1, code: 'ab' }] },
      });
      expect(limited.model.resources.map(({ name, rules }) => [name, rules.create])).toEqual([
        ['Film', false],
        ['Refund', false],
      ]);
      expect(limited.skipped).toContainEqual({
        name: 'sales.film',
        reason: 'the database user lacks the privilege',
      });
    } finally {
      await runSql(api.database, `drop owned by ${role}; drop role ${role}`);
    }
  });
});
