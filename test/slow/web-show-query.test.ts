import type { Page } from 'playwright-core';
import { useWebApp } from '../support/web-app';

const app = useWebApp();

/** A GraphQL result in OData's shape, where a page is a list with its count beside it. */
function asOData(row: object): object {
  const entries = Object.entries(row).flatMap(([name, value]) => {
    if (Array.isArray(value)) return [[name, value.map(asOData)]];
    if (value === null || typeof value !== 'object') return [[name, value]];
    if (!('items' in value || 'totalCount' in value)) return [[name, asOData(value)]];
    const count = 'totalCount' in value ? [[`${name}@odata.count`, value.totalCount]] : [];
    return [[name, (value.items ?? []).map(asOData)], ...count];
  });
  return Object.fromEntries(entries);
}

/** Without annotations. A decimal is a string in one protocol and a number in the other. */
function comparable(json: string): unknown {
  return JSON.parse(json, (name, value) => {
    if (/@odata\.(?!count)/.test(name)) return undefined;
    return name === 'salary' && value !== null ? Number(value) : value;
  });
}

async function expectTwinsToAgree(page: Page, headers: Record<string, string>): Promise<void> {
  await page.locator('[data-row]').first().waitFor();
  const panels = await page.locator('.show-query').all();
  expect(panels).not.toEqual([]);
  for (const panel of panels) {
    await panel.getByText('Show query').click();
    const shown = (name: string) => panel.getByRole('region', { name, exact: true }).textContent();
    expect(await shown('SQL')).toMatch(/select/i);

    const { data } = await app.server.graphql(
      await shown('GraphQL'),
      JSON.parse(await shown('Variables')),
      headers,
    );
    const expected = comparable(
      JSON.stringify(asOData({ value: Object.values(data)[0] })).replace('"value@', '"@'),
    );
    expect(expected).toMatchObject({ value: expect.arrayContaining([expect.anything()]) });
    const twin = await fetch(await shown('OData'), { headers });
    expect([page.url(), comparable(await twin.text())]).toEqual([page.url(), expected]);
  }
}

test.each([
  [
    'clerk',
    [
      '/',
      '/movies?page=2&sort=-rating&show=available',
      `/movies?q=${encodeURIComponent("o'hara's")}`,
      `/movies?q=${encodeURIComponent('50% off')}`,
      '/movies?genre=2&sort=released',
      '/movies/2?status=RETURNED&sort=customer',
      '/genres?sort=-count',
      '/customers?q=AN+e&sort=-registered',
      '/rentals?status=BORROWED&sort=movie',
      '/employees?page=3&sort=-company',
      '/employees?q=%C3%89MILE',
      '/companies?q=%26',
    ],
  ],
  ['admin', ['/employees?sort=-salary&city=S%C3%83O&since=2012', '/companies/2?sort=hired']],
  [
    'alice',
    [
      '/bookmarks?sort=-rating&show=unread',
      '/bookmarks?tag=2',
      '/bookmarks?board=2',
      '/boards?sort=count',
      '/tags',
      '/public?sort=title',
    ],
  ],
])(
  "the OData twin of each of %s's lists gives the rows that its GraphQL request does",
  async (username, paths) => {
    const page = await app.open('/', username);
    const headers = await app.server.signIn(username);
    for (const path of paths) {
      await page.goto(`${app.server.url}/app${path}`);
      await expectTwinsToAgree(page, headers);
    }
  },
);
