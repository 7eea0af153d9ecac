import { expect, test } from 'vitest';
import { openBrowser } from '../support/browser.js';
import { startForum } from '../support/forum.js';

test('times are in the browser’s zone, unless a member has chosen one', async () => {
  let now = new Date('2031-01-01T02:00Z');
  const { member, url } = await startForum({}, { now: () => now });
  const thread = await (await member('Ann')).startThread();
  now = new Date('2031-01-02T06:23Z');
  const kim = await member('Kim');
  await kim.submit('/preferences', 'Save', { timeZone: 'Asia/Tokyo' });
  const browser = await openBrowser(url, { timezoneId: 'America/New_York', locale: 'en-GB' });
  const { page } = browser;
  await page.clock.setFixedTime(now);
  async function seen(path, selector) {
    await page.goto(path);
    return page.locator(selector).allInnerTexts();
  }

  expect(await seen('/', '.thread-row time, .time-zone:visible')).toEqual(['2 days ago']);
  expect(await seen(thread.path, 'article time, .time-zone:visible')).toEqual([
    '31 Dec 2030, 21:00',
  ]);
  expect((await seen('/users/1', 'main')).join()).toContain('Joined 31 Dec 2030');
  await browser.logIn(kim.email);
  expect(await seen(thread.path, 'article time, .time-zone:visible')).toEqual([
    '1 Jan 2031, 11:00',
  ]);
});
