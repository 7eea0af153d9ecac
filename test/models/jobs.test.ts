import { join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { deleteMember, deleteOwnAccount } from '../../src/models/accounts/deletion.js';
import { deleteCategory } from '../../src/models/categories/deletion.js';
import { mergeThread, splitThread } from '../../src/models/moderation/split-and-merge.js';
import { cleanUpSpammer } from '../../src/models/moderation/suspensions.js';
import { editThread, removeThread } from '../../src/models/moderation/threads.js';
import { reply } from '../../src/models/posts/posting.js';
import { removePost } from '../../src/models/posts/removal.js';
import { stoa } from '../support/command.js';
import { freshEnvironment, scratchFolder } from '../support/environment.js';
import { GENERAL, STAFF, startForum } from '../support/forum.js';
import { withTwoThreads } from '../support/jobs.js';

const ACTIONS = {
  move: ({ forum, admin }) => editThread(forum, admin, 1, { categoryId: STAFF }),
  split: ({ forum, admin }) =>
    splitThread(forum, admin, 1, {
      title: 'Aside',
      categoryId: GENERAL,
      postIds: [7],
      andLater: true,
    }),
  merge: ({ forum, admin }) => mergeThread(forum, admin, 3, { into: 2 }),
  'clean-up': ({ forum, admin, sam }) => cleanUpSpammer(forum, admin, sam.id),
  async undo({ root, db }) {
    const { id } = await db.removal.findFirst();
    await root.post(`/moderation/removals/${id}/deletion`);
  },
  erasure: ({ forum, admin, sam }) => deleteMember(forum, admin, sam.id, { posts: 'remove' }),
  deletion: ({ forum, admin, ann }) => deleteMember(forum, admin, ann.id, { posts: 'anonymise' }),
  category: ({ forum, admin }) => deleteCategory(forum, admin, GENERAL, { categoryId: STAFF }),
};

async function contentsOf({ db, announce }) {
  await announce();
  const sorted = (rows) => rows.map((row) => JSON.stringify(row)).sort();
  const contents = {
    post: sorted(await db.post.findMany({ omit: { submission: true } })),
    member: sorted(await db.member.findMany({ select: { handle: true } })),
  };
  for (const name of ['thread', 'category', 'threadTag', 'readMark', 'reaction', 'searchEntry'])
    contents[name] = sorted(await db[name].findMany());
  for (const name of ['event', 'threadNote', 'notification', 'removal'])
    contents[name] = sorted(await db[name].findMany({ omit: { id: true } }));
  return contents;
}

test('an action in steps leaves what it would have left in one, and the counts are right after each step', async () => {
  const sites = [
    await withTwoThreads({ stepSize: 1000 }),
    await withTwoThreads({ timeoutMs: 100_000 }),
  ];
  for (const { apps, write } of sites) {
    await write('bob', '/threads/2/posts', { body: '> [Sam wrote:](/posts/2)\n>\n> sam 0' });
    for (const id of [1, 7, 8]) await apps.sam.send('PUT', `/posts/${id}/like`);
    await apps.bob.send('PUT', '/posts/11/read');
    await apps.ann.send('PUT', '/posts/13/answer');
  }
  const [atOnce, inSteps] = sites;
  for (const [name, act] of Object.entries(ACTIONS)) {
    for (const site of sites) await act(site);
    expect(await atOnce.finish(), name).toBe(0);
    expect(await inSteps.finish(), name).toBeGreaterThan(0);
    expect(await contentsOf(inSteps), name).toEqual(await contentsOf(atOnce));
  }
});

test('readers lose a spammer’s writing at once, and no other action on it can begin meanwhile', async () => {
  const { forum, admin, db, guest, root, sam, apps, member, finish } = await withTwoThreads();
  const dan = await member('Dan');
  async function seen() {
    const pages = [['the API', JSON.stringify((await apps.bob.get('/threads/1/posts')).json)]];
    for (const reader of [guest, dan])
      for (const path of [
        '/',
        '/threads/1',
        '/threads/2',
        '/posts/15',
        '/feed.xml',
        '/search?q=topic',
      ])
        pages.push([path, (await reader.get(path)).html]);
    return pages.flatMap(([path, html]) => (/sam \d|of sam|\d in 2/.test(html) ? path : []));
  }
  expect(await seen()).toHaveLength(13);
  await cleanUpSpammer(forum, admin, sam.id);
  expect(await db.post.count({ where: { authorId: sam.id, removalId: null } })).toBeGreaterThan(4);
  expect(await seen()).toEqual([]);

  const refusals = [
    await apps.root.post(`/members/${sam.id}/cleanup`),
    await root.post('/moderation/removals/1/deletion'),
    await apps.root.post('/posts/2/restoration'),
    await apps.root.send('DELETE', '/threads/1'),
    await apps.root.send('PATCH', '/threads/1', { categoryId: STAFF }),
    await apps.root.post('/threads/1/split', { title: 'T', categoryId: GENERAL, postIds: [15] }),
    await root.post(`/admin/members/${sam.id}/deletion`, { posts: 'remove' }),
    await apps.bob.post('/threads/2/posts', { body: 'Too late' }),
  ];
  expect(refusals.map(({ status }) => status)).toEqual([409, 409, 404, 409, 409, 409, 409, 404]);
  expect((await apps.bob.post('/threads/1/posts', { body: 'Elsewhere' })).status).toBe(201);

  await finish();
  expect(await seen()).toEqual([]);
  await root.submit('/moderation/removals', 'Undo');
  await finish();
  expect(await seen()).toHaveLength(13);
});

test('a clean-up that is under way cannot be undone by someone who sees none of it yet', async () => {
  const { forum, admin, sam, apps, member, finish } = await withTwoThreads();
  const { json } = await apps.root.post('/roles', {
    name: 'Warden',
    permissions: ['members.suspend', 'posts.moderate'],
    parentId: 1,
  });
  const warden = await member('Warden', json.id);
  await apps.root.send('PATCH', '/threads/2', { categoryId: STAFF });
  await finish();
  await cleanUpSpammer(forum, admin, sam.id);
  expect((await warden.post('/moderation/removals/1/deletion')).status).toBe(409);
});

test('a reply that was on its way goes with its thread, in a removal and in a merge', async () => {
  const { forum, admin, guest, root, bob, apps, viewerOf, finish } = await withTwoThreads();
  const early = await viewerOf(bob);
  await removeThread(forum, admin, 2, {});
  await reply(forum, early, 2, { body: 'Late' });
  await finish();
  expect((await guest.get('/threads/2')).status).toBe(404);
  await root.submit('/moderation/removals', 'Undo');
  await finish();

  await mergeThread(forum, admin, 2, { into: 1 });
  expect((await guest.get('/')).titles).toEqual(['Topic of ann']);
  expect((await apps.bob.get('/threads/2')).json.id).toBe(1);
  await reply(forum, early, 2, { body: 'Later' });
  await apps.ann.post('/threads/2/posts', { body: 'Latest' });
  expect((await apps.root.send('DELETE', '/threads/1')).status).toBe(409);
  await finish();
  const { items } = (await apps.bob.get('/threads/1/posts?limit=100')).json;
  expect(items).toHaveLength(21);
});

test('while a long thread is renumbered, its pages and links are right', async () => {
  const { forum, admin, db, guest, ann, fill, finish } = await withTwoThreads();
  const ids = await fill({ id: 1 }, ann, 13);
  await removePost(forum, admin, 3);
  await fill({ id: 1 }, ann, 1);
  const read = async () => [
    (await guest.get('/threads/1')).posts,
    (await ann.get('/threads/1?page=2')).posts,
    (await guest.get(`/posts/${ids[11]}`, { follow: false })).headers.get('Location'),
  ];
  expect((await db.post.findUnique({ where: { id: ids[11] } })).position).toBe(21);
  const meanwhile = await read();
  expect(meanwhile[1]).toEqual(['Filler 13', 'Filler 1']);
  await finish();
  expect((await db.post.findUnique({ where: { id: ids[11] } })).position).toBe(20);
  expect(await read()).toEqual(meanwhile);
});

test('a deleted member has no name, login or profile at once, and a deleted category no readers', async () => {
  const { forum, admin, guest, root, sam, apps, member, finish } = await withTwoThreads();
  await deleteMember(forum, admin, sam.id, { posts: 'anonymise' });
  const thread = await guest.get('/threads/1');
  expect(thread.posts).toHaveLength(9);
  expect(thread.html).not.toMatch(/Sam\b|@sam/);
  expect([
    (await guest.get(`/users/${sam.id}`)).status,
    (await root.get(`/admin/members/${sam.id}/deletion`)).status,
    (await apps.sam.get('/me')).status,
    (await sam.get('/preferences/data', { follow: false })).status,
  ]).toEqual([404, 404, 401, 303]);
  await member('Sam');

  await deleteCategory(forum, admin, GENERAL, { categoryId: STAFF });
  expect((await guest.get('/')).titles).toEqual([]);
  expect((await apps.root.send('PATCH', `/categories/${STAFF}`, { name: 'X' })).status).toBe(409);
  await finish();
  expect((await root.get(`/categories/${STAFF}`)).titles).toHaveLength(2);
});

test('an account that is deleted twice at once leaves no job that cannot end', async () => {
  const { forum, member, script, viewerOf, finish } = await withTwoThreads();
  const dan = await member('Dan');
  const app = await script(dan);
  for (const id of [1, 2, 3, 4]) await app.send('PUT', `/posts/${id}/like`);
  const viewer = { ...(await viewerOf(dan)), isFresh: true };
  const leave = () => deleteOwnAccount(forum, viewer, { posts: 'remove' });
  await leave();
  await expect(leave()).rejects.toMatchObject({ status: 404 });
  expect(await finish()).toBeGreaterThan(0);
});

test('a long action leads to its progress, which only staff see, and a backup of that moment goes on with it', async () => {
  const { forum, env, root, bob, apps, fill } = await withTwoThreads(
    { timeoutMs: 1000 },
    { BASE_URL: 'http://127.0.0.1:{port}/forum' },
  );
  await fill({ id: 2 }, bob, 25);
  const progress = await root.post('/threads/2/merge', { into: '1' });
  expect(progress.message).toMatch(/^That has begun/);
  expect((await progress.follow('Check again')).text).toMatch(/Merging threads Root.* \d+% done/);
  expect((await apps.root.get('/jobs')).json.items).toMatchObject([
    { kind: 'merge', actor: { handle: 'root' } },
  ]);
  expect((await apps.bob.get('/jobs')).json.items).toEqual([]);

  const file = join(scratchFolder(), 'forum.backup');
  await stoa(['backup', file], env);
  const copy = await freshEnvironment({ SECRET: forum.config.secret }, { isMigrated: true });
  await stoa(['restore', file], copy);
  const nodes = [await startForum(copy, { stepSize: 4 })];
  const { DATA_DIR, DATABASE_URL, SECRET } = copy;
  nodes.push(
    await startForum({ DATA_DIR, SECRET, ...(DATABASE_URL && { DATABASE_URL }) }, { stepSize: 4 }),
  );
  const { db } = nodes[0];
  await vi.waitFor(async () => expect(await db.job.count()).toBe(0), 10_000);
  expect(await db.thread.findUnique({ where: { id: 1 } })).toMatchObject({ postCount: 43 });
  expect(await db.threadNote.count()).toBe(1);
  expect(await db.post.count({ where: { batch: '/merge2' } })).toBe(34);
});

test('the API responds once the action is complete', async () => {
  const { apps } = await withTwoThreads();
  expect((await apps.root.post('/threads/2/merge', { into: 1 })).json.postCount).toBe(18);
});
