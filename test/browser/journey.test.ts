import { expect, test } from 'vitest';
import { openBrowser } from '../support/browser.js';
import { startForum } from '../support/forum.js';
import { solid } from '../support/images.js';
import { PASSWORD } from '../support/visitor.js';

test.each([false, true])(
  'a visitor reads, joins, writes and leaves (JavaScript: %s)',
  async (javaScriptEnabled) => {
    const { url, member } = await startForum();
    await (await member('Ann')).startThread('Welcome', 'Say hello');
    const { page, audit, press, follow, type } = await openBrowser(url, { javaScriptEnabled });
    const posts = () => page.locator('article .post-body').allInnerTexts();

    await page.goto('/');
    await audit();
    await follow('Categories');
    await follow('General');
    await follow('Welcome');
    await audit();
    expect(await page.context().cookies()).toEqual([]);

    await follow('Log in to reply');
    await follow('Create an account');
    await type('E-mail address', 'zoe@example.org');
    await type('Display name', 'Zoë');
    await type('Password', PASSWORD);
    await audit();
    await press('Register');

    await type('Your reply', 'Hello **all**');
    await press('Preview');
    expect(await page.locator('.preview strong').innerText()).toBe('all');
    await audit();
    await press('Post reply');
    expect(await page.locator('article:target .post-body').innerText()).toBe('Hello all');

    await page.locator('article:target').getByLabel('More').click();
    await page.getByText('Edit', { exact: true }).filter({ visible: true }).click();
    await type('Post', 'Hello again');
    await audit();
    await press('Save');
    await audit();
    expect(await posts()).toEqual(['Say hello', 'Hello again']);
    const threadAddress = page.url();

    await page.locator('.account summary').click();
    await follow('Preferences');
    await type('Display name', 'Z');
    await press('Save');
    expect(await page.locator('#displayName-error').innerText()).toBe('Use at least 2 characters.');
    await audit();
    await type('Display name', 'Zoë M');
    const buffer = await solid('red', 400).png().toBuffer();
    await page
      .getByLabel('New icon')
      .setInputFiles({ name: 'me.png', mimeType: 'image/png', buffer });
    await press('Save');
    await audit();

    await page.goto(threadAddress);
    expect(await page.locator('article:target .name').innerText()).toBe('Zoë M');
    expect(await page.locator('article:target .icon').evaluate((image) => image.naturalWidth)).toBe(
      256,
    );

    await page.locator('.account summary').click();
    await audit();
    await press('Log out');
    expect(await page.getByRole('status').innerText()).toBe('You have been logged out.');
    await audit();
  },
);
