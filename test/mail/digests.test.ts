import { expect, onTestFinished, test, vi } from 'vitest';
import { freePort } from '../../scripts/free-port.js';
import { MINUTE, toWallClock } from '../../src/base/time.js';
import { openForum } from '../../src/forum.js';
import { nextDigestAt, queueDigests } from '../../src/mail/digests/schedule.js';
import { storeSettings } from '../../src/models/site/site.js';
import { startServer } from '../../src/server.js';
import { STAFF, startForum } from '../support/forum.js';
import { startSmtp } from '../support/smtp.js';

async function withReader(digest = 'weekly') {
  const smtp = await startSmtp();
  const site = await startForum(smtp.env);
  const [ann, bob, root] = [
    await site.member('Ann'),
    await site.member('Bob'),
    await site.member('Root', 'ADMIN'),
  ];
  await site.forum.db.write((tx) => tx.member.updateMany({ data: { mailLevel: 'none' } }));
  await ann.submit('/preferences/notifications', 'Save', { digest });

  /** Goes to the moment at which Ann's digest is due. */
  async function arrive() {
    const { digestDueAt } = await site.db.member.findUnique({ where: { id: ann.id } });
    site.travel(digestDueAt - site.forum.now() + 1);
    await queueDigests(site.forum);
  }
  async function sent() {
    await vi.waitFor(async () => expect(await site.db.outbox.count()).toBe(0), 30_000);
    return smtp.inbox.splice(0);
  }
  const next = () => arrive().then(sent);
  return { ...site, smtp, ann, bob, root, arrive, sent, next };
}

const titlesIn = ({ html }) =>
  [...html.matchAll(/<h2.*?><a .*?>(.*?)</g)].map(([, title]) => title);

test.each([
  ['daily', 'UTC', '2031-05-04T06:59Z', '2031-05-04T07:00Z'],
  ['daily', 'UTC', '2031-05-04T07:00Z', '2031-05-05T07:00Z'],
  ['daily', 'Europe/London', '2031-03-29T07:00Z', '2031-03-30T06:00Z'],
  ['weekly', 'Pacific/Auckland', '2031-05-04T18:00Z', '2031-05-04T19:00Z'],
  ['weekly', 'America/Los_Angeles', '2031-05-05T14:00Z', '2031-05-12T14:00Z'],
])('a %s digest in %s is due after %s at %s', (digest, zone, now, due) => {
  expect(nextDigestAt(digest, zone, new Date(now))).toEqual(new Date(due));
});

test('a digest has the best that its member has not seen and may see, and goes to nobody else', async () => {
  const { ann, bob, root, member, next } = await withReader();
  const liked = await bob.startThread('Liked <b>', 'It was ||the butler||, **really**');
  await root.post(`/posts/${liked.postId}/like`);
  await bob.startThread('Plain');
  const [read, half, muted] = [
    await bob.startThread('Read'),
    await bob.startThread('Half read'),
    await bob.startThread('Muted'),
  ];
  for (const { path } of [read, half]) await ann.get(path);
  await bob.reply(half, 'The news');
  await ann.post(`/threads/${muted.id}/watch`, { watch: 'muted' });
  await ann.startThread('My own');
  await root.startThread('Backstage', 'Secret', STAFF);
  await root.post('/messages', { recipients: 'ann', title: 'Psst', body: 'Hi' });
  await root.deletePost((await bob.startThread('Removed')).postId);
  const pest = await member('Pest');
  await pest.startThread('Blocked');
  await ann.post(`/users/${pest.id}/block`);

  const [digest, ...others] = await next();
  expect([digest.to.text, digest.subject, others]).toEqual([
    ann.email,
    '[Stoa] Your weekly digest',
    [],
  ]);
  expect(titlesIn(digest)).toEqual(['Liked &lt;b&gt;', 'Half read', 'Plain']);
  expect(digest.text).toContain('It was ▒▒▒, really');
  expect(digest.text).toContain('Bob · General · 1 new post\nThe news');
  expect(await next()).toEqual([]);
});

test('a post that is approved late is in the next digest, and one that has gone out of sight is not', async () => {
  const { ann, bob, root, smtp, forum, next, arrive, sent, travel, db } = await withReader('daily');
  const moving = await root.startThread('Moving');
  await forum.db.write((tx) => storeSettings(tx, { heldPosts: 1 }));
  const held = await bob.startThread('Held');
  smtp.mode = 'down';
  await arrive();
  await vi.waitFor(
    async () => expect((await db.outbox.findFirst()).lastError).toBeTruthy(),
    30_000,
  );
  await root.logIn('root');
  await root.post(`/threads/${moving.id}`, { title: 'Moved', categoryId: STAFF });
  smtp.mode = 'up';
  travel(MINUTE);
  expect(await sent()).toEqual([]);
  await root.post(`/posts/${held.postId}/approval`);
  expect((await next()).map((mail) => [mail.to.text, titlesIn(mail)])).toEqual([
    [ann.email, ['Held']],
  ]);
});

test('two nodes send one digest, which one POST without a cookie stops, leaving notifications on', async () => {
  const { ann, bob, forum, next, db, guest } = await withReader();
  onTestFinished(
    await startServer(
      await openForum(
        { ...forum.config, port: await freePort() },
        { log: forum.log, now: forum.now },
      ),
    ),
  );
  await ann.submit('/preferences/notifications', 'Save', { mailLevel: 'direct' });
  await bob.startThread();
  const [digest, ...more] = await next();
  const { url } = digest.headers.get('list').unsubscribe;
  expect([more, (await guest.request(url)).offers('Stop the digest')]).toEqual([[], true]);
  await fetch(url, { method: 'POST', body: new URLSearchParams('List-Unsubscribe=One-Click') });
  expect(await db.member.findUnique({ where: { id: ann.id } })).toMatchObject({
    digest: 'none',
    digestDueAt: null,
    mailLevel: 'direct',
  });
});

test('a login code does not wait behind digests', async () => {
  const { ann, bob, smtp, guest, arrive } = await withReader();
  await bob.startThread();
  let release;
  smtp.scan = () => new Promise((resolve) => (release ??= resolve) !== resolve && resolve());
  await arrive();
  await smtp.mailTo(ann.email, 'digest');
  await guest.submit('/login/code', 'Send code', { recipient: bob.email });
  expect(await smtp.codeFor(bob.email)).toMatch(/\d{6}/);
  release();
});

test('the owner previews a plain member’s digest, and can start new members on it, but no earlier ones', async () => {
  const { root, smtp, guest, db, script } = await withReader('none');
  expect((await root.get('/admin/mail/digest')).text).toContain('no digest would be sent');
  await root.startThread('Open to all');
  await root.startThread('Backstage', 'Secret', STAFF);
  const preview = await (
    await root.get('/admin/mail')
  ).follow('Preview the digest, and choose whether new members get it');
  expect(preview.texts('.rows h3')).toEqual(['Open to all']);
  expect((await (await script(root)).get('/settings/digest/preview')).json.items).toHaveLength(1);
  await preview.submit('Mail it to me');
  expect(titlesIn(await smtp.mailTo(root.email, 'digest'))).toEqual(['Open to all']);

  await preview.submit('Save', { newMemberDigest: 'weekly' });
  await guest.register('New');
  await guest.submit(await smtp.linkTo('new@example.org'), 'Confirm');
  expect(await db.member.findMany({ where: { digestDueAt: { not: null } } })).toMatchObject([
    { handle: 'new', digest: 'weekly' },
  ]);
});

test('when the forum’s time zone changes, the next digest comes at 7 there, unless its member has a zone', async () => {
  const { root, bob, db } = await withReader('daily');
  await bob.submit('/preferences', 'Save', { timeZone: 'Europe/Berlin' });
  await bob.submit('/preferences/notifications', 'Save', { digest: 'weekly' });
  await root.submit('/admin/settings', 'Save', { timeZone: 'America/Los_Angeles' });
  const members = await db.member.findMany({ orderBy: { id: 'asc' } });
  expect(
    members.map(
      ({ digestDueAt, timeZone }) =>
        digestDueAt && toWallClock(digestDueAt, timeZone ?? 'America/Los_Angeles').slice(11),
    ),
  ).toEqual(['07:00', '07:00', null]);
});
