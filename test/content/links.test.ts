import { load } from 'cheerio';
import { expect, test } from 'vitest';
import { renderMarkdown } from '../../src/content/markdown.js';

/** The text, with each link between ⟦ and ⟧. */
function linksMarked(markdown) {
  const $ = load(renderMarkdown(markdown, ''));
  $('a').prepend('⟦').append('⟧');
  return $.text().trim();
}

test.each([
  '«⟦https://example.org/a⟧»',
  '⟦ann+beer@example.org⟧, but not ann@mail+beer.org, and ⟦bob@example.org⟧',
  '»⟦https://example.org/a⟧«, „⟦https://example.org/b⟧“ und ‹⟦www.example.org/c⟧›',
  '“⟦https://example.org/a⟧”和"⟦https://example.org/b⟧"和‘⟦https://example.org/c⟧’和',
  '｢⟦https://example.org/a⟧｣と⟨⟦https://example.org/b⟧⟩と{⟦https://example.org/c⟧}',
  '(⟦https://example.org/a⟧)的⟦https://example.org/b⟧（分享自）',
  '中文⟦https://example.org⟧英文',
  '中文⟦www.example.org⟧英文',
  '⟦https://example.org⟧에서 ⟦https://example.org:8080⟧です ⟦http://10.0.0.1⟧ครับ',
  '⟦https://example.org⟧和⟦https://example.com⟧.然后',
  '⟦https://example.org/a⟧,然后 ⟦https://example.org⟧?然后 ⟦https://example.org⟧:然后',
  '⟦https://例子.中国⟧很好 ⟦https://www.abc中文.com/a⟧ ⟦https://пример.рф/путь⟧',
  '⟦https://example.org/a⟧، ⟦https://example.org/b⟧؟ ⟦https://example.org/c⟧। ⟦https://example.org/d⟧\u200F',
  '⟦https://example.org/a⟧…and ⟦https://example.org/b⟧—or ⟦https://example.org/c⟧～好',
  '⟦www.example.org/a/__init__.py⟧ and ⟦https://example.org/a/__init__.py⟧',
  '⟦https://zh.wikipedia.org/wiki/Category:中文⟧。',
  '⟦https://ja.wikipedia.org/wiki/佐々木・小次郎⟧、',
  '⟦https://fr.wikipedia.org/wiki/L’Étranger⟧, ⟦https://ca.wikipedia.org/wiki/Paral·lel⟧',
  '⟦https://en.wikipedia.org/wiki/Michelson–Morley_(experiment)⟧.',
  '⟦https://ru.wikipedia.org/wiki/Премия_«Оскар»_—_2020⟧',
  '⟦https://fa.wikipedia.org/wiki/کتاب\u200Cها⟧ ⟦https://example.org/?q="a"&b[]=1⟧',
  '⟦ftp://ann:secret@example.org/a⟧ ⟦ann@www.example.org⟧ ⟦www.ann@example.org⟧ awww.so.cute',
])('a link takes its address and nothing of the sentence: %s', (marked) => {
  expect(linksMarked(marked.replace(/[⟦⟧]/g, ''))).toBe(marked);
});

test('emphasis closes after an address, and an escape in one is not shown', () => {
  expect(linksMarked('**www.example.org/a**这是 _www.example.org_ www.example.org/a\\_b')).toBe(
    '⟦www.example.org/a⟧这是 ⟦www.example.org⟧ ⟦www.example.org/a_b⟧',
  );
});

test.each([
  ['www.example.org', 'http://www.example.org'],
  ['example.org/a?b#c', 'http://example.org/a?b#c'],
  ['Example.co.uk', 'http://Example.co.uk'],
  ['example.dev:8080/a', 'http://example.dev:8080/a'],
  ['пример.рф', 'http://xn--e1afmkfd.xn--p1ai'],
  ['example.md/a', 'http://example.md/a'],
  ['ann@example.org', 'mailto:ann@example.org'],
  ...['notes.txt', 'README.md', 'index.php/a', 'v1.2/a', '../a.org', '/a.org', '#a.org'].map(
    (relative) => [relative, relative],
  ),
])('a link to %s leads to %s', (typed, href) => {
  for (const markdown of [`[x](${typed})`, `![x](${typed})`, `[x]\n\n[x]: ${typed}`])
    expect(load(renderMarkdown(markdown, ''))('a').attr('href')).toBe(href);
});
