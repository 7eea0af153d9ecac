import { expect, test } from 'vitest';
import { withoutMarks } from '../../src/content/embeds.js';
import { openingOf } from '../../src/content/html-to-text.js';
import { renderMarkdown } from '../../src/content/markdown.js';

const link = (href, text = href) => `<a href="${href}" rel="nofollow ugc">${text}</a>`;

test.each([
  ['one\ntwo', 'one<br>\ntwo'],
  ['~~gone~~', '<del>gone</del>'],
  ['<script>alert(1)</script>', '&lt;script&gt;alert(1)&lt;/script&gt;'],
  ['(see https://example.org/a_(b)_c).', `(see ${link('https://example.org/a_(b)_c')}).`],
  ['看 https://example.org/a，好', `看 ${link('https://example.org/a')}，好`],
  [
    'www.example.org but not main.py',
    `${link('http://www.example.org', 'www.example.org')} but not main.py`,
  ],
  ['![a cat](https://example.org/cat.png)', link('https://example.org/cat.png', 'a cat')],
  [
    '[![a cat](https://example.org/cat.png)](https://example.org)',
    link('https://example.org', 'a cat'),
  ],
  ['Go to [https://a.org](https://b.org)', `Go to ${link('https://b.org', 'https://a.org')}`],
  ['~one~ ~~~three~~~', '<del>one</del> ~~~three~~~'],
  ['[x](javascript:alert(1))', '[x](javascript:alert(1))'],
  ['![x](data:image/png;base64,AA)', '![x](data:image/png;base64,AA)'],
])('%j renders as the manual says', (markdown, html) => {
  expect(withoutMarks(renderMarkdown(markdown, ''))).toBe(`<p>${html}</p>\n`);
});

test('tables align without inline style', () => {
  expect(renderMarkdown('| a |\n| -: |\n| 1 |', '')).toContain('<td align="right">1</td>');
});

test('code is highlighted when its language is known, and escaped always', () => {
  expect(renderMarkdown('```js\nreturn "<b>"\n```', '')).toContain(
    '<span class="hljs-string">&quot;&lt;b&gt;&quot;</span>',
  );
  expect(renderMarkdown('```"><b>\n<b>\n```', '')).not.toContain('<b>');
});

test('text nested past the parser’s depth is shown as typed, not dropped', () => {
  expect(renderMarkdown(`${'>'.repeat(5000)} deep`, '')).toContain('deep');
  expect(renderMarkdown(`${'- '.repeat(50)}deep`, '')).toContain('deep');
});

test.each([
  ['**注意：**这是', '<strong>注意：</strong>这是'],
  ['これは*「大事」*です', 'これは<em>「大事」</em>です'],
  ['**스크립트(script)**는', '<strong>스크립트(script)</strong>는'],
  ['这~~（旧的）~~和~“错的”~了', '这<del>（旧的）</del>和<del>“错的”</del>了'],
])('emphasis needs no space beside the punctuation in %s', (markdown, html) => {
  expect(renderMarkdown(markdown, '')).toBe(`<p>${html}</p>\n`);
});

test.each([
  ['Done :tada::+1:', 'Done 🎉👍'],
  ['好:smile:的', '好😄的'],
  ['a:b:c 1:100:2 :nothing: :constructor:', 'a:b:c 1:100:2 :nothing: :constructor:'],
  ['\\:tada: `:tada:`', ':tada: <code>:tada:</code>'],
  ['https://example.org/:tada:/a', link('https://example.org/:tada:/a')],
  ['It was ||**him**||.', 'It was <bdi class="spoiler" tabindex="0"><strong>him</strong></bdi>.'],
  ['a || b || c, a||b||c and `||x||`', 'a || b || c, a||b||c and <code>||x||</code>'],
  ['\\||x||', '||x||'],
])('emoji and spoilers: %j', (markdown, html) => {
  expect(renderMarkdown(markdown, '')).toBe(`<p>${html}</p>\n`);
});

test('a spoiler can be a block, and an excerpt gives none away', () => {
  const html = renderMarkdown(
    'Who? ||Ann||\n>! The *butler*\n>!\n>! >! - did ||it||\n\nThe end',
    '',
  );
  expect(html).toContain('<div class="spoiler" tabindex="0">\n<p>The <em>butler</em></p>');
  expect(openingOf(html, 100)).toBe('Who? ▒▒▒ ▒▒▒ The end');
  expect(openingOf(renderMarkdown(`||${'secret '.repeat(100)}end||`, ''), 20)).toBe('▒▒▒');
  expect(renderMarkdown('>![a](/b)', '')).toContain('<blockquote>');
});

test.each([
  [
    'a\n[details="*More*"]\n- b\n[/details]\nc',
    '<p>a</p><details><summary><em>More</em></summary><ul><li>b</li></ul></details><p>c</p>',
  ],
  [
    '[details]\n[details=In]\na\n[/details]\n[/details]',
    '<details><summary>···</summary><details><summary>In</summary><p>a</p></details></details>',
  ],
  [
    '> [details=Open]\n> a\n\nb',
    '<blockquote><details><summary>Open</summary><p>a</p></details></blockquote><p>b</p>',
  ],
  ['[details=<b>] a\n[/details]', '<p>[details=&lt;b&gt;] a<br>[/details]</p>'],
])('details are folded: %j', (markdown, html) => {
  expect(renderMarkdown(markdown, '').replaceAll('\n', '')).toBe(html);
});

test('an excerpt leaves out what is folded', () => {
  expect(openingOf(renderMarkdown('Yes\n[details=Quoted]\nNo\n[/details]', ''), 50)).toBe('Yes …');
});

test('a task list has boxes that are named by their text', () => {
  expect(renderMarkdown('- [x] Dig\n- [ ] *Sow*\n- [ ]\n- \\[x] No', '').split('\n')).toEqual([
    '<ul>',
    '<li class="task"><label><input type="checkbox" disabled checked> Dig</label></li>',
    '<li class="task"><label><input type="checkbox" disabled> <em>Sow</em></label></li>',
    '<li>[ ]</li>',
    '<li>[x] No</li>',
    '</ul>',
    '',
  ]);
});

test.each([
  ['> [Ann wrote:](/posts/1)\n>\n> Salt\n\nNo, ~~salt~~ copper', 'No, copper'],
  ['> Only this', 'Only this'],
  ['Counts:\n\n| a |\n| - |\n| 1 |\n\nSo', 'Counts: … So'],
])('the excerpt of %j is in its author’s own words', (markdown, opening) => {
  expect(openingOf(renderMarkdown(markdown, ''), 100)).toBe(opening);
});
