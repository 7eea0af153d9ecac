import { load } from 'cheerio';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { renderMarkdown } from '../../src/content/markdown.js';
import { smfMarkdown } from '../../src/importers/smf/markdown.js';

const markdownOf = (body) => smfMarkdown({ text: () => body, number: () => 1 });
const html = (body) =>
  renderMarkdown(markdownOf(body), '').replace(/\n| (rel|tabindex)="[^"]*"/g, '');

test.each([
  ['a[i] = b[0] [foo]x[/foo]', '<p>a[i] = b[0] [foo]x[/foo]</p>'],
  ['[B][i]a[/b] b[/i]', '<p><strong><em>a</em></strong> b</p>'],
  ['Look![url=http://a.example]here[/url]', '<p>Look!<a href="http://a.example">here</a></p>'],
  ['[u]1[/u]. no list\n    no code\n===', '<p>1. no list<br>no code<br>===</p>'],
  [
    '[url=http://a.example][img]http://b.example/c d.png[/img][/url]',
    '<p><a href="http://a.example"><span data-image="http://b.example/c%20d.png">http://b.example/c%20d.png</span></a></p>',
  ],
  [
    '[list][*][b]a[*]b[/b][list][*]c[/list][/list]',
    '<ul><li><strong>a</strong></li><li>b<ul><li>c</li></ul></li></ul>',
  ],
  ['[quote][code]a\n\n```[/code][/quote]', '<blockquote><pre><code>a```</code></pre></blockquote>'],
  [
    '[spoiler]End[/spoiler][spoiler=Why]So[/spoiler]',
    '<p><bdi class="spoiler">End</bdi></p><details><summary>Why</summary><p>So</p></details>',
  ],
  [
    'f(a:) http://a.example/:D :D',
    '<p>f(a:) <a href="http://a.example/:D">http://a.example/:D</a> 😃</p>',
  ],
  [
    '[table]x[tr]y[td]a|b[/td][/tr][/table]',
    '<p>x</p><table><thead><tr><th>y</th><th>a|b</th></tr></thead></table>',
  ],
])('%j', (body, expected) => {
  expect(html(body)).toBe(expected);
});

test('no word is lost, however tags are nested or left open', () => {
  const names =
    'b i s sup tt quote quote=A list list=1 * li code nobbc url=http://a.example url img email table tr td spoiler spoiler=A center abbr=A me=A member=1'.split(
      ' ',
    );
  const piece = fc.oneof(
    fc.constant('WORD'),
    fc.constantFrom(
      ' ',
      '\n',
      '\n\n',
      '*',
      '_',
      '`',
      '[',
      ']',
      ':',
      '&lt;',
      '|',
      '\\',
      '    ',
      '!',
      '(',
      '[hr]',
    ),
    fc.constantFrom(...names.flatMap((name) => [`[${name}]`, `[/${name.split('=')[0]}]`])),
  );
  const property = fc.property(fc.array(piece, { maxLength: 60, size: 'max' }), (pieces) => {
    const body = pieces.map((each, at) => (each === 'WORD' ? `w${at}w` : each)).join('');
    const shown = load(renderMarkdown(markdownOf(body), '')).text();
    expect((body.match(/w\d+w/g) ?? []).filter((word) => !shown.includes(word))).toEqual([]);
  });
  fc.assert(property, { seed: 7, numRuns: Number(process.env.FUZZ_RUNS ?? 1000) });
  expect(markdownOf(`${'[quote]'.repeat(5000)}deep[/quote]`)).toContain('deep');
});
