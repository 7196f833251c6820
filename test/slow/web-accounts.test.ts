import { AuthToken } from '../../src/entities/accounts/auth-token';
import { DEMO_PASSWORD } from '../../seeds';
import { eventually } from '../support/eventually';
import { button, field, fill, link, messagesOf, signInAs, useWebApp } from '../support/web-app';

// Below a path of its own, as behind a proxy, so that no address in the app can assume the root.
const app = useWebApp({ basePath: '/shop', explain: false });

function expireSignIns(): Promise<number> {
  return app.server.database.orm.em.fork().nativeUpdate(AuthToken, {}, { expiresAt: new Date(0) });
}

test('the home page links to the app, whose deep links load under a strict policy', async () => {
  const page = await app.open('/companies/1');
  await page.locator('tbody tr').first().waitFor();
  const policy = (await page.reload()).headers()['content-security-policy'];
  expect(policy).toContain("default-src 'self'");
  expect(policy).not.toContain('unsafe');

  await page.goto(`${app.server.url}/shop/`);
  await link(page, '/app/').click();
  await page.getByRole('heading', { name: 'Latest movies' }).waitFor();
  await page.getByText('Show query').first().click();
  await page.getByText('start the server with --explain').waitFor();
});

test.each(['/nowhere', '/movies/99999', '/movies/x', '/employees/1'])(
  '%s says that it is not there',
  async (path) => {
    await (await app.open(path)).getByRole('heading', { name: 'Not found' }).waitFor();
  },
);

test('a person registers, comes back to the page that they wanted, and signs out', async () => {
  const page = await app.open('/bookmarks?show=unread');
  await link(page, 'Create an account').click();
  await fill(page, { Username: 'ALICE', Email: 'new@example.com', Password: 'short' });
  await button(page, 'Create account').click();
  await eventually(async () => expect(await messagesOf(page, 'Password')).toMatch(/^Must be 8 to/));
  await fill(page, { Password: 'long enough for anyone' });
  await button(page, 'Create account').click();
  await eventually(async () => expect(await messagesOf(page, 'Username')).toMatch(/taken|already|same/));
  await fill(page, { Username: 'newcomer' });
  await button(page, 'Create account').click();
  await page.waitForURL(/\/shop\/app\/bookmarks\?show=unread$/);
  await link(page, 'Clear the search and filters').click();
  await page.getByText('No bookmarks yet.').waitFor();

  await page.goto(`${app.server.url}/shop/app/customers`);
  await page.getByRole('heading', { name: 'For staff only' }).waitFor();

  const tokens = () => app.server.database.orm.em.fork().count(AuthToken, { user: { username: 'newcomer' } });
  expect(await tokens()).toBe(1);
  await button(page, 'Sign out').click();
  await page.getByText('Signed out.').waitFor();
  expect(await tokens()).toBe(0);
  await page.getByRole('heading', { name: 'Sign in' }).waitFor();
});

test('a wrong password is explained, and a restricted page appears once it is right', async () => {
  const page = await app.open('/customers?page=2');
  await fill(page, { Username: 'clerk', Password: 'wrong password' });
  await button(page, 'Sign in').click();
  await page.getByText('The username or password is wrong.').waitFor();
  await signInAs(page, 'clerk');
  await page.getByText('26–50 of 200 customers').waitFor();
});

test('signing in never leads out of the app', async () => {
  const page = await app.open('/../../healthz', 'bob');
  expect(new URL(page.url()).pathname).toBe('/shop/app/');
});

test('a sign-in that expires during an edit loses nothing, and the save goes through after the next', async () => {
  app.tolerate(/401/);
  const page = await app.open('/customers?sort=-email&page=3', 'clerk');
  const address = page.url();
  await button(page, /^Edit /)
    .first()
    .click();
  await field(page, 'First name').fill('Patient');
  await expireSignIns();
  await button(page, 'Save').click();

  const expired = page.getByRole('dialog', { name: 'Your sign-in has expired' });
  await expired.waitFor();
  for (const key of ['Escape', 'Escape']) await page.keyboard.press(key);
  await field(expired, 'Password').fill(DEMO_PASSWORD);
  await button(expired, 'Sign in').click();
  await page.locator('tbody tr').first().getByText('Patient').waitFor();
  expect(page.url()).toBe(address);
});

test('with an expired sign-in, public pages can still be read signed out', async () => {
  app.tolerate(/401/);
  const page = await app.open('/employees?page=2', 'alice');
  await expireSignIns();
  await page.reload();
  await button(page, 'Continue signed out').click();
  await page.getByText('26–50 of 200 employees').waitFor();
  await link(page, 'Sign in').waitFor();
});
