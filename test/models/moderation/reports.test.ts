import { expect, test } from 'vitest';
import { startForum } from '../../support/forum.js';

const report = (who, postId) =>
  who.submit(`/posts/${postId}/report`, 'Send report', { reason: 'Look' });

async function withFile() {
  const site = await startForum();
  const [ann, bob, mod] = [
    await site.member('Ann'),
    await site.member('Bob'),
    await site.member('Mod', 'MODERATOR'),
  ];
  const files = new File(['Evidence'], 'note.txt');
  await ann.submit('/threads/new', 'Start thread', { title: 'Mine', body: 'See', files });
  return { ...site, ann, bob, mod, app: await site.script(ann) };
}

test.each([
  ['is reported', ({ bob }) => report(bob, 1)],
  ['is in a locked thread', ({ mod }) => mod.post('/threads/1/lock')],
  ['was removed by a moderator', ({ mod }) => mod.deletePost(1)],
  [
    'was reported and then deleted',
    async ({ ann, bob }) => [await report(bob, 1), await ann.deletePost(1)],
  ],
  [
    'was moved out of their sight',
    ({ mod }) => mod.post('/threads/1', { title: 'Mine', categoryId: 2 }),
  ],
])('an author cannot delete a file whose post %s, by any path', async (_name, change) => {
  const site = await withFile();
  const { ann, mod, app } = site;
  await change(site);
  const refused = await ann.post('/preferences/files', { ids: 1 });
  expect([refused.status, refused.$('[name=ids]').attr('disabled')]).toEqual([403, 'disabled']);
  expect((await app.send('DELETE', '/attachments/1')).status).toBe(403);
  const edit = await app.send('PATCH', '/posts/1', { body: 'Gone', removedAttachmentIds: [1] });
  expect([403, 404]).toContain(edit.status);
  expect((await mod.get('/attachments/1')).html).toBe('Evidence');
});

test('a file is its author’s again once the report is dismissed, also in a post that they have deleted', async () => {
  const { ann, bob, mod, db } = await withFile();
  await report(bob, 1);
  const refused = await ann.submit('/posts/1/edit', 'Save', {
    body: 'Kept',
    removedAttachmentIds: 1,
  });
  expect([refused.message, refused.field('body')]).toEqual([
    expect.stringContaining('stays'),
    'Kept',
  ]);
  await mod.submit('/moderation', 'Dismiss');
  await ann.deletePost(1);
  await ann.submit('/preferences/files', 'Delete the ticked files for good', { ids: 1 });
  expect(await db.attachment.count()).toBe(0);
});

test('a report about a moderator’s own post is for another moderator, unless there is none who can', async () => {
  const { member, script, db } = await startForum();
  const [bob, mod, root] = [
    await member('Bob'),
    await member('Mod', 'MODERATOR'),
    await member('Root', 'ADMIN'),
  ];
  const { postId } = await mod.startThread();
  await report(bob, postId);
  const queue = await mod.get('/moderation');
  expect([queue.offers('Dismiss'), queue.text]).toEqual([
    false,
    expect.stringContaining('another moderator'),
  ]);
  expect((await mod.post(`/posts/${postId}/dismissal`)).status).toBe(403);
  expect((await (await script(mod)).send('DELETE', `/posts/${postId}/reports`)).status).toBe(403);
  await mod.deletePost(postId);
  await mod.post(`/posts/${postId}/restoration`);
  await root.submit('/moderation', 'Dismiss');

  await report(bob, (await root.startThread()).postId);
  expect((await root.get('/moderation')).offers('Dismiss')).toBe(false);
  await root.submit(`/admin/members/${mod.id}`, 'Save', { disabled: 'on' });
  await root.submit('/moderation', 'Dismiss');
  expect(await db.report.count({ where: { open: true } })).toBe(0);
});

test('a reported post and its file stay for moderators when the author erases their account', async () => {
  const { ann, bob, mod, guest, db } = await withFile();
  await ann.startThread('Another');
  await report(bob, 1);
  await ann.post('/preferences/deletion', { posts: 'remove' });
  expect([await db.post.count(), (await guest.get('/attachments/1')).status]).toEqual([1, 404]);
  expect((await mod.get('/attachments/1')).html).toBe('Evidence');
  expect((await mod.get('/moderation')).text).toMatch(/Former member.*Look/);
});
