import { ConfigurationError } from '../../src/errors';
import { reflectDatabase } from '../../src/reflect/reflect-database';
import { kindsOf, reflect, relationNames, serve, type Reflected } from './fixture';

const SCRIPT = `
  create table language (language_id int primary key, name text not null, iso text not null unique);
  create table film (
    film_id int primary key, title text not null,
    language_id int not null references language, original_language_id int references language,
    subtitle_iso text references language (iso), sequel_of int references film
  );
  create table film_detail (film_id int primary key references film, minutes int);
  create table actors (id int primary key, name text);
  create table film_actor (actor_id int references actors, film_id int references film, last_update date, primary key (actor_id, film_id));
  create table follows (follower_id int references actors, followed_id int references actors, primary key (follower_id, followed_id));
  create table "Order" (region text, "Number" int, "select" text, "Ship Via?" text, "a""b" text, "not" int, primary key (region, "Number"));
  create table "Order Details" (region text, order_number int, line int, primary key (region, order_number, line),
    foreign key (region, order_number) references "Order");
  create table quiz ("true" int, "False" int, "#position" int);
  insert into quiz values (1, 2, 3);
  create table log (message text);
  create table tokens (value text not null unique);
  create view long_films as select title, minutes from film join film_detail using (film_id) where minutes > 100;

  create table queries (id int primary key);
  create table "String" (id int primary key);
  create table "Date" (id int primary key, day date);
  create table "FilmPage" (id int primary key);
  create table film_filter (id int primary key);
  create table film_groups (id int primary key);
  create table staff (id int primary key);
  create view staff_list as select id from staff;
  create table "user" (id int primary key);
  create table users (id int primary key, user_name text, "UserName" text, "%" int, __proto__ int, constructor int);
  create table "2020 sales" ("1st" int primary key, "Größe" text, "Имя" text, "名前" text);

  insert into language values (1, 'English', 'en'), (2, 'French', 'fr');
  insert into film values (1, 'Dawn', 1, 2, 'fr', null), (2, 'Dusk', 1, null, null, 1);
  insert into film_detail values (1, 120);
  insert into actors values (1, 'Ada'), (2, 'Bo');
  insert into film_actor values (1, 1, '2020-01-02'), (2, 1, null), (1, 2, null);
  insert into follows values (1, 2);
  insert into "Order" values ('N', 1, 's', 'sea', 'q', 5), ('S', 1, null, null, null, 6);
  insert into "Order Details" values ('N', 1, 1), ('N', 1, 2), ('S', 1, 1);
  insert into log values ('b'), ('a'), ('a');
  insert into users values (1, 'x', 'y', 2, 3, 4);
  insert into "2020 sales" values (1, 'XL', 'Ия', '空');
`;

let api: Reflected;
beforeAll(async () => {
  api = await reflect(SCRIPT);
});
afterAll(() => api.close());

describe('names', () => {
  it('give each table a type and a collection, and settle clashes', () => {
    const names = Object.fromEntries(
      api.model.resources.map(({ table, name, pluralName }) => [table.name, `${name} ${pluralName}`]),
    );
    expect(names).toMatchObject({
      actors: 'Actor Actors',
      film_actor: 'FilmActor FilmActors',
      'Order Details': 'OrderDetail OrderDetails',
      queries: 'QueryRecord Queries',
      String: 'StringRecord Strings',
      Date: 'DateRecord Dates',
      FilmPage: 'FilmPage FilmPages',
      staff: 'Staff StaffList',
      staff_list: 'StaffListView StaffListViews',
      user: 'User Users',
      users: 'UserRecord UserRecords',
      '2020 sales': '_2020Sale _2020Sales',
    });
    expect(api.skipped).toEqual([]);
  });

  it('lead to every table and every column', async () => {
    for (const resource of api.model.resources) {
      const field = resource.pluralName.replace(/^./, (letter) => letter.toLowerCase());
      const page = await api.data(
        `{ page: ${field} { items { __typename ${Object.keys(kindsOf(resource)).join(' ')} } } }`,
      );
      expect(page).toEqual({ page: { items: expect.any(Array) } });
    }
  });

  it('are ASCII, and differ where columns would give the same one', async () => {
    expect(
      await api.data(
        '{ _2020Sale(_1st: 1) { grosse imia mingQian } userRecord(id: 1) { userName userName2 _ proto constructor } }',
      ),
    ).toEqual({
      _2020Sale: { grosse: 'XL', imia: 'Ия', mingQian: '空' },
      userRecord: { userName: 'x', userName2: 'y', _: 2, proto: 3, constructor: 4 },
    });
  });

  it('may be those of literals, or of the helper columns of a page', async () => {
    expect(await api.data('{ quizzes { hasNextPage items { true false position } } }')).toEqual({
      quizzes: { hasNextPage: false, items: [{ true: 1, false: 2, position: 3 }] },
    });
  });

  it('may be reserved words, or those of filter combinators', async () => {
    expect(await api.data('{ orders(filter: { not: { eq: 5 } }) { items { select shipVia aB } } }')).toEqual({
      orders: { items: [{ select: 's', shipVia: 'sea', aB: 'q' }] },
    });
  });
});

describe('relations', () => {
  it('are named after the column one way and the table the other', () => {
    expect(relationNames(api.resource('Film'))).toEqual([
      'language',
      'originalLanguage',
      'subtitle',
      'sequelOfFilm',
      'films',
      'filmActors',
      'filmDetail',
      'actors',
    ]);
    expect(relationNames(api.resource('Language'))).toEqual([
      'filmsByLanguage',
      'filmsByOriginalLanguage',
      'filmsBySubtitle',
    ]);
  });

  it('follow two keys to one table, unique columns, self references and shared keys', async () => {
    const query = `{ film(filmId: 1) { language { iso } originalLanguage { iso } subtitle { name } films { items { title } } filmDetail { minutes film { title } } } }`;
    expect((await api.data(query)).film).toEqual({
      language: { iso: 'en' },
      originalLanguage: { iso: 'fr' },
      subtitle: { name: 'French' },
      films: { items: [{ title: 'Dusk' }] },
      filmDetail: { minutes: 120, film: { title: 'Dawn' } },
    });
  });

  it('follow composite keys', async () => {
    expect(
      await api.data(
        '{ order(region: "N", number: 1) { orderDetails { items { line order { select } } } } }',
      ),
    ).toEqual({
      order: { orderDetails: { items: [1, 2].map((line) => ({ line, order: { select: 's' } })) } },
    });
  });

  it('cross join tables, also from a table to itself', async () => {
    const query =
      '{ actor(id: 1) { films { totalCount } actorsAsFollowed { items { name } } actorsAsFollower { totalCount } } }';
    expect((await api.data(query)).actor).toEqual({
      films: { totalCount: 2 },
      actorsAsFollowed: { items: [{ name: 'Bo' }] },
      actorsAsFollower: { totalCount: 0 },
    });
  });
});

describe('rows without a primary key', () => {
  it('are served as a collection', async () => {
    expect(
      await api.data(
        '{ logs(orderBy: [{ message: ASC }]) { items { message } } longFilms { items { title minutes } } }',
      ),
    ).toEqual({
      logs: { items: [{ message: 'a' }, { message: 'a' }, { message: 'b' }] },
      longFilms: { items: [{ title: 'Dawn', minutes: 120 }] },
    });
  });

  it('take a unique column that is never null as their key', () => {
    expect(api.resource('Token').key.map(({ name }) => name)).toEqual(['value']);
  });
});

describe('choosing tables', () => {
  it('takes patterns in any case, and leaves no relation to a table that is left out', async () => {
    const chosen = await serve(api.database, {
      include: ['FILM', 'film_*', 'language'],
      exclude: ['film_actor', '*_groups', '*filter'],
    });
    await chosen.close();
    expect(chosen.model.resources.map(({ name }) => name)).toEqual(['Film', 'FilmDetail', 'Language']);
    expect(relationNames(chosen.resource('Film'))).not.toContain('actors');
  });

  it('refuses a name that matches nothing', async () => {
    await expect(reflectDatabase(api.database.location, { exclude: ['tokns'] })).rejects.toEqual(
      new ConfigurationError("No table or view matches 'tokns'. Did you mean 'tokens'?"),
    );
  });

  it('refuses to serve nothing', async () => {
    await expect(reflectDatabase(api.database.location, { exclude: ['*'] })).rejects.toThrow(
      'no table or view to serve',
    );
  });
});

it('offers no mutations unless asked to', () => {
  expect(api.schema.getMutationType()).toBeFalsy();
});
