import { readFile } from 'node:fs/promises';
import type { Page } from 'playwright-core';
import { Bookmark } from '../../src/entities/bookmarks/bookmark';
import { eventually } from '../support/eventually';
import { button, expectTexts, field, fill, link, messagesOf, submit, useWebApp } from '../support/web-app';

const app = useWebApp();

const titles = (page: Page) => page.locator('.bookmarks .title > :first-child');

test('a bookmark is added, starred, read, shared, edited and deleted', async () => {
  const page = await app.open('/bookmarks', 'alice');
  const dialog = page.getByRole('dialog');
  await button(page, 'Add bookmark').click();
  await fill(dialog, {
    Address: 'ftp://example.com/tides',
    Title: 'Tide tables',
    Board: 'Sailing',
    Tags: 'sea, refer',
  });
  await dialog.getByRole('option', { name: 'reference' }).click();
  await button(dialog, 'Save').click();
  await eventually(async () =>
    expect(await messagesOf(dialog, 'Address')).toBe('Must be an http or https address.'),
  );
  await fill(dialog, { Address: 'example.com/tides' });
  await submit(page);

  await link(page, '#sea').click();
  await expectTexts(titles(page), ['Tide tables']);
  expect(await titles(page).getAttribute('href')).toBe('https://example.com/tides');
  await expectTexts(page.locator('.meta a'), ['Sailing', '#reference', '#sea']);
  await button(page, 'Star Tide tables').click();
  await page.getByRole('button', { pressed: true }).waitFor();
  await button(page, 'Mark read').click();
  await button(page, 'Mark unread').waitFor();

  const visitor = await app.open('/public?q=tide');
  await visitor.getByText('No bookmarks match.').waitFor();
  await button(page, 'Share').click();
  await button(page, 'Unshare').waitFor();
  await visitor.reload();
  await expectTexts(titles(visitor), ['Tide tables']);

  await button(page, 'Add bookmark').click();
  await fill(dialog, { Address: 'https://example.com/tides' });
  await dialog.getByText(/You saved this address on .*, as “Tide tables”/).waitFor();
  await button(dialog, 'Edit that bookmark').click();
  await fill(dialog, { Tags: 'sea, moon', Board: 'Travel', 'Rating, 0 to 10': '0' });
  await submit(page);
  await page.getByText('0/10').waitFor();
  const read =
    '{ bookmarkByUrl(url: "https://example.com/tides") { isRead isStarred isPublic board { title } tags(orderBy: [{ title: ASC }]) { items { title } } } }';
  expect((await app.as('alice', read)).bookmarkByUrl).toEqual({
    ...{ isRead: true, isStarred: true, isPublic: true },
    board: { title: 'Travel' },
    tags: { items: [{ title: 'moon' }, { title: 'sea' }] },
  });

  await button(page, 'Delete Tide tables').click();
  await submit(page, 'Delete');
  await page.getByText('No bookmarks match.').waitFor();
});

test('boards are added, renamed and deleted', async () => {
  const page = await app.open('/boards?q=garden', 'alice');
  const names = page.locator('tbody a');
  await button(page, 'Add board').click();
  await fill(page, { Name: 'Work' });
  await button(page, 'Save').click();
  await eventually(async () => expect(await messagesOf(page, 'Name')).toMatch(/already|same/));
  await fill(page, { Name: 'Garden' });
  await submit(page);
  await button(page, 'Edit Garden').click();
  await fill(page, { Name: 'Gardening' });
  await submit(page);
  await expectTexts(names, ['Gardening']);
  await button(page, 'Delete Gardening').click();
  await submit(page, 'Delete');
  await page.getByText('No boards match.').waitFor();
});

test("markup in users' text stays text, and only web addresses become links", async () => {
  const text = `<img src=x onerror=alert(1)></a><script>alert(2)</script>"'&amp;`;
  const input = {
    url: `https://example.com/?q=${text}`,
    title: text,
    description: text,
    isPublic: true,
    board: { title: text },
    tags: { create: [{ title: text }] },
  };
  const create = 'mutation ($input: BookmarkCreateInput!) { createBookmark(input: $input) { id } }';
  const { createBookmark } = await app.as('bob', create, { input });

  const page = await app.open('/bookmarks?q=onerror', 'bob');
  await expectTexts(page.locator('.title a, .notes, .meta a'), [text, text, text, `#${text}`]);
  await button(page, `Delete ${text}`).click();
  await expectTexts(page.locator('dialog h2'), [`Delete ${text}?`]);
  expect(await page.locator('main img, main script').count()).toBe(0);

  // The API refuses such an address, but a database can be filled in other ways.
  await app.server.database.orm.em
    .fork()
    .nativeUpdate(Bookmark, createBookmark, { url: 'javascript:alert(3)' });
  const visitor = await app.open('/public?q=onerror');
  await expectTexts(titles(visitor), [text]);
  expect(await visitor.locator('.bookmarks a').count()).toBe(0);
});

test("a browser's export is imported, reported on, and exported again", async () => {
  app.tolerate(/400/);
  const page = await app.open('/bookmarks?q=imported', 'clerk');
  const dialog = page.getByRole('dialog');
  async function importFile(html: string): Promise<void> {
    await field(dialog, 'Exported file').setInputFiles({
      name: 'bookmarks.html',
      mimeType: 'text/html',
      buffer: Buffer.from(html),
    });
    await button(dialog, 'Import').click();
  }
  await button(page, 'Import').click();
  await importFile('A shopping list');
  await dialog
    .getByRole('alert')
    .getByText(/export/)
    .waitFor();
  await importFile(`<!DOCTYPE NETSCAPE-Bookmark-file-1>
<DL><p>
  <DT><H3>Recipes</H3>
  <DL><p>
    <DT><A HREF="https://example.com/soup" ADD_DATE="1700000000" TAGS="winter">Imported soup</A>
    <DT><A HREF="https://example.com/soup">Imported twice</A>
    <DT><A HREF="javascript:void(0)">Imported bookmarklet</A>
  </DL><p>
</DL>`);
  await dialog.getByText('Imported 1 bookmark. 1 was saved already, and 1 skipped.').waitFor();
  await expectTexts(dialog.locator('li code'), ['javascript:void(0)']);
  await submit(page, 'Done');
  await expectTexts(page.locator('.title a, .meta :is(time, a)'), [
    'Imported soup',
    'Nov 14, 2023',
    'Recipes',
    '#winter',
  ]);

  const [download] = await Promise.all([page.waitForEvent('download'), button(page, 'Export').click()]);
  expect(download.suggestedFilename()).toBe('bookmarks.html');
  expect(await readFile(await download.path(), 'utf8')).toContain('>Imported soup</A>');
});
