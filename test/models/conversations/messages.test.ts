import { expect, test } from 'vitest';
import { storeSettings } from '../../../src/models/site/site.js';
import { GENERAL, startForum } from '../../support/forum.js';

async function withConversation() {
  const site = await startForum();
  const [ann, bob, root] = [
    await site.member('Ann'),
    await site.member('Bob'),
    await site.member('Root', 'ADMIN'),
  ];
  const form = await (await ann.get('/users/2')).follow('Send a message');
  const { landedAt } = await form.submit('Send', { title: 'Psst', body: 'Between us' });
  return { ...site, ann, bob, root, talk: { id: 1, path: landedAt.split('#')[0] } };
}

test('a conversation is a thread for its participants, and in no list, count, feed or profile', async () => {
  const { ann, bob, root, guest, talk, announce } = await withConversation();
  await announce();
  expect((await bob.get('/notifications')).text).toContain('sent you a message');
  expect((await bob.get('/messages')).texts('.fresh').at(-1)).toBe('New');
  expect((await bob.get(talk.path)).texts('.heading')[0]).toMatch(
    /^Psst Private Ann Bob Add or leave 1 post Search this thread Watching/,
  );
  expect((await bob.reply(talk, 'Agreed')).posts).toEqual(['Between us', 'Agreed']);
  expect((await ann.get('/search?q=agreed')).texts('.hit h2')).toEqual(['Psst']);
  for (const path of [
    '/',
    '/categories',
    '/unread',
    '/users/1',
    '/feed.xml',
    '/threads/1/feed.xml',
    '/sitemap.xml',
  ])
    expect((await ann.get(path)).html, path).not.toContain('Psst');
  for (const outsider of [root, guest]) expect((await outsider.get(talk.path)).status).toBe(404);
  for (const path of ['/threads/1/posts', '/posts/1', '/posts/1/report', '/threads/1/participants'])
    expect(
      (await root.post(path, { body: 'x', reason: 'x', recipients: 'root' })).status,
      path,
    ).toBe(404);
});

test('a report opens a conversation to moderators as far as it has come, and no further', async () => {
  const { ann, bob, root, talk } = await withConversation();
  await bob.reply(talk, 'Please stop');
  await bob.submit('/posts/1/report', 'Send report', { reason: 'Rude' });
  await ann.reply(talk, 'Later');
  await root.post('/posts/1/report', { reason: 'I want to see more' });
  const seen = await root.get(talk.path);
  expect([seen.posts, seen.texts('.heading .meta')]).toEqual([
    ['Between us', 'Please stop'],
    ['Private 2 posts Search this thread'],
  ]);
  for (const each of [ann, root])
    expect((await each.post('/posts/1', { body: 'Changed' })).status).toBe(403);
  expect((await root.post('/threads/1/posts', { body: 'Hello' })).status).toBe(403);
  expect((await root.post('/threads/1', { title: 'Out', categoryId: GENERAL })).status).toBe(404);
  await root.submit('/moderation', 'Remove');
  expect((await bob.get(talk.path)).posts).toEqual(['Please stop', 'Later']);
});

test('members are added and leave, and a moderator among them has no powers there', async () => {
  const { ann, bob, root, talk, announce } = await withConversation();
  await ann.deletePost((await ann.reply(talk, 'Taken back')).postId);
  const refused = await bob.submit('/threads/1/participants', 'Add', {
    recipients: 'root, nobody',
  });
  expect([refused.error('recipients'), (await root.get(talk.path)).status]).toEqual([
    'Nobody has the handle @nobody.',
    404,
  ]);
  await root.submit('/preferences', 'Save', { displayName: 'The Boss' });
  await refused.submit('Add', { recipients: 'the boss @Root' });
  await announce();
  expect((await root.get('/')).texts('.inbox')).toEqual(['Inbox 1']);
  expect((await root.get(talk.path)).posts).toEqual(['Between us']);
  expect((await root.post('/posts/1', { body: 'Mine' })).status).toBe(403);
  await bob.submit('/threads/1/participants', 'Leave the conversation');
  expect((await bob.get(talk.path)).status).toBe(404);
});

test('a blocked member cannot write to or notify the one who blocked them, until that is undone', async () => {
  const { ann, bob, talk, announce, db } = await withConversation();
  await announce();
  await bob.submit('/users/1', 'Block');
  const refused = await ann.submit('/messages/new', 'Send', {
    recipients: 'bob',
    title: 'Again',
    body: 'Hello?',
  });
  expect([refused.error('recipients'), refused.field('body')]).toEqual([
    '@bob does not take messages from you.',
    'Hello?',
  ]);
  expect([
    (await ann.get(talk.path)).offers('Post reply'),
    (await ann.post('/threads/1/posts', { body: 'Hello?' })).status,
  ]).toEqual([false, 403]);
  expect((await ann.post('/threads/1/participants', { recipients: 'root' })).status).toBe(403);
  await ann.startThread('Public', '@bob');
  await announce();
  expect([await db.notification.count(), await db.thread.count()]).toEqual([1, 2]);
  await bob.submit('/preferences/notifications', 'Unblock');
  expect((await ann.reply(talk, 'Hello!')).posts).toContain('Hello!');
});

test('a member whose posts are still held can answer a message, but start one only with staff', async () => {
  const { bob, talk, forum } = await withConversation();
  await forum.db.write((tx) => storeSettings(tx, { heldPosts: 1 }));
  expect((await bob.reply(talk, 'Hi')).text).not.toContain('Waiting');
  expect((await bob.get('/messages/new')).text).toContain('only with staff');
  const write = (recipients) => bob.post('/messages', { recipients, title: 'Buy', body: 'Now' });
  expect((await write('root, ann')).message).toContain('have been approved');
  expect((await write('root')).redirectStatus).toBe(303);
});

test('someone who writes in a conversation that the others have left is warned', async () => {
  const { member } = await startForum();
  const [ann, bob] = [await member('Ann'), await member('Bob')];
  await ann.submit('/messages/new', 'Send', { recipients: 'bob', title: 'Hi', body: 'Hello' });
  const isWarned = (page) => page.text.includes('nobody will read');
  const before = await ann.get('/threads/1');
  await bob.post('/threads/1/participants/deletion');
  const after = await before.submit('Post reply', { body: 'Anyone?' });
  expect([before, after, await ann.get('/threads/1/posts')].map(isWarned)).toEqual([
    false,
    true,
    true,
  ]);
  await (await after.follow('Add someone.')).submit('Add', { recipients: 'bob' });
  expect(isWarned(await ann.get('/threads/1'))).toBe(false);
});
