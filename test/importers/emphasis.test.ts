import { load } from 'cheerio';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { htmlToMarkdown } from '../../src/content/html-to-markdown.js';
import { renderMarkdown } from '../../src/content/markdown.js';
import { phpbbMarkdown } from '../../src/importers/phpbb/markdown.js';

const shown = (markdown) => renderMarkdown(markdown, '').replace(/\n| (rel|tabindex)="[^"]*"/g, '');

test.each([
  ['[b]one\n\ntwo[/b]', '<p><strong>one</strong></p><p><strong>two</strong></p>'],
  ['[b]Note:[/b]text', '<p><strong>Note:</strong>text</p>'],
  ['a[i](b)[/i]c[s]"d"[/s]e', '<p>a<em>(b)</em>c<del>&quot;d&quot;</del>e</p>'],
  ['[b]one\n[/b]two', '<p><strong>one</strong><br>two</p>'],
  ['[b]a[b]b[/b][/b][b]c[/b]', '<p><strong>abc</strong></p>'],
  [
    '[i][list][*]a[*]b[/list][quote]c[/quote][code]- d[/code][/i]',
    '<ul><li><em>a</em></li><li><em>b</em></li></ul><blockquote><p><em>c</em></p></blockquote><pre><code>- d</code></pre>',
  ],
  ['a[b][url=/x]b\nc[/url][/b]d', '<p>a<strong><a href="/x">b<br>c</a></strong>d</p>'],
  [
    '[b]See:[/b]https://example.org',
    '<p><strong>See:</strong>\u2060<a href="https://example.org">https://example.org</a></p>',
  ],
])('the BBCode %j keeps its emphasis', (bbcode, html) => {
  expect(shown(phpbbMarkdown(bbcode.replaceAll(']', ':u1]'), 'u1'))).toBe(html);
});

test.each([
  [
    '<b><h2>a</h2><hr><ol><li>b</li></ol></b>',
    '<h2><strong>a</strong></h2><hr><ol><li><strong>b</strong></li></ol>',
  ],
  [
    '<i><table><tr><th>a|b</th><th></th></tr></table></i>',
    '<table><thead><tr><th><em>a|b</em></th><th></th></tr></thead></table>',
  ],
  ['<code>a<b>b</b></code> <kbd>Ctrl+</kbd>c', '<p><code>ab</code> <strong>Ctrl+</strong>c</p>'],
])('the HTML %s keeps its emphasis', (source, html) => {
  expect(shown(htmlToMarkdown(source))).toBe(html);
});

test('imported Markdown stays plain to edit where it can', () => {
  expect(htmlToMarkdown('<b>Note:</b> a <i>b</i>c <b>注意：</b>这是')).toBe(
    '**Note:** a *b*c **注意：**这是',
  );
});

/** Each visible character, with the emphasis that it has. */
function emphasisIn(html) {
  const $ = load(html);
  return $('body, body *')
    .contents()
    .toArray()
    .filter(({ type }) => type === 'text')
    .flatMap((node) =>
      [...node.data.replace(/[\s\u2060]/g, '')].map(
        (character) =>
          character + ['strong', 'em', 'del'].filter((tag) => $(node.parent).closest(tag).length),
      ),
    )
    .sort();
}

test('every character keeps its emphasis, however the tags are nested', () => {
  const { html } = fc.letrec((tie) => ({
    html: fc.array(tie('piece'), { minLength: 1, maxLength: 4 }).map((pieces) => pieces.join('')),
    piece: fc.oneof(
      { maxDepth: 3 },
      fc.constantFrom(
        'a',
        'bc',
        'é',
        '中',
        '：',
        ':',
        '(',
        '*',
        '~',
        '🍺',
        ' ',
        '<br>',
        '<br><br>',
      ),
      fc
        .tuple(fc.constantFrom('strong', 'em', 'del'), tie('html'))
        .map(([tag, inner]) => `<${tag}>${inner}</${tag}>`),
    ),
  }));
  const property = fc.property(html, (source) => {
    expect(emphasisIn(renderMarkdown(htmlToMarkdown(source), ''))).toEqual(emphasisIn(source));
  });
  fc.assert(property, { seed: 7, numRuns: 2000 });
});

test('imported text does not turn into emoji, spoilers or tasks', () => {
  const html = '<p>:a: :heavy_plus_sign: ||b||</p>\n<p>&gt;! c</p>\n<ul>\n<li>[x] d</li>\n</ul>\n';
  expect(renderMarkdown(htmlToMarkdown(html), '')).toBe(html);
});
