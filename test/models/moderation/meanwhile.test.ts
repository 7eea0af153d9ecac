// What a moderator is told when their page was made before someone else acted.

import { expect, test } from 'vitest';
import { ROLE } from '../../../src/access/permissions.js';
import { storeSettings } from '../../../src/models/site/site.js';
import { STAFF, startForum } from '../../support/forum.js';

async function withCast() {
  const site = await startForum();
  const [mod, max, ann, spammer] = [
    await site.member('Mod', 'MODERATOR'),
    await site.member('Max', 'MODERATOR'),
    await site.member('Ann'),
    await site.member('Spammer'),
  ];
  const thread = await ann.startThread();
  const entries = async () => (await mod.get('/moderation/removals')).texts('main .rows h2');
  const isSuspended = async () =>
    (await mod.get('/moderation/suspensions')).text.includes('Spammer');
  return { ...site, mod, max, ann, spammer, thread, entries, isSuspended };
}

test('two clean-ups of one spammer make one entry, whose Undo brings back what either removed', async () => {
  const { mod, max, spammer, member, db, forum, guest, thread, entries, isSuspended } =
    await withCast();
  const root = await member('Root', 'ADMIN');
  await spammer.reply(thread, 'Buy');
  const hidden = await spammer.startThread('Out of their sight');
  await root.post(`/threads/${hidden.id}`, { title: 'Out of their sight', categoryId: STAFF });
  await forum.db.write(async (tx) => {
    await tx.categoryGrant.updateMany({
      where: { categoryId: STAFF },
      data: { roleId: ROLE.ADMIN },
    });
  });
  for (const who of [mod, max, mod, root]) await who.post(`/users/${spammer.id}/cleanup`);
  expect(await entries()).toEqual(['Spam by Spammer']);
  expect(await db.auditEntry.count({ where: { action: 'member.cleaned-up' } })).toBe(2);

  const stale = await max.get('/moderation/removals');
  await root.submit('/moderation/removals', 'Undo');
  expect([await entries(), await isSuspended(), (await guest.get(thread.path)).posts]).toEqual([
    [],
    false,
    ['First post', 'Buy'],
  ]);
  expect(await db.post.count({ where: { removalId: { not: null } } })).toBe(0);
  expect((await stale.submit('Undo')).text).toContain('undone already');
});

test('undoing an old clean-up leaves the suspension of a later one', async () => {
  const { mod, spammer, thread, isSuspended } = await withCast();
  await spammer.reply(thread, 'Buy');
  for (const path of ['cleanup', 'suspension/deletion', 'cleanup'])
    await mod.post(`/users/${spammer.id}/${path}`);
  await mod.post('/moderation/removals/1/deletion');
  expect(await isSuspended()).toBe(true);
});

test('approving, dismissing or removing a post that was just removed says who removed it', async () => {
  const { mod, max, ann, spammer, forum, guest, thread } = await withCast();
  await forum.db.write((tx) => storeSettings(tx, { heldPosts: 1 }));
  const { postId } = await spammer.reply(thread, 'Held');
  await spammer.reply(thread, 'Held too');
  await ann.post(`/posts/${thread.postId}/report`, { kind: 'abuse' });
  await mod.post(`/posts/${postId}/report`, { kind: 'spam' });
  const queue = await mod.get('/moderation');
  await max.deletePost(postId);
  for (const label of ['Approve', 'Dismiss', 'Remove']) {
    const page = await queue.submit(label, {}, `#queued-${postId}`);
    expect([page.status, page.text], label).toEqual([
      409,
      expect.stringContaining('Max has removed this post'),
    ]);
  }
  const many = await mod.post('/moderation/decisions', {
    decision: 'approve',
    posts: `${postId}:`,
  });
  expect(many.message).toMatch(/^0 posts.*Max has removed/);
  await max.submit('/moderation/removals', 'Undo');
  expect((await guest.get(thread.path)).posts).toEqual(['First post']);
});

test('a spammer who deleted the reported post is cleaned up from the list too, and Undo opens the report', async () => {
  const { mod, ann, spammer, thread, entries, isSuspended } = await withCast();
  const { postId } = await spammer.reply(thread, 'Buy');
  await spammer.reply(thread, 'Buy more');
  await ann.post(`/posts/${postId}/report`, { kind: 'spam' });
  await spammer.deletePost(postId);
  const queue = await mod.post('/moderation/decisions', {
    decision: 'spammer',
    posts: `${postId}:`,
  });
  expect([queue.texts('.queue-card'), await isSuspended(), (await entries())[0]]).toEqual([
    [],
    true,
    'Spam by Spammer',
  ]);
  await mod.submit('/moderation/removals', 'Undo');
  expect((await mod.get('/moderation')).texts('.queue-card')).toHaveLength(1);
});
