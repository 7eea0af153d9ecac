import { expect, test } from 'vitest';
import { seedDemo } from '../../src/importers/demo/seed.js';
import { inspect, openBrowser } from '../support/browser.js';
import { startForum } from '../support/forum.js';
import { PASSWORD } from '../support/visitor.js';

const wordmark = (fill) =>
  new File(
    [
      `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 120 24"><circle cx="12" cy="12" r="11" fill="#3a7"/><path d="M30 7h88v10H30z" fill="${fill}"/></svg>`,
    ],
    'logo.svg',
  );

async function community() {
  const site = await startForum({ RATE_LIMITS: 'on' });
  await seedDemo(site.forum, PASSWORD);
  const [root, neo] = [await site.member('Root', 'ADMIN'), await site.newcomer('Neo')];
  await root.submit('/admin/categories/new?parent=4', 'Save', {
    name: 'Fruit',
    template: 'Variety:',
    moderators: 'root',
  });
  await root.submit('/admin/categories/new?parent=6', 'Save', {
    name: 'Apples',
    colour: 'red',
    template: 'Rootstock:',
  });
  const held = await neo.startThread('Cheap seeds', 'Buy at https://seeds.example', 7);
  await neo.reply({ path: '/threads/2' }, 'Also see https://seeds.example/more');
  await site.guest.post('/posts/2/report', {
    kind: 'illegal',
    reason: 'That is my picture',
    email: 'me@example.org',
  });
  return { ...site, root, neo, held, browser: await openBrowser(site.url) };
}

test('the owner’s and the moderators’ pages are accessible, and none scrolls sideways', async () => {
  const { root, neo, held, browser, member } = await community();
  await root.submit('/admin/appearance', 'Save', {
    logo: wordmark('#123'),
    darkLogo: wordmark('#eee'),
  });
  await root.submit('/admin/appearance', 'Save', { logoOnly: 'on' });
  await root.submit('/admin/pages', 'Save', { links: 'Seed shop https://example.org' });
  await root.submit('/admin/spam', 'Save', {
    question: 'What do we grow on?',
    answers: 'plots',
    spamFilter: 'off',
  });
  await root.submit('/admin/profile-fields/new', 'Save', {
    name: 'Plot',
    kind: 'choice',
    choices: 'North\nSouth',
    atRegistration: 'required',
  });
  await root.post(`/users/${neo.id}/notes`, { body: 'Wrote to us about seeds.' });
  await root.post(`/users/${(await member('Loud')).id}/silence`, { reason: 'Shouting', days: 3 });
  await root.post(`/posts/${(await neo.startThread('Kettle', 'For sale')).postId}/deletion`, {
    reason: 'No adverts',
  });
  const invitation = (await root.submit('/invitations', 'Invite')).field('link');
  const visit = async (pages) => {
    for (const [name, path] of Object.entries(pages)) {
      await browser.page.goto(path);
      await inspect(browser, name);
    }
  };

  await visit({
    about: '/about',
    'guest-report': '/posts/2/report',
    invited: invitation.slice(invitation.indexOf('/register')),
  });
  await browser.logIn('root');
  await visit({
    'full-queue': '/moderation',
    nested: held.path,
    record: `/users/${neo.id}/record`,
    silences: '/moderation/silences',
    'slow-mode': '/threads/2/slow-mode',
    invitations: '/invitations',
    offers: '/admin',
    spam: '/admin/spam',
    appearance: '/admin/appearance',
    'owners-pages': '/admin/pages',
    'profile-field': '/admin/profile-fields/1',
    'new-category': '/admin/categories/new',
  });
  await browser.logIn('neo', PASSWORD, '/login?again=1');
  await visit({ removed: '/removed' });
});

test('counts move nothing in the header, and the logo follows the theme', async () => {
  const { root, neo, browser, announce } = await community();
  const { page } = browser;
  await root.submit('/admin/appearance', 'Save', {
    logo: wordmark('#123'),
    darkLogo: wordmark('#eee'),
  });
  await browser.logIn('root');
  const heights = async () => {
    const all = [];
    for (const width of [360, 390, 500, 840, 1280]) {
      await page.setViewportSize({ width, height: 800 });
      all.push((await page.locator('.masthead').boundingBox()).height);
      expect(
        await page.locator('.masthead .count:visible', { hasText: '3' }).count(),
        `at ${width} px`,
      ).toBe(1);
    }
    return all;
  };
  const before = await heights();
  await neo.post('/messages', { recipients: 'root', title: 'Hello', body: 'Why?' });
  await announce();
  await page.locator('.inbox .count', { hasText: '1' }).waitFor();
  expect(new Set([...before, ...(await heights())]).size).toBe(1);

  await page.emulateMedia({ colorScheme: 'dark' });
  expect(await page.locator('.brand img:visible').getAttribute('src')).toContain('/dark-logo');
});

test('choosing a category swaps an untouched template, and Select all ticks the queue', async () => {
  const { browser } = await community();
  const { page, press } = browser;
  await browser.logIn('root');
  await page.goto('/threads/new');
  const textAfter = async (id) => (
    await page.selectOption('#categoryId', id),
    page.inputValue('#body')
  );
  expect([await textAfter('6'), await textAfter('7'), await textAfter('1')]).toEqual([
    'Variety:',
    'Rootstock:',
    '',
  ]);
  await page.fill('#body', 'My own words');
  expect(await textAfter('6')).toBe('My own words');
  await page.goto('/threads/new?category=6');
  await page.fill('#body', 'Variety: Cox');
  await page.reload();
  await expect.poll(() => page.inputValue('#body')).toBe('Variety: Cox');

  await page.goto('/moderation');
  await press('Select all');
  await press('Approve selected');
  await page.getByText('3 posts have been dealt with.').waitFor();
});
