import { expect, test } from 'vitest';
import { inspect, openBrowser } from '../support/browser.js';
import { startForum } from '../support/forum.js';
import { solid } from '../support/images.js';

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
  async function quote() {
    await browser.page.getByLabel('More').click();
    await browser.press('Quote');
  }
  return { ...site, ...browser, browser, thread, text, expectText, quote };
}

test('the toolbar, completion, quoting and preview help to write, and Ctrl+Enter sends', async () => {
  const { page, browser, press, quote, text, expectText, guest, thread } = await withEditor();
  await page.getByText('Citra is bright.').selectText();
  await quote();
  const quotation = '> [Zoë wrote:](/posts/1)\n>\n> Citra is bright.\n\n';
  await expectText(quotation);
  await press('Bold');
  await page.keyboard.type('Yes');
  await page.keyboard.press('End');
  await page.keyboard.type(' @zo');
  await page.getByRole('option', { name: '@zoë' }).waitFor();
  await page.locator('[data-live] strong').waitFor();
  await browser.audit();
  await text.press('Enter');
  await expectText(`${quotation}**Yes** @zoë `);
  await inspect(browser, 'editor');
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
    ['Italic', 'hops ', '_hops_ '],
    ['Link', 'hops', '[hops](url)'],
    ['Source code', 'hops', '`hops`'],
    ['Source code', 'a\nb', '```\na\nb\n```'],
    ['Quotation', 'a\nb', '> a\n> b'],
    ['List', 'a\nb', '- a\n- b'],
    ['Numbered list', 'a\nb', '1. a\n2. b'],
  ]) {
    await text.fill(typed);
    await text.selectText();
    await page.locator('.toolbar').getByRole('button', { name: button, exact: true }).click();
    await expectText(marked);
  }
});

test('a quotation is added to a draft, which can be discarded', async () => {
  const { page, press, quote, text, expectText, thread } = await withEditor();
  await text.fill('Well');
  await quote();
  const draft = 'Well\n\n> [Zoë wrote:](/posts/1)\n>\n> Citra is bright.\n>\n> Fuggles is not.\n\n';
  await expectText(draft);
  await page.goto(`/threads/${thread.id}/posts`);
  await expectText(draft);
  await page.getByText('Draft saved.').waitFor();
  await press('Discard draft');
  await page.getByText('The draft has been discarded.').waitFor();
  await expectText('');
});

test('a keyboard can close a menu and skip the posts', async () => {
  const { page } = await withEditor();
  await page.locator('.account summary').press('Enter');
  await page.getByRole('link', { name: 'Preferences' }).waitFor();
  await page.keyboard.press('Escape');
  expect(await page.locator('.menu[open]').count()).toBe(0);
  await page.getByRole('link', { name: 'Skip past the posts' }).press('Enter');
  await page.keyboard.press('Tab');
  expect(await page.locator(':focus').getAttribute('aria-label')).toBe('Bold');
});

test('shortcuts mark text, lists go on, and the editor grows', async () => {
  const { page, text, expectText } = await withEditor();
  for (const [key, marked] of Object.entries({ b: '**ale**', i: '_ale_', k: '[ale](url)' })) {
    await text.fill('ale');
    await text.selectText();
    await text.press(`Control+${key}`);
    await expectText(marked);
  }
  await text.fill('');
  const { height } = await text.boundingBox();
  await page.keyboard.type('9. a\nb\n\n- [x] c\nd\n\n```\n- e\nf');
  await expectText('9. a\n10. b\n\n- [x] c\n- [ ] d\n\n```\n- e\nf');
  expect((await text.boundingBox()).height).toBeGreaterThan(height + 50);
});

test('suggestions open at the caret and on the screen, for names, emoji and recipients', async () => {
  const { page, text, expectText } = await withEditor();
  for (const width of [1280, 360]) {
    await page.setViewportSize({ width, height: 800 });
    await text.fill('');
    await text.evaluate((field) => field.scrollIntoView(false));
    await page.keyboard.type('\n\n\n\nThat is good news, all of it :sm');
    await page.getByRole('option', { name: ':smile:' }).waitFor();
    const [list, field] = [await page.getByRole('listbox').boundingBox(), await text.boundingBox()];
    expect([
      list.x >= 0,
      list.x + list.width <= width,
      list.y >= 0,
      list.y + list.height <= 800,
    ]).not.toContain(false);
    const fifthLine = field.y + 4.5 * 26;
    expect(
      Math.min(Math.abs(list.y - fifthLine), Math.abs(list.y + list.height - fifthLine)),
    ).toBeLessThan(60);
  }
  await page.keyboard.press('Tab');
  await expectText('\n\n\n\nThat is good news, all of it :smile: ');

  await page.goto('/messages/new');
  const to = page.getByLabel('To', { exact: true });
  for (const [typed, name] of [
    ['Zo', '@zoë'],
    ['@a', '@ann'],
  ]) {
    await to.pressSequentially(typed);
    await page.getByRole('option', { name }).click();
  }
  expect(await to.inputValue()).toBe('@zoë, @ann, ');
});

/** Pastes or drops text, by its type, or a red image under a name. */
async function give(text, kind, { image, ...texts }) {
  const bytes = [...(await solid('red', 900, 300).png().toBuffer())];
  await text.evaluate(
    (field, { kind, image, texts, bytes }) => {
      const data = new DataTransfer();
      if (image) data.items.add(new File([new Uint8Array(bytes)], image, { type: 'image/png' }));
      for (const [type, value] of Object.entries(texts)) data.setData(type, value);
      const options = { bubbles: true, cancelable: true, clipboardData: data, dataTransfer: data };
      field.dispatchEvent(new (kind === 'paste' ? ClipboardEvent : DragEvent)(kind, options));
    },
    { kind, image, texts, bytes },
  );
}

test('a pasted table, and a link pasted over words, become Markdown', async () => {
  const { text, expectText } = await withEditor();
  await text.fill('hops');
  await text.selectText();
  await give(text, 'paste', { 'text/plain': 'https://example.org' });
  await expectText('[hops](https://example.org)');
  await text.fill('');
  await give(text, 'paste', {
    'text/plain': 'a b',
    'text/html':
      '<html><style>td{}</style><body><table style="a:b"><tr><td>a</td></tr><tr><td>1|</td><td>2</td></tr></table></body></html>',
  });
  expect((await text.inputValue()).trim()).toBe('| a |  |\n| --- | --- |\n| 1\\| | 2 |');
});

test('a pasted, dropped or chosen image uploads with progress and stands at the caret', async () => {
  const { page, browser, press, text, expectText } = await withEditor();
  let release;
  const held = new Promise((resolve) => (release = resolve));
  await page.route('**/attachments', (route) => held.then(() => route.continue()));
  await text.fill('Before after');
  await text.evaluate((field) => field.setSelectionRange(6, 6));
  await give(text, 'paste', { image: 'pasted.png' });
  await give(text, 'drop', { image: 'dropped.png' });
  await page.getByRole('progressbar', { name: 'dropped.png' }).waitFor();
  await inspect(browser, 'uploading');
  await page.keyboard.type('Still');
  release();
  await expectText(
    'Before\n\n![pasted.png](/attachments/1)\n\n![dropped.png](/attachments/2)\n\nStill after',
  );
  await page.locator('[data-live] img').nth(1).waitFor();

  await page
    .locator('[type=file]')
    .setInputFiles({ name: 'notes.txt', mimeType: 'text/plain', buffer: Buffer.from('x') });
  await page.getByLabel('notes.txt').and(page.locator('[type=checkbox]')).waitFor();
  await press('Like');
  await page.getByRole('button', { name: 'Unlike' }).waitFor();
  await page.reload();
  await give(text, 'paste', { image: 'last.png' });
  await press('Post reply');
  await page.waitForURL(/#post-2/);
  expect(await page.locator('#post-2 .post-body img').count()).toBe(3);
  expect(await page.locator('.attachments a').allTextContents()).toEqual(['notes.txt']);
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
