import { expect, test } from 'vitest';
import { DAY, MINUTE } from '../../../src/base/time.js';
import { startForum } from '../../support/forum.js';

async function withCast() {
  const site = await startForum();
  const [mod, ann, bob] = [
    await site.member('Mod', 'MODERATOR'),
    await site.member('Ann'),
    await site.member('Bob'),
  ];
  return { ...site, mod, ann, bob, app: await site.script(ann), thread: await bob.startThread() };
}

test('a silenced member reads and reports, writes in no way, is told why, and is free when the time is up', async () => {
  const { mod, ann, app, thread, travel } = await withCast();
  const { postId } = await ann.reply(thread, 'Before');
  const form = await ann.get(thread.path);
  await mod.submit(`/users/${ann.id}/silence`, 'Silence', { days: 1, reason: 'Cool down' });
  const writing = async () => [
    await app.post(`/threads/${thread.id}/posts`, { body: 'Reply' }),
    await app.post('/threads', { title: 'New', body: 'Text', categoryId: 1 }),
    await app.send('PATCH', `/posts/${postId}`, { body: 'Edited' }),
    await app.send('PUT', `/posts/${thread.postId}/like`),
    await app.post('/conversations', { recipients: ['bob'], title: 'Hi', body: 'Hi' }),
    await app.send('PATCH', '/me', { bio: 'Free me' }),
  ];

  expect(new Set((await writing()).map(({ outcome }) => outcome))).toEqual(new Set(['silenced']));
  const page = await ann.get(thread.path);
  expect([page.posts.length, page.offers('Post reply'), page.text]).toEqual([
    2,
    false,
    expect.stringContaining('Cool down'),
  ]);
  expect((await form.submit('Post reply', { body: 'Long text' })).html).toContain('Long text');
  expect((await ann.submit('/preferences', 'Save', { theme: 'dark' })).message).toContain('saved');
  expect((await app.post(`/posts/${thread.postId}/reports`, { kind: 'abuse' })).status).toBe(204);

  travel(DAY + MINUTE);
  expect((await writing()).map(({ status }) => status)).toEqual([201, 201, 200, 204, 201, 200]);
});

test('a silence can be lifted, and cannot be put on oneself or on someone of higher rank', async () => {
  const { mod, ann, member, thread } = await withCast();
  await mod.submit(`/users/${ann.id}/silence`, 'Silence', { days: '', reason: 'Rude' });
  await mod.submit('/moderation/silences', 'Lift');
  expect((await ann.reply(thread, 'Sorry')).redirectStatus).toBe(303);
  for (const { id } of [mod, await member('Root', 'ADMIN')])
    expect((await mod.post(`/users/${id}/silence`, { reason: 'No' })).status).toBe(403);
});

test('a profile shows a silence and a suspension to staff alone, and leads to lifting them', async () => {
  const { mod, ann, bob } = await withCast();
  const path = `/users/${ann.id}`;
  const marks = async (reader) => (await reader.get(path)).texts('.profile .warning');
  for (const [name, button] of Object.entries({ silence: 'Silence', suspension: 'Suspend' }))
    await mod.submit(`${path}/${name}`, button, { reason: 'Rude' });
  expect([await marks(mod), await marks(bob)]).toEqual([['suspended', 'Silenced'], []]);
  await (await (await mod.get(path)).follow('suspended')).submit('Lift');
  expect(await marks(mod)).toEqual(['Silenced']);
});

test('slow mode makes each member wait, keeps their text, and spares moderators', async () => {
  const { mod, ann, bob, thread, travel } = await withCast();
  const page = await (
    await (await mod.get(thread.path)).follow('Slow mode')
  ).submit('Save', { minutes: 15 });
  expect(page.text).toContain('once in 15 minutes');

  await ann.deletePost((await ann.reply(thread, 'One')).postId);
  travel(5 * MINUTE);
  const refused = await ann.reply(thread, 'Two');
  expect([refused.status, refused.message, refused.field('body')]).toEqual([
    429,
    expect.stringContaining('in 10 minutes'),
    'Two',
  ]);
  for (const text of ['A', 'B']) expect((await mod.reply(thread, text)).redirectStatus).toBe(303);
  travel(11 * MINUTE);
  expect((await refused.submit('Post reply')).redirectStatus).toBe(303);

  await bob.reply(thread, 'Three');
  await mod.submit(`/threads/${thread.id}/slow-mode`, 'Save', { minutes: 0 });
  expect((await bob.reply(thread, 'Four')).redirectStatus).toBe(303);
});

test('staff notes are for staff other than their subject, and reach neither the profile nor the export', async () => {
  const { mod, ann, member, script } = await withCast();
  const [other, root] = [await member('Other', 'MODERATOR'), await member('Root', 'ADMIN')];
  await (
    await (await mod.get(`/users/${ann.id}`)).follow('Record and notes')
  ).submit('Add note', { body: 'Warned <b>twice</b>' });
  await root.post(`/users/${mod.id}/notes`, { body: 'On trial' });

  const seen = await other.get(`/users/${ann.id}/record`);
  expect([seen.texts('.note-body'), seen.offers('Delete')]).toEqual([
    ['Warned <b>twice</b>'],
    false,
  ]);
  expect((await other.post('/moderation/notes/1/deletion')).status).toBe(403);
  expect([
    (await mod.get(`/users/${mod.id}/record`)).status,
    (await mod.post('/moderation/notes/2/deletion')).status,
  ]).toEqual([403, 404]);
  expect((await ann.get(`/users/${ann.id}`)).html).not.toMatch(/Warned|note\./);

  await root.post(`/admin/members/${mod.id}/deletion`, { posts: 'anonymise' });
  expect((await (await script(root)).get(`/members/${ann.id}/record`)).json.notes).toMatchObject([
    { author: null },
  ]);
  expect((await root.submit(`/users/${ann.id}/record`, 'Delete')).texts('.note-body')).toEqual([]);
});
