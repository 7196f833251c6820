import { eventually } from '../support/eventually';
import {
  button,
  choose,
  expectTexts,
  field,
  fill,
  link,
  messagesOf,
  submit,
  useWebApp,
} from '../support/web-app';

const app = useWebApp();

test('anyone sees the latest movies and the genre chart, and searches the catalogue', async () => {
  const { data } = await app.server.graphql(`{
    latestMovies { title rating isAvailable trailerUrl }
    genres(orderBy: [{ movies: { count: DESC } }], top: 1) { items { name movies(orderBy: [{ title: ASC }]) { totalCount items { title } } } }
  }`);
  const page = await app.open('/');
  const titles = page.locator('.movies strong');
  await expectTexts(
    titles,
    data.latestMovies.map(({ title }) => title),
  );
  for (const [index, { rating, isAvailable, trailerUrl }] of data.latestMovies.entries()) {
    const card = page.locator('.movies li').nth(index);
    expect(await card.getByRole('img').getAttribute('aria-label')).toBe(`Rated ${rating} of 5`);
    expect(await card.locator('.badge').textContent()).toBe(isAvailable ? 'Available' : 'Unavailable');
    const trailers = await card
      .getByText('Trailer')
      .evaluateAll((links) => links.map((each) => each.getAttribute('href')));
    expect(trailers).toEqual(trailerUrl ? [trailerUrl] : []);
    expect(await card.locator('.cover svg').count()).toBe(1);
  }

  const [{ name, movies }] = data.genres.items;
  await expectTexts(page.locator('.bar-chart li:first-child > :not(svg)'), [name, String(movies.totalCount)]);
  await link(page, name).click();
  await expectTexts(
    titles,
    movies.items.map(({ title }) => title),
  );

  await link(page, 'Movies').click();
  await field(page, 'Search by title or director').fill('50%');
  await expectTexts(titles, ['50% Off']);
  await titles.click();
  await page.getByText('doomed furniture shop').waitFor();
  expect(await page.getByText('Rental history').count()).toBe(0);
});

test('staff add a movie and a customer, rent out a chosen copy, and take it back', async () => {
  app.tolerate(/415/);
  const page = await app.open('/customers', 'clerk');
  const dialog = page.getByRole('dialog');
  await button(page, 'Register customer').click();
  const thisYear = `${new Date().getFullYear()}-01-01`;
  await fill(dialog, {
    'First name': 'Ilse',
    'Last name': 'Vandersmissen',
    Email: 'ilse@example.com',
    'Identity card': 'ZZ42',
    'Date of birth': thisYear,
    Mobile: '555',
  });
  await button(dialog, 'Save').click();
  await eventually(async () => expect(await messagesOf(dialog, 'Mobile')).toBe('Must be 10 digits.'));
  expect(await messagesOf(dialog, 'Date of birth')).toBe('Must be at least 16 years ago.');
  await fill(dialog, { 'Date of birth': '1990-05-17', Mobile: '(216) 555-0142' });
  await submit(page);

  await link(page, 'Movies').click();
  await button(page, 'Add movie').click();
  await fill(dialog, {
    Title: 'Tide Tables',
    Description: 'About tides.',
    Director: 'D',
    Writer: 'W',
    Producer: 'P',
    'Release date': '2020-03-01',
    'Rating, 0 to 5': '4',
    Copies: '2',
  });
  await choose(dialog, 'Genre', 'Drama');
  const image = (buffer: Buffer) =>
    field(dialog, 'Cover image').setInputFiles({ name: 'cover.png', mimeType: 'image/png', buffer });
  await image(Buffer.from('not an image'));
  await button(dialog, 'Save').click();
  await eventually(async () =>
    expect(await messagesOf(dialog, 'Cover image')).toMatch(/^The movie is saved, but not this image/),
  );
  await image(await page.screenshot({ clip: { x: 0, y: 0, width: 20, height: 30 } }));
  await submit(page);
  await eventually(async () =>
    expect(await page.locator('img.cover').evaluate((cover: HTMLImageElement) => cover.naturalWidth)).toBe(
      20,
    ),
  );
  const read =
    '{ movies(search: "Tide Tables") { items { rating stocks { items { uniqueKey isAvailable } } } } }';
  const { movies } = await app.as('clerk', read);
  expect(movies.items).toHaveLength(1);

  await button(page, 'Edit Tide Tables').click();
  await fill(dialog, { 'Rating, 0 to 5': '5' });
  await submit(page);
  await page.getByRole('img', { name: 'Rated 5 of 5' }).waitFor();
  await button(page, 'Add copy').click();
  const copies = page.locator('.copies .badge');
  await expectTexts(copies, ['On the shelf', 'On the shelf', 'On the shelf']);

  await button(page, 'Rent').click();
  await choose(dialog, 'Customer', 'Ilse Vanders');
  await field(dialog, 'Copy').selectOption({ label: movies.items[0].stocks.items[1].uniqueKey });
  await submit(page, 'Rent');
  await expectTexts(copies, ['On the shelf', 'Out', 'On the shelf']);
  await page.getByRole('img', { name: /^1 rental from/ }).waitFor();

  await link(page, 'Ilse Vandersmissen').click();
  await button(page, 'Edit Ilse Vandersmissen').click();
  await fill(dialog, { 'First name': 'Ilsa' });
  await submit(page);
  await link(page, 'Tide Tables').click();
  await link(page, 'Ilsa Vandersmissen').waitFor();
  await button(page, /^Return copy/).click();
  await expectTexts(copies, ['On the shelf', 'On the shelf', 'On the shelf']);
  expect(await button(page, /^Return copy/).count()).toBe(0);
});

test('if another clerk takes the copy first, the dialog says so and offers what is left', async () => {
  const page = await app.open('/movies/1', 'clerk');
  const dialog = page.getByRole('dialog');
  await button(page, 'Rent').click();
  await choose(dialog, 'Customer', 'Andersson');
  const taken = await field(dialog, 'Copy').inputValue();
  await app.as('admin', `mutation { rentMovie(customerId: 1, stockId: ${taken}) { id } }`);
  await button(dialog, 'Rent').click();
  await dialog.getByRole('alert').waitFor();
  await eventually(async () => expect(await field(dialog, 'Copy').inputValue()).not.toBe(taken));
  await submit(page, 'Rent');
  await expectTexts(page.locator('.copies .badge'), ['Out', 'Out', 'On the shelf']);
});

test('no page is wider than a phone', async () => {
  await app.as(
    'admin',
    `mutation { createBookmark(input: { url: "https://example.com/", title: "${'long'.repeat(80)}" }) { id } }`,
  );
  const phone = { viewport: { width: 360, height: 740 }, hasTouch: true };
  const page = await app.open('/', 'admin', phone);
  for (const path of [
    '',
    'movies',
    'movies/1',
    'customers',
    'customers/1',
    'rentals',
    'employees',
    'bookmarks',
  ]) {
    await page.goto(`${app.server.url}/app/${path}`);
    await page.locator('[data-row]').first().waitFor();
    expect([path, await page.evaluate(() => document.documentElement.scrollWidth <= innerWidth)]).toEqual([
      path,
      true,
    ]);
  }
});
