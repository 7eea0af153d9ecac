import { expect, test } from 'vitest';
import { seedDemo } from '../../src/importers/demo/seed.js';
import { openBrowser, screenshot } from '../support/browser.js';
import { startForum } from '../support/forum.js';
import { PASSWORD } from '../support/visitor.js';

const PAGES = {
  latest: '/',
  thread: '/threads/2',
  'new-thread': '/threads/new',
  search: '/search?q=slug&from=2020-01-01',
  profile: '/users/3',
  security: '/preferences/security',
  notifications: '/preferences/notifications',
  queue: '/moderation',
  admin: '/admin',
  settings: '/admin/settings',
  category: '/admin/categories/2',
  wording: '/admin/wording',
};

async function asOwner(options) {
  const { forum, url, db } = await startForum();
  await seedDemo(forum, PASSWORD);
  const browser = await openBrowser(url, options);
  await browser.logIn('maren@example.org');
  const { id } = await db.member.findUnique({ where: { email: 'maren@example.org' } });
  const speak = (language) =>
    forum.db.write((tx) => tx.member.update({ where: { id }, data: { language } }));
  return { ...browser, speak };
}

test('long German and Russian words, and Arabic, fit a phone', async () => {
  const { page, speak, audit } = await asOwner({ viewport: { width: 390, height: 800 } });
  for (const language of ['de', 'ru', 'ar']) {
    await speak(language);
    for (const [name, path] of Object.entries(PAGES)) {
      await page.goto(path);
      await screenshot(page, `${language}-${name}`);
      expect
        .soft(await page.evaluate('document.documentElement.scrollWidth'), `${language} ${name}`)
        .toBe(390);
    }
    await audit();
  }
});

test('Arabic mirrors the frame, the lists and the forms', async () => {
  const { page, speak } = await asOwner({ viewport: { width: 1280, height: 800 } });
  const parts = {
    '/': ['.brand', '.rail', 'main', '.thread-row img'],
    '/admin/settings': ['.form-check-input'],
  };
  async function edges(language, edgeOf) {
    await speak(language);
    const found = [];
    for (const [path, selectors] of Object.entries(parts)) {
      await page.goto(path);
      for (const selector of selectors)
        found.push(Math.round(edgeOf(await page.locator(selector).first().boundingBox())));
    }
    return found;
  }
  expect(await edges('ar', ({ x, width }) => 1280 - x - width)).toEqual(
    await edges('en-GB', ({ x }) => x),
  );
});
