import { expect, test } from 'vitest';
import { storeSettings } from '../../../src/models/site/site.js';
import { NO_BACKGROUND, STAFF, startForum } from '../../support/forum.js';
import { startSmtp } from '../../support/smtp.js';

const LINK = 'See https://shop.example';

async function withQueue(variables = {}) {
  const site = await startForum({ RATE_LIMITS: 'on', ...variables });
  const [mod, ann, neo, kid] = [
    await site.member('Mod', 'MODERATOR'),
    await site.member('Ann'),
    await site.newcomer('Neo'),
    await site.newcomer('Kid'),
  ];
  return { ...site, mod, ann, neo, kid, thread: await ann.startThread() };
}

const countFor = async (who) => (await who.get('/')).texts('.queue .count').join();
const ticks = (page) =>
  page
    .$('[name=posts]')
    .toArray()
    .map(({ attribs }) => attribs.value);

test('the queue takes as many statements for many posts as for two, and counts a prolific author’s only so far', async () => {
  const { forum, member, script, logs } = await startForum({ LOG_LEVEL: 'trace' }, NO_BACKGROUND);
  const mod = await member('Mod', 'MODERATOR');
  const api = await script(mod);
  async function report(author) {
    const { id: threadId, postId } = await author.startThread();
    const data = { postId, reason: 'No', reporterId: mod.id, createdAt: forum.now() };
    await forum.db.write((tx) => tx.report.create({ data }));
    return threadId;
  }
  async function statements() {
    logs.length = 0;
    expect([(await mod.get('/moderation')).status, (await api.get('/queue')).status]).toEqual([
      200, 200,
    ]);
    return logs.filter(({ query }) => query).length;
  }
  const ann = await member('Ann');
  const threadId = await report(ann);
  await report(mod);
  await statements();
  const few = await statements();
  for (const author of [await member('Bob'), await member('Cy'), mod]) await report(author);
  expect(await statements()).toBe(few);

  const post = {
    threadId,
    authorId: ann.id,
    position: 2,
    createdAt: forum.now(),
    rendering: '',
    body: '',
    html: '',
  };
  await forum.db.write((tx) => tx.post.createMany({ data: Array(210).fill(post) }));
  expect((await mod.get('/moderation')).text).toContain('> 200 public posts');
  expect((await mod.get(`/users/${ann.id}/record`)).text).toContain('211 public posts');
});

test('the header counts the posts and applicants that wait for this viewer', async () => {
  const { mod, ann, neo, visitor, member, forum, thread } = await withQueue();
  const root = await member('Root', 'ADMIN');
  await root.submit('/admin/categories/new', 'Save', { name: 'Beer', moderators: 'ann' });
  expect(await countFor(mod)).toBe('');

  await neo.reply(thread, LINK);
  await neo.startThread('Ale', LINK, 3);
  await neo.post(`/posts/${thread.postId}/report`, { kind: 'abuse' });
  await forum.db.write((tx) => storeSettings(tx, { registration: 'approved' }));
  await visitor().register('Applicant');
  expect([await countFor(mod), await countFor(ann), await countFor(neo)]).toEqual(['4', '1', '']);
});

test('moderators who want it get one mail, and another only once they have looked', async () => {
  const smtp = await startSmtp();
  const { mod, neo, member, thread, announce, db } = await withQueue(smtp.env);
  const quiet = await member('Quiet', 'MODERATOR');
  await quiet.submit('/preferences/notifications', 'Save', { mailOfQueue: 'off' });
  const mailed = async () => {
    await announce();
    await expect.poll(() => db.outbox.count()).toBe(0);
    return smtp.inbox
      .filter(({ subject }) => subject.includes('waits for a moderator'))
      .map(({ to }) => to.text);
  };

  await neo.reply(thread, LINK);
  await neo.post(`/posts/${thread.postId}/report`, { kind: 'abuse' });
  expect(await mailed()).toEqual([mod.email]);
  await mod.get('/moderation');
  await neo.reply(thread, `${LINK}/more`);
  expect(await mailed()).toEqual([mod.email, mod.email]);
});

test('a card shows the account’s age and record, and removes a spammer in one step that Undo reverses', async () => {
  const { mod, neo, guest, thread } = await withQueue();
  await neo.reply(thread, 'Innocent');
  await mod.deletePost((await neo.reply(thread, 'Rude')).postId);
  await mod.post(`/users/${neo.id}/notes`, { body: 'Watch this one' });
  await neo.reply(thread, LINK);

  const queue = await mod.get('/moderation');
  expect(queue.texts('.queue-card > .meta')).toEqual([
    'Newcomer Joined now 1 public post 1 removed 0 reported 1 note',
  ]);
  expect((await queue.submit('Remove as spammer')).text).toContain('Nothing is reported or held');
  expect([(await guest.get(thread.path)).posts, await neo.name()]).toEqual([
    ['First post'],
    undefined,
  ]);
  await mod.submit('/moderation/removals', 'Undo');
  expect([(await guest.get(thread.path)).posts, await countFor(mod)]).toEqual([
    ['First post', 'Innocent'],
    '1',
  ]);
});

test('several items are handled at once, but not one that changed after it was shown', async () => {
  const { mod, neo, kid, guest, thread, db } = await withQueue();
  const changing = await neo.reply(thread, `${LINK}/1`);
  await neo.reply(thread, `${LINK}/2`);
  await neo.post(`/posts/${thread.postId}/report`, { kind: 'abuse' });
  const queue = await mod.get('/moderation');
  expect((await queue.submit('Approve selected')).error('postIds')).toBe('Tick the posts first.');
  await neo.submit(`/posts/${changing.postId}/edit`, 'Save', { body: `${LINK}/pills` });

  const after = await queue.submit('Approve selected', { posts: ticks(queue) });
  expect(after.message).toMatch(
    /^2 posts have been dealt with\. The others were left: This post was changed/,
  );
  expect((await guest.get(thread.path)).posts).toEqual(['First post', `${LINK}/2`]);

  await kid.reply(thread, `${LINK}/3`);
  await kid.reply(thread, `${LINK}/4`);
  const more = await mod.get('/moderation');
  expect(
    (await more.submit('Remove their authors as spammers', { posts: ticks(more) })).message,
  ).toBe('3 posts have been dealt with.');
  expect(await db.removal.count({ where: { spammerId: { not: null } } })).toBe(2);
});

test('a report picks a reason, and a guest can send five an hour unless the owner says no', async () => {
  const { mod, guest, ann, script, forum, thread } = await withQueue();
  const form = await (await guest.get(thread.path)).follow('Report');
  expect((await form.submit('Send report', { kind: 'illegal' })).error('reason')).toBe(
    'Please say what is wrong.',
  );
  expect(
    (
      await form.submit('Send report', {
        kind: 'illegal',
        reason: 'My photo',
        email: 'me@example.org',
      })
    ).message,
  ).toContain('Thank you');
  expect((await mod.get('/moderation')).text).toMatch(
    /Illegal content Reported by a guest \(me@example.org\) ?, now: My photo/,
  );

  const app = await script();
  const report = async (postId, n) =>
    (await app.post(`/posts/${postId}/reports`, { kind: 'spam', reason: `${n}` })).status;
  expect(await report((await mod.startThread('Staff only', 'Text', STAFF)).postId, 0)).toBe(404);
  const statuses = [];
  for (let n = 2; n <= 6; n++) statuses.push(await report(thread.postId, n));
  expect(statuses).toEqual([204, 204, 204, 204, 429]);
  expect((await ann.get(thread.path)).text).not.toContain('me@example.org');

  await forum.db.write((tx) => storeSettings(tx, { guestReports: false }));
  expect([(await guest.get(thread.path)).offers('Report'), await report(thread.postId, 7)]).toEqual(
    [false, 401],
  );
});
