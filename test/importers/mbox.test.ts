import { gzipSync } from 'node:zlib';
import MailComposer from 'nodemailer/lib/mail-composer';
import { expect, test } from 'vitest';
import { renderMarkdown } from '../../src/content/markdown.js';
import { bodyOf } from '../../src/importers/mbox/body.js';
import { importMbox } from '../../src/importers/mbox/import.js';
import { maskAddresses } from '../../src/importers/mbox/masking.js';
import { stoa } from '../support/command.js';
import { folderWith, readBy, smallPng, summaryOf } from '../support/dumps.js';
import { startForum } from '../support/forum.js';
import { startSmtp } from '../support/smtp.js';
import { fileWith } from '../support/sources.js';
import { PASSWORD } from '../support/visitor.js';

const SEPARATOR = 'From 123@xxx Mon Jan 02 10:00:00 +0000 2023\n';
const FOOTER = `\n${'_'.repeat(47)}\nBrew mailing list\nbrew@lists.example.org\nhttps://lists.example.org/listinfo/brew\n`;

/** Mail number `n`, a day after the one before. */
async function mail(n, fields = {}) {
  const bytes = await new MailComposer({
    from: 'Ann Lee <ann@example.org>',
    subject: '[Brew] Hops',
    text: `Mail ${n}`,
    messageId: `<${n}@example.org>`,
    date: new Date(Date.UTC(2020, 0, n)),
    ...fields,
  })
    .compile()
    .build();
  return `${SEPARATOR}${bytes.toString('latin1').replace(/^(>*From )/gm, '>$1')}\n`;
}
const replyTo = (...parents) => ({
  subject: 'Re: [Brew] Hops',
  references: parents.map((n) => `<${n}@example.org>`),
});
const mbox = (...mails) => fileWith(Buffer.from(mails.join(''), 'latin1'), 'list.mbox');
const run = (site, path, options) =>
  summaryOf(importMbox, site, path, { category: 'General', ...options });

test('mails are threaded by their references, whatever their order and whichever are missing', async () => {
  const site = await startForum();
  const first = await mail(1, { text: `Mail 1\n\nFrom here on, at 10:00 in 2020${FOOTER}` });
  const summary = await run(
    site,
    mbox(
      await mail(3, replyTo(2)),
      await mail(2, replyTo(1)),
      first,
      first,
      await mail(4, { subject: 'AW: [Brew] Hops' }),
      await mail(5, { subject: '[Brew] Hops' }),
      await mail(6, { ...replyTo(90), subject: 'Re: [Brew] Malt' }),
      await mail(7, { ...replyTo(90), subject: '[Brew] Yeast (was: Malt)' }),
      await mail(8, { headers: { 'X-No-Archive': 'yes' } }),
    ),
  );
  expect(summary).toMatch(
    /^3 thread, 7 post, 1 member\n1 second copies.*\n1 mails whose sender asked/,
  );
  expect((await site.guest.get('/')).titles).toEqual(['Malt', 'Hops', 'Hops']);
  expect((await site.guest.get('/threads/3')).posts).toEqual([
    'Mail 6',
    'Yeast (was: Malt) Mail 7',
  ]);

  expect(await run(site, mbox(await mail(9, replyTo(3)), first))).toMatch(/^0 thread, 1 post/);
  const page = await site.guest.get(
    '/hyperkitty/list/brew@example.org/message/YQGNW22OIHIVAA7XCBR2RF3PVVYNP6BX/',
  );
  expect(page.posts).toEqual([
    'Mail 1 From here on, at 10:00 in 2020',
    'Mail 2',
    'Mail 3',
    'Mail 4',
    'Mail 9',
  ]);
  expect(page.texts('.reply-to a')).toEqual(['Ann Lee #2', 'Ann Lee #3']);
});

test('a Google export keeps every character set, HTML, pictures and files, and its senders apart', async () => {
  const { env, guest, db } = await startForum();
  const headers = { 'X-GM-THRID': '77', 'X-Google-Groups': 'brew' };
  const via = (name) => ({
    from: `"'${name}' via Brew" <brew@example.org>`,
    headers: { ...headers, 'X-Original-From': `${name} <${name}@example.net>` },
  });
  const raw = (n, charset, bytes) =>
    `${SEPARATOR}From: =?koi8-r?B?6dfBzg==?= <ivan@example.org>\nX-GM-THRID: 77\nContent-Type: text/plain; charset=${charset}\n\n${bytes} ${n}\n\n`;
  const archive = [
    await mail(1, {
      ...via('Bo'),
      text: '天气 🍺\n\n-- \nYou received this message because you are subscribed to the Google Groups "Brew" group.',
    }),
    await mail(2, {
      ...via('Cy'),
      text: undefined,
      html: '<style>p{}</style><table><tr><td><b>See</b> <img src="cid:dot" alt="dot"> <a href="mailto:bo@example.net">bo@<wbr>example.net</a></td></tr></table><div>On 1 Jan Bo wrote:</div><blockquote>天气</blockquote>',
      attachments: [
        { filename: 'dot.png', content: await smallPng(), cid: 'dot' },
        { filename: 'Rezept ä.txt', content: 'Barley' },
        { contentType: 'application/pgp-signature', content: 'x' },
      ],
    }),
    raw(3, 'koi8-r', '\xC4\xC1'),
    raw(4, 'iso-2022-jp', '\x1B$B$O$$\x1B(B'),
    raw(5, 'unknown-8bit', '\x93caf\xE9\x94'),
  ];
  const folder = folderWith({
    'Brew/topics.mbox': Buffer.from(archive.join(''), 'latin1'),
    'Brew/members.csv': 'Email,Name\n',
  });
  const { stdout, stderr } = await stoa(
    ['import', 'mbox', folder, '--category', 'Old list', '--public'],
    env,
  );
  expect(stdout, stderr).toContain('Imported 1 thread, 5 posts, 3 members, 2 attachments.');
  const page = await guest.get('/threads/1');
  expect(page.posts).toEqual([
    '天气 🍺',
    'See b…@example.net On 1 Jan Bo wrote: 天气',
    'да 3',
    'はい 4',
    '“café” 5',
  ]);
  expect(page.texts('article .name')).toEqual(['Bo', 'Cy', 'Иван', 'Иван', 'Иван']);
  expect([page.texts('.category'), page.texts('summary'), page.$('.post-body img').length]).toEqual(
    [['Old list'], ['On 1 Jan Bo wrote:'], 1],
  );
  expect((await page.follow('Rezept ä.txt')).html).toBe('Barley');
  expect(page.html).not.toMatch(/\w@example/);
  expect(await db.outbox.count()).toBe(0);
});

test('a sender of Mailman’s monthly files claims their posts by proving their address', async () => {
  const smtp = await startSmtp();
  const site = await startForum(smtp.env);
  const month = `From ivan at example.org  Mon Apr  4 10:00:00 2016
From: ivan at example.org (Ivan)
Subject: Hello
Message-ID: <a@b>

\xC4\xC1, ivan at example.org. Look at example.org
-------------- next part --------------
An HTML attachment was scrubbed...
URL: <http://example.org/pipermail/a.html>\n`;
  await run(site, folderWith({ '2016-April.txt.gz': gzipSync(Buffer.from(month, 'latin1')) }), {
    encoding: 'koi8-r',
  });
  const page = await site.guest.get('/threads/1');
  expect([page.posts, page.texts('article time')]).toEqual([
    ['да, i…@example.org. Look at example.org'],
    ['4 Apr 2016, 10:00'],
  ]);
  expect(await site.db.member.findMany()).toMatchObject([{ emailConfirmed: false }]);

  const ivan = site.visitor();
  await ivan.submit('/forgotten', 'Send a link', { email: 'ivan@example.org' });
  await (
    await ivan.get(await smtp.linkTo('ivan@example.org', 'password'))
  ).submit('Change password', { password: PASSWORD });
  await ivan.logIn('ivan@example.org');
  expect((await ivan.get('/threads/1')).offers('Edit')).toBe(true);
  expect(await site.db.member.findMany()).toMatchObject([{ emailConfirmed: true }]);
});

test('a list is for staff unless the owner says otherwise, and guests get no file that names addresses', async () => {
  const site = await startForum();
  const readers = [await site.member('Bob'), await site.member('Mod', 'MODERATOR')];
  const attachments = [
    {
      filename: 'hush-mail.eml',
      content: 'From: cy@example.org\n\nHi',
      contentDisposition: 'attachment',
    },
    { filename: 'hush-card.ics', content: 'ORGANIZER:mailto:cy@example.org' },
    { filename: 'hush-notes.txt', content: 'Barley' },
  ];
  const open = await mail(1, { text: 'hush-open', attachments });
  await summaryOf(importMbox, site, mbox(open), { public: true });
  const closed = mbox(
    open,
    await mail(2, { ...replyTo(1), from: 'hush-sender <di@example.org>', text: 'hush-closed' }),
  );
  expect(await summaryOf(importMbox, site, closed)).toContain('Only staff can read "Mailing list"');
  expect(await readBy(site, ...readers)).toEqual([
    'open | notes',
    'open | card mail notes',
    'closed open | card mail notes sender',
  ]);

  await site.forum.db.write((tx) => tx.category.updateMany({ data: { isPublic: true } }));
  await summaryOf(importMbox, site, closed);
  expect(await site.db.category.count()).toBe(3);
  await summaryOf(importMbox, site, mbox(await mail(3, { ...replyTo(2), text: 'hush-later' })));
  expect(await readBy(site)).toEqual(['closed open | notes sender']);
});

test('no address becomes a name or a handle, and a later run numbers on and says what it ignores', async () => {
  const site = await startForum();
  const senders = [
    'ann.brown@example.org',
    '"ann.brown@example.net" <ann.brown@example.net>',
    'Cy.Dunn <cy.dunn@example.org>',
    '"Di Fox (dfox@example.org)" <dfox@example.org>',
  ];
  const mails = await Promise.all(senders.map((from, at) => mail(at + 1, { from })));
  const importing = async (...given) =>
    (await stoa(['import', 'mbox', mbox(...given), '--public'], site.env)).stdout;
  expect(await importing(...mails)).not.toContain('deletions');
  expect(await importing(await mail(0, { from: 'ed@example.org' }), ...mails)).toContain(
    'Bans, edits and deletions',
  );
  const members = await site.db.member.findMany({ orderBy: { id: 'asc' } });
  expect(members.map(({ displayName }) => displayName)).toEqual([
    'Sender 1',
    'Sender 2',
    'Sender 3',
    'Di Fox',
    'Sender 4',
  ]);
  expect(members.map(({ handle }) => handle).join()).not.toMatch(/brown|dunn|dfox/);
});

test('what holds no mail is refused', async () => {
  const site = await startForum();
  await expect(run(site, fileWith('a,b\n'))).rejects.toThrow('holds no mail');
  await expect(run(site, fileWith(gzipSync(await mail(1)).subarray(0, -9)))).rejects.toThrow(
    'cut off',
  );
  await expect(run(site, mbox(await mail(1)), { encoding: 'nope' })).rejects.toThrow('--encoding');
});

const LONG = 'This line was wrapped by a mail program at the usual width, and so';
test.each([
  [
    'Yes.\n\nOn 1 Jan, Bo\nwrote:\n> A?\n> > B\n\n-- \nAnn',
    '<p>Yes.</p><details><summary>On 1 Jan, Bo wrote:</summary><blockquote><p>A?</p><blockquote><p>B</p></blockquote></blockquote><p>--<br>Ann</p></details>',
  ],
  [
    '> A?\nYes.\n> B?\nNo.',
    '<blockquote><p>A?</p></blockquote><p>Yes.</p><blockquote><p>B?</p></blockquote><p>No.</p>',
  ],
  ['> Only this', '<blockquote><p>Only this</p></blockquote>'],
  [
    'Fine\n\n-----Original Message-----\nFrom: Bo\n\n[/details]',
    '<p>Fine</p><details><summary>Quoted text</summary><p>-----Original Message-----<br>From: Bo</p><p>[/details]</p></details>',
  ],
  [`${LONG}\ngoes on.\n*Not bold* <b>`, `<p>${LONG} goes on.<br>*Not bold* &lt;b&gt;</p>`],
  ['if (a) {\n  b();\n  c();\n}', '<pre><code>if (a) {  b();  c();}</code></pre>'],
])('%j', (text, html) => {
  expect(
    renderMarkdown(bodyOf({ text, html: '', subject: '' }), '').replace(/\n| tabindex="0"/g, ''),
  ).toBe(html);
});

test.each([
  ['ann\\_lee+x@mail.example.org, (zoë@example.de)', 'a…@mail.example.org, (z…@example.de)'],
  ['\\<bo at example.org> or look at example.org', '\\<b…@example.org> or look at example.org'],
  [
    'git@example.org:a/b https://example.org/list/brew@example.org/',
    'git@example.org:a/b https://example.org/list/brew@example.org/',
  ],
  ['Write to ann.brown@example.org', 'Write to a…@example.org'],
  ['ann(a)example.org, bo \\[at\\] example.org', 'a…@example.org, b…@example.org'],
  ['简历发送到li@example.cn谢谢', '简历发送到l…@example.cn谢谢'],
  [
    'zed@example.net:555, "z d"@example.net, ssh root@example.net',
    'z…@example.net:555, z…@example.net, ssh root@example.net',
  ],
  ['frank at example.net is hosted at example.org', 'f…@example.net is hosted at example.org'],
  ['https://example.org/?email=ann%40example.org', 'https://example.org/?email=a…@example.org'],
])('%s is masked as %s', (text, masked) => {
  expect(maskAddresses(text, { isSender: () => false, isRespelt: true })).toBe(masked);
});

const maskedBody = (parts) =>
  maskAddresses(bodyOf({ text: '', html: '', subject: '', ...parts }), { isSender: () => false });

test.each([
  [{ text: 'Write to bob at example.org.' }, 'Write to b…@example.org.'],
  [{ text: 'Write to bob.lee at example.org' }, 'Write to b…@example.org'],
  [{ text: 'Try bob_lee at example.org or cy at gmail.com' }, 'Try b…@example.org or c…@gmail.com'],
  [{ text: 'Bob\nbob at example.org' }, 'b…@example.org'],
  [{ text: 'Bob (bob at example.org) knows' }, '(b…@example.org)'],
  [{ text: '*jon*@example.org' }, 'j…@example.org'],
  [{ html: '<b>jon</b>@example.org' }, '**j…@example.org**'],
  [{ html: 'jon.<i>lee</i>&#64;<b>example</b>.org' }, 'j…@example.org'],
  [{ text: 'https://example.org/u/zed@example.net/posts' }, '/u/z…@example.net/posts'],
  [{ text: 'https://example.org/u/zed%40example.net' }, '/u/z…@example.net'],
  [{ html: '<a href="https://example.org/?zed%2540example.net">x</a>' }, '/?z…@example.net'],
])('in an ordinary archive, %j is masked as %s', (parts, masked) => {
  expect(maskedBody(parts)).toContain(masked);
});

test.each([
  'look at example.org',
  'The slides at example.org, and index.html at example.org',
  'Contact us at example.org, or ask questions at example.org/help',
  'https://example.org/logo@2x.png https://example.org/r/20200101120000.12-1-a@example.org',
])('%s holds no address', (text) => {
  expect(maskedBody({ text })).toBe(text);
});

const QUOTED = 'Yes.\n\nOn 1 Jan, Bo wrote:\n> Old';
test.each([
  [{ text: `${QUOTED}\n\nSent from my iPhone` }, true],
  [{ text: `${QUOTED}\n\n${'-'.repeat(69)}\nTo unsubscribe, e-mail: x\n` }, true],
  [{ text: `${QUOTED}\n\n\t[[alternative HTML version deleted]]\n` }, true],
  [{ text: `${QUOTED} ${'long '.repeat(13)}\nwrapped\n> more` }, true],
  [{ text: 'Yes.\n\nOn Monday, 1 January, Bo wrote:\n\nOld' }, true],
  [{ text: `Yes.\n\n${'_'.repeat(32)}\nFrom: Bo\nSent: Monday\n\nOld\n\nOlder:\n> Oldest` }, true],
  [{ html: '<p>Yes.</p><blockquote>Old</blockquote><br>-- <br><div>Ann</div>' }, true],
  [{ text: `${QUOTED}\n\nAnd more.` }, false],
  [{ text: 'Yes.\n\n-----Original Message-----\n> Old\n\nAnd more.' }, false],
  [{ text: 'Yes.\n\n>>> print(1)\n1\n>>> exit()' }, false],
])('all but the answer of %j is folded: %s', (parts, isFolded) => {
  const body = bodyOf({ text: '', html: '', subject: '', ...parts });
  expect([/^Yes.\n\n\[details[^]*\[\/details]$/.test(body), body.includes('details')]).toEqual([
    isFolded,
    isFolded,
  ]);
});

test.each([
  ['This needs a viewer.', '<p>Only here</p>', 'Only here'],
  [
    'See the docs',
    '<p>See the <a href="https://example.org/d">docs</a></p>',
    'See the [docs](https://example.org/d)',
  ],
  [
    'See *docs* https://example.org/d',
    '<p>See <a href="https://example.org/d">docs</a></p>',
    'See \\*docs\\* https://example.org/d',
  ],
])('the HTML is taken where it says more than %j', (text, html, body) => {
  expect(bodyOf({ text, html, subject: '' })).toBe(body);
});
