import { expect, test } from 'vitest';
import { inspect, openBrowser } from '../support/browser.js';
import { stoa } from '../support/command.js';
import { corpus } from '../support/corpus.js';
import { startForum } from '../support/forum.js';
import { startSmtp } from '../support/smtp.js';

test.each([false, true])(
  'on the beer site, two members find, quote, attach, hear, solve and write (JavaScript: %s)',
  async (javaScriptEnabled) => {
    const smtp = await startSmtp();
    const site = await startForum(smtp.env);
    await stoa(['import', 'stackexchange', corpus('stackexchange/beer')], site.env);
    await site.member('Ann', 'MODERATOR');
    await site.member('Zoë');
    const [ann, zoe] = [
      await openBrowser(site.url, { javaScriptEnabled }),
      await openBrowser(site.url, { javaScriptEnabled }),
    ];
    const look = (browser, name) =>
      javaScriptEnabled ? inspect(browser, `beer-${name}`) : browser.audit();
    await ann.logIn('ann');
    await zoe.logIn('zoë');
    await look(zoe, 'latest');

    await zoe.page.getByRole('searchbox').fill('"citra hop" DIFFER');
    await zoe.page.keyboard.press('Enter');
    await zoe.page.waitForURL(/search/);
    await look(zoe, 'search');
    await zoe.page.locator('.hit h2 a').first().click();
    await zoe.page.getByLabel('More').first().click();
    await zoe.press('Quote');
    const text = zoe.page.getByLabel('Your reply');
    await expect.poll(() => text.inputValue(), { timeout: 20_000 }).toContain('wrote:](/posts/');
    await text.fill(`${await text.inputValue()}Here is mine, @ann.`);
    await zoe.page.getByText('Attach files').click();
    await zoe.page
      .getByLabel('Files', { exact: true })
      .setInputFiles(corpus('images/exif-orientation/Landscape_6.jpg'));
    await look(zoe, 'quoting');
    await zoe.press('Post reply');
    await zoe.page.locator('article').getByAltText('Landscape_6.jpg').waitFor();

    expect((await smtp.mailTo('ann@example.org', 'citra')).text).toContain('Zoë mentioned you');
    await ann.page.reload();
    await ann.follow('Inbox 1');
    await look(ann, 'inbox');
    await ann.page.locator('.notification h2 a').click();
    const post = ann.page.locator('article').last();
    await post.getByLabel('More').click();
    await post.getByRole('button', { name: 'Mark as answer' }).click();
    await post.getByText('Answer', { exact: true }).waitFor();
    await post.getByRole('button', { name: 'Like' }).click();
    await post.getByText('1 like').waitFor();
    await look(ann, 'solved');

    await ann.follow('Zoë');
    await ann.follow('Send a message');
    await ann.type('Title', 'Your photo');
    await ann.type('Your message', 'Where was it taken?');
    await ann.press('Send');
    await zoe.page.goto(
      /\/posts\/\d+/.exec((await smtp.mailTo('zoë@example.org', 'Your photo')).text)[0],
    );
    await zoe.type('Your reply', 'In Iceland.');
    await look(zoe, 'message');
    await zoe.press('Post reply');
    expect((await smtp.mailTo('ann@example.org', 'Your photo')).text).toContain('In Iceland.');
  },
  900_000,
);
