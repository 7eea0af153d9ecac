import { expect, test } from 'vitest';
import { MINUTE } from '../../../src/base/time.js';
import { sweep } from '../../../src/models/sweeping.js';
import { catchUp } from '../../../src/models/events/followers.js';
import { GENERAL, STAFF, startForum } from '../../support/forum.js';

/** A follower that notes what it is given in the database, as a real one would. */
function recorder(name, before = () => {}) {
  return {
    name,
    async handle(_forum, tx, event) {
      await tx.imported.create({
        data: { kind: name, sourceId: String(event.id), origin: event.type, targetId: event.id },
      });
      before(event);
      return { effort: 1 };
    },
  };
}

const seenBy = async (db, kind) =>
  (await db.imported.findMany({ where: { kind }, orderBy: { targetId: 'asc' } })).map(
    ({ origin }) => origin,
  );

test('each action leaves its event, without text, and a refused one leaves none', async () => {
  const { member, script, db } = await startForum();
  const [ann, mod] = [await member('Ann'), await member('Mod', 'MODERATOR')];
  const staff = await script(mod);
  const thread = await ann.startThread('Hush', 'Hush');
  const { postId } = await ann.reply(thread, 'Hush');
  await ann.post(`/posts/${postId}`, { body: 'Hush again' });
  for (const action of ['like', 'report', 'answer', 'deletion', 'restoration'])
    await mod.post(`/posts/${postId}/${action}`, { reason: 'Hush' });
  await mod.post('/threads/1/lock');
  await ann.post('/threads/1/posts', { body: 'Refused' });
  await staff.post('/threads/1/split', { title: 'Hush', categoryId: GENERAL, postIds: [1, 2] });
  await staff.post('/threads/1/split', { title: 'Hush', categoryId: GENERAL, postIds: [postId] });
  await staff.post(
    `/threads/${(await db.post.findUnique({ where: { id: postId } })).threadId}/merge`,
    { into: 1 },
  );
  await mod.post('/threads/1', { title: 'Hush now', categoryId: STAFF });
  await ann.submit('/preferences', 'Save', { displayName: 'Hush' });
  await mod.post(`/users/${ann.id}/suspension`, { reason: 'Hush' });

  const events = await db.event.findMany({ orderBy: { id: 'asc' } });
  expect(events.map(({ type }) => type).join(' ')).toBe(
    'post.published post.published post.edited post.liked post.reported thread.answered post.removed post.restored ' +
      'thread.locked thread.split thread.merged thread.renamed thread.moved member.renamed',
  );
  expect(JSON.stringify(events)).not.toContain('Hush');
});

test('followers on two nodes get each event once and in order, also after a failure', async () => {
  const one = await startForum();
  const two = await startForum(one.env);
  const ann = await one.member('Ann');
  const thread = await ann.startThread();
  await ann.deletePost((await ann.reply(thread, 'Oops')).postId);
  const failing = recorder('test', ({ type }) => {
    if (type === 'post.removed') throw new Error('Broken');
  });
  await expect(catchUp(one.forum, failing)).rejects.toThrow('Broken');
  await Promise.all([one, two, one].map(({ forum }) => catchUp(forum, recorder('test'))));
  expect(await seenBy(one.db, 'test')).toEqual([
    'post.published',
    'post.published',
    'post.removed',
  ]);
});

test('events are swept once the slowest follower has passed them', async () => {
  const { forum, member, db, travel } = await startForum();
  const followers = [recorder('quick'), recorder('slow')];
  const ann = await member('Ann');
  const left = async () => (await sweep(forum, followers), db.event.count());
  await ann.startThread();
  await catchUp(forum, followers[0]);
  travel(2 * MINUTE);
  expect(await left()).toBe(1);
  await catchUp(forum, followers[1]);
  expect(await left()).toBe(0);
  await ann.startThread();
  await catchUp(forum, followers[1]);
  expect(await seenBy(db, 'slow')).toHaveLength(2);
  // Open pages may not have been told of it yet.
  await catchUp(forum, followers[0]);
  expect(await left()).toBe(1);
});
