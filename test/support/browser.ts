import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import axe from 'axe-core';
import { chromium } from 'playwright-core';
import { expect, onTestFinished } from 'vitest';
import { PASSWORD } from './visitor.js';

function findChromium() {
  const candidates = process.env.PATH.split(delimiter).flatMap((folder) =>
    ['chromium', 'chromium-browser', 'google-chrome'].map((name) => join(folder, name)),
  );
  const path = process.env.CHROMIUM ?? candidates.find((candidate) => existsSync(candidate));
  if (!path) throw new Error('Install Chromium, or name its executable in CHROMIUM.');
  return path;
}

/** A Chromium tab. Any console error, CSP report included, fails the test. */
export async function openBrowser(baseURL, { backForwardCache, ...options } = {}) {
  const browser = await chromium.launch({
    executablePath: findChromium(),
    args: ['--disable-quic'],
    ignoreDefaultArgs: backForwardCache ? ['--disable-back-forward-cache'] : [],
  });
  const page = await browser.newPage({ baseURL, reducedMotion: 'reduce', ...options });
  page.setDefaultTimeout(20_000);
  const problems = [];
  page.on('pageerror', (error) => problems.push(error.message));
  page.on('console', (message) => {
    // Chromium also reports the status of a page itself, such as a form that came back with a 422, and of its draft.
    const isOwnStatus =
      message.text().includes('status of') &&
      [lastAddress, `${baseURL}/drafts`].includes(message.location().url.split('#')[0]);
    if (message.type() === 'error' && !isOwnStatus) problems.push(message.text());
  });
  let lastAddress;
  page.on('request', (request) => request.isNavigationRequest() && (lastAddress = request.url()));
  onTestFinished(async () => {
    await browser.close();
    expect(problems).toEqual([]);
  });

  /** axe is a script, so with JavaScript off it examines a copy of the page in another tab. */
  async function scriptable() {
    if (options.javaScriptEnabled !== false) return page;
    const copy = await browser.newPage({ storageState: await page.context().storageState() });
    const address = new URL('/copy', page.url()).href;
    const body = await page.content();
    await copy.route(address, (route) => route.fulfill({ contentType: 'text/html', body }));
    await copy.goto(address);
    return copy;
  }

  async function audit() {
    await page.waitForLoadState();
    const tab = await scriptable();
    await tab.evaluate(axe.source);
    const { violations } = await tab.evaluate('axe.run({ preload: false })');
    if (tab !== page) await tab.close();
    const found = violations.map(({ id, nodes }) => `${id}: ${nodes[0].html}`);
    expect.soft(found, page.url()).toEqual([]);
  }

  const press = (name) => page.getByRole('button', { name, exact: true }).first().click();
  const follow = (name) => page.getByRole('link', { name, exact: true }).first().click();
  const type = (label, text) => page.getByLabel(label, { exact: true }).fill(text);

  async function logIn(username, password = PASSWORD, path = '/login') {
    await page.goto(path);
    await type('E-mail address or handle', username);
    await type('Password', password);
    await press('Log in');
  }

  return { page, audit, press, follow, type, logIn };
}

/** Saves a picture of the page, unless SCREENSHOTS is off because nobody will look at it. */
export async function screenshot(page, name) {
  if (process.env.SCREENSHOTS === 'off') return;
  await page.screenshot({
    path: `test/screenshots/${name}.png`,
    fullPage: true,
    caret: 'initial',
    animations: 'allow',
  });
}

/** Checks a page in both themes and saves pictures of it. */
export async function inspect({ page, audit }, name) {
  for (const colorScheme of ['light', 'dark']) {
    await page.emulateMedia({ colorScheme });
    for (const width of [1280, 390]) {
      await page.setViewportSize({ width, height: 800 });
      await screenshot(page, `${name}-${width}-${colorScheme}`);
    }
    await audit();
  }
  await page.setViewportSize({ width: 360, height: 800 });
  expect.soft(await page.evaluate('document.documentElement.scrollWidth'), name).toBe(360);
}
