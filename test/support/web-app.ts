import type { Browser, BrowserContextOptions, Locator, Page } from 'playwright-core';
import { DEMO_PASSWORD } from '../../seeds';
import { launchBrowser } from './browser';
import { eventually } from './eventually';
import { startServer } from './server';

const PATIENCE_MS = 30_000;

export function expectTexts(locator: Locator, texts: unknown[]): Promise<void> {
  return eventually(async () => expect(await locator.allTextContents()).toEqual(texts));
}

export function button(within: Page | Locator, name: string | RegExp): Locator {
  return within.getByRole('button', { name, exact: true });
}

export function link(within: Page | Locator, name: string): Locator {
  return within.getByRole('link', { name, exact: true });
}

export function field(within: Page | Locator, label: string): Locator {
  return within.getByLabel(label, { exact: true });
}

export async function fill(within: Page | Locator, values: Record<string, string>): Promise<void> {
  for (const [label, value] of Object.entries(values)) await field(within, label).fill(value);
}

/** Types into a combobox and takes the suggestion that starts with the text. */
export async function choose(within: Page | Locator, label: string, text: string): Promise<void> {
  await field(within, label).fill(text);
  await within.getByRole('listbox').getByRole('option', { name: text }).first().click();
}

/** The messages that a screen reader gives with a field. */
export function messagesOf(within: Page | Locator, label: string): Promise<string> {
  return field(within, label).evaluate(
    (control) => document.getElementById(control.getAttribute('aria-describedby')).textContent,
  );
}

/** Presses a dialog's main button, and waits for it to close. */
export async function submit(page: Page, name = 'Save'): Promise<void> {
  await button(page.getByRole('dialog'), name).click();
  await page.getByRole('dialog').waitFor({ state: 'detached' });
}

export async function signInAs(within: Page | Locator, username: string): Promise<void> {
  await fill(within, { Username: username, Password: DEMO_PASSWORD });
  await button(within, 'Sign in').click();
}

/**
 * A server with the built app, and a browser, for one test file. A test fails if its page logs an error, which a
 * breach of the content security policy does, or opens an alert.
 */
export function useWebApp(options: Parameters<typeof startServer>[0] = {}) {
  const signIns: Record<string, Record<string, string>> = {};
  let browser: Browser;
  let pages: Page[] = [];
  let problems: string[] = [];
  let tolerated: RegExp | undefined;

  const app = {
    server: undefined as Awaited<ReturnType<typeof startServer>>,

    /** Opens a place in the app, signed in if a user is named. */
    async open(path: string, username?: string, context: BrowserContextOptions = {}): Promise<Page> {
      const page = await browser.newPage({ locale: 'en-US', timezoneId: 'UTC', ...context });
      pages.push(page);
      page.setDefaultTimeout(PATIENCE_MS);
      page.on('pageerror', (error) => problems.push(String(error)));
      page.on('console', (message) => message.type() === 'error' && problems.push(message.text()));
      page.on('dialog', (dialog) => {
        if (dialog.type() === 'alert') problems.push(`alert: ${dialog.message()}`);
        void dialog.dismiss();
      });
      const place = username ? `/sign-in?${new URLSearchParams({ next: path })}` : path;
      await page.goto(`${app.server.url}${options.basePath ?? ''}/app${place}`);
      if (username) {
        await signInAs(page, username);
        await page.waitForURL((url) => !url.pathname.endsWith('/sign-in'));
      }
      return page;
    },

    /** The browser logs each failed request. This names those that the test brings about. */
    tolerate(pattern: RegExp): void {
      tolerated = pattern;
    },

    /** What another person, or another window, reads or writes meanwhile. */
    async as(username: string, query: string, variables?: object) {
      signIns[username] ??= await app.server.signIn(username);
      const { data, errors } = await app.server.graphql(query, variables, signIns[username]);
      expect(errors).toBeUndefined();
      return data;
    },
  };

  jest.setTimeout(120_000);
  beforeAll(async () => {
    app.server = await startServer(options);
    browser = await launchBrowser();
  });
  afterEach(async () => {
    const found = problems.filter((problem) => !tolerated?.test(problem));
    await Promise.all(pages.map((page) => page.close()));
    [pages, problems, tolerated] = [[], [], undefined];
    expect(found).toEqual([]);
  });
  afterAll(async () => {
    await browser?.close();
    await app.server?.close();
  });
  return app;
}
