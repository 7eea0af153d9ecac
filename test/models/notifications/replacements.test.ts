import { expect, test, vi } from 'vitest';
import { MINUTE } from '../../../src/base/time.js';
import { storeSettings } from '../../../src/models/site/site.js';
import { GENERAL, STAFF, startForum } from '../../support/forum.js';
import { startSmtp } from '../../support/smtp.js';

async function withTwoReplies(variables) {
  const site = await startForum(variables);
  const [ann, bob, cat] = [
    await site.member('Ann'),
    await site.member('Bob'),
    await site.member('Cat'),
  ];
  const thread = await ann.startThread();
  async function replyTwice() {
    const first = await bob.reply(thread, 'First');
    await site.announce();
    const second = await cat.reply(thread, 'Second');
    await site.announce();
    return [first.postId, second.postId];
  }
  async function told() {
    await site.announce();
    return (await (await site.script(ann)).get('/notifications')).json.items
      .map(({ postId }) => postId)
      .sort();
  }
  return { ...site, ann, bob, cat, thread, replyTwice, told };
}

test('when the reply that a watcher was told of is deleted, they are told of the next, and the mailed link leads to it', async () => {
  const smtp = await startSmtp();
  const { ann, bob, cat, guest, thread, replyTwice, told } = await withTwoReplies(smtp.env);
  const [first, second] = await replyTwice();
  const link = /\/posts\/\S+/.exec((await smtp.mailTo(ann.email)).text)[0];
  await bob.deletePost(first);
  expect([await told(), (await ann.get('/')).texts('.inbox')]).toEqual([[second], ['Inbox 1']]);
  expect([(await guest.get(link)).landedAt, (await guest.get(`/posts/${first}`)).status]).toEqual([
    thread.path,
    404,
  ]);
  expect((await ann.get(link)).landedAt).toBe(`${thread.path}#post-${second}`);

  await cat.deletePost(second);
  expect(await told()).toEqual([]);
});

test('a mail that was still waiting speaks of the next reply instead', async () => {
  const smtp = await startSmtp();
  const { ann, bob, db, travel, replyTwice } = await withTwoReplies(smtp.env);
  smtp.mode = 'down';
  const [first] = await replyTwice();
  await vi.waitFor(
    async () => expect((await db.outbox.findFirst())?.lastError).toBeTruthy(),
    30_000,
  );
  await bob.deletePost(first);
  smtp.mode = 'up';
  travel(MINUTE);
  expect((await smtp.mailTo(ann.email)).text).toMatch(/Cat replied.*Second/s);
});

test('a link names no thread that its reader cannot see', async () => {
  const { member, guest } = await startForum();
  const { id, postId } = await (
    await member('Mod', 'MODERATOR')
  ).startThread('Secret', 'Text', STAFF);
  expect((await guest.get(`/posts/${postId}?thread=${id}`, { follow: false })).status).toBe(404);
});

test('when that reply is split off, the one left behind gets a notification of its own', async () => {
  const { member, script, thread, replyTwice, told, cat } = await withTwoReplies();
  const staff = await script(await member('Mod', 'MODERATOR'));
  const [first, second] = await replyTwice();
  const { id } = (
    await staff.post(`/threads/${thread.id}/split`, {
      title: 'Part',
      categoryId: GENERAL,
      postIds: [first],
    })
  ).json;
  await cat.post(`/threads/${id}/posts`, { body: 'Told already' });
  expect(await told()).toEqual([first, second]);
});

test.each([
  ['removed', 'deletion', 'restoration'],
  ['held', '', 'approval'],
])('a mention is back in the inbox after its post was %s for a while', async (_, hide, show) => {
  const { member, script, announce, forum } = await startForum();
  const [ann, bob, mod] = [
    await member('Ann'),
    await member('Bob'),
    await member('Mod', 'MODERATOR'),
  ];
  await forum.db.write((tx) => storeSettings(tx, { heldWords: ['casino'] }));
  const [thread, app] = [await ann.startThread(), await script(ann)];
  const [{ postId }, next] = [
    await bob.reply(thread, 'Look, @ann'),
    await bob.reply(thread, 'And'),
  ];
  async function inbox() {
    await announce();
    return (await app.all('/notifications')).map(({ kind, postId }) => [kind, postId]);
  }
  expect(await inbox()).toEqual([['mention', postId]]);
  if (hide) await mod.post(`/posts/${postId}/${hide}`);
  else await bob.submit(`/posts/${postId}/edit`, 'Save', { body: 'A casino, @ann' });
  expect(await inbox()).toEqual([['reply', next.postId]]);
  await mod.post(`/posts/${postId}/${show}`);
  expect(await inbox()).toEqual([['mention', postId]]);
});
