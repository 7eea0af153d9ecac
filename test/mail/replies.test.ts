import sharp from 'sharp';
import { expect, test } from 'vitest';
import { FURTHER_NOTICE } from '../../src/access/standing.js';
import { DAY } from '../../src/base/time.js';
import { receive } from '../../src/mail/incoming/receiving.js';
import { stoa } from '../support/command.js';
import { GENERAL, STAFF } from '../support/forum.js';
import { answerTo, REPLY_ADDRESS, withNotification } from '../support/replies.js';

test('a reply through `stoa receive` becomes one post, however often and late it arrives', async () => {
  const { notification, env, mailed, postId, forum, travel, sent } = await withNotification();
  const mail = await answerTo(notification, 'Sunday, **early**.\n\n-- \nAnn');
  const piped = Buffer.concat([
    Buffer.from('From ann@example.org  Fri Dec 25 10:00:00 2026\n'),
    mail,
  ]);
  const [command] = await Promise.all([
    stoa(['receive'], env, piped),
    receive(forum, mail),
    receive(forum, mail),
  ]);
  travel(30 * DAY);
  await receive(forum, mail);
  expect(command).toMatchObject({ code: 0, stdout: expect.stringContaining('post 3') });
  expect(await mailed()).toMatchObject([{ body: 'Sunday, **early**.', replyToId: postId }]);
  expect(await sent()).toEqual([]);
});

test('a pipe without the forum’s settings has the mail server try again', async () => {
  expect(await stoa(['receive'], {}, 'Subject: x\n\nHello')).toMatchObject({
    code: 75,
    stderr: expect.stringContaining('REPLY_ADDRESS'),
  });
});

test('files come along, a picture in its place, and a signature’s logo is left behind', async () => {
  const { answer, mailed, db } = await withNotification();
  const content = await sharp({ create: { width: 9, height: 9, channels: 3, background: 'red' } })
    .png()
    .toBuffer();
  await answer('', {
    html: '<div>Here: <img src="cid:tree@x" alt="Tree"></div><div class="gmail_signature"><img src="cid:logo@x"></div>',
    attachments: [
      { filename: 'logo.png', cid: 'logo@x', content },
      { filename: 'tree.png', cid: 'tree@x', content },
      { filename: 'Plän.txt', content: 'Dig' },
    ],
  });
  expect(await mailed()).toMatchObject([{ body: 'Here: ![Tree](/attachments/1)' }]);
  expect(await db.attachment.findMany({ orderBy: { id: 'asc' } })).toMatchObject([
    { name: 'tree.png', postId: 3 },
    { name: 'Plän.txt', postId: 3 },
  ]);
});

test('answers inside the forum’s own HTML are kept, and no secret of the mail is posted', async () => {
  const { answer, mailed, notification } = await withNotification();
  const address = notification.replyTo.value[0].address;
  const headers =
    '<hr><b>From:</b> Bob (Stoa) &lt;forum@example.org&gt;<br><b>Sent:</b> Friday<br><b>To:</b> Ann<br>';
  await answer('', {
    html: headers + notification.html.replace('you?</p>', 'you?</p><p>Sunday.</p>'),
  });
  await answer('', { html: `<p>Again.</p>${headers}${notification.html}` });
  await answer('', {
    html: `<blockquote>${notification.html.replace('you?</p>', 'you?</p></blockquote><p>Monday.</p><blockquote>')}</blockquote>`,
  });
  await answer(`I used ${address} and ${notification.headers.get('list').unsubscribe.url}`);
  expect((await mailed()).map(({ body }) => body)).toEqual([
    '> Which day suits you?\n\nSunday.',
    'Again.',
    '> Which day suits you?\n\nMonday.',
    expect.stringMatching(/^I used reply@example.org and http:\S+\/unsubscribe$/),
  ]);
});

const edit =
  (fields) =>
  ({ forum, ann }) =>
    forum.db.write((tx) => tx.member.update({ where: { id: ann.id }, data: fields }));

test.each([
  ['the thread is locked', ({ root }) => root.post('/threads/1/lock'), 'locked'],
  [
    'the thread has gone out of sight',
    ({ root }) => root.post('/threads/1', { title: 'Secret', categoryId: STAFF }),
    'no longer see',
  ],
  ['the member is silenced', edit({ silencedUntil: FURTHER_NOTICE }), 'silenced'],
  [
    'the member is suspended',
    ({ root }) => root.submit('/users/1/suspension', 'Suspend', { reason: 'Leeks' }),
    'Leeks',
  ],
  ['their password has expired', edit({ passwordExpired: true }), 'new password'],
  [
    'they were logged out everywhere',
    ({ root }) => root.post('/admin/members/1/logout'),
    'has ended',
  ],
  [
    'a word is refused',
    ({ root }) => root.submit('/admin/spam', 'Save', { refusedWords: 'sunday' }),
    'sunday',
  ],
  [
    'someone else sent it',
    () => ({ more: { from: 'Ann <stranger@example.net>' } }),
    'Send it again from ann@example.org',
  ],
  [
    'a file is not allowed',
    () => ({
      more: {
        attachments: [
          { filename: 'a.txt', content: 'Fine' },
          { filename: 'run.exe', content: 'MZ' },
        ],
      },
    }),
    'run.exe: That kind',
  ],
])('if %s, the member alone is told, once, with their text', async (_, arrange, words) => {
  const site = await withNotification();
  const mail = await answerTo(site.notification, 'On sunday <b>.', (await arrange(site))?.more);
  await site.sent();
  for (let n = 0; n < 2; n++) expect(await receive(site.forum, mail)).toMatch(/^refused/);
  const [told, ...others] = await site.sent();
  expect([told.to.text, told.replyTo, told.headers.get('auto-submitted'), others]).toEqual([
    site.ann.email,
    undefined,
    'auto-replied',
    [],
  ]);
  expect(told.text).toMatch(new RegExp(`${words}.*On sunday <b>\\.`, 's'));
  expect(told.html + told.text).not.toContain('Secret');
  expect([await site.mailed(), await site.db.attachment.count()]).toEqual([[], 0]);
});

test('a newcomer’s link is held, and the rates hold', async () => {
  const site = await withNotification({ RATE_LIMITS: 'on' });
  await edit({ newcomerUntil: FURTHER_NOTICE })(site);
  expect(await site.answer('See https://spam.example')).toMatch(/^held/);
  await site.smtp.mailTo(site.ann.email, 'waiting for approval');
  const outcomes = [];
  for (let n = 0; n < 11; n++) outcomes.push(await site.answer(`Reply ${n}`));
  expect([outcomes[0], outcomes[10]]).toEqual([
    expect.stringMatching(/^posted/),
    expect.stringMatching(/^refused/),
  ]);
});

test('automatic mail, and mail to an address that the forum did not make, is dropped without a word', async () => {
  const { answer, notification, mailed, sent, forum } = await withNotification();
  const { address } = notification.replyTo.value[0];
  for (const more of [
    { headers: { 'Auto-Submitted': 'auto-replied' } },
    { headers: { Precedence: 'bulk' } },
    { headers: { 'X-Autoreply': 'yes' } },
    { headers: { 'Return-Path': '<>' } },
    { subject: 'Automatische Antwort: [Stoa] Harvest' },
    { to: REPLY_ADDRESS },
    { to: address.replace('+r-1-1', '+r-2-1') },
    { to: address.replace('+r-1-1', '+r-1-2') },
  ])
    expect(await answer('Away', more), JSON.stringify(more)).toMatch(/^dropped/);
  for (const bytes of [Buffer.alloc(0), Buffer.alloc(999, 0xff)])
    expect(await receive(forum, bytes)).toMatch(/^dropped/);
  expect([await mailed(), await sent()]).toEqual([[], []]);

  for (let n = 0; n < 3; n++)
    await answer('An unmarked robot', {
      to: address.toUpperCase(),
      headers: { 'Auto-Submitted': 'no' },
    });
  expect(await mailed()).toHaveLength(1);
});

test('a reply follows a merge, outlives the post that it answers, and works in a conversation', async () => {
  const { answer, mailed, root, bob, postId, smtp, ann, forum, sent } = await withNotification();
  const other = await bob.startThread('Other');
  await root.deletePost(postId);
  expect((await root.post('/threads/1/merge', { into: other.id })).status).toBe(200);
  await answer('Still here');
  await sent();
  await bob.post('/messages', { recipients: 'ann', title: 'Psst', body: 'Hi' });
  await receive(forum, await answerTo(await smtp.mailTo(ann.email, 'Psst'), 'Between us'));
  expect(await mailed()).toMatchObject([
    { threadId: other.id, replyToId: null },
    { threadId: 3, body: 'Between us' },
  ]);
});

test('a member who only ever replies by mail goes on hearing of the thread', async () => {
  const { answer, bob, thread, sent } = await withNotification();
  await answer('Sunday');
  await bob.reply(thread, 'What time?');
  expect((await sent()).map(({ text }) => text)).toEqual([expect.stringContaining('What time?')]);
});

test('answering a mention by mail leaves the replies before it unread', async () => {
  const { forum, smtp, ann, bob, thread, postId } = await withNotification();
  await bob.reply(thread, 'And you, @ann?');
  await receive(forum, await answerTo(await smtp.mailTo(ann.email), 'Sunday'));
  expect((await ann.get(`/threads/${thread.id}/unread`)).landedAt).toContain(`#post-${postId}`);
});

test('a reply follows the post that it answers when that is split off', async () => {
  const { answer, mailed, root, script, postId } = await withNotification();
  await (
    await script(root)
  ).post('/threads/1/split', { title: 'Ladders', categoryId: GENERAL, postIds: [postId] });
  await answer('Me');
  expect(await mailed()).toMatchObject([{ threadId: 2 }]);
});

test('Outlook’s copy is cut also after a change of language, and a rewritten link gives no key away', async () => {
  const { answer, mailed, ann, notification } = await withNotification();
  await ann.submit('/preferences', 'Save', { language: 'zh-CN' });
  const rewritten = (url) => `https://safe.example/?url=${encodeURIComponent(url)}`;
  const copy = notification.text.replace(/http:\S+/g, rewritten);
  await answer('', { text: `Sunday\n\nFrom: Bob (Stoa)\nSent: Friday\nTo: Ann\n\n${copy}` });
  await answer(rewritten(notification.headers.get('list').unsubscribe.url));
  expect((await mailed()).map(({ body }) => body)).toEqual([
    'Sunday',
    expect.stringMatching(/%2Funsubscribe$/),
  ]);
});
