import { randomBytes } from 'node:crypto';
import { buffer } from 'node:stream/consumers';
import { extract } from 'tar-stream';
import { expect, test } from 'vitest';
import { MINUTE } from '../../../src/base/time.js';
import { enrol } from '../../support/authenticators.js';
import { startForum } from '../../support/forum.js';
import { solid, upload } from '../../support/images.js';

test('a member downloads all that is theirs, and nothing secret or anyone else’s', async () => {
  const site = await startForum();
  const [ann, bob] = [await site.member('Ann'), await site.member('Bob')];
  const thread = await ann.startThread('Mine', 'Before');
  await ann.submit('/posts/1/edit', 'Save', { body: 'After' });
  await bob.reply(thread, 'Words of Bob');
  await ann.submit('/posts/2/report', 'Send report', { reason: 'Dull' });
  await ann.submit('/preferences', 'Save', { icon: upload(await solid('red').png().toBuffer()) });
  await ann.post('/posts/2/like');
  await ann.post('/categories/1/watch', { watch: 'muted' });
  await enrol(site, ann);

  const { html } = await (await ann.get('/preferences/data')).follow('Only the JSON file');
  expect(JSON.parse(html)).toMatchObject({
    email: ann.email,
    roles: ['USER'],
    icon: expect.stringContaining('data:image/jpeg'),
    threads: [{ title: 'Mine' }],
    posts: [{ body: 'After', revisions: [{ body: 'Before' }] }],
    reports: [{ reason: 'Dull' }],
    reactions: [{ postId: 2, emoji: '❤️' }],
    readMarks: [{ threadId: 1 }],
    threadWatches: [{ threadId: 1, watch: 'watching' }],
    categoryWatches: [{ categoryId: 1, watch: 'muted' }],
    devices: [{ address: '127.0.0.1' }],
  });
  expect(html).not.toMatch(/Words of Bob|bcrypt|"secret"|Hash"/);
  site.travel(16 * MINUTE);
  expect((await ann.get('/preferences/data.json')).texts('h1')).toEqual(['Log in again']);
});

async function unpacked(bytes) {
  const [archive, files] = [extract(), {}];
  archive.end(bytes);
  for await (const entry of archive) files[entry.header.name] = await buffer(entry);
  return files;
}

test('the download holds their files, also of a deleted post, and staff notes unless the owner says no', async () => {
  const { member, fill } = await startForum();
  const [root, ann] = [await member('Root', 'ADMIN'), await member('Ann')];
  const thread = await root.startThread();
  const [large, name] = [randomBytes(400_000).toString('hex'), `${'报告'.repeat(30)}.txt`];
  const attach = (person, ...files) =>
    person.submit(thread.path, 'Post reply', { body: 'See', files });
  await attach(ann, new File([large], name), new File(['Small'], 'a:b.txt'));
  await attach(root, new File(['Not hers'], 'other.txt'));
  await ann.deletePost(2);
  await fill(thread, ann, 200);
  await root.submit(`/users/${ann.id}/record`, 'Add note', { body: 'Warned twice' });

  const download = async () =>
    unpacked((await (await ann.get('/preferences/data')).follow('Download your data')).bytes);
  const { 'my-data.json': json, ...files } = await download();
  const data = JSON.parse(json);
  expect(Object.keys(files)).toEqual([`files/1-${name}`, 'files/2-a_b.txt']);
  expect(data.attachments.map(({ path }) => String(files[path]))).toEqual([large, 'Small']);
  expect([data.posts.length, data.staffNotes]).toEqual([
    201,
    [{ body: 'Warned twice', createdAt: expect.any(String) }],
  ]);

  await root.submit('/admin/settings', 'Save', { exportStaffNotes: 'off' });
  expect(String((await download())['my-data.json'])).not.toMatch(/Warned|note\./);
});

test('a member deletes their account, unless they are the last administrator', async () => {
  const { member, guest } = await startForum();
  const [root, ann] = [await member('Root', 'ADMIN'), await member('Ann')];
  await root.reply(await ann.startThread('My number is 555'), 'Noted');
  const page = await ann.submit('/preferences/deletion', 'Delete my account', { posts: 'remove' });
  expect([page.message, page.titles]).toEqual([
    'Your account has been deleted.',
    ['Thread by a former member'],
  ]);
  expect((await guest.register('Ann')).message).toContain('Welcome');
  expect((await root.submit('/preferences/deletion', 'Delete my account')).message).toContain(
    'last administrator',
  );
});

test('the handle of a deleted member is never given out again', async () => {
  const { member, db } = await startForum();
  const root = await member('Root', 'ADMIN');
  await (await member('Ann')).post('/preferences/deletion', { posts: 'anonymise' });
  await root.post(`/admin/members/${(await member('Ann')).id}/deletion`, { posts: 'remove' });
  const { id } = await member('Ann');
  expect((await db.member.findUnique({ where: { id } })).handle).toBe('ann_3');
});
