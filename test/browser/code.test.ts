import { expect, test } from 'vitest';
import { openBrowser } from '../support/browser.js';
import { startForum } from '../support/forum.js';

test('code stays as it is pasted and typed, and completion starts again after it', async () => {
  const site = await startForum();
  await site.member('Price');
  const thread = await (await site.member('Priya')).startThread();
  await site.member('Ann');
  const { page, logIn } = await openBrowser(site.url);
  await logIn('ann');
  await page.goto(thread.path);
  await page.context().grantPermissions(['clipboard-read', 'clipboard-write']);
  await page.evaluate(() =>
    navigator.clipboard.write([
      new ClipboardItem({
        'text/plain': new Blob(['new Map()'], { type: 'text/plain' }),
        'text/html': new Blob(['new <a href="https://example.org/map">Map</a>()'], {
          type: 'text/html',
        }),
      }),
    ]),
  );
  const text = page.getByLabel('Your reply');
  const LINKED = 'new [Map](https://example.org/map)()';
  for (const [before, pasted] of [
    ['```js\n', 'new Map()'],
    ['> - ~~~\n>   ', 'new Map()'],
    ['````\n```\n', 'new Map()'],
    ['Use `', 'new Map()'],
    ['So:\n\n    ', 'new Map()'],
    ['```\na\n```\n', LINKED],
    ['Use `a` or ', LINKED],
  ]) {
    await text.fill(before);
    await text.press('Control+V');
    expect(await text.inputValue()).toBe(before + pasted);
  }

  const asked = [];
  page.on(
    'request',
    (request) => /\/(emoji|mentions)\?/.test(request.url()) && asked.push(request.url()),
  );
  await text.fill('');
  await text.pressSequentially('```ruby\nvalidates :name\n@pri\n```\n');
  expect(asked).toEqual([]);
  await text.pressSequentially('@pri');
  await page.getByRole('option', { name: '@priya' }).waitFor();
  await text.press('Enter');
  expect(await text.inputValue()).toBe('```ruby\nvalidates :name\n@pri\n```\n@priya ');
});
