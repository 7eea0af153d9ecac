import { expect, test } from 'vitest';
import { inspect, openBrowser } from '../support/browser.js';
import { startForum } from '../support/forum.js';
import { solid, upload } from '../support/images.js';

async function withThread() {
  const site = await startForum();
  const bob = await site.member('Bob', 'MODERATOR');
  await site.member('Ann');
  const preview = await bob.submit('/threads/new', 'Preview', {
    title: 'Hops',
    body: 'It was ||Citra||.\n\n- [x] Picked',
    files: upload(await solid('green', 2000, 800).png().toBuffer(), 'hops.png'),
    pollQuestion: 'Which?',
    pollOptions: 'Citra\nSaaz',
  });
  await preview.submit('Start thread');
  const thread = { id: 1, path: '/threads/1-hops' };
  await site.fill(thread, bob, 8);
  await bob.post('/posts/3/answer');
  for (const path of ['/threads/1/lock', '/threads/1/lock/deletion']) await bob.post(path);
  const browser = await openBrowser(site.url);
  await browser.logIn('ann');
  await browser.page.goto(thread.path);
  return { ...site, ...browser, browser, bob, thread };
}

test('liking, voting, bookmarking and replying happen in place, by keyboard', async () => {
  const { page, browser, guest, thread, press } = await withThread();
  const [first, focused] = [page.locator('#post-1'), page.locator(':focus')];
  await page.evaluate('window.isSamePage = true');
  await first.getByRole('button', { name: 'Like' }).press('Enter');
  await first.getByText('1 like').waitFor();
  expect(await focused.textContent()).toBe('Unlike');

  await page.getByLabel('Saaz').press('Space');
  await page.getByRole('button', { name: 'Vote' }).press('Enter');
  await page.getByText('1 vote · 100%').waitFor();
  expect(await focused.textContent()).toBe('Change vote');

  await first.getByLabel('More').press('Enter');
  await first.getByRole('button', { name: 'Bookmark' }).press('Enter');
  await first.locator('[data-icon=bookmarked]').waitFor();
  await page.locator('#post-2').getByRole('button', { name: 'Reply' }).press('Enter');
  await page.keyboard.type('Agreed');
  expect(await page.evaluate('window.isSamePage')).toBe(true);
  await inspect(browser, 'thread-in-use');
  await press('Post reply');
  await page.waitForURL(/#post-10/);
  expect((await guest.get(thread.path)).texts('#post-10 .reply-to a')).toEqual(['Bob #2']);
  for (const path of ['bookmarks', 'members', 'users/1', 'posts/1/likes']) {
    await page.goto(`/${path}`);
    await inspect(browser, path.replaceAll('/', '-'));
  }
});

test('an image opens larger, a spoiler opens at a click, and the title stays in view', async () => {
  const { page, audit } = await withThread();
  expect((await page.locator('h1').boundingBox()).width).toBeGreaterThan(700);
  await page.getByRole('img', { name: 'hops.png' }).click();
  expect((await page.getByRole('dialog').getByRole('img').boundingBox()).width).toBeGreaterThan(
    1200,
  );
  await audit();
  await page.keyboard.press('Escape');
  const blur = () =>
    page.locator('.spoiler').evaluate((element) => getComputedStyle(element).filter);
  expect(await blur()).toContain('blur');
  await page.locator('.spoiler').click();
  expect(await blur()).toBe('none');
  await page.locator('#post-9').scrollIntoViewIfNeeded();
  expect(await page.evaluate('document.elementFromPoint(640, 20).textContent')).toBe('Hops');
});

test('new replies and the inbox’s count appear without reloading, and a draft outlasts looking at them', async () => {
  const { page, bob, thread, follow, type } = await withThread();
  await type('Your reply', 'Half');
  await bob.reply(thread, 'One');
  await bob.reply(thread, 'Two, @ann');
  await page.getByRole('link', { name: 'Inbox 1' }).waitFor();
  await follow('2 new replies');
  await page.locator('.unread-line + #post-10').waitFor();
  await expect
    .poll(() => page.getByLabel('Your reply').inputValue(), { timeout: 20_000 })
    .toBe('Half');
});

test('the rail folds away on a phone, a theme overrides the system, and a chosen icon shows at once', async () => {
  const { page, press, follow, audit } = await withThread();
  await page.setViewportSize({ width: 390, height: 800 });
  expect(await page.getByRole('link', { name: 'Bookmarks' }).isVisible()).toBe(false);
  await press('Menu');
  await audit();
  await follow('Bookmarks');

  const scheme = () => page.evaluate('getComputedStyle(document.body).backgroundColor');
  const light = await scheme();
  await page.emulateMedia({ colorScheme: 'dark' });
  expect(await scheme()).not.toBe(light);
  await page.goto('/preferences');
  await page.getByLabel('New icon').setInputFiles({
    name: 'a.png',
    mimeType: 'image/png',
    buffer: await solid('red').png().toBuffer(),
  });
  await page.locator('.profile img[src^="data:image/png"]').waitFor();
  await page.getByLabel('Theme').selectOption('Light');
  await press('Save');
  await page.getByRole('status').waitFor();
  expect(await scheme()).toBe(light);
});
