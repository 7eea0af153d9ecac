import { load } from 'cheerio';
import { expect, test, vi } from 'vitest';
import { renderMarkdown } from '../../../src/content/markdown.js';
import { asMailText, forMail } from '../../../src/mail/text/post-to-mail.js';
import { storeSettings } from '../../../src/models/site/site.js';
import { startForum } from '../../support/forum.js';
import { startSmtp } from '../../support/smtp.js';

async function watching(variables) {
  const smtp = await startSmtp();
  const site = await startForum({ ...smtp.env, ...variables });
  const [ann, bob] = [await site.member('Ann'), await site.member('Bob')];
  return { ...site, smtp, ann, bob, thread: await ann.startThread('Hops') };
}

test.each([
  ['**Bold**, *this* and `a<b` \\* &amp;\nnext', 'Bold, this and a<b * &\nnext'],
  [
    '# Title\n\n[a page](/rules) at https://example.org/?a=1&b=2',
    'Title\n\na page <https://f.example/rules> at https://example.org/?a=1&b=2',
  ],
  ['> one\n>\n> > two\n\nthree', '> one\n>\n> > two\n\nthree'],
  ['3. one\n4. two\n   - inner\n\n- [x] done', '3. one\n4. two\n   - inner\n\n- ☑ done'],
  ['```js\nif (a < 1)\n  b("\\n");\n```', '    if (a < 1)\n      b("\\n");'],
  ['| a | b |\n| - | - |\n| 1 | 2 |', 'a | b\n1 | 2'],
  ['It was ||the butler||, ~~not~~', 'It was ▒▒▒, ~not~'],
  [
    '![A leek](https://elsewhere.example/a.png "class=x rel")',
    'Image: A leek <https://elsewhere.example/a.png>',
  ],
])('%j reads as text', (markdown, text) => {
  const html = forMail(
    renderMarkdown(markdown, ''),
    'https://f.example/posts/1',
    (name) => `Image: ${name}`,
  );
  expect(asMailText(html)).toBe(text);
});

test('a notification has the whole post, in the forum’s colour and the member’s language, and fetches nothing', async () => {
  const { smtp, ann, bob, thread, forum } = await watching({ BASE_URL: 'http://localhost/forum' });
  await forum.db.write((tx) =>
    storeSettings(tx, { name: 'Mill <Lane>', accent: '#7a1f5c', remoteImages: true }),
  );
  await ann.submit('/preferences', 'Save', { language: 'zh-CN' });
  const body = `**Hello** @ann <script>\n\n![Far](https://far.example/a.png)\n\n${'word '.repeat(1000)}end`;
  await bob.submit(thread.path, 'Post reply', { body, files: new File(['Plan'], 'plan.txt') });
  const mail = await smtp.mailTo(ann.email);
  const $ = load(mail.html);
  expect([
    $('html').attr('lang'),
    $('h1').text(),
    $('strong').text(),
    $('img, script, link, style').length,
  ]).toEqual(['zh-CN', 'Hops', 'Hello', 0]);
  expect(
    $('a')
      .toArray()
      .map(({ attribs }) => attribs.href.replace(/\?.*/, '')),
  ).toEqual(
    ['/users/1', 'https://far.example/a.png', '/attachments/1', '/posts/2', '/unsubscribe'].map(
      (path) => path.replace(/^\//, 'http://localhost/forum/'),
    ),
  );
  expect(mail.html).toContain('color: #7a1f5c');
  expect(mail.text).toMatch(/\n\nHello @ann <script>\n\n.*word end\n\n- plan\.txt </s);
  expect(mail.from.value).toEqual([{ name: 'Bob (Mill <Lane>)', address: 'forum@example.org' }]);
});

test('mails name their thread, and the mail of the post that they answer', async () => {
  const { smtp, ann, bob, thread, member, script } = await watching();
  const { postId } = await bob.reply(thread, '@ann first');
  const first = await smtp.mailTo(ann.email);
  await (
    await script(await member('Cat'))
  ).post(`/threads/${thread.id}/posts`, { body: '@ann second', replyToId: postId });
  const second = await smtp.mailTo(ann.email);
  expect([second.references, second.inReplyTo, second.subject]).toEqual([
    [first.references, first.messageId],
    first.messageId,
    first.subject,
  ]);
  expect(second.headers.get('list').id.name).toBe('category-1.localhost');
});

test('a member who wants every post gets each once, also one that they have read, and their inbox counts one', async () => {
  const { smtp, ann, bob, thread, member, announce, db } = await watching();
  await announce();
  const cat = await member('Cat');
  await cat.post('/categories/1/watch', { watch: 'watching' });
  await ann.submit('/preferences/notifications', 'Save', { mailLevel: 'posts' });
  for (const body of ['One', 'Two', 'Three']) await bob.reply(thread, body);
  await announce();
  expect(await db.notification.count({ where: { memberId: ann.id, isRead: false } })).toBe(1);
  await bob.reply(thread, 'Four');
  await ann.reply(thread, 'My own');
  await announce();
  await vi.waitFor(async () => expect(await db.outbox.count()).toBe(0), 30_000);
  const sentTo = ({ email }) =>
    smtp.inbox.filter(({ to }) => to.text === email).map(({ text }) => text.split('\n\n')[1]);
  expect([sentTo(ann), sentTo(cat)]).toEqual([['One', 'Two', 'Three', 'Four'], ['One']]);
});
