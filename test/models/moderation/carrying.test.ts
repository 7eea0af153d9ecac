import { expect, test } from 'vitest';
import { MODELS } from '../../../src/db/generated/models.js';
import { GENERAL, startForum } from '../../support/forum.js';

// Written out, so that a thread's new column fails here until a split and a merge deal with it.
const FATES = {
  carried: 'chosenAnswerId',
  'joined in a merge, and chosen in a split': 'tags',
  'each thread’s own':
    'id categoryId title authorId pinned pinnedInCategory locked slowMinutes mergedIntoId',
  'worked out from the posts':
    'state starterId answerId postCount firstPostId lastPostId lastPostAt posterIds likeCount isRenumbering',
};

test('each column of a thread is given a fate in a split and a merge', () => {
  expect(Object.keys(MODELS.Thread.columns).sort()).toEqual(
    Object.values(FATES).join(' ').split(' ').sort(),
  );
});

async function withThread() {
  const site = await startForum();
  const [ann, bob, cat, dan] = await Promise.all(
    ['Ann', 'Bob', 'Cat', 'Dan'].map((name) => site.member(name)),
  );
  const mod = await site.member('Mod', 'MODERATOR');
  const staff = await site.script(mod);
  const thread = await ann.startThread('Whole');
  const [question, answer] = [await bob.reply(thread, 'Aside'), await ann.reply(thread, 'Answer')];
  await mod.post(`/posts/${answer.postId}/answer`);
  await cat.post(`/threads/${thread.id}/watch`, { watch: 'watching' });
  await dan.post(`/threads/${thread.id}/watch`, { watch: 'muted' });
  await site.announce();
  for (const reader of [ann, bob, cat]) await reader.get(thread.path);
  async function toldOf(threadId) {
    const { id } = (await staff.post(`/threads/${threadId}/posts`, { body: 'News for @dan' })).json;
    await site.announce();
    const told = await site.db.notification.findMany({
      where: { postId: id },
      include: { member: true },
    });
    return told.map(({ member }) => member.handle).sort();
  }
  return { ...site, ann, mod, staff, thread, question, answer, toldOf };
}

test('writers, watchers, mutes and the answer follow a split', async () => {
  const { staff, thread, question, answer, toldOf } = await withThread();
  const postIds = [question.postId, answer.postId];
  const { id, answerId } = (
    await staff.post(`/threads/${thread.id}/split`, { title: 'Part', categoryId: GENERAL, postIds })
  ).json;
  expect([answerId, (await staff.get(`/threads/${thread.id}`)).json.answerId]).toEqual([
    answer.postId,
    null,
  ]);
  expect(await toldOf(id)).toEqual(['ann', 'bob', 'cat']);
});

test('a merge carries watchers, tags and the answer, but no mute, and a member’s choice for the other thread stays', async () => {
  const { ann, mod, staff, thread, answer, toldOf, announce } = await withThread();
  const target = await mod.startThread('Target');
  await announce();
  await staff.send('PATCH', `/threads/${thread.id}`, { tags: ['b', 'c', 'd', 'e', 'f'] });
  await staff.send('PATCH', `/threads/${target.id}`, { tags: ['a', 'b'] });
  await ann.post(`/threads/${target.id}/watch`, { watch: 'normal' });
  await staff.post(`/threads/${thread.id}/merge`, { into: target.id });
  expect((await staff.get(`/threads/${target.id}`)).json).toMatchObject({
    answerId: answer.postId,
    tags: ['a', 'b', 'c', 'd', 'e'],
  });
  expect(await toldOf(target.id)).toEqual(['bob', 'cat', 'dan']);
});
