import { expect, test } from 'vitest';
import { inspect, openBrowser } from '../support/browser.js';
import { startForum } from '../support/forum.js';

async function withEditor(options) {
  const site = await startForum();
  const bob = await site.member('Bob');
  const thread = await bob.startThread('Hops', 'Citra is bright.');
  const ann = await site.member('Ann');
  const browser = await openBrowser(site.url, options);
  const { page } = browser;
  await browser.logIn('ann');
  await page.goto(thread.path);
  const text = page.locator('[data-editor] textarea[name=body]');
  const soon = (read) => expect.poll(read, { timeout: 20_000 });
  return {
    ...site,
    ...browser,
    browser,
    ann,
    thread,
    text,
    expectText: (value) => soon(() => text.inputValue()).toBe(value),
    expectSaved: (who, path, value) =>
      soon(async () => (await who.get(path)).field('body')).toBe(value),
    expectNothingStored: () => soon(() => page.evaluate('localStorage.length')).toBe(0),
  };
}

test('what is typed reaches the server, outlasts a reload after Preview, and ends with its post', async () => {
  const { page, browser, press, ann, thread, text, db, ...checks } = await withEditor();
  await text.fill('Half');
  await checks.expectSaved(ann, thread.path, 'Half');
  await checks.expectNothingStored();
  await press('Preview');
  await page.getByRole('heading', { name: 'Preview' }).waitFor();
  await text.fill('Half a thought');
  await page.reload();
  await checks.expectText('Half a thought');
  await checks.expectSaved(ann, thread.path, 'Half a thought');
  await inspect(browser, 'draft');
  await page.goto('/drafts');
  await inspect(browser, 'drafts');

  await page.goto(`${thread.path}#post-1`);
  await checks.expectText('Half a thought');
  await text.fill('A whole thought');
  await page.getByRole('button', { name: 'Post reply' }).dblclick();
  await page.waitForURL(/#post-2/);
  await checks.expectNothingStored();
  expect([await text.inputValue(), await db.post.count()]).toEqual(['', 2]);
  expect((await ann.get('/drafts')).$('.draft').length).toBe(0);
});

test('text typed offline or after the session has ended reaches its own member, and leaves the browser', async () => {
  const { page, logIn, ann, thread, text, forum, ...checks } = await withEditor();
  // A request that fails would be reported on the console.
  const cutOff = () =>
    page.route('**/drafts', (route) => route.fulfill({ body: 'A captive portal' }));
  await cutOff();
  await text.fill('In a tunnel');
  await page.getByText('This browser keeps your text').waitFor();
  await page.reload();
  await checks.expectText('In a tunnel');
  await page.unrouteAll();
  await page.evaluate('dispatchEvent(new Event("online"))');
  await checks.expectSaved(ann, thread.path, 'In a tunnel');

  await page.goto('/messages/new');
  await forum.db.write((tx) => tx.session.deleteMany());
  await cutOff();
  await text.fill('Between us');
  await page.goto('about:blank');
  await logIn('bob');
  await page.goto('/messages/new');
  expect(await text.inputValue()).toBe('');
  await page.unrouteAll();
  await page.reload();
  await checks.expectNothingStored();
  await ann.logIn('ann');
  await checks.expectSaved(ann, '/messages/new', 'Between us');
});

test('text that is too large for a draft is said to be, and does not stay in the browser', async () => {
  const { page, text, expectNothingStored } = await withEditor();
  await text.fill('word '.repeat(40_000));
  await page.getByText('That is more than the forum can take').waitFor();
  await expectNothingStored();
});

test('Back and Save undo nothing that was changed meanwhile', async () => {
  const { page, press, type, logIn, member } = await withEditor();
  const root = await member('Root', 'ADMIN');
  await logIn('root', undefined, '/login?again=1');
  await page.goto('/admin/settings');
  await page.goto('/tags');
  await root.submit('/admin/settings', 'Save', { membersOnly: 'on' });
  await page.goBack();
  await type('Description', 'Ale');
  await press('Save');
  await page.getByText('The settings have been saved.').waitFor();
  expect(await page.getByLabel('Members only').isChecked()).toBe(true);
});

test('after a logout, Back shows no draft', async () => {
  const { page, press, text, ann, thread, expectSaved } = await withEditor({
    backForwardCache: true,
  });
  await text.fill('Between us');
  await expectSaved(ann, thread.path, 'Between us');
  await page.locator('.rail').getByRole('link', { name: 'Drafts' }).click();
  await page.getByRole('link', { name: 'Hops' }).click();
  await text.fill('Between us two');
  await page.locator('.account summary').click();
  await press('Log out');
  await page.getByText('You have been logged out.').waitFor();
  await page.goBack({ waitUntil: 'commit' });
  await page.getByRole('heading', { name: 'Log in' }).waitFor();
  await page.evaluate('history.go(-2)');
  await page.getByText('Log in to reply').waitFor();
});

test('a conflict shows both versions', async () => {
  const { page, browser, press, ann, thread, text } = await withEditor();
  const { postId } = await ann.reply(thread, 'Fuggles');
  await page.goto(`/posts/${postId}/edit`);
  await ann.submit(`/posts/${postId}/edit`, 'Save', { body: 'Fuggles is earthy.\n\nAnd old.' });
  await text.fill('Fuggles is mild.');
  await press('Save');
  expect(await page.locator('.conflict').textContent()).toBe('Fuggles is earthy.\n\nAnd old.');
  await inspect(browser, 'conflict');
  await press('Save');
  await page.getByRole('article').getByText('Fuggles is mild.').waitFor();
});
