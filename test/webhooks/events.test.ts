import { Webhook } from 'standardwebhooks';
import { expect, test } from 'vitest';
import { storeSettings } from '../../src/models/site/site.js';
import { GENERAL, STAFF } from '../support/forum.js';
import { withWebhook } from '../support/receiver.js';

test('a call is signed, and carries the record as the API gives it to a guest', async () => {
  const { ann, hook, heard, script } = await withWebhook(
    {},
    { BASE_URL: 'http://localhost/forum' },
  );
  await ann.startThread('Hops 🍺', 'Hello **all**');
  const [thread, post] = await heard();
  const guest = await script();
  expect(new Webhook(hook.secret).verify(post.body, post.headers)).toEqual({
    type: 'post.created',
    timestamp: expect.stringMatching(/Z$/),
    data: (await guest.get('/posts/1')).json,
  });
  expect([thread.type, thread.data]).toEqual([
    'thread.created',
    (await guest.get('/threads/1')).json,
  ]);
  expect(thread.headers['webhook-id']).not.toBe(post.headers['webhook-id']);
});

test('each change to posts, threads and reports has its event', async () => {
  const { ann, root, owner, names, heard } = await withWebhook();
  await ann.reply(await ann.startThread(), 'Second');
  await heard();
  for (const [act, expected] of [
    [() => ann.post('/posts/2', { body: 'Edited' }), 'post.updated 2'],
    [() => root.post('/posts/2/like'), ''],
    [() => root.post('/posts/2/report', { reason: 'Hm' }), 'report.created 1'],
    [() => root.post('/posts/2/dismissal'), 'report.updated 1'],
    [() => root.post('/threads/1/pin'), 'thread.updated 1'],
    [() => root.deletePost(2), 'post.deleted 2'],
    [() => root.post('/posts/2/restoration'), 'post.restored 2'],
    [
      () => owner.post('/threads/1/split', { title: 'Off', categoryId: GENERAL, postIds: [2] }),
      'thread.created 2, thread.updated 1',
    ],
    [() => owner.post('/threads/2/merge', { into: 1 }), 'thread.deleted 2, thread.updated 1'],
    [() => owner.send('DELETE', '/threads/1'), 'post.deleted 1, thread.deleted 1, post.deleted 2'],
  ]) {
    await act();
    expect(await names(), String(act)).toBe(expected);
  }
});

test('a member’s event holds the public profile once they are approved, and a report’s only ids and a link', async () => {
  const { root, ann, guest, heard, names, forum } = await withWebhook();
  await root.submit('/admin/settings', 'Save', { registration: 'approved' });
  await guest.register('New');
  expect(await names()).toBe('');
  await root.post('/moderation/applicants/3/approval');
  const [joined] = await heard();
  expect(Object.keys(joined.data).sort().join(' ')).toBe(
    'bio createdAt displayName handle iconUrl id isStaff roles url website',
  );
  await ann.submit('/preferences', 'Save', { bio: 'Brewer' });
  await ann.submit('/preferences', 'Save', { theme: 'dark' });
  await root.post('/admin/members/3/deletion', { posts: 'remove' });
  expect(await names()).toBe('member.updated 2, member.deleted 3');

  await root.startThread();
  await ann.post('/posts/1/report', { reason: 'Rude' });
  expect((await heard()).at(-1).data).toEqual({
    id: 1,
    postId: 1,
    threadId: 1,
    url: `${forum.config.origin}/posts/1`,
  });
});

test('it carries a restricted category only if that is named, and never a message or a held post', async () => {
  const { root, ann, owner, hook, names, forum } = await withWebhook({
    events: ['post.created', 'post.deleted', 'report.created'],
  });
  await root.deletePost((await root.startThread('Backstage', 'Secret', STAFF)).postId);
  expect(await names()).toBe('');
  await owner.send('PATCH', `/webhooks/${hook.id}`, { categoryIds: [STAFF] });
  await root.startThread('Backstage', 'Named', STAFF);
  await root.post('/messages', { recipients: 'ann', title: 'Psst', body: 'Hi' });
  await ann.post('/posts/3/report', { reason: 'Rude' });
  await forum.db.write((tx) => storeSettings(tx, { heldPosts: 1 }));
  await ann.startThread('Held');
  expect(await names()).toBe('post.created 2');
  await root.post('/posts/4/approval');
  expect(await names()).toBe('post.created 4');
});

test('a members-only forum tells a hook nothing until it names a category', async () => {
  const { root, ann, names } = await withWebhook();
  await root.submit('/admin/settings', 'Save', { membersOnly: 'on' });
  await ann.submit('/preferences', 'Save', { bio: 'Brewer' });
  await ann.startThread();
  expect(await names()).toBe('');
  expect((await root.get('/admin/webhooks/1')).text).toContain('sends nothing until you tick');
  await root.submit('/admin/webhooks/1/edit', 'Save', { categoryIds: GENERAL });
  await ann.reply({ path: '/threads/1' }, 'Now');
  expect(await names()).toBe('post.created 2');
});

test('a ticked category brings those inside it that are no more private, and the pages name each in full', async () => {
  const { root, owner, hook, names } = await withWebhook({ events: ['post.created'] });
  const add = async (name, parentId, more) =>
    (await owner.post('/categories', { name, parentId, ...more })).json.id;
  const club = await add('Club');
  const [open, closed] = [await add('Minutes', club), await add('Board', club, { read: [2] })];
  const secret = await add('Minutes', closed);
  const form = await root.get(`/admin/webhooks/${hook.id}/edit`);
  expect(form.texts('label:has([name=categoryIds])').slice(-3)).toEqual([
    'Club › Minutes',
    'Club › Board',
    'Club › Board › Minutes',
  ]);

  const page = await form.submit('Save', { categoryIds: club });
  expect(page.texts('#carried, #missed')).toEqual([
    'General, Club, Club › Minutes',
    'Staff, Club › Board, Club › Board › Minutes',
  ]);
  expect((await page.follow('Edit')).text).toContain('Club › MinutesIt is sent with');
  for (const categoryId of [open, secret]) await root.startThread('May', 'Agreed', categoryId);
  expect([
    await names(),
    (await owner.get(`/webhooks/${hook.id}`)).json.carriedCategoryIds,
  ]).toEqual(['post.created 1', [GENERAL, club, open]]);
});

test('it hears that posts were erased with their author, and that a thread has left its sight', async () => {
  const { root, ann, heard, names } = await withWebhook();
  await root.reply(await ann.startThread('Answered'), 'Yes');
  await ann.reply(await ann.startThread('Alone'), 'Anyone?');
  await ann.post('/messages', { recipients: 'root', title: 'Psst', body: 'Hi' });
  await heard();
  await root.post(`/admin/members/${ann.id}/deletion`, { posts: 'remove' });
  expect(await names()).toBe(
    'post.deleted 1, thread.updated 1, post.deleted 3, post.deleted 4, thread.deleted 2, member.deleted 2',
  );

  const { id } = await root.startThread('Moved');
  await heard();
  for (const [categoryId, expected] of [
    [STAFF, `thread.deleted ${id}`],
    [GENERAL, `thread.updated ${id}`],
  ]) {
    await root.post(`/threads/${id}`, { title: 'Moved', categoryId });
    expect(await names()).toBe(expected);
  }
});

test.each(['slack', 'discord'])(
  'in the format for %s, a member’s text pings nobody',
  async (format) => {
    const { ann, heard } = await withWebhook({ format, events: ['post.created'] });
    const pings = '<!channel> <@U1> <@&12> @everyone @here';
    await ann.submit('/preferences', 'Save', { displayName: '@everyone <!here>' });
    await ann.startThread(pings, `${pings} \\[x\\](https://evil.example) ||hush||`);
    const [call] = await heard();
    expect(call.body).not.toMatch(/@\w|<@[&\w]|hush/);
    expect(call.body).toContain('/posts/1');
    if (format === 'slack') expect(call.body).not.toContain('<!');
    else
      expect([call.allowed_mentions, call.embeds[0].description]).toEqual([
        { parse: [] },
        expect.stringContaining('\\[x\\]'),
      ]);
  },
);
