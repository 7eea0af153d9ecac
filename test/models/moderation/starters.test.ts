import { expect, test } from 'vitest';
import { storeSettings } from '../../../src/models/site/site.js';
import { GENERAL, startForum } from '../../support/forum.js';

async function withCast() {
  const site = await startForum();
  const [mod, ann, bob, root] = [
    await site.member('Mod', 'MODERATOR'),
    await site.member('Ann'),
    await site.member('Bob'),
    await site.member('Root', 'ADMIN'),
  ];
  return { ...site, mod, ann, bob, root, api: await site.script() };
}

test('of a reported opening post, the moderator removes the thread or only the post, and no replier inherits the title', async () => {
  const { mod, ann, bob, guest, api } = await withCast();
  const thread = await ann.startThread('Dee is a thief');
  await bob.reply(thread, 'Surely not');
  await bob.post(`/posts/${thread.postId}/report`, { kind: 'abuse' });
  const many = await mod.post('/moderation/decisions', {
    decision: 'remove',
    posts: `${thread.postId}:`,
  });
  expect(many.message).toMatch(/^0 posts.*alone or with its thread/);

  for (const path of ['/moderation', `/posts/${thread.postId}/deletion`]) {
    await mod.submit(path, 'Remove thread');
    expect([
      (await guest.get('/')).titles,
      (await mod.get('/moderation')).texts('.queue-card'),
    ]).toEqual([[], []]);
    await mod.submit('/moderation/removals', 'Undo');
  }

  await mod.submit('/moderation', 'Remove only this post');
  const page = await guest.get(thread.path);
  const posting = JSON.parse(page.$('[type="application/ld+json"]').text());
  expect([page.posts, posting.author, posting.comment.length]).toEqual([
    ['Surely not'],
    undefined,
    1,
  ]);
  expect((await guest.get(`/users/${bob.id}`)).text).not.toContain('Started this thread');
  expect((await guest.get('/feed.xml')).html).toContain('Re: Dee is a thief');
  expect((await api.get(`/threads/${thread.id}`)).json.starterId).toBeNull();
});

test('no reply that is brought back brings back a thread that was removed', async () => {
  const { mod, ann, bob, root, guest, member } = await withCast();
  const thread = await ann.startThread('Dee is a thief');
  const kim = await member('Kim');
  const replies = [await bob.reply(thread, 'No'), await kim.reply(thread, 'Pills')];
  const last = await root.reply(thread, 'Enough');
  await mod.deletePost(replies[0].postId);
  await mod.post(`/users/${kim.id}/cleanup`);
  await root.post(`/threads/${thread.id}/deletion`);

  for (const path of ['/moderation/removals/1/deletion', `/posts/${last.postId}/restoration`])
    expect((await mod.post(path)).message).toContain('Bring the thread back first');
  await mod.post('/moderation/removals/2/deletion');
  expect([(await guest.get('/')).titles, (await kim.logIn('kim')).landedAt]).toEqual([[], '/']);

  for (const id of [3, 1]) await mod.post(`/moderation/removals/${id}/deletion`);
  expect((await guest.get(thread.path)).posts).toEqual(['First post', 'No', 'Pills', 'Enough']);
});

test('a thread that is split off is its first writer’s, and outlives the moderator’s account', async () => {
  const { mod, ann, bob, root, api } = await withCast();
  const thread = await ann.startThread();
  const [question, answer] = [await bob.reply(thread, 'How?'), await ann.reply(thread, 'So')];
  await mod.post(`/threads/${thread.id}/split`, {
    title: 'How to prune',
    tags: 'roses',
    categoryId: GENERAL,
    postIds: [question.postId, answer.postId],
  });
  expect((await bob.submit('/threads/2', 'Mark as answer')).status).toBe(200);
  await root.post(`/admin/members/${mod.id}/deletion`, { posts: 'remove' });
  expect((await api.get(`/members/${mod.id}`)).status).toBe(404);
  expect((await api.get('/threads/2')).json).toMatchObject({
    title: 'How to prune',
    tags: ['roses'],
    starterId: bob.id,
    answerId: answer.postId,
  });
});

test('an answer that an edit holds solves the thread again once it is approved', async () => {
  const { mod, ann, root, api, forum } = await withCast();
  await forum.db.write((tx) => storeSettings(tx, { heldWords: ['casino'] }));
  const thread = await root.startThread();
  const { postId } = await ann.reply(thread, 'So');
  await root.post(`/posts/${postId}/answer`);
  const answerId = async () => (await api.get(`/threads/${thread.id}`)).json.answerId;
  await ann.submit(`/posts/${postId}/edit`, 'Save', { body: 'At the casino' });
  expect(await answerId()).toBeNull();
  await mod.submit('/moderation', 'Approve');
  expect(await answerId()).toBe(postId);
});

test('a split must leave a public post behind, and a merge leaves the audit log whole', async () => {
  const { mod, ann, bob, root, guest, forum } = await withCast();
  const [thread, target] = [await ann.startThread('Duplicate'), await ann.startThread('Original')];
  await forum.db.write((tx) => storeSettings(tx, { heldPosts: 1 }));
  const { postId } = await bob.reply(thread, 'Held');
  const refused = await mod.post(`/threads/${thread.id}/split`, {
    title: 'All',
    categoryId: GENERAL,
    postIds: thread.postId,
  });
  expect([refused.status, (await guest.get(thread.path)).status]).toEqual([422, 200]);

  await mod.post(`/posts/${postId}/deletion`, { reason: 'Off topic' });
  await mod.post(`/threads/${thread.id}/merge`, { into: target.id });
  expect((await root.get('/admin/audit?action=post.removed')).texts('main .rows li')).toEqual([
    expect.stringMatching(/in Duplicate Off topic/),
  ]);
});
