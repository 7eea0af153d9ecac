import { expect, test } from 'vitest';
import { inspect, openBrowser } from '../support/browser.js';
import { startForum } from '../support/forum.js';
import { plant } from '../support/search.js';

test('the header searches, and a title brings similar threads as it is typed', async () => {
  const { forum, member, index, url } = await startForum();
  await plant(forum, [
    ['Slugs on the lettuce', 'Help', { body: 'Copper stops a slug', isAnswer: true }],
    ['The slug problem', 'They eat everything'],
  ]);
  await index();
  await member('Ann');
  const browser = await openBrowser(url);
  const { page } = browser;
  await browser.logIn('ann');
  await page.getByRole('searchbox').fill('slugs coppre');
  await page.keyboard.press('Enter');
  await page.getByText('“copper” was searched for').waitFor();
  await inspect(browser, 'search-results');
  await browser.follow('Slugs on the lettuce');
  await page.getByRole('region', { name: 'Related threads' }).waitFor();
  await inspect(browser, 'related-threads');

  await page.goto('/threads/new');
  await page.getByLabel('Title').pressSequentially('Lettuce eaten');
  const links = page.getByRole('region', { name: 'Similar threads' }).getByRole('link');
  await expect
    .poll(() => links.allTextContents(), { timeout: 20_000 })
    .toEqual(['Slugs on the lettuce']);
  await inspect(browser, 'similar-threads');
  await page.getByLabel('Title').fill('');
  await expect.poll(() => links.count(), { timeout: 20_000 }).toBe(0);
});
