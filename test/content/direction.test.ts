import { load } from 'cheerio';
import { expect, test } from 'vitest';
import { plainText } from '../../src/content/html-to-text.js';
import { renderMarkdown } from '../../src/content/markdown.js';

function directions(markdown) {
  const $ = load(
    renderMarkdown(markdown, '', [
      ['kim', 1],
      ['דנה', 2],
    ]),
  );
  return $('p, h1, ul, li, blockquote, table, td')
    .toArray()
    .map(({ name, attribs }) => `${name}:${attribs.dir ?? ''}`)
    .join(' ');
}

test.each([
  ['@kim תודה, אני משתמש ב-Linux', 'p:rtl'],
  ['@bob@mastodon.social תודה', 'p:rtl'],
  ['@nobody شكرا\n\n@דנה thanks', 'p:rtl p:ltr'],
  ['https://example.org/a/b תודה\n\n`sudo apt install` עובד', 'p:rtl p:rtl'],
  ['Linux היא מערכת טובה\n\nThe word שלום means peace', 'p:rtl p:ltr'],
  ['# @kim שלום\n\n- @kim אחת\n- two', 'h1:rtl ul:rtl li:rtl li:ltr'],
  ['> [Kim wrote:](/posts/1)\n>\n> תודה רבה לך', 'blockquote:rtl p:ltr p:rtl'],
  ['| שם |\n| - |\n| @kim כן |', 'table:rtl td:rtl'],
  ['שלום\nHello', 'p:'],
  ['Nothing to decide', 'p:'],
])('each block of %j runs the way that its own words do', (markdown, expected) => {
  expect(directions(markdown)).toBe(expected);
});

test('setting a handle apart from its sentence changes no text', () => {
  expect(plainText(renderMarkdown('תודה (@nobody) <b>', ''))).toBe('תודה (@nobody) <b>');
});
