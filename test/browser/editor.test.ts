import sharp from 'sharp';
import { expect, test } from 'vitest';
import { inspect, openBrowser } from '../support/browser.js';
import { startForum } from '../support/forum.js';

async function withEditor() {
  const site = await startForum();
  const thread = await (
    await site.member('Zoë')
  ).startThread('Hops', 'Citra is bright.\n\nFuggles is not.');
  await site.member('Ann');
  const browser = await openBrowser(site.url);
  await browser.logIn('ann');
  await browser.page.goto(thread.path);
  const text = browser.page.getByLabel('Your reply');
  const expectText = (value) =>
    expect.poll(() => text.inputValue(), { timeout: 20_000 }).toBe(value);
  return { ...site, ...browser, browser, thread, text, expectText };
}

test('the toolbar, completion, quoting and preview help to write, and Ctrl+Enter sends', async () => {
  const { page, browser, press, follow, text, expectText, guest, thread } = await withEditor();
  await page.getByText('Citra is bright.').selectText();
  await follow('Quote');
  const quotation = '> [Zoë wrote:](/posts/1)\n>\n> Citra is bright.\n\n';
  await expectText(quotation);
  await press('Bold');
  await page.keyboard.type('Yes');
  await page.keyboard.press('End');
  await page.keyboard.type(' @zo');
  await page.getByRole('option', { name: '@zoë' }).waitFor();
  await page.locator('[data-live] strong').waitFor();
  await inspect(browser, 'editor');
  await text.press('Enter');
  await expectText(`${quotation}**Yes** @zoë `);
  await text.press('Control+Enter');
  await page.waitForURL(/#post-2/);
  await expectText('');
  expect((await guest.get(thread.path)).posts[1]).toBe('Zoë wrote: Citra is bright. Yes @zoë');
});

test('on a phone, one press sends a reply that ends in a mention', async () => {
  const { page, press, text } = await withEditor();
  await page.setViewportSize({ width: 360, height: 800 });
  await text.fill('Thanks @zoë');
  await page.getByRole('option', { name: '@zoë' }).waitFor();
  await page.locator('[data-live] p').waitFor();
  const button = page.getByRole('button', { name: 'Post reply' });
  const before = await button.evaluate((element) => element.offsetTop);
  await text.blur();
  expect(await button.evaluate((element) => element.offsetTop)).toBe(before);
  await text.fill('Thank you @zoë');
  await page.getByRole('option', { name: '@zoë' }).waitFor();
  await press('Post reply');
  await page.waitForURL(/#post-2/);
});

test('each button of the toolbar marks what is selected', async () => {
  const { page, text, expectText } = await withEditor();
  for (const [button, typed, marked] of [
    ['Italic', 'hops ', '*hops* '],
    ['Link', 'hops', '[hops](https://)'],
    ['Source code', 'hops', '`hops`'],
    ['Source code', 'a\nb', '```\na\nb\n```\n'],
    ['Quote', 'a\nb', '> a\n> b'],
    ['List', 'a\nb', '- a\n- b'],
  ]) {
    await text.fill(typed);
    await text.selectText();
    await page.locator('.toolbar').getByRole('button', { name: button }).click();
    await expectText(marked);
  }
});

test('a quotation is added to a draft, and Cancel throws the draft away', async () => {
  const { page, follow, text, expectText, thread } = await withEditor();
  await text.fill('Well');
  await follow('Quote');
  const draft = 'Well\n\n> [Zoë wrote:](/posts/1)\n>\n> Citra is bright.\n>\n> Fuggles is not.\n\n';
  await expectText(draft);
  await page.goto(`/threads/${thread.id}/posts`);
  await expectText(draft);
  await follow('Cancel');
  await page.waitForURL(/hops/);
  expect(await page.evaluate('localStorage.length')).toBe(0);
});

test('a keyboard can close a menu and skip the posts', async () => {
  const { page } = await withEditor();
  await page.locator('.account summary').press('Enter');
  await page.getByRole('link', { name: 'Preferences' }).waitFor();
  await page.keyboard.press('Escape');
  expect(await page.locator('.menu[open]').count()).toBe(0);
  await page.getByRole('link', { name: 'Skip past the posts' }).press('Enter');
  await page.keyboard.press('Tab');
  expect(await page.locator(':focus').textContent()).toBe('Bold');
});

test('an image can be pasted or dropped', async () => {
  const { page, press, text } = await withEditor();
  const png = await sharp({ create: { width: 9, height: 9, channels: 3, background: 'red' } })
    .png()
    .toBuffer();
  await text.fill('Two pictures');
  await text.evaluate(
    (field, bytes) => {
      const holding = (name) => {
        const data = new DataTransfer();
        data.items.add(new File([new Uint8Array(bytes)], name));
        return data;
      };
      field.dispatchEvent(
        new ClipboardEvent('paste', { bubbles: true, clipboardData: holding('pasted.png') }),
      );
      field.dispatchEvent(
        new DragEvent('drop', { bubbles: true, dataTransfer: holding('dropped.png') }),
      );
    },
    [...png],
  );
  await press('Post reply');
  await page.waitForURL(/#post-2/);
  expect(
    await page.locator('.attachments img').evaluateAll((images) => images.map(({ alt }) => alt)),
  ).toEqual(['pasted.png', 'dropped.png']);
});

test('a draft survives a closed tab, and not a logout', async () => {
  const { page, press, text, logIn, thread, expectText } = await withEditor();
  await text.fill('Half a thought');
  await page.goto('about:blank');
  await page.goto(thread.path);
  await expectText('Half a thought');
  await page.goto('/messages/new?to=ann');
  await page.getByLabel('Your message').fill('Note to self');
  await page.goto('/messages/new?to=zoë');
  expect(await page.getByLabel('To', { exact: true }).inputValue()).toBe('zoë');
  await page.goto('/logout');
  await page.locator('main').getByRole('button', { name: 'Log out' }).click();
  await page.getByText('You have been logged out.').waitFor();
  await page.waitForLoadState();
  expect(await page.evaluate('localStorage.length')).toBe(0);
  await logIn('ann');
  await page.goto(thread.path);
  await text.fill('Sent');
  await press('Post reply');
  await page.waitForURL(/#post-2/);
  expect(await page.evaluate('localStorage.length')).toBe(0);
});

test('Chinese pages are accessible, and right-to-left text starts at the right', async () => {
  const site = await startForum();
  const author = await site.member('سارة');
  const thread = await author.startThread(
    'ما هي أفضل بيرة؟',
    'مرحبا بالعالم!\n\nHello, world!\n\n- one\n\nAnd:\n\n1. שלום',
  );
  const browser = await openBrowser(site.url, { locale: 'zh-CN' });
  await browser.page.goto(thread.path);
  await inspect(browser, 'chinese');
  const gaps = await browser.page.locator('.post-body p').evaluateAll((paragraphs) =>
    paragraphs.map((paragraph) => {
      const range = document.createRange();
      range.selectNodeContents(paragraph);
      return Math.round(
        paragraph.getBoundingClientRect().right - range.getBoundingClientRect().right,
      );
    }),
  );
  expect([gaps[0], gaps[1] > 100]).toEqual([0, true]);
  expect(
    await browser.page
      .locator('.post-body li')
      .evaluateAll((items) => items.map((item) => item.matches(':dir(rtl)'))),
  ).toEqual([false, true]);
});
