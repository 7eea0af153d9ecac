import { expect, test } from 'vitest';
import { markdownOfHtml, textOfReply } from '../../src/mail/text/replies/text.js';

const POST = 'Which day suits you?\n\nAnd who brings the ladder for the apple tree?';
const MAIL = `Bob replied\n\n${POST}\n\nRead and reply:\nhttps://f.example/posts/2\n\nStop these mails:\nhttps://f.example/unsubscribe?key=1.k`;
const MAIL_HTML = `<p>Stoa</p><h1>Harvest</h1><p>Bob replied</p><p>Which day suits you?</p><p>And who brings the ladder for the apple tree?</p><p><a href="https://f.example/posts/2">Read and reply</a></p>`;
const QUOTED = MAIL.replace(/^/gm, '> ');
const BOB = 'Bob (Stoa) <forum@example.org>';
const BOB_HTML = 'Bob (Stoa) &lt;<a href="mailto:forum@example.org">forum@example.org</a>&gt;';
const INLINE =
  '> Which day suits you?\n\nSunday.\n\n> And who brings the ladder for the apple tree?\n\nI do.';

const original = {
  forumName: 'Stoa',
  text: POST,
  isHeading: (line) => ['Stoa', '# Harvest', 'Bob replied'].includes(line),
  isFooter: (line) => /^(Read and reply|Stop these mails)|unsubscribe/.test(line),
};
const read = ({ text = '', html = '' }) =>
  textOfReply({ text, html, markdown: markdownOfHtml(html, () => undefined) }, original);

test.each([
  [
    'Gmail, wrapped',
    'On Fri, Dec 25, 2026 at 10:00\u202FAM Bob (Stoa) <\nforum@example.org> wrote:',
  ],
  [
    'Gmail in German',
    `Am Fr., 25. Dez. 2026 um 10:00 Uhr schrieb Bob (Stoa) <\nforum@example.org>:`,
  ],
  ['Gmail in French', `Le ven. 25 déc. 2026 à 10:00, ${BOB} a\nécrit\u00A0:`],
  [
    'Gmail in Spanish',
    'El vie, 25 dic 2026 a las 10:00, Bob (Stoa) (<forum@example.org>) escribió:',
  ],
  ['Gmail in Portuguese', `Em sex., 25 de dez. de 2026 às 10:00, ${BOB}\nescreveu:`],
  ['Gmail in Russian', `пт, 25 дек. 2026 г. в 10:00, ${BOB}:`],
  ['Gmail in Japanese', `2026年12月25日(金) 10:00 ${BOB}:`],
  ['Gmail in Chinese', `${BOB} 于2026年12月25日周五 10:00写道：`],
  [
    'Gmail in Arabic',
    `\u202Bفي الجمعة، 25 ديسمبر 2026 في 10:00 ص تمت كتابة ما يلي بواسطة ${BOB}:\u202C`,
  ],
  ['Thunderbird', 'On 12/25/26 10:00, Bob (Stoa) wrote:'],
  ['Thunderbird in German', 'Am 25.12.26 um 10:00 schrieb Bob (Stoa):'],
  ['Thunderbird in Russian', '25.12.2026 10:00, Bob (Stoa) пишет:'],
  ['Thunderbird in Japanese', 'Bob (Stoa) さんは書きました:'],
  ['Apple Mail', `Sent from my iPhone\n\n> On 25 Dec 2026, at 10:00, ${BOB} wrote:\n>`],
  [
    'Apple Mail in German',
    `Von meinem iPhone gesendet\n\n> Am 25.12.2026 um 10:00 schrieb ${BOB}:\n>`,
  ],
  ['Apple Mail in Japanese', `iPhoneから送信\n\n> 2026/12/25 10:00、${BOB}のメール:\n>`],
])('the history of %s is cut, above or below the answer', (name, attribution) => {
  expect(read({ text: `Sunday at 10:30.\n\n${attribution}\n${QUOTED}\n` })).toBe(
    'Sunday at 10:30.',
  );
  expect(read({ text: `${attribution}\n${QUOTED}\n\nSunday.\n\n-- \nAnn\n555 0100\n` })).toBe(
    'Sunday.',
  );
});

test.each([
  [
    'English',
    `-----Original Message-----\nFrom: ${BOB}\nSent: Friday, December 25, 2026 10:00 AM\nTo: ann@example.org\nSubject: [Stoa] Harvest`,
  ],
  [
    'English, on a phone',
    `Get Outlook for iOS<https://aka.ms/o0ukef>\n${'_'.repeat(32)}\nFrom: ${BOB}\nSent: Friday\nTo: Ann\nSubject: [Stoa] Harvest`,
  ],
  [
    'German',
    `Von: ${BOB}\nGesendet: Freitag, 25. Dezember 2026 10:00\nAn: Ann\nBetreff: [Stoa] Harvest`,
  ],
  [
    'French',
    `De\u00A0: Bob (Stoa)\nEnvoyé\u00A0: vendredi 25 décembre 2026\nÀ\u00A0: Ann\nObjet\u00A0: [Stoa] Harvest`,
  ],
  ['Russian', `От: ${BOB}\nОтправлено: 25 декабря 2026 г.\nКому: Ann\nТема: [Stoa] Harvest`],
  ['Chinese', `发件人: ${BOB}\n发送时间: 2026年12月25日\n收件人: Ann\n主题: [Stoa] Harvest`],
  [
    'a language that is not listed',
    `${'_'.repeat(32)}\nFeladó: ${BOB}\nElküldve: 2026\nCímzett: Ann`,
  ],
  ['Yahoo’s manner', `    On Friday, December 25, 2026 at 10:00:00 AM GMT, ${BOB} wrote:`],
])('Outlook’s copy in %s is cut, but for answers typed into it', (_, headers) => {
  expect(read({ text: `Sunday.\n\n${headers}\n\n${MAIL}\n\nThis mail is confidential.` })).toBe(
    'Sunday.',
  );
  const answered = MAIL.replace('you?', 'you?\n\nSunday.').replace('tree?', 'tree?\nI do.');
  expect(read({ text: `See below.\n\n${headers}\n\n${answered}` })).toBe(`See below.\n\n${INLINE}`);
});

test.each([
  [
    'Gmail',
    `<div dir="ltr"><div>Sunday, <b>early</b>, @mary_ann.</div><div dir="ltr" class="gmail_signature">Ann<br>555 0100</div></div><br><div class="gmail_quote"><div class="gmail_attr">On Fri, Dec 25, 2026 at 10:00 AM ${BOB_HTML} wrote:<br></div><blockquote class="gmail_quote">${MAIL_HTML}</blockquote></div>`,
  ],
  [
    'Apple Mail',
    `Sunday, <b>early</b>, @mary_ann.<div><br><div dir="ltr">Sent from my iPhone</div><div dir="ltr"><br><blockquote type="cite">On 25 Dec 2026, at 10:00, ${BOB_HTML} wrote:<br><br></blockquote></div><blockquote type="cite"><div>\uFEFF${MAIL_HTML}</div></blockquote></div>`,
  ],
  [
    'Thunderbird',
    `<div class="moz-cite-prefix">On 12/25/26 10:00, Bob (Stoa) wrote:<br></div><blockquote type="cite">${MAIL_HTML}</blockquote><p>Sunday, <b>early</b>, @mary_ann.</p><pre class="moz-signature" cols="72">-- \nAnn</pre>`,
  ],
  [
    'Outlook',
    `<head><style>p {margin: 0}</style></head><div>Sunday, <b>early</b>, @mary_ann.</div><div id="Signature"><p>Ann</p></div><div id="appendonsend"></div><hr><div id="divRplyFwdMsg"><font><b>From:</b> ${BOB_HTML}<br><b>Sent:</b> 25 December 2026 10:00<br><b>To:</b> Ann<br><b>Subject:</b> [Stoa] Harvest</font><div>&nbsp;</div></div><div>${MAIL_HTML}</div>`,
  ],
])('the HTML of %s gives the answer with its emphasis', (_, html) => {
  expect(read({ html })).toBe('Sunday, **early**, @mary_ann.');
});

test('inline answers keep the lines that they answer, and nothing of the mail around the post', () => {
  const answered = QUOTED.replace('you?', 'you?\nSunday.').replace('tree?', 'tree?\n\nI do.\n');
  expect(read({ text: `On 12/25/26 10:00, Bob (Stoa) wrote:\n${answered}` })).toBe(INLINE);
});

test.each([
  'From: London\nTo: Paris\nDate: Friday',
  'As the poet wrote:\n\n> The apples are all getting red',
  'Run this:\n\n```\n--\n> prompt\n\n\nFrom: a@b\n```',
  'Sent from my phone, this would have been shorter.',
  'Cheers,\nAnn',
  '- one\n- two\n  - inner',
])('%j is the member’s own, and stays', (own) => {
  expect(read({ text: own })).toBe(own);
  expect(read({ text: `${own}\n\nOn 12/25/26 10:00, Bob (Stoa) wrote:\n${QUOTED}` })).toBe(own);
});

test('lines that a mail program wrapped are joined', () => {
  const text =
    'I can bring the long ladder from the shed, as long as somebody else has\nthe key.\nThanks';
  expect(read({ text })).toBe(text.replace('has\n', 'has '));
});

test('code in the history goes with it', () => {
  const quoted = MAIL_HTML.replace('<p>And', '<pre><code>a\nb</code></pre><p>And');
  expect(read({ html: `<p>Sunday.</p><blockquote>${quoted}</blockquote>` })).toBe('Sunday.');
});

test('HTML that would take long to convert is read from the plain part, or without its tags', () => {
  const html = `<b>Sunday</b> &amp; Monday<br>${'<i></i>'.repeat(3000)}`;
  expect([read({ html, text: 'Plain' }), read({ html })]).toEqual(['Plain', 'Sunday & Monday']);
});

const OUTLOOK = `From: ${BOB}\nSent: Friday\nTo: Ann\nSubject: [Stoa] Harvest`;
const GMAIL = `On Fri, Dec 25, 2026 at 10:00 AM ${BOB} wrote:`;

test.each([
  [
    'at the end of a line of the copy',
    `${OUTLOOK}\n\n${MAIL.replace('you?', 'you? Sunday.').replace('tree?', 'tree? I do.')}`,
    INLINE,
  ],
  [
    'at the end of a quoted line',
    `${GMAIL}\n${QUOTED.replace('you?', 'you? Sunday.').replace('tree?', 'tree? I do.')}`,
    INLINE,
  ],
  [
    'in figures',
    `${OUTLOOK}\n\n${MAIL.replace('you?', 'you? 27')}`,
    '> Which day suits you?\n\n27',
  ],
  ['below the copy', `See below.\n\n${OUTLOOK}\n\n${MAIL}\n\nSunday.`, /^See below.\n+Sunday.$/],
  [
    'above a copy with labels in any language',
    `PS: Sunday.\n\n寄件人: Bob <forum@example.org>\n日期: 2026\n收件人: ann@example.org\n\n${MAIL}`,
    'PS: Sunday.',
  ],
  ['above a disclaimer', `Sunday.\n\n${GMAIL}\n${QUOTED}\n\nThis mail is confidential.`, 'Sunday.'],
])('an answer %s is found', (_, text, expected) => {
  expect(read({ text })).toEqual(
    expected instanceof RegExp ? expect.stringMatching(expected) : expected,
  );
});

test.each([
  'I got this:\n\nFrom: Council <c@town.example>\nDate: 3 Dec\nSubject: Orchard\n\nIt is closed.\n\nSo Sunday it is.',
  'In 2019 the council wrote:\n\n> No ladders\n\nSo none.',
  'Mail me at ann@example.org before 10:30 about this:\n\n> No ladders\n\nThanks.',
])('%j stays whole above either kind of history', (own) => {
  for (const history of [`${GMAIL}\n${QUOTED}`, `${OUTLOOK}\n\n${MAIL}`])
    expect(read({ text: `${own}\n\n${history}` })).toBe(own);
});

test('what follows a marked signature stays', () => {
  const html =
    '<p>Sunday.</p><span class="gmail_signature_prefix">-- </span><div class="gmail_signature"><div>Ann</div></div><p>PS: early.</p>';
  expect(read({ html })).toBe('Sunday.\n\nPS: early.');
});

test('a closing quotation of the member’s own stays, also one without letters', () => {
  expect(read({ text: 'The meter says:\n\n> 42' })).toBe('The meter says:\n\n> 42');
});
