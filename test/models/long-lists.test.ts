import { expect, test } from 'vitest';
import { LIMITS, PAGE_SIZE } from '../../src/config/limits.js';
import { insertInBatches } from '../../src/db/rows.js';
import { writePosts } from '../../src/importers/writer/posts.js';
import { beginRun } from '../../src/importers/writer/run.js';
import { GENERAL, NO_BACKGROUND, STAFF, startForum } from '../support/forum.js';

test('the pages of Unread end after the latest threads, and older ones move up as those are read', async () => {
  const { forum, member, script } = await startForum({}, NO_BACKGROUND);
  const ann = await member('Ann');
  const start = Date.now();
  const postOf = (_, n) => ({
    key: ['post', `${n}`],
    thread: { key: ['thread', `${n}`], title: `No. ${n}`, place: GENERAL },
    body: 'Hello',
    createdAt: new Date(start + n + 1),
  });
  const posts = Array.from({ length: LIMITS.unreadThreads + 1 }, postOf);
  for (const some of [posts.slice(0, 1), posts.slice(1)])
    await writePosts(beginRun(forum, 'test'), some);

  const last = await ann.get('/unread?page=9999');
  expect([last.titles.length, last.titles.at(-1), last.offers('Next')]).toEqual([
    PAGE_SIZE,
    'No. 1',
    false,
  ]);
  expect(await (await script(ann)).all('/unread?limit=100')).toHaveLength(posts.length);
  await ann.get('/threads/500');
  expect((await ann.get('/unread?page=9999')).titles.at(-1)).toBe('No. 0');
});

test('a script that has read up to a late post has read all before it, and none after', async () => {
  const { forum, member, script } = await startForum({}, NO_BACKGROUND);
  const ann = await member('Ann');
  const thread = { key: ['thread', '1'], title: 'Long', place: GENERAL };
  const start = Date.now() + 1;
  // Those at the seam between two steps of marking share their date.
  const postOf = (_, n) => ({
    key: ['post', `${n}`],
    thread,
    body: 'Hello',
    createdAt: new Date(start + Math.floor(n / 3)),
  });
  const posts = Array.from({ length: 1010 }, postOf);
  for (const some of [posts.slice(0, 900), posts.slice(900)])
    await writePosts(beginRun(forum, 'test'), some);
  expect((await (await script(ann)).send('PUT', '/posts/1005/read')).status).toBe(204);
  const response = await ann.get('/threads/1/unread', { follow: false });
  expect(response.headers.get('Location')).toMatch(/#post-1006$/);
});

test('the audit log leads from page to page, down to its oldest entry', async () => {
  const { forum, member } = await startForum();
  const entry = (_, n) => ({
    action: 'role.created',
    detail: `Role ${n}.`,
    address: '',
    createdAt: new Date(),
  });
  await forum.db.write((tx) =>
    insertInBatches(tx, 'AuditEntry', Array.from({ length: PAGE_SIZE + 1 }, entry)),
  );
  const root = await member('Root', 'ADMIN');
  const first = await root.get('/admin/audit?action=role.created');
  const second = await first.follow('Next');
  expect([first, second].map(({ text }) => text.match(/Role \d+\./g).length)).toEqual([
    PAGE_SIZE,
    1,
  ]);
  expect([second.text.includes('Role 0.'), second.offers('Next')]).toEqual([true, false]);
  expect((await root.get('/admin/audit?page=999999999999')).status).toBe(200);
});

test('each removal shows the first of its posts that the viewer may see, and counts only those', async () => {
  const { forum, member, fill } = await startForum();
  const [root, mod, ann] = [
    await member('Root', 'ADMIN'),
    await member('Mod', 'MODERATOR'),
    await member('Ann'),
  ];
  const secret = await ann.startThread('Secret', 'Hidden words');
  await fill(await ann.startThread('Open', 'Open words'), ann, 2);
  await root.post(`/threads/${secret.id}`, { title: 'Secret', categoryId: STAFF });
  await root.deletePost((await mod.startThread('Single', 'Single words')).postId);
  await root.post(`/users/${ann.id}/cleanup`);
  await forum.db.write((tx) =>
    tx.categoryGrant.updateMany({ where: { categoryId: STAFF }, data: { roleId: 3 } }),
  );
  const shownTo = async (visitor) => {
    const page = await visitor.get('/moderation/removals');
    return [page.texts('.quotation .post-body'), page.text.match(/\d+ posts? removed/g)];
  };
  expect(await shownTo(root)).toEqual([
    ['Hidden words', 'Single words'],
    ['4 posts removed', '1 post removed'],
  ]);
  expect(await shownTo(mod)).toEqual([
    ['Open words', 'Single words'],
    ['3 posts removed', '1 post removed'],
  ]);
});
