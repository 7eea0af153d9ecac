import { expect, test } from 'vitest';
import { RATES } from '../../src/config/limits.js';
import { openTransfer } from '../../src/db/open-transfer.js';
import { seedDemo } from '../../src/importers/demo/seed.js';
import { setupToken } from '../../src/models/setup/first-admin.js';
import { enrol } from '../support/authenticators.js';
import { inspect, openBrowser } from '../support/browser.js';
import { NO_BACKGROUND, startForum } from '../support/forum.js';
import { solid, upload } from '../support/images.js';
import { startSmtp } from '../support/smtp.js';
import { startTwilio } from '../support/twilio.js';
import { PASSWORD } from '../support/visitor.js';

const AWKWARD = [
  'W'.repeat(300),
  `\`\`\`js\nconst wide = "${'x'.repeat(200)}"; // note\n\`\`\``,
  `|${' heading |'.repeat(15)}\n|${' - |'.repeat(15)}\n|${' cell |'.repeat(15)}`,
  'مرحبا بالعالم، هذا نص عربي!',
].join('\n\n');

test('every page is accessible in light and dark, and none scrolls sideways', async () => {
  const [smtp, twilio] = [await startSmtp(), await startTwilio()];
  const site = await startForum({
    ...smtp.env,
    ...twilio.env,
    OIDC_ISSUER: twilio.env.TWILIO_BASE_URL,
    OIDC_CLIENT_ID: 'unused',
    OIDC_NAME: 'Town ID',
    GITHUB_BASE_URL: twilio.env.TWILIO_BASE_URL,
    GITHUB_CLIENT_ID: 'unused',
    GITHUB_CLIENT_SECRET: 'unused',
  });
  await seedDemo(site.forum, PASSWORD);
  const wide = await site.member('W'.repeat(50));
  const awkward = await wide.startThread('W'.repeat(200), AWKWARD);
  await site.fill(awkward, wide, 20);
  await wide.submit(`/posts/${awkward.postId}/edit`, 'Save', {
    body: `Sorry.\n\n${AWKWARD.replace('note', 'remark')}`,
  });
  await wide.submit('/posts/6/report', 'Send report', { reason: 'These figures are made up.' });
  await wide.submit('/messages/new', 'Send', {
    recipients: 'maren_holt',
    title: 'Plot 9',
    body: 'Is it free?',
    files: new File(['Plan'], `${'w'.repeat(90)}.txt`),
  });
  await wide.submit('/threads/new', 'Start thread', {
    title: 'Slugs',
    body: 'Ask @maren_holt',
    tags: `pests, ${'w'.repeat(35)}`,
  });
  const root = await site.member('Root', 'ADMIN');
  await root.deletePost(8);
  await root.submit('/users/5/suspension', 'Suspend', { reason: 'Leeks again' });
  await root.submit('/admin/roles/new', 'Save', { name: 'Seed librarian', parentId: 1 });
  await root.submit('/admin/settings', 'Save', { registration: 'approved' });
  await site.guest.register('Applicant');
  await site.guest.submit(await smtp.linkTo('applicant@example.org'), 'Confirm');
  await site.guest.register('Newcomer');
  await root.submit('/admin/logins', 'Save', { registrationCaptcha: 'on' });
  const resetLink = (await root.submit('/admin/members/3', 'Make a reset link')).field('resetLink');
  const browser = await openBrowser(site.forum.config.origin);
  const visit = async (pages) => {
    for (const [name, path] of Object.entries(pages)) {
      await browser.page.goto(path);
      await inspect(browser, name);
    }
  };

  await visit({
    latest: '/',
    categories: '/categories',
    category: '/categories/3',
    awkward: awkward.path,
    profile: '/users/3',
    login: '/login',
    register: '/register',
    missing: '/nowhere',
    tags: '/tags',
    search: '/search?q=the&from=2020-01-01',
    unsubscribe: /\/unsubscribe\S+/.exec(
      (await smtp.mailTo('maren@example.org', 'Plot 9')).text,
    )[0],
    'code-request': '/login/code',
    code: '/login/code/entry',
    forgotten: '/forgotten',
    reset: resetLink,
    confirm: await smtp.linkTo('newcomer@example.org'),
  });
  await browser.logIn('maren@example.org');
  await visit({
    inbox: '/notifications',
    unread: '/unread',
    messages: '/messages',
    'new-message': '/messages/new',
    conversation: `/threads/${awkward.id + 1}`,
    participants: `/threads/${awkward.id + 1}/participants`,
    notifications: '/preferences/notifications',
    files: '/preferences/files',
    thread: '/threads/2',
    'new-thread': '/threads/new',
    edit: '/posts/1/edit',
    delete: '/posts/2/deletion',
    preferences: '/preferences',
    password: '/preferences/password',
    security: '/preferences/security',
    address: '/preferences/address',
    phone: '/preferences/phone',
    'second-factor': '/preferences/second-factor',
    passkeys: '/preferences/passkeys',
    devices: '/preferences/devices',
    'new-token': '/preferences/tokens/new',
    data: '/preferences/data',
    'delete-account': '/preferences/deletion',
    logins: '/admin/logins',
    groups: '/admin/logins/groups',
    feed: '/preferences/feed',
    mail: '/admin/mail',
    digest: '/admin/mail/digest',
    webhooks: '/admin/webhooks',
    'new-webhook': '/admin/webhooks/new',
    report: '/posts/2/report',
    history: `/posts/${awkward.postId}/history`,
    queue: '/moderation',
    applicants: '/moderation/applicants',
    removals: '/moderation/removals',
    suspensions: '/moderation/suspensions',
    suspend: '/users/3/suspension',
    rename: '/threads/2/edit',
    split: '/threads/2/split',
    merge: '/threads/2/merge',
    admin: '/admin',
    'add-member': '/admin/members/new',
    'edit-member': '/admin/members/3',
    'delete-member': '/admin/members/3/deletion',
    roles: '/admin/roles',
    role: '/admin/roles/new',
    'delete-role': '/admin/roles/4/deletion',
    'admin-categories': '/admin/categories',
    'edit-category': '/admin/categories/2',
    'delete-category': '/admin/categories/2/deletion',
    settings: '/admin/settings',
    audit: '/admin/audit',
    backup: '/admin/backup',
  });
});

test('the error pages and the second step of a login are accessible', async () => {
  const site = await startForum({ RATE_LIMITS: 'on' }, { timeoutMs: 300, ...NO_BACKGROUND });
  const ann = await site.member('Ann');
  const thread = await ann.startThread();
  const factor = await enrol(site, ann);
  const browser = await openBrowser(site.url);
  const expectPage = async (name, words) => {
    await browser.page.getByText(words).first().waitFor();
    await inspect(browser, name);
  };
  const reply = async (text) => {
    await browser.page.goto(`/threads/${thread.id}/posts`);
    await browser.type('Your reply', text);
    await browser.press('Post reply');
  };

  await browser.logIn('ann');
  await expectPage('second-step', 'Enter your two-factor code');
  await browser.type('Code', factor.next());
  await browser.press('Log in');
  await browser.page.goto('/admin');
  await expectPage('denied', 'Access denied');
  await reply('€'.repeat(400_000));
  await expectPage('too-large', 'Go back and shorten it');
  await browser.page.goto(`/threads/${thread.id}/posts`);
  await browser.type('Your reply', 'While a restore runs');
  const command = await openTransfer(site.forum.config.database, 'write');
  await browser.press('Post reply');
  await expectPage('busy', 'Try again');
  await command.close();
  await site.fill(thread, ann, RATES.posting.times - 1);
  await reply('One too many');
  await expectPage('too-often', 'too often');
  await site.forum.db.write((tx) => tx.$executeRaw`ALTER TABLE "Post" RENAME TO "Lost"`);
  await browser.page.goto(thread.path);
  await expectPage('fault', 'Something went wrong');
  site.logs.length = 0;
});

test('the forum’s name keeps its words whole beside a wide logo and a member’s navigation', async () => {
  const site = await startForum();
  await seedDemo(site.forum, PASSWORD);
  const logo = upload(await solid('teal', 600, 100).png().toBuffer());
  await (await site.member('Root', 'ADMIN')).submit('/admin/settings', 'Save', { logo });
  const browser = await openBrowser(site.url);
  const { page, logIn } = browser;
  await logIn('maren@example.org');
  await inspect(browser, 'wide-logo');
  for (const width of [360, 640, 800, 900, 1280]) {
    await page.setViewportSize({ width, height: 800 });
    const lines = await page.locator('.brand bdi').evaluate(({ firstChild, ownerDocument }) => {
      const word = ownerDocument.createRange();
      word.selectNodeContents(firstChild);
      word.setStart(firstChild, firstChild.data.indexOf('Allotments'));
      return word.getClientRects().length;
    });
    expect(lines, `at ${width} px`).toBe(1);
  }
});

test('the set-up page is accessible', async () => {
  const site = await startForum();
  const browser = await openBrowser(site.url);
  await browser.page.goto(`/setup?token=${setupToken(site.forum)}`);
  expect(await browser.page.title()).toContain('Set up');
  await inspect(browser, 'setup');
});
