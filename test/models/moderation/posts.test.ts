import { expect, test } from 'vitest';
import { startForum } from '../../support/forum.js';

async function cast() {
  const site = await startForum();
  const [mod, ann, bob] = [
    await site.member('Mod', 'MODERATOR'),
    await site.member('Ann'),
    await site.member('Bob'),
  ];
  return { ...site, mod, ann, bob, thread: await ann.startThread('Hello', 'The cat sat') };
}

test('reports form one queue, where a post is removed or its reports dismissed', async () => {
  const { mod, bob, guest, thread, member } = await cast();
  const report = (who, reason) => who.submit('/posts/1/report', 'Send report', { reason });
  expect((await report(bob, ' ')).status).toBe(422);
  for (const who of [bob, bob, await member('Cy')]) await report(who, '<b>Rude</b>');
  const queue = await mod.get('/moderation');
  expect([queue.texts('.rows h2 > a:not(.category)'), queue.texts('q')]).toEqual([
    ['Hello'],
    ['<b>Rude</b>', '<b>Rude</b>'],
  ]);
  expect((await queue.submit('Dismiss')).text).toContain('Nothing is reported');

  await report(bob, 'Still rude');
  expect((await mod.submit('/moderation', 'Remove')).text).toContain('Nothing is reported');
  expect((await guest.get(thread.path)).status).toBe(404);
  await mod.submit(thread.path, 'Restore');
  expect((await guest.get(thread.path)).posts).toEqual(['The cat sat']);
});

test('a report outlives the author’s deleting the post', async () => {
  const { mod, ann, bob } = await cast();
  await bob.submit('/posts/1/report', 'Send report', { reason: 'A threat' });
  await ann.deletePost(1);
  expect((await mod.get('/moderation')).text).toContain('A threat');
});

test('edits keep a history with a diff, for the author and moderators', async () => {
  const { mod, ann, bob, thread } = await cast();
  await ann.submit('/posts/1/edit', 'Save', { body: 'The dog sat' });
  await mod.submit('/posts/1/edit', 'Save', { body: 'The dog <slept>' });
  const history = await (await ann.get(thread.path)).follow('History');
  expect(history.texts('.rows .name')).toEqual(['Mod', 'Ann']);
  expect([history.texts('.diff del'), history.texts('.diff ins')]).toEqual([
    ['sat', 'cat'],
    ['<slept>', 'dog'],
  ]);
  expect((await bob.get('/posts/1/history')).status).toBe(403);
});

test('one action suspends a spammer and removes all they wrote, and one undoes it', async () => {
  const { mod, bob, guest, thread } = await cast();
  await bob.reply(thread, 'Buy pills');
  await bob.startThread('Cheap pills');
  const profile = await mod.get(`/users/${bob.id}`);
  const removed = await (await profile.follow('Suspend')).submit('Suspend and remove everything');
  for (const path of ['/', thread.path, `/users/${bob.id}`])
    expect((await guest.get(path)).html).not.toContain('pills');
  expect((await bob.logIn('bob')).message).toContain('until further notice');
  expect((await guest.get(`/users/${bob.id}`)).status).toBe(404);

  await removed.submit('Undo');
  expect((await bob.logIn('bob')).titles).toEqual(['Cheap pills', 'Hello']);
  expect((await mod.post(`/users/${mod.id}/cleanup`)).status).toBe(403);
});

test('a new member’s first posts can be held, and only they and moderators see them', async () => {
  const { mod, ann, bob, guest, thread, member } = await cast();
  await (await member('Root', 'ADMIN')).submit('/admin/settings', 'Save', { heldPosts: 1 });
  expect((await bob.reply(thread, 'Held')).texts('#post-2 .tag')).toEqual(['Waiting for approval']);
  await ann.reply(thread, 'Known');
  expect((await guest.get(thread.path)).posts).toEqual(['The cat sat', 'Known']);
  await mod.submit('/moderation', 'Approve');
  await bob.reply(thread, 'Trusted');
  expect((await guest.get(thread.path)).posts).toEqual(['The cat sat', 'Held', 'Known', 'Trusted']);
});

test('undoing a clean-up brings back the suspension that there was before it', async () => {
  const { mod, bob } = await cast();
  await mod.submit(`/users/${bob.id}/suspension`, 'Suspend', { reason: 'Rude' });
  await (await mod.post(`/users/${bob.id}/cleanup`)).submit('Undo');
  expect((await bob.logIn('bob')).message).toContain('Reason: Rude');
});

test('nobody approves or overwrites text that they have not seen', async () => {
  const { mod, bob, guest, thread, member } = await cast();
  await (await member('Root', 'ADMIN')).submit('/admin/settings', 'Save', { heldPosts: 1 });
  await bob.reply(thread, 'Harmless');
  const [queue, form] = [await mod.get('/moderation'), await mod.get('/posts/2/edit')];
  await bob.submit('/posts/2/edit', 'Save', { body: 'Buy pills' });
  expect(await queue.submit('Approve')).toMatchObject({
    status: 409,
    text: expect.stringContaining('Buy pills'),
  });
  expect((await guest.get(thread.path)).posts).toHaveLength(1);

  const conflict = await form.submit('Save', { body: 'Tidied' });
  expect([conflict.status, conflict.texts('.conflict')]).toEqual([409, ['Buy pills']]);
  expect((await conflict.submit('Save')).posts).toContain('Tidied');
});
