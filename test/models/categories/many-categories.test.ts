import { expect, test } from 'vitest';
import { ROLE } from '../../../src/access/permissions.js';
import { insertRows } from '../../../src/db/rows.js';
import { allAbilitiesFor } from '../../../src/models/categories/insertion.js';
import { publicCategory, writeCategory } from '../../../src/importers/writer/places.js';
import { beginRun } from '../../../src/importers/writer/run.js';
import { endpoints } from '../../../src/routes/api.js';
import { routes } from '../../../src/routes/index.js';
import { NO_BACKGROUND, startForum } from '../../support/forum.js';

const MOST = 2000;

/** Adds public categories until there are this many. */
function growTo({ db }, total) {
  return db.write(async (tx) => {
    const present = await tx.category.count();
    const categories = Array.from({ length: total - present }, (_, n) => ({
      name: `Room ${present + n + 1}`,
      description: '',
      isPublic: true,
      position: present + n + 1,
    }));
    const grants = (await insertRows(tx, 'Category', categories, 'id')).flatMap((categoryId) =>
      allAbilitiesFor(ROLE.USER).map((grant) => ({ ...grant, categoryId })),
    );
    await insertRows(tx, 'CategoryGrant', grants);
  });
}

test('with the most categories, writing and moderating work, and so does every page and endpoint', async () => {
  const { forum, db, guest, member, script, announce } = await startForum();
  const [root, ann, bob] = [
    await member('Root', 'ADMIN'),
    await member('Ann'),
    await member('Bob'),
  ];
  await growTo(forum, MOST);
  const thread = await ann.startThread('Harbour', 'Lantern @bob', MOST);
  const other = await ann.startThread('Quay', 'Rope', MOST - 1);
  const { postId } = await bob.reply(thread, 'Lantern too');
  await announce();
  for (const act of [
    () => ann.submit(`/posts/${postId}/report`, 'Send report', { reason: 'Dull' }),
    () => root.submit(`/threads/${thread.id}/edit`, 'Save', { categoryId: 1500, tags: 'sea' }),
    () => root.post(`/threads/${other.id}/merge`, { into: thread.id }),
    () => root.deletePost(other.postId),
    () => root.post(`/admin/categories/${MOST}/position`, { direction: 'up' }),
  ])
    expect((await act()).redirectStatus).toBe(303);
  expect((await db.category.findFirst({ orderBy: { position: 'desc' } })).id).toBe(MOST - 1);

  const paths = [...routes, ...endpoints.map((each) => ({ ...each, path: `/api/v1${each.path}` }))]
    .filter(({ method }) => method === 'get')
    .map(({ path }) => path.replace(/\{.*/, '').replace(/:\w+/, 1));
  for (const search of ['/search', '/api/v1/search'])
    paths.push(`${search}?q=lantern`, `${search}?author=ann`, `${search}?q=lantern&tag=sea`);
  const failed = [];
  for (const visitor of [guest, bob, root]) {
    const { headers } = await script(visitor.id && visitor);
    for (const path of [...paths, '/tags/sea'])
      if ((await visitor.get(path, { headers })).status >= 500) failed.push(path);
  }
  expect(failed).toEqual([]);
  expect((await bob.get('/search?q=lantern')).text).toContain('Harbour');
  expect((await guest.get('/categories')).texts('h2')).toHaveLength(MOST - 1);
});

test('one category too many is refused in the form, the API and an import', async () => {
  const { forum, db, member, script } = await startForum();
  const root = await member('Root', 'ADMIN');
  await growTo(forum, MOST - 1);
  const create = (name) => root.submit('/admin/categories/new', 'Save', { name });
  expect((await create('Last')).redirectStatus).toBe(303);

  const words = 'at most 2,000 categories';
  const page = await create('Extra');
  expect([page.status, page.message, page.field('name')]).toEqual([
    409,
    expect.stringContaining(words),
    'Extra',
  ]);
  const answer = await (await script(root)).post('/categories', { name: 'Extra' });
  expect([answer.status, answer.json.detail]).toEqual([409, expect.stringContaining(words)]);
  const extra = { key: ['forum', '1'], name: 'Extra', description: '', isPublic: true, grants: [] };
  await expect(writeCategory(beginRun(forum, 'board'), extra)).rejects.toThrow(words);
  await expect(forum.db.write((tx) => publicCategory(tx, 'Extra'))).rejects.toThrow(words);
  expect(await db.category.count()).toBe(MOST);
});

test('listing and reordering make as many queries for the most categories as for 3', async () => {
  const { forum, logs, member } = await startForum({ LOG_LEVEL: 'trace' }, NO_BACKGROUND);
  const root = await member('Root', 'ADMIN');
  async function queriesWith(total) {
    await growTo(forum, total);
    await root.get('/');
    logs.length = 0;
    await root.get('/categories');
    await root.post('/admin/categories/3/position', { direction: 'up' }, { follow: false });
    return logs.filter(({ query }) => query).length;
  }
  expect(await queriesWith(3)).toBe(await queriesWith(MOST));
});

test('each category shows its latest listed thread, whether pinned or not', async () => {
  const { forum, guest, member } = await startForum();
  const root = await member('Root', 'ADMIN');
  await growTo(forum, 4);
  const pinned = await root.startThread('Rules');
  await forum.db.write((tx) => tx.thread.updateMany({ data: { pinned: true } }));
  await root.startThread('Chat');
  await root.startThread('Elsewhere', 'Text', 3);
  await root.deletePost((await root.startThread('Gone')).postId);
  const latest = async () => (await guest.get('/categories')).texts('.rows .meta a');
  expect(await latest()).toEqual(['Chat', 'Elsewhere']);
  await root.reply(pinned, 'Amended');
  expect(await latest()).toEqual(['Rules', 'Elsewhere']);
});
