// The parsers that are Stoa's own, each with what is done to its result before a request ends.

import { LIMITS } from '../../src/config/limits.js';
import { anonymiseQuotations } from '../../src/content/attributions.js';
import { bestExcerpt } from '../../src/content/excerpts.js';
import { openingOf, plainText } from '../../src/content/html-to-text.js';
import { outsideLinksIn } from '../../src/content/links.js';
import { textToMarkdown } from '../../src/mail/text/mail-to-markdown.js';
import { mostHtmlFor } from '../../src/content/markdown-limits.js';
import { renderMarkdown } from '../../src/content/markdown.js';
import { meantIn, possibleHandles } from '../../src/content/mentions.js';
import { respellingsOf } from '../../src/content/misspellings.js';
import { withoutImages } from '../../src/content/post-markup.js';
import { asMailText, forMail } from '../../src/mail/text/post-to-mail.js';
import { textOfReply } from '../../src/mail/text/replies/text.js';
import { parseQuery } from '../../src/content/search-query.js';
import { cleanLine, cleanText, joinWords } from '../../src/content/text.js';
import { entriesIn } from '../../src/content/watched-words.js';
import { bbcodeToMarkdown } from '../../src/importers/bbcode/markdown.js';
import { parseBbcode } from '../../src/importers/bbcode/parsing.js';
import { WRITERS } from '../../src/importers/bbcode/writers.js';
import { DumpParser } from '../../src/importers/dumps/parser.js';
import { email } from '../../src/models/forms/fields.js';
import { wordsOf } from '../../src/models/search-index/words.js';
import { cleanTag } from '../../src/models/threads/tags.js';
import type { Parser } from './fuzzing.js';

/** Split at each `¦`. */
const marksIn = (...lists: string[]): string[] => lists.join('¦').split('¦');

const PLAIN = 'a¦A¦1¦ ¦  ¦\n¦\n\n¦\t¦.¦-¦_¦@¦:¦/¦"¦&¦é¦天¦ש¦ن¦\u0301\u0316¦\u200C';
const ODD = '\r¦\0¦\uD800¦\u202E¦\uFDFA¦\uFF9E\u0334¦\u0F73¦\u1100\u1161¦\u00AD¦İ¦🍺¦#¦+¦’';
const MARKDOWN = [
  '[¦]¦(¦)¦![¦](¦[a]¦[a] ¦[a]: /¦\n[a]: /¦[a](b)¦![a](/attachments/1)¦*¦**¦~¦~~¦`¦\\¦<¦>¦> ¦- ¦1. ¦# ',
  '|¦||¦||a¦a|¦-|¦\n-|-\n¦>! ¦[details]\n¦[details=¦[/details]\n¦- [x] ¦:tada:¦&amp;¦\n```ts\n¦\n```\n',
  'http://¦http://a.org/¦www.¦a@b.org¦mailto:¦xn--¦%41¦@bob¦@天¦> [a](/posts/1)\n>\n> ¦ wrote:',
].join('¦');
const MAIL = [
  '>¦> ¦\n> ¦\n-- \n¦```¦\n```\n¦`¦~~~¦<¦](¦http://¦From: a@b.org\n¦To: Stoa\n¦On 1 May 2026, 10:00 ¦ wrote:\n',
  'Which day suits you?¦Read and reply\n¦Sent from my iPhone\n¦-----\n¦diff -¦--- ',
].join('¦');
const HTML = [
  '<¦>¦<p>¦</p>¦<div>¦</div>¦<br>¦<b>¦</b>¦<i>¦</i>¦<blockquote>¦<ol>¦<li>¦<pre>¦<code>¦<table><tr><th>¦<td>',
  '<a href="http://a.org/¦">¦</a>¦<img ¦src=cid:¦<head¦<div class=¦<!--¦&nbsp;¦*¦`¦|',
].join('¦');
const BBCODE = [
  '[¦]¦=¦ a=¦[b]¦[/b]¦[i]¦[/i]¦[url]¦[url=¦[url=http://a.org]¦[/url]¦[img]¦[/img]¦[quote]¦[quote ¦[/quote]¦[list]¦[*]',
  '[/list]¦[code]¦[/code]¦[table]¦[tr]¦[td]¦[/td]¦[/tr]¦[/table]¦[spoiler]¦[/spoiler]¦[hr]¦http://¦`¦|¦!¦*¦\\',
].join('¦');
const SQL = [
  "'¦\"¦`¦\\¦(¦)¦,¦;¦ ¦\n¦\t¦a¦1¦0x¦--¦/*¦*/¦#¦$$¦$a$¦X'1f'¦NULL¦(1,'a'),¦ ON ¦\\N¦\\.\n¦DELIMITER ¦SET NAMES ",
  "INSERT INTO t VALUES ¦INSERT INTO t VALUES (¦CREATE TABLE t (¦COPY t (a) FROM stdin;\n¦SET client_encoding = 'UTF8';",
].join('¦');

const POST = LIMITS.post.max;
const MOST_HTML = mostHtmlFor('x'.repeat(POST));
const BOB: [string, number][] = [['bob', 1]];
const ORIGINAL = {
  forumName: 'Stoa',
  text: `Which day suits you?\n\n${'And who brings the ladder? '.repeat(1000)}`,
  isHeading: (line: string) => line === 'Stoa',
  isFooter: (line: string) => line.startsWith('Read and reply'),
};

function rowsIn(dump: string): string {
  const rows: unknown[] = [];
  const ignore = () => undefined;
  const parser = new DumpParser({
    use: ignore,
    create: ignore,
    insert: () => (values) => rows.push(values.join()),
  });
  const bytes = Buffer.from(dump);
  try {
    for (let at = 0; at < bytes.length; at += 16_384) parser.write(bytes.subarray(at, at + 16_384));
    parser.end();
  } catch (error) {
    // A damaged dump is refused with a plain error, and anything else is a fault.
    const { cause = error } = error as Error;
    if ((cause as Error).constructor !== Error) throw error;
  }
  return rows.join();
}

const htmlOf = (text: string): string => renderMarkdown(cleanText(text), '', BOB);

export const PARSERS: Parser[] = [
  {
    name: 'A text field',
    marks: marksIn(PLAIN, ODD),
    size: LIMITS.formBytes / 3,
    parse: (text) =>
      cleanLine(text) +
      joinWords(text, '-', 60) +
      cleanTag(text) +
      (email.safeParse(text).data ?? ''),
    mostOutput: LIMITS.formBytes,
  },
  {
    name: 'Markdown',
    marks: marksIn(PLAIN, MARKDOWN),
    size: POST,
    parse: htmlOf,
    mostOutput: MOST_HTML,
  },
  {
    name: 'Mentions and quotations',
    marks: marksIn(PLAIN, MARKDOWN),
    size: POST,
    parse: (text) =>
      possibleHandles(text).join() +
      meantIn(text, BOB).join() +
      withoutImages(
        anonymiseQuotations(text, () => true, 'Former member wrote:'),
        [1],
      ),
    mostOutput: 3 * POST,
  },
  {
    name: 'A post, rendered and screened',
    marks: marksIn(PLAIN, ODD, MARKDOWN),
    size: POST,
    parse(text: string): string {
      const html = htmlOf(text);
      const links = outsideLinksIn(html, 'https://forum.example');
      return entriesIn(['a$$', 'é a*', 'b.org'], plainText(html), links).join() + wordsOf({ html });
    },
    mostOutput: MOST_HTML,
  },
  {
    name: 'A post, rendered and excerpted',
    marks: marksIn(PLAIN, ODD, MARKDOWN),
    size: POST,
    parse(text: string): string {
      const html = htmlOf(text);
      const excerpt = bestExcerpt(plainText(html), [['a'], ['天', '天']], 220);
      return openingOf(html, 200) + excerpt.map(({ text }) => text).join('');
    },
    mostOutput: POST + 1000,
  },
  {
    name: 'A post, rendered and mailed',
    marks: marksIn(PLAIN, MARKDOWN),
    size: POST,
    parse: (text) => asMailText(forMail(htmlOf(text), 'https://forum.example/posts/1', String)),
    mostOutput: 2 * MOST_HTML,
  },
  {
    name: 'A search query',
    marks: marksIn(PLAIN, ODD, ' -¦“¦c++¦v1.2¦https://'),
    size: LIMITS.query.max,
    parse(text: string): string {
      const query = parseQuery(cleanLine(text));
      for (const { word } of query.terms.slice(0, 3)) respellingsOf(word);
      return JSON.stringify(query);
    },
    mostOutput: 200 * LIMITS.query.max,
  },
  {
    name: 'A mailed reply, trimmed',
    marks: marksIn(PLAIN, MAIL),
    size: 200_000,
    parse: (text) => textOfReply({ text, html: '' }, ORIGINAL),
    mostOutput: 200_000,
  },
  {
    name: 'A mailed reply, from HTML that is too long to convert',
    marks: marksIn(PLAIN, HTML),
    size: LIMITS.formBytes,
    parse: (html) => textOfReply({ text: '', html }, ORIGINAL),
    mostOutput: 200_000,
  },
  {
    name: 'A mail of an archive',
    marks: marksIn(PLAIN, MAIL),
    size: 65_000,
    parse: (text) => textToMarkdown(text),
    mostOutput: 12 * 65_000,
  },
  {
    name: 'BBCode',
    marks: marksIn(PLAIN, BBCODE),
    size: 65_000,
    parse: (text) => bbcodeToMarkdown(parseBbcode(text, new Set([...Object.keys(WRITERS), '*']))),
    mostOutput: 30 * 65_000,
  },
  { name: 'An SQL dump', marks: marksIn(SQL), size: 300_000, parse: rowsIn, mostOutput: 600_000 },
];
