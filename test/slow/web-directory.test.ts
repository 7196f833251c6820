import type { Page } from 'playwright-core';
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

const names = (page: Page) => page.locator('tbody td:first-child');

async function namesFor(args: string): Promise<string[]> {
  const { data } = await app.server.graphql(`{ employees(${args}) { items { firstName surname } } }`);
  expect(data.employees.items).not.toEqual([]);
  return data.employees.items.map(({ firstName, surname }) => `${firstName} ${surname}`);
}

const BY_NAME = 'orderBy: [{ surname: ASC }, { firstName: ASC }], top: 25';

test('the server pages, sorts, searches and filters, and the address keeps it all', async () => {
  const page = await app.open('/employees');
  await expectTexts(names(page), await namesFor(BY_NAME));
  expect(await page.locator('th').allTextContents()).toEqual(['Name', 'Email', 'Company', 'City', 'Hired']);

  await button(page, 'Next').click();
  await expectTexts(names(page), await namesFor(`${BY_NAME}, skip: 25`));
  await page.getByText('26–50 of 200 employees').waitFor();

  await button(page, 'Email').click();
  await button(page, 'Email').click();
  const byEmail = 'orderBy: [{ email: DESC }], top: 25';
  await expectTexts(names(page), await namesFor(byEmail));

  await choose(page, 'Company', 'Acme');
  await fill(page, { 'Search by name or email': 'e', City: 'O', 'Hired since (year)': '2015' });
  const filter =
    '{ company: { name: { eq: "Acme" } }, address: { city: { contains: "o", ignoreCase: true } }, hiredOn: { ge: "2015-01-01" } }';
  const narrowed = await namesFor(`${byEmail}, search: "e", filter: ${filter}`);
  await expectTexts(names(page), narrowed);
  await page.waitForURL(({ searchParams }) => ['q', 'city', 'since'].every((name) => searchParams.has(name)));

  await page.reload();
  await expectTexts(names(page), narrowed);
  await eventually(async () => expect(await field(page, 'Company').inputValue()).toBe('Acme'));

  await field(page, 'City').fill('Atlantis');
  await link(page, 'Clear the search and filters').click();
  await expectTexts(names(page), await namesFor(BY_NAME));
});

test('a slow answer never replaces a later one', async () => {
  const page = await app.open('/employees');
  let release: () => void;
  const released = new Promise<void>((resolve) => (release = resolve));
  await page.route('**/graphql', async (route) => {
    if (route.request().postDataJSON().variables.search === 'Baker') await released;
    await route.continue();
  });
  const isSlow = (request) => request.postData()?.includes('Baker');
  const slow = page.waitForRequest(isSlow);
  await field(page, 'Search by name or email').fill('Baker');
  const request = await slow;
  await field(page, 'Search by name or email').fill('McDonald');
  const expected = await namesFor(`${BY_NAME}, search: "McDonald"`);
  await expectTexts(names(page), expected);
  release();
  await eventually(async () => expect(request.failure()?.errorText).toBe('net::ERR_ABORTED'));
  expect(await names(page).allTextContents()).toEqual(expected);
});

test('a list that cannot be read says so, and can be tried again', async () => {
  app.tolerate(/ERR_INTERNET_DISCONNECTED/);
  const page = await app.open('/employees');
  await names(page).first().waitFor();
  await page.context().setOffline(true);
  await link(page, 'Companies').click();
  await page.getByRole('alert').getByText('The server cannot be reached').waitFor();
  await page.context().setOffline(false);
  await button(page, 'Try again').click();
  await link(page, 'Acme').waitFor();
});

test("staff add to a company's staff, with errors beside the fields, then edit and delete", async () => {
  const page = await app.open('/companies', 'clerk');
  await link(page, 'Acme').click();
  await button(page, 'Add employee').click();
  const dialog = page.getByRole('dialog');
  await button(dialog, 'Save').click();
  expect(await messagesOf(dialog, 'Surname')).toBe('This is required.');
  expect(await field(dialog, 'Salary').count()).toBe(0);

  const { employee } = await app.as('clerk', '{ employee(id: 1) { email firstName surname } }');
  await fill(dialog, {
    'First name': 'Odile',
    Surname: 'x'.repeat(101),
    Email: employee.email,
    City: ' ',
    Country: 'France',
    'Postal code': '69001',
  });
  await button(dialog, 'Save').click();
  await eventually(async () => expect(await messagesOf(dialog, 'Surname')).toMatch(/100 characters/));
  expect(await messagesOf(dialog, 'City')).toBe('Must not be blank.');

  await fill(dialog, { Surname: 'Quenneville', City: 'Lyon' });
  await choose(dialog, 'Manager', `${employee.firstName} ${employee.surname}`);
  await button(dialog, 'Save').click();
  await eventually(async () => expect(await messagesOf(dialog, 'Email')).toMatch(/already|same/));
  await fill(dialog, { Email: 'odile@example.com' });
  await submit(page);

  await field(page, 'Search by name or email').fill('quenneville');
  await expectTexts(names(page), ['Odile Quenneville']);
  await button(page, 'Edit Odile Quenneville').click();
  await fill(dialog, { City: 'Nantes', 'Hired on': '2024-02-29' });
  await submit(page);
  await expectTexts(page.locator('tbody td:not(.buttons)'), [
    'Odile Quenneville',
    'odile@example.com',
    `${employee.firstName} ${employee.surname}`,
    'Nantes',
    'Feb 29, 2024',
  ]);

  await button(page, 'Delete Odile Quenneville').click();
  await submit(page, 'Delete');
  await page.getByText('No employees match.').waitFor();
});

test('when someone else saves first, both sets of changes survive', async () => {
  const { employee } = await app.as('admin', '{ employee(id: 7) { email } }');
  const page = await app.open(`/employees?q=${employee.email}`, 'admin');
  await button(page, /^Edit /).click();
  const dialog = page.getByRole('dialog');
  await fill(dialog, { 'First name': 'Mine', Salary: '1234.50' });
  await app.as(
    'clerk',
    'mutation { updateEmployee(id: 7, input: { firstName: "Theirs", surname: "Also theirs" }) { id } }',
  );

  await button(dialog, 'Save').click();
  await dialog.getByText('Someone else saved this first').waitFor();
  expect(await messagesOf(dialog, 'First name')).toBe('They saved “Theirs” here.');
  const read = '{ employee(id: 7) { firstName surname salary } }';
  expect((await app.as('admin', read)).employee.firstName).toBe('Theirs');

  await submit(page);
  expect((await app.as('admin', read)).employee).toEqual({
    firstName: 'Mine',
    surname: 'Also theirs',
    salary: '1234.50',
  });
});

test('a company that has employees is not deleted, and the dialog says why', async () => {
  const page = await app.open('/companies', 'clerk');
  await button(page, 'Delete Acme').click();
  await button(page.getByRole('dialog'), 'Delete').click();
  await page
    .getByRole('alert')
    .getByText(/employees/)
    .waitFor();
  await button(page, 'Cancel').click();
  await link(page, 'Acme').waitFor();
});

test('it all works by keyboard', async () => {
  const page = await app.open('/', 'clerk');
  const { keyboard } = page;
  const focused = () => page.evaluate(() => document.activeElement.textContent);
  await page.getByRole('heading', { name: 'Latest movies' }).waitFor();
  await keyboard.press('2');
  await names(page).first().waitFor();
  await keyboard.press(']');
  await page.waitForURL(/page=2/);

  await keyboard.press('/');
  await keyboard.type('Andersson');
  const found = await namesFor(`${BY_NAME}, search: "Andersson"`);
  await expectTexts(names(page), found);
  for (const key of ['Escape', 'j', 'j']) await keyboard.press(key);
  expect(await focused()).toContain(found[1]);

  await keyboard.press('e');
  const dialog = page.getByRole('dialog');
  await field(dialog, 'Company').focus();
  await keyboard.type('dunmore');
  await dialog.getByRole('option', { name: 'Dunmore Foods', selected: true }).waitFor();
  await keyboard.press('Enter');
  // Escape asks before it discards a change, and here the answer is no.
  await keyboard.press('Escape');
  expect(await field(dialog, 'Company').inputValue()).toBe('Dunmore Foods');
  await keyboard.press('Enter');
  await dialog.waitFor({ state: 'detached' });
  expect(await focused()).toBe('Edit');
  await link(page.locator('tbody tr').nth(1), 'Dunmore Foods').waitFor();
});
