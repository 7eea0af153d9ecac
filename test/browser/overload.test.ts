import { expect, test } from 'vitest';
import { openBrowser } from '../support/browser.js';
import { startForum } from '../support/forum.js';
import { overload } from '../support/overload.js';

test('the busy page comes back by itself, also from a link to a post, and stays on the forum', async () => {
  const { member, url } = await startForum();
  const thread = await (await member('Ann')).startThread();
  const { page } = await openBrowser(url, { javaScriptEnabled: false });
  overload();
  for (const [path, status] of [
    [`${thread.path}?fbclid=1`, 200],
    ['//localhost/', 404],
  ]) {
    await page.context().clearCookies();
    const again = page.waitForResponse((response) => response.status() === status);
    expect((await page.goto(`${url}${path}#post-1`)).status()).toBe(503);
    expect((await again).url()).toBe(url + path);
    await page.waitForURL(url + path);
  }
});
