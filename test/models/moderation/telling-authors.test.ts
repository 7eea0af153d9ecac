import { expect, test } from 'vitest';
import { insertCategory } from '../../../src/models/categories/insertion.js';
import { currentSite, storeSettings } from '../../../src/models/site/site.js';
import { countExamples } from '../../../src/models/spam/filter.js';
import { STAFF, startForum } from '../../support/forum.js';
import { startSmtp } from '../../support/smtp.js';

async function withCast(variables) {
  const site = await startForum(variables);
  const [mod, ann, bob] = [
    await site.member('Mod', 'MODERATOR'),
    await site.member('Ann'),
    await site.member('Bob'),
  ];
  const told = async (who) => (
    await site.announce(),
    (await who.get('/notifications'))
      .texts('.notification')
      .filter((text) => text.includes('A moderator'))
  );
  return { ...site, mod, ann, bob, told };
}

test('a declined first thread shows its author their text and the reason, and nobody else anything', async () => {
  const smtp = await startSmtp();
  const { forum, mod, ann, bob, guest, script, told } = await withCast(smtp.env);
  await forum.db.write((tx) => storeSettings(tx, { heldPosts: 1 }));
  const thread = await ann.startThread('For sale', 'My **old** kettle');
  await (
    await (await mod.get('/moderation')).follow('Remove with a reason')
  ).submit('Delete post', { reason: 'No <b>adverts</b>' });

  expect(await told(ann)).toEqual([
    expect.stringMatching(/For sale New A moderator removed your post/),
  ]);
  expect((await ann.get('/')).texts('.inbox .count')).toEqual(['1']);
  await expect
    .poll(() => smtp.inbox.find(({ to }) => to.text === ann.email)?.text)
    .toMatch(/removed your post[^]*Reason: No <b>adverts<\/b>/);
  for (const path of [thread.path, `/posts/${thread.postId}`, '/removed']) {
    const page = await ann.get(path);
    expect([page.status, page.text]).toEqual([
      200,
      expect.stringMatching(/No <b>adverts<\/b>.*My old kettle.*My \*\*old\*\* kettle/),
    ]);
    expect(page.text).not.toContain('Mod ');
  }
  expect((await ann.get('/')).texts('.inbox .count')).toEqual(['']);
  for (const path of [thread.path, `/posts/${thread.postId}/removal`])
    expect((await bob.get(path)).status).toBe(404);
  expect((await guest.get(thread.path)).status).toBe(404);
  expect(await (await script(ann)).all('/me/removed-posts')).toMatchObject([
    { title: 'For sale', reason: 'No <b>adverts</b>' },
  ]);

  await mod.submit('/moderation/removals', 'Undo');
  await mod.submit('/moderation', 'Approve');
  expect(await told(ann)).toEqual([expect.stringContaining('approved your post')]);
});

test('removing a thread tells each writer once, and names it only to its starter', async () => {
  const { mod, ann, bob, told } = await withCast();
  const thread = await ann.startThread('Quarrel');
  for (const text of ['One', 'Two']) await bob.reply(thread, text);
  await (
    await (await mod.get(thread.path)).follow('Remove with a reason')
  ).submit('Remove thread', { reason: 'Too heated' });

  expect([await told(ann), await told(bob)]).toEqual([
    [expect.stringContaining('Quarrel')],
    [expect.stringContaining('A removed thread')],
  ]);
  expect((await bob.get('/removed')).texts('.post-body')).toEqual(['One', 'Two']);
});

test('a member’s own deletion is no news, and a removal in a category that they cannot read stays hidden', async () => {
  const { mod, ann, told } = await withCast();
  const [own, moved] = [await ann.startThread('Own'), await ann.startThread('Moved')];
  await ann.deletePost(own.postId);
  await mod.post(`/threads/${moved.id}`, { title: 'Evidence', categoryId: STAFF });
  expect(await told(ann)).toEqual([]);
  await mod.deletePost(moved.postId);

  expect(await told(ann)).toEqual([]);
  expect([(await ann.get(own.path)).status, (await ann.get(moved.path)).status]).toEqual([
    404, 404,
  ]);
});

test('authors are told of a move, a split and a merge', async () => {
  const { forum, mod, ann, bob, told } = await withCast();
  const categoryId = await forum.db.write((tx) =>
    insertCategory(tx, { name: 'Beer', isPublic: true }),
  );
  const thread = await ann.startThread('Ale');
  const { postId } = await bob.reply(thread, 'Lager, though');
  await mod.post(`/threads/${thread.id}`, { title: 'Ale', categoryId });
  await mod.post(`/threads/${thread.id}/split`, { title: 'Lager', categoryId, postIds: postId });
  expect([await told(ann), await told(bob)]).toEqual([
    [expect.stringMatching(/^Ale .*moved your post/)],
    [expect.stringMatching(/^Lager .*moved/)],
  ]);

  await mod.post(`/threads/${(await bob.startThread('Ale again')).id}/merge`, { into: thread.id });
  expect(await told(bob)).toHaveLength(2);
});

test('spam that began a thread takes its title along, and those who replied are told that it is not about them', async () => {
  const { forum, mod, ann, bob, guest, told } = await withCast();
  const thread = await ann.startThread('Buy followers');
  await bob.reply(thread, 'Go away');
  await bob.post(`/posts/${thread.postId}/report`, { kind: 'spam' });
  const queue = await mod.get('/moderation');
  expect(queue.texts('.queue-card h2')).toEqual(['Thread: Buy followers General']);
  await queue.submit('Remove as spam');

  expect([(await guest.get('/')).titles, await told(bob)]).toEqual([
    [],
    [expect.stringContaining('a thread that you wrote in')],
  ]);
  expect([(await ann.get(thread.path)).text, (await bob.get(thread.path)).text]).toEqual([
    expect.stringMatching(/Reason: .?Spam/),
    expect.stringContaining('not about what you wrote'),
  ]);
  expect((await countExamples(forum, await currentSite(forum))).spam).toBe(1);
  await mod.submit('/moderation/removals', 'Undo');
  expect((await guest.get(thread.path)).posts).toEqual(['First post', 'Go away']);
});

test('a removed reply that is split off alone is still its author’s removed post', async () => {
  const { mod, ann, bob, told } = await withCast();
  const { postId } = await bob.reply(await ann.startThread(), 'Rude');
  await mod.deletePost(postId);
  await mod.post('/threads/1/split', { title: 'Aside', categoryId: 1, postIds: postId });
  expect((await mod.get('/threads/2')).posts).toEqual(['Rude']);
  expect(await told(bob)).toEqual([expect.stringContaining('removed your post')]);
});
