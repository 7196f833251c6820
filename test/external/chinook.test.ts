import { chmodSync, copyFileSync, readFileSync } from 'node:fs';
import { runSql, serve, type Reflected } from '../reflect/fixture';
import { createTestDatabase, databaseKind, type TestDatabase } from '../support/database';
import { testData } from '../support/test-data';

/** A question, as GraphQL and as SQL with the PostgreSQL script's names. Rows are compared value by value. */
const QUESTIONS: [question: string, graphql: string, sql: string][] = [
  [
    'every track of the first thousand',
    'tracks(top: 1000) { items { trackId name albumId composer milliseconds bytes unitPrice } }',
    'select track_id, name, album_id, composer, milliseconds, bytes, unit_price from track order by track_id limit 1000',
  ],
  ['the number of invoice lines', 'invoiceLines { totalCount }', 'select count(*) from invoice_line'],
  [
    'one album with its artist',
    'album(albumId: 100) { title artist { name } }',
    'select title, name from album join artist using (artist_id) where album_id = 100',
  ],
  [
    'a row by a composite key',
    'playlistTrack(playlistId: 1, trackId: 3402) { playlist { name } track { name } }',
    'select p.name as a, t.name as b from playlist p, track t where p.playlist_id = 1 and t.track_id = 3402',
  ],
  [
    'the third page of the longest tracks',
    'tracks(orderBy: [{ milliseconds: DESC }], skip: 20, top: 10) { items { name } }',
    'select name from track order by milliseconds desc, track_id limit 10 offset 20',
  ],
  [
    'customers outside one state, those without any among them',
    'customers(filter: { state: { ne: "CA" } }) { items { email } }',
    "select email from customer where state <> 'CA' or state is null order by customer_id",
  ],
  [
    'tracks without a composer in two genres',
    'tracks(filter: { composer: { eq: null }, genreId: { in: [2, 6] } }) { totalCount }',
    'select count(*) from track where composer is null and genre_id in (2, 6)',
  ],
  [
    'names with a percent sign',
    'tracks(filter: { name: { contains: "%" } }) { items { name } }',
    "select name from track where name like '%!%%' escape '!' order by track_id",
  ],
  [
    'names with an apostrophe, in the right case',
    `tracks(filter: { name: { startsWith: "Don't" } }) { items { name } }`,
    "select name from track where substr(name, 1, 5) = 'Don''t' order by track_id",
  ],
  [
    'a search across case and accents',
    'customers(search: "GONÇALVES") { items { firstName } }',
    "select first_name from customer where last_name = 'Gonçalves'",
  ],
  [
    'tracks by an artist two relations away',
    'tracks(filter: { album: { artist: { name: { eq: "AC/DC" } } } }) { items { name } }',
    "select t.name from track t join album using (album_id) join artist a using (artist_id) where a.name = 'AC/DC' order by track_id",
  ],
  [
    'artists without albums',
    'artists(filter: { albums: { none: {} } }) { items { name } }',
    'select name from artist where artist_id not in (select artist_id from album) order by artist_id',
  ],
  [
    'albums of only long tracks',
    'albums(filter: { tracks: { all: { milliseconds: { gt: 600000 } } } }) { items { title } }',
    'select title from album where album_id in (select album_id from track group by album_id having min(milliseconds) > 600000) order by album_id',
  ],
  [
    'customers who bought jazz',
    'customers(filter: { invoices: { any: { invoiceLines: { any: { track: { genre: { name: { eq: "Jazz" } } } } } } } }) { items { customerId } }',
    "select distinct customer_id from invoice join invoice_line using (invoice_id) join track using (track_id) join genre g using (genre_id) where g.name = 'Jazz' order by 1",
  ],
  [
    'the artists with most albums',
    'artists(orderBy: [{ albums: { count: DESC } }], top: 5) { items { name albums { totalCount } } }',
    'select name, count(*) from artist join album using (artist_id) group by artist_id, name order by 2 desc, artist_id limit 5',
  ],
  [
    'albums with more than 25 tracks',
    'albums(filter: { tracks: { count: { gt: 25 } } }) { items { albumId } }',
    'select album_id from track group by album_id having count(*) > 25 order by 1',
  ],
  [
    "each employee's manager and number of reports",
    'employees { items { lastName reportsToEmployee { lastName } employees { totalCount } } }',
    'select e.last_name, m.last_name, (select count(*) from employee r where r.reports_to = e.employee_id) from employee e left join employee m on m.employee_id = e.reports_to order by e.employee_id',
  ],
  [
    'the size of each playlist',
    'playlists { items { name tracks { totalCount } } }',
    'select name, (select count(*) from playlist_track x where x.playlist_id = p.playlist_id) from playlist p order by playlist_id',
  ],
  [
    'the playlists that hold a track',
    'track(trackId: 1) { playlists { items { playlistId } } }',
    'select playlist_id from playlist_track where track_id = 1 order by 1',
  ],
  [
    'the two longest tracks of each genre',
    'genres { items { tracks(orderBy: [{ milliseconds: DESC }], top: 2) { items { name } } } }',
    'select name from (select name, genre_id, row_number() over (partition by genre_id order by milliseconds desc, track_id) as place from track) ranked where place <= 2 order by genre_id, place',
  ],
  [
    'invoices of one month, from its first instant',
    'invoices(filter: { invoiceDate: { ge: "2021-02-01T00:00:00Z", lt: "2021-03-01T01:00:00+01:00" } }) { items { invoiceId } }',
    "select invoice_id from invoice where invoice_date >= '2021-02-01' and invoice_date < '2021-03-01' order by 1",
  ],
  [
    'the first and last hiring',
    'employees { aggregate { min { hireDate } max { hireDate } } }',
    "select replace(cast(min(hire_date) as text), ' ', 'T') || '.000Z', replace(cast(max(hire_date) as text), ' ', 'T') || '.000Z' from employee",
  ],
  [
    'all sales',
    'invoices { aggregate { sum { total } min { total } max { total } } }',
    'select round(sum(total), 2), min(total), max(total) from invoice',
  ],
  [
    'the countries that buy most',
    'invoiceGroups(orderBy: [{ sum: { total: DESC } }], top: 5) { key { billingCountry } count sum { total } }',
    'select billing_country, count(*), round(sum(total), 2) from invoice group by 1 order by 3 desc limit 5',
  ],
  [
    'sales by year',
    'invoiceGroups { key { invoiceDate(by: YEAR) } sum { total } }',
    "select substr(cast(invoice_date as text), 1, 4) || '-01-01T00:00:00.000Z', round(sum(total), 2) from invoice group by 1 order by 1",
  ],
  [
    'genres with more than 300 tracks',
    'trackGroups(having: { count: { gt: 300 } }, orderBy: [{ count: DESC }]) { key { genre { name } } count }',
    'select g.name, count(*) from track join genre g using (genre_id) group by g.name having count(*) > 300 order by 2 desc',
  ],
  [
    "each support agent's sales",
    'invoiceGroups { key { customer { supportRepId } } sum { total } }',
    'select support_rep_id, round(sum(total), 2) from invoice join customer using (customer_id) group by 1 order by 1',
  ],
  [
    'invoices at an exact price',
    'invoices(filter: { total: { eq: "13.86" } }) { totalCount }',
    'select count(*) from invoice where total = 13.86',
  ],
  [
    'an OData expression with arithmetic and functions',
    'tracks(filter: { odata: "milliseconds div 60000 eq 7 and length(name) lt 8" }) { items { name } }',
    'select name from track where milliseconds / 60000 = 7 and length(name) < 8 order by track_id',
  ],
  [
    'an OData lambda that looks back at its row',
    'employees(filter: { odata: "customers/any(c: c/city eq $it/city or c/state eq $it/state) and year(birthDate) lt 1975" }) { items { employeeId } }',
    "select employee_id from employee e where birth_date < '1975-01-01' and exists (select 1 from customer c where support_rep_id = e.employee_id and (c.city = e.city or c.state = e.state)) order by 1",
  ],
];

/** Every scalar in order, with numbers in one form, since decimals travel as strings. */
function valuesOf(tree: unknown): unknown[] {
  if (typeof tree === 'object' && tree !== null) return Object.values(tree).flatMap(valuesOf);
  return [typeof tree === 'string' && /^\d+(\.\d+)?$/.test(tree) ? Number(tree) : tree];
}

/** The SQLite file has `InvoiceLine` for `invoice_line`, and ignores case. */
function inDialect(sql: string): string {
  return databaseKind === 'postgres' ? sql : sql.replace(/(?<!row)_/g, '');
}

async function loadChinook(): Promise<TestDatabase> {
  const database = await createTestDatabase();
  if (database.kind === 'sqlite') {
    copyFileSync(testData('chinook', 'Chinook_Sqlite.sqlite'), database.location);
    chmodSync(database.location, 0o644);
  } else {
    const script = readFileSync(testData('chinook', 'Chinook_PostgreSql.sql'), 'utf8');
    await runSql(database, script.replace(/^(DROP DATABASE|CREATE DATABASE|\\c).*$/gm, ''));
  }
  return database;
}

describe(`Chinook on ${databaseKind}`, () => {
  let api: Reflected;
  beforeAll(async () => {
    api = await serve(await loadChinook());
  });
  afterAll(() => api.close().then(() => api.database.drop()));

  it('is served whole', () => {
    expect(api.skipped).toEqual([]);
    expect(api.model.resources.map(({ pluralName }) => pluralName).join(' ')).toBe(
      'Albums Artists Customers Employees Genres Invoices InvoiceLines MediaTypes Playlists PlaylistTracks Tracks',
    );
  });

  it.each(QUESTIONS)('gives %s in one statement, as hand-written SQL does', async (_, graphql, sql) => {
    const expected = valuesOf(await runSql(api.database, inDialect(sql)));
    const { data, errors, statements } = await api.run(`{ ${graphql} }`);
    expect(errors).toBeUndefined();
    expect(expected.some(Boolean)).toBe(true);
    expect(valuesOf(data)).toEqual(expected);
    expect(statements).toHaveLength(1);
  });
});
