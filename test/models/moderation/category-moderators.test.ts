import { expect, test } from 'vitest';
import { startForum } from '../../support/forum.js';

/** Kim moderates Beer, which has Ales and a Cellar that only staff read. */
async function withModerator() {
  const site = await startForum();
  const [root, kim, ann, bob] = [
    await site.member('Root', 'ADMIN'),
    await site.member('Kim'),
    await site.member('Ann'),
    await site.member('Bob'),
  ];
  await root.submit('/admin/categories/new', 'Save', { name: 'Beer', moderators: '@kim' });
  await root.submit('/admin/categories/new?parent=3', 'Save', { name: 'Ales' });
  await root.submit('/admin/categories/new?parent=3&preset=staff', 'Save', { name: 'Cellar' });
  const inside = await ann.startThread('Inside', 'Bitter', 4);
  const outside = await ann.startThread('Outside', 'Coffee', 1);
  return { ...site, root, kim, ann, bob, inside, outside, app: await site.script(kim) };
}

test('a category moderator acts in their category and below, and nowhere else', async () => {
  const { app, ann, kim, inside, outside } = await withModerator();
  const attempts = async (thread) => {
    const [{ postId }, other] = [await ann.reply(thread, 'Two'), await ann.reply(thread, 'Three')];
    const answers = [
      await app.send('PUT', `/threads/${thread.id}/pin`),
      await app.send('PUT', `/threads/${thread.id}/lock`),
      await app.send('PATCH', `/threads/${thread.id}`, { title: 'Renamed' }),
      await app.send('PATCH', `/posts/${postId}`, { body: 'Edited' }),
      await app.send('PUT', `/posts/${postId}/answer`),
      await app.post(`/posts/${postId}/approval`, {}),
      await app.send('DELETE', `/posts/${postId}/reports`),
      await app.send('DELETE', `/posts/${postId}`),
      await app.post(`/posts/${postId}/restoration`),
      await app.post(`/threads/${thread.id}/split`, {
        title: 'Apart',
        categoryId: 3,
        postIds: [other.postId],
      }),
      await app.send('DELETE', `/threads/${thread.id}`),
    ];
    return [...new Set(answers.map(({ status }) => (status < 300 ? 'done' : status)))];
  };

  expect((await kim.get(inside.path)).offers('Lock')).toBe(true);
  expect((await kim.get(outside.path)).offers('Lock')).toBe(false);
  expect((await kim.get(`/threads/${outside.id}/split`)).status).toBe(403);
  expect((await app.post(`/threads/${inside.id}/merge`, { into: outside.id })).status).toBe(403);
  expect((await app.post(`/threads/${outside.id}/merge`, { into: inside.id })).status).toBe(403);
  expect(await attempts(inside)).toEqual(['done']);
  expect(await attempts(outside)).toEqual([403]);
});

test('they see no more of the queue, removals, the log or members than that needs', async () => {
  const { root, kim, ann, bob, app, inside, outside } = await withModerator();
  const secret = await root.startThread('Cask', 'Hidden below', 5);
  await ann.submit('/messages/new', 'Send', {
    recipients: 'bob',
    title: 'Private',
    body: 'Between us',
  });
  for (const id of [inside.postId, outside.postId, secret.postId + 1])
    await bob.post(`/posts/${id}/report`, { reason: 'Look' });
  expect((await app.all('/queue')).map(({ body }) => body)).toEqual(['Bitter']);

  for (const { postId } of [inside, outside, secret]) await root.deletePost(postId);
  const removals = await kim.get('/moderation/removals');
  expect(removals.texts('.post-body')).toEqual(['Bitter']);
  expect((await kim.get(inside.path)).posts).toEqual(['Bitter']);
  for (const path of [outside.path, secret.path, `/posts/${secret.postId + 1}`])
    expect((await kim.get(path)).status).toBe(404);
  expect((await kim.post('/moderation/removals/2/deletion')).status).toBe(404);
  for (const path of [
    '/admin',
    '/admin/audit',
    '/moderation/applicants',
    '/moderation/suspensions',
    `/users/${ann.id}/suspension`,
  ])
    expect((await kim.get(path)).status).toBe(403);
});

test('the right to suspend members does not widen their queue', async () => {
  const { root, ann, bob, member, script, inside, outside } = await withModerator();
  await root.post('/admin/roles', {
    name: 'Warden',
    parentId: 1,
    permissions: ['members.suspend'],
  });
  const warden = await member('Warden', 4);
  await root.submit('/admin/categories/3', 'Save', { moderators: '@warden' });
  await ann.submit('/messages/new', 'Send', {
    recipients: 'warden',
    title: 'Private',
    body: 'Between us',
  });
  for (const { postId } of [inside, outside])
    await bob.post(`/posts/${postId}/report`, { reason: 'Look' });
  await warden.post(`/posts/${outside.postId + 1}/report`, { reason: 'Look' });

  expect((await warden.get('/moderation')).texts('.queue-card .post-body')).toEqual(['Bitter']);
  expect((await (await script(warden)).all('/queue')).map(({ body }) => body)).toEqual(['Bitter']);
});

test('they can move a thread out, but not to where they could not start one', async () => {
  const { root, app, inside } = await withModerator();
  await root.submit('/admin/categories/new?preset=announcements', 'Save', { name: 'News' });
  const moveTo = async (categoryId) =>
    (await app.send('PATCH', `/threads/${inside.id}`, { categoryId })).status;

  expect([await moveTo(6), await moveTo(5), await moveTo(1), await moveTo(4)]).toEqual([
    422, 422, 200, 403,
  ]);
});

test('the post ends at once, and is neither given nor taken over by someone who does not moderate', async () => {
  const { root, kim, member, script, app, inside } = await withModerator();
  await root.post('/admin/roles', {
    name: 'Clerk',
    parentId: 1,
    permissions: ['categories.manage', 'members.edit'],
  });
  const clerk = await member('Clerk', 4);
  expect(
    (await (await script(clerk)).send('PATCH', '/categories/3', { moderatorIds: [clerk.id] }))
      .status,
  ).toBe(403);
  expect((await clerk.get(`/admin/members/${kim.id}`)).status).toBe(403);

  expect(
    (await root.submit('/admin/categories/3', 'Save', { moderators: 'kim, nobody' })).error(
      'moderators',
    ),
  ).toContain('@nobody');
  await root.submit('/admin/categories/5', 'Save', { moderators: 'kim' });
  expect((await root.get('/admin/categories/5')).text).toContain('@kim cannot read this category');
  await root.submit('/admin/categories/3', 'Save', { moderators: '' });
  expect((await app.send('PUT', `/threads/${inside.id}/pin`)).status).toBe(403);
});
