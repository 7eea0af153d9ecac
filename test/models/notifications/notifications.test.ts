import { expect, test, vi } from 'vitest';
import { MINUTE } from '../../../src/base/time.js';
import { reply } from '../../../src/models/posts/posting.js';
import { storeSettings } from '../../../src/models/site/site.js';
import { NO_BACKGROUND, STAFF, startForum } from '../../support/forum.js';
import { startSmtp } from '../../support/smtp.js';

async function withCast(...options) {
  const site = await startForum(...options);
  const [ann, bob, mod] = [
    await site.member('Ann'),
    await site.member('Bob'),
    await site.member('Mod', 'MODERATOR'),
  ];
  async function inbox(visitor) {
    await site.announce();
    return (await visitor.get('/notifications'))
      .texts('.notification .meta')
      .map((text) => text.replace(/[\u2068\u2069]| now$/g, ''));
  }
  return { ...site, ann, bob, mod, inbox };
}

test('a watcher is told of a thread once until they have looked, and the header counts', async () => {
  const { ann, bob, inbox } = await withCast();
  const thread = await ann.startThread();
  for (const body of ['One', 'Two']) await bob.reply(thread, body);
  expect([await inbox(ann), await inbox(bob)]).toEqual([['New Bob replied'], []]);
  expect((await ann.get('/')).texts('.inbox')).toEqual(['Inbox 1']);
  expect((await (await ann.get('/notifications')).follow('A thread')).texts('.inbox')).toEqual([
    'Inbox',
  ]);
  await bob.reply(thread, 'Three');
  expect(await inbox(ann)).toEqual(['New Bob replied', 'Bob replied']);
  expect((await ann.submit('/notifications', 'Mark all read')).texts('.inbox')).toEqual(['Inbox']);
});

test('Mark all read leaves what came after its page', async () => {
  const { ann, bob, inbox } = await withCast();
  await bob.startThread('One', '@ann');
  await inbox(ann);
  const page = await ann.get('/notifications');
  await bob.startThread('Two', '@ann');
  await inbox(ann);
  expect((await page.submit('Mark all read')).texts('.inbox')).toEqual(['Inbox 1']);
});

test('a category can be watched, a thread in it muted, and both stopped from preferences', async () => {
  const { ann, bob, inbox } = await withCast();
  await bob.submit('/categories/1', 'Watch: tell me of new posts');
  const thread = await ann.startThread();
  expect(await inbox(bob)).toEqual(['New Ann started a thread']);
  await bob.submit(thread.path, 'Mute: tell me of nothing');
  await bob.reply(thread, 'Still muted');
  await ann.reply(thread, '@bob');
  expect(await inbox(bob)).toEqual(['Ann started a thread']);
  for (let n = 0; n < 2; n++) await bob.submit('/preferences/notifications', 'Stop');
  await ann.startThread();
  await ann.reply(thread, 'Unwatched');
  await ann.reply(thread, '@bob again');
  expect(await inbox(bob)).toEqual(['New Ann mentioned you', 'Ann started a thread']);
});

test('a mention is a handle in any script, outside code, links, addresses and quotations', async () => {
  const { ann, bob, mod, member, inbox, guest } = await withCast();
  const [zoe, zhang] = [await member('Zoë'), await member('张三')];
  const thread = await ann.startThread(
    'Hi',
    '(@ZOE\u0308), 请@张三看看 `@bob` me@bob [@bob](/) \\@bob @nobody\n\n> @mod',
  );
  expect(
    (await guest.get(thread.path))
      .$('.post-body [href^="/users"]')
      .toArray()
      .map(({ attribs }) => attribs.href),
  ).toEqual([zoe, zhang, mod].map(({ id }) => `/users/${id}`));
  expect(
    await Promise.all([zoe, zhang, bob, mod].map(async (each) => (await inbox(each)).length)),
  ).toEqual([1, 1, 0, 0]);
  await ann.submit('/posts/1/edit', 'Save', { body: '@zoë and @bob_' });
  expect([await inbox(zoe), await inbox(bob)]).toEqual([
    ['New Ann mentioned you'],
    ['New Ann mentioned you'],
  ]);
});

test('a quotation links back and tells its author, but not those whom they had quoted', async () => {
  const { ann, bob, mod, inbox } = await withCast();
  await ann.submit('/preferences', 'Save', { displayName: '*Ann* [x]' });
  const thread = await ann.startThread('Hi', 'One\n\nTwo');
  await ann.submit(thread.path, 'Only when I am mentioned or quoted');
  const form = await bob.submit(thread.path, 'Quote');
  const page = await form.submit('Post reply', { body: `${form.field('body')}Agreed` });
  expect(page.texts('blockquote')).toEqual(['*Ann* [x] wrote: One Two']);
  expect(page.$('blockquote a').attr('href')).toBe('/posts/1');
  await (await mod.get(`/threads/${thread.id}/posts?quote=2`)).submit('Post reply');
  expect([await inbox(ann), await inbox(bob)]).toEqual([
    ['New Bob quoted you'],
    ['New Mod quoted you'],
  ]);
});

test('nobody is told of what they may not see: staff threads, moved threads, held or removed posts', async () => {
  const { ann, bob, mod, inbox, forum, db, member } = await withCast();
  await mod.startThread('Secret', '@ann', STAFF);
  const thread = await ann.startThread();
  await bob.reply(thread, 'Before the move');
  expect(await inbox(ann)).toEqual(['New Bob replied']);
  await mod.post(`/threads/${thread.id}`, { title: 'Moved', categoryId: STAFF });
  await mod.reply(thread, 'After the move, @bob');
  expect([await inbox(ann), await inbox(bob), await db.notification.count()]).toEqual([[], [], 1]);
  expect((await ann.get('/')).texts('.inbox')).toEqual(['Inbox']);

  await forum.db.write((tx) => storeSettings(tx, { heldPosts: 1 }));
  const held = await (await member('Cat')).startThread('Held', '@bob');
  expect(await inbox(bob)).toEqual([]);
  await mod.submit('/moderation', 'Approve');
  expect(await inbox(bob)).toEqual(['New Cat mentioned you']);
  await mod.deletePost(held.postId);
  expect(await inbox(bob)).toEqual([]);
});

test('mail is threaded, follows the preference, and stops with one POST that needs no cookie', async () => {
  const smtp = await startSmtp();
  const { ann, bob, announce, db, guest } = await withCast(smtp.env);
  const thread = await ann.startThread('Hops & <malt>');
  await bob.reply(thread, 'A <b>reply</b>');
  const first = await smtp.mailTo(ann.email);
  expect([first.subject, first.text.split('\n\n').slice(0, 2)]).toEqual([
    '[Stoa] Hops & <malt>',
    ['Bob replied', 'A <b>reply</b>'],
  ]);
  expect(first.html).toContain('A &lt;b&gt;reply');

  await ann.get(thread.path);
  await ann.submit('/preferences/notifications', 'Save', { mailLevel: 'direct' });
  for (const body of ['Unmailed', 'For @ann']) await bob.reply(thread, body);
  const second = await smtp.mailTo(ann.email);
  expect(second.text).toContain('Bob mentioned you');
  expect([second.references, second.inReplyTo]).toEqual([first.references, '<thread.1@localhost>']);
  expect(second.messageId).not.toBe(first.messageId);

  const { unsubscribe, 'unsubscribe-post': oneClick } = second.headers.get('list');
  expect(oneClick.name).toBe('List-Unsubscribe=One-Click');
  const level = async () => (await db.member.findUnique({ where: { id: ann.id } })).mailLevel;
  expect([
    (await guest.request(unsubscribe.url)).offers('Stop these mails'),
    await level(),
  ]).toEqual([true, 'direct']);
  expect((await guest.request(unsubscribe.url)).text).toContain('also of messages and mentions');
  const click = (address) =>
    fetch(address, {
      method: 'POST',
      body: new URLSearchParams(oneClick.name),
      headers: { Origin: 'https://mail.example.org' },
      redirect: 'manual',
    });
  expect((await click(unsubscribe.url.replace('key=1', 'key=2'))).status).toBe(404);
  expect([(await click(unsubscribe.url)).status, await level()]).toEqual([200, 'none']);
  await bob.reply(thread, 'Again, @ann');
  await announce();
  await vi.waitFor(async () => expect(await db.outbox.count()).toBe(0));
  expect(smtp.inbox).toEqual([]);
});

test('mail that waited is not sent once its thread has moved out of sight', async () => {
  const smtp = await startSmtp();
  const { ann, mod, db, travel } = await withCast(smtp.env);
  smtp.mode = 'down';
  const thread = await ann.startThread();
  await mod.reply(thread, 'Soon secret');
  await vi.waitFor(
    async () => expect((await db.outbox.findFirst())?.lastError).toBeTruthy(),
    30_000,
  );
  await mod.post(`/threads/${thread.id}`, { title: 'Moved', categoryId: STAFF });
  smtp.mode = 'up';
  travel(MINUTE);
  await vi.waitFor(async () => expect(await db.outbox.count()).toBe(0), 30_000);
  expect(smtp.inbox).toEqual([]);
});

test('a reply to 10,000 watchers makes the queries of any other, and each of them is told once', async () => {
  const site = await withCast({ LOG_LEVEL: 'trace' }, NO_BACKGROUND);
  const [quiet, busy] = [await site.ann.startThread(), await site.ann.startThread()];
  const viewer = await site.viewerOf(site.bob);
  const { forum } = site;
  await forum.db.write(async (tx) => {
    await tx.$executeRaw`
      WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n WHERE i < 10000)
      INSERT INTO "Member" ("handle", "displayName", "nameKey", "createdAt") SELECT 'w' || i, 'W', 'w', ${new Date()} FROM n`;
    await tx.$executeRaw`INSERT INTO "ThreadWatch" ("memberId", "threadId", "watch") SELECT "id", 2, 'watching' FROM "Member" WHERE "nameKey" = 'w'`;
  });
  const queriesOf = async ({ id }) => {
    site.logs.length = 0;
    await reply(forum, viewer, id, { body: 'Hello' });
    return site.logs.map(({ query }) => query.replace(/lock_timeout = \d+/, ''));
  };
  expect(await queriesOf(busy)).toEqual(await queriesOf(quiet));
  await site.announce();
  expect(await forum.db.read.notification.count({ where: { threadId: busy.id } })).toBe(10_001);
});
