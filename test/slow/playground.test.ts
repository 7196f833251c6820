import express from 'express';
import { DEMO_PASSWORD } from '../../seeds';
import { demoTabs } from '../../seeds/playground-tabs';
import { tokenAuthentication } from '../../src/cli/token';
import { launchBrowser, openPage } from '../support/browser';
import { listen, serveApps, startServer } from '../support/server';

const tabs = demoTabs(DEMO_PASSWORD);
let browser;
let server;

beforeAll(async () => {
  [browser, server] = await Promise.all([launchBrowser(), startServer({ playground: { tabs } })]);
});
afterAll(() => Promise.all([browser?.close(), server?.close()]));

/** Runs a tab as a person would, and gives what the response pane shows. */
async function runTab(page, name: string) {
  await page.getByRole('tab', { name }).click();
  const answered = page.waitForResponse(
    (response) => response.request().postData()?.includes(`"operationName":"${name}"`) ?? false,
  );
  await page.getByRole('button', { name: /Execute query/ }).click();
  await answered;
  await page.locator('.graphiql-spinner').waitFor({ state: 'detached' });
  const shown = await page.waitForFunction(() =>
    document.querySelector('.result-window .CodeMirror').CodeMirror.getValue(),
  );
  return JSON.parse(await shown.jsonValue());
}

async function screenshot(page, name: string) {
  if (process.env.SCREENSHOTS) await page.screenshot({ path: `${process.env.SCREENSHOTS}/${name}.png` });
}

test('from the home page, every tab runs in its order and shows its SQL', async () => {
  const { page, problems } = await openPage(browser, `${server.url}/`);
  await screenshot(page, 'home');
  await page.getByRole('link', { name: '/graphql' }).click();
  for (const { query } of tabs) {
    const name = /^(?:query|mutation) (\w+)/m.exec(query)[1];
    expect([name, await runTab(page, name)]).toEqual([name, { data: expect.any(Object) }]);
    expect(await page.locator('.sql pre').first().innerText()).toMatch(/^SELECT [^]*\n *FROM /);
    await screenshot(page, name);
  }
  expect(problems).toEqual([]);
}, 180_000);

test('signing in is asked for, shown, kept over a reload, and ended on the server', async () => {
  const { page } = await openPage(browser, `${server.url}/graphql`);
  expect((await runTab(page, 'Rent')).errors[0].extensions.code).toBe('UNAUTHENTICATED');
  await page.getByText('sign in first').waitFor();
  const { token } = (await runTab(page, 'SignIn')).data.login;
  await page.reload();
  await page.getByText('Signed in as clerk').waitFor();
  const [forTab, forGood] = await page.evaluate(() => [
    JSON.stringify(sessionStorage),
    JSON.stringify(localStorage),
  ]);
  expect([forTab.includes(DEMO_PASSWORD), forGood.includes(DEMO_PASSWORD)]).toEqual([true, false]);
  const loggedOut = page.waitForResponse(
    (response) => response.request().postData()?.includes('logout') ?? false,
  );
  await page.getByRole('button', { name: 'Sign out' }).click();
  await loggedOut;
  await page.getByLabel('Token').fill(token);
  await page.getByRole('button', { name: 'Use token' }).click();
  await page.getByText('does not accept that token').waitFor();
  expect(await page.getByText('Not signed in').count()).toBe(1);
}, 120_000);

test('under a mount path and behind a token, it opens on a generated example that runs', async () => {
  const authenticate = tokenAuthentication('secret');
  const guarded = await serveApps(server.database.orm, {
    authenticate: (request) => ({ ...authenticate(request), id: 0, roles: [] }),
  });
  const host = await listen(express().use('/v1/data', guarded.api.handler));
  try {
    const { page, problems } = await openPage(browser, `${host.url}/v1/data/graphql`);
    await page.getByText('asks for a token').waitFor();
    await page.getByLabel('Token').fill('secret');
    await page.keyboard.press('Enter');
    expect((await runTab(page, 'Employees')).data.employees.items).toHaveLength(5);
    await page.emulateMedia({ colorScheme: 'dark' });
    await screenshot(page, 'generated');
    expect(problems).toEqual([]);
  } finally {
    await Promise.all([host.close(), guarded.close()]);
  }
}, 120_000);
