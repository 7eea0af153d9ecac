import { expect, test } from 'vitest';
import { DAY, fromWallClock, HOUR } from '../../../src/base/time.js';
import { STAFF, startForum } from '../../support/forum.js';
import { solid, upload } from '../../support/images.js';

async function withOwner() {
  const site = await startForum();
  const root = await site.member('Root', 'ADMIN');
  return { ...site, root, set: (fields) => root.submit('/admin/settings', 'Save', fields) };
}

test('name, description, logo, colour, language and time zone show on the next page', async () => {
  const { root, guest, set, forum } = await withOwner();
  const thread = await root.startThread();
  await forum.db.write((tx) =>
    tx.post.updateMany({ data: { createdAt: new Date('2020-07-01T03:30Z') } }),
  );
  const logo = upload(await solid('red', 400, 100).png().toBuffer());
  await set({
    name: '<Agora>',
    description: 'Talk',
    accent: '#FFFF00',
    language: 'en-US',
    timeZone: 'America/New_York',
    logo,
  });

  const home = await guest.get('/');
  expect(home.texts('.brand, .heading p')).toEqual(['<Agora>', 'Talk']);
  expect((await guest.get(home.$('.brand img').attr('src'))).headers.get('Content-Type')).toBe(
    'image/png',
  );
  expect((await guest.get(home.$('[href^="/accent"]').attr('href'))).html).toMatch(
    /on-light:#6.6.00;--accent-on-dark:#ffff00/,
  );
  expect((await guest.get(thread.path)).texts('time')).toEqual(['Jun 30, 2020, 11:30 PM']);

  expect((await set({ accent: 'red;}', removeLogo: 'on' })).error('accent')).toContain(
    'Enter a colour',
  );
  await set({ removeLogo: 'on' });
  expect((await guest.get('/logo')).status).toBe(404);
});

test('a time on the clock is read rightly on either side of a change of the clocks', () => {
  const inBerlin = (clock) =>
    fromWallClock(`2030-03-31T${clock}`, 'Europe/Berlin').toISOString().slice(11, 16);
  expect([inBerlin('01:30'), inBerlin('03:30')]).toEqual(['00:30', '01:30']);
});

test('registration can need approval, or be closed', async () => {
  const { visitor, member, set } = await withOwner();
  const mod = await member('Mod', 'MODERATOR');
  await set({ registration: 'approved' });
  for (const name of ['Ann', 'Bob'])
    expect((await visitor().register(name)).message).toContain('approved');
  expect((await visitor().logIn('ann')).message).toContain('waiting');
  expect((await visitor().get('/users/3')).status).toBe(404);
  expect((await mod.get('/moderation')).text).toContain('2 applicants');
  await mod.submit('/moderation/applicants', 'Approve');
  await mod.submit('/moderation/applicants', 'Decline, and delete the account');
  expect([(await visitor().logIn('ann')).landedAt, (await visitor().logIn('bob')).status]).toEqual([
    '/',
    422,
  ]);
  expect((await mod.post('/moderation/applicants/3/deletion')).status).toBe(404);

  await set({ registration: 'closed' });
  expect((await visitor().get('/')).offers('Register')).toBe(false);
  expect(
    (
      await visitor().post('/register', {
        email: 'c@example.org',
        displayName: 'Cy',
        password: 'long enough to pass',
      })
    ).status,
  ).toBe(403);
});

test('the admin home counts members, posts and reports, and charts 30 days', async () => {
  const { root, member, travel, fill } = await withOwner();
  const thread = await root.startThread();
  travel(2 * DAY);
  await root.logIn('root');
  await fill(thread, root, 3);
  await (await member('Ann')).submit('/posts/1/report', 'Send report', { reason: 'Dull' });
  const page = await root.get('/admin');
  expect(page.texts('.figures dd')).toEqual(['2', '4', '1']);
  expect(page.texts('#posts-chart title').map((title) => parseInt(title.split(': ')[1]))).toEqual([
    ...Array(27).fill(0),
    1,
    0,
    3,
  ]);
});

test('the audit log says who did what to whom, and can be filtered', async () => {
  const { root, guest, member } = await withOwner();
  const ann = await member('Ann');
  await guest.logIn('ann', 'my secret typo');
  await root.submit(`/admin/members/${ann.id}`, 'Save', { disabled: 'on' });
  await root.submit(`/admin/members/${ann.id}/deletion`, 'Delete member');
  const listed = async (fields) =>
    (await root.submit('/admin/audit', 'Filter', fields)).texts('.rows strong');

  expect(await listed({ member: '@Ann' })).toEqual([
    'Member deleted',
    'Member edited',
    'Login refused',
    'Logged in',
  ]);
  expect(await listed({ actor: 'root', action: 'login' })).toEqual(['Logged in']);
  expect(await listed({ to: '2020-01-01' })).toEqual([]);
  const { text } = await root.get('/admin/audit');
  expect(text).toMatch(/Member edited @ann disabled: false → true .* by @root 127.0.0.1/);
  expect(text).not.toContain('secret typo');
});

test('a change whose record cannot be written does not happen', async () => {
  const { root, forum, db, logs } = await withOwner();
  const thread = await root.startThread();
  await forum.db.write((tx) => tx.$executeRaw`ALTER TABLE "AuditEntry" RENAME TO "Gone"`);
  expect((await root.submit(thread.path, 'Remove thread')).status).toBe(500);
  expect(await db.post.count({ where: { removalId: null } })).toBe(1);
  await expect.poll(() => logs.at(-1).status).toBe(500);
  logs.length = 0;
});

test('the audit log shows no title to someone who may not see the thread', async () => {
  const { root, member } = await withOwner();
  const thread = await root.startThread('Secret', 'Text', STAFF);
  await root.submit(`/threads/${thread.id}/edit`, 'Save', { title: 'Secret too' });
  await root.submit(`/admin/categories/${STAFF}`, 'Save', { description: 'Secret place' });
  await root.submit('/admin/roles/new', 'Save', { name: 'Auditor', permissions: 'audit.read' });
  expect((await root.get('/admin/audit')).text).toContain('Secret → Secret too');
  expect((await (await member('Ann', 4)).get('/admin/audit')).html).not.toMatch(/secret/i);
});

test('the audit log has a change of tags, and a login by Basic once an hour', async () => {
  const { member, script, travel, db } = await startForum();
  const [ann, root] = [await member('Ann'), await member('Root', 'ADMIN')];
  const { id } = await ann.startThread();
  for (const tags of ['soil', 'soil']) await root.submit(`/threads/${id}/edit`, 'Save', { tags });
  expect((await root.get('/admin/audit?action=thread.tagged')).texts('.rows li')).toEqual([
    expect.stringMatching(/\[\] → \["soil"\].*by @root/),
  ]);

  const basic = (await script()).basic('ann');
  const logins = () =>
    db.auditEntry.count({ where: { action: 'login', detail: 'Basic', actorHandle: 'ann' } });
  await Promise.all([1, 2, 3].map(() => basic.standing()));
  expect(await logins()).toBe(1);
  travel(HOUR);
  await basic.standing();
  expect(await logins()).toBe(2);
});
