import { readdirSync, readFileSync } from 'node:fs';
import { parse } from 'csv-parse/sync';
import { describe, expect, test } from 'vitest';
import { englishTexts, templates } from '../../scripts/english-texts.js';
import { createTranslator } from '../../src/base/message.js';
import { readCatalogue } from '../../src/i18n/catalogues.js';
import { faultIn, pluralFormsOf } from '../../src/i18n/faults.js';
import { CATALOGUE_NAMES } from '../../src/i18n/locales.js';
import { translator } from '../../src/i18n/translator.js';
import { serve } from '../support/command.js';
import { freshEnvironment } from '../support/environment.js';
import { Visitor } from '../support/visitor.js';

const POSTS = '{count, plural, one {# post} other {# posts}}';
const english = readCatalogue('en');
const termsOf = (name) =>
  parse(readFileSync(`views/locales/glossaries/${name}.csv`), { columns: true })
    .filter(({ target }) => target)
    .map(({ source }) => source);

test('the English catalogue has the texts of the code; `npm run locales` mends it', () => {
  expect([...english]).toEqual(englishTexts().map((text) => [text, text]));
  expect(readdirSync('views/locales').sort()).toEqual(
    [...CATALOGUE_NAMES.map((name) => `${name}.json`), 'glossaries'].sort(),
  );
});

test('no template has words outside t()', () => {
  for (const [name, text] of templates().filter(([name]) => !name.includes('robots'))) {
    const bare = text
      .replace(/\{\{.*?\}\}(?!\}|[^{\n]*'[,)])|\{%.*?%\}|\{#.*?#\}/gs, '')
      .replace(/<code>.*?<\/code>|<[^>]*>|[\w-]+="[^"]*"|\b(required|multiple|autofocus)\b/gs, '');
    expect.soft(bare.replace(/&\w+;/g, '').match(/[a-z]{2,}/gi), name).toBeNull();
  }
});

describe.each(CATALOGUE_NAMES)('%s', (name) => {
  test('keeps each text’s placeholders, and has every plural form of its language', () => {
    const hasPlurals = pluralFormsOf(name).length > 1;
    for (const [source, text] of readCatalogue(name)) {
      expect.soft(english.has(source), source).toBe(true);
      expect.soft(faultIn(text, source, name), source).toBeUndefined();
      if (hasPlurals && source.includes(', plural,')) expect.soft(text).toContain(', plural,');
    }
  });

  if (name !== 'en')
    test('has a word for each term of the glossary', () => {
      expect(termsOf(name)).toContain('thread');
      expect(termsOf(name)).toEqual(termsOf('de'));
    });
});

test.each([
  ['{count} post', POSTS, 'en', undefined],
  ['{count, plural, one {# post} other {# posts}', POSTS, 'en', /curly/],
  ['{count, select, other {posts}}', POSTS, 'en', /curly/],
  ['{count, plural, single {post} other {posts}}', POSTS, 'en', /forms/],
  ['{count, plural, one {a} one {b} other {c}}', POSTS, 'en', /curly/],
  ['{count, selectordinal, one {a} other {b}}', POSTS, 'en', /curly/],
  ['<b>{count}</i>', POSTS, 'en', undefined],
  ['Posts', POSTS, 'en', /Keep/],
  ["l'{count}'", POSTS, 'fr', /Keep/],
  ['{count} by {name}', POSTS, 'en', /has no/],
  [POSTS, POSTS, 'ru', /forms/],
  ['{count, plural, one {a} few {b} many {c} other {d}}', POSTS, 'ar', /forms/],
])('the check of %s', (text, source, language, fault) => {
  expect(faultIn(text, source, language)?.text).toEqual(fault && expect.stringMatching(fault));
});

test('Russian and Arabic counts take the forms of their grammar', () => {
  const count = (language, counts) =>
    counts.map((count) => translator(language, new Map())(POSTS, { count }));
  expect(count('ru', [1, 2, 5, 21])).toEqual(['1 пост', '2 поста', '5 постов', '21 пост']);
  expect(count('ar', [1, 2, 3, 11, 100])).toEqual([
    'مشاركة واحدة',
    'مشاركتان',
    '3 مشاركات',
    '11 مشاركة',
    '100 مشاركة',
  ]);
  expect(count('de', [1, 1234])).toEqual(['1 Beitrag', '1.234 Beiträge']);
});

test('a stored wording that cannot be read gives way to the English, and a missing value shows its name', () => {
  const t = createTranslator('en', () => '{count, plural, one {a} one {b} other {c}}');
  expect(t(POSTS, { count: 1200 })).toBe('1,200 posts');
  expect(createTranslator('de')('{a} <{b}>', { a: 1200 })).toBe('1.200 <{b}>');
});

test('a missing text is shown in English, whose plural fits every count', () => {
  const t = createTranslator('ru', () => undefined);
  expect([t('Save'), ...[1, 5, 21].map((count) => t(POSTS, { count }))]).toEqual([
    'Save',
    '1 post',
    '5 posts',
    '21 posts',
  ]);
});

test('a value is never read as a pattern', () => {
  const name = "{name} '{x, plural, #";
  expect(translator('fr', new Map())('{name} wrote:', { name })).toContain(name);
});

test('a server reads no catalogue until someone asks for its language', async () => {
  const watcher = `import fs from 'node:fs';
    import { syncBuiltinESMExports } from 'node:module';
    const { readFileSync } = fs;
    fs.readFileSync = (file, ...rest) => {
      if (/locales.[\\w-]+\\.json$/.test(file)) console.error(String(file));
      return readFileSync(file, ...rest);
    };
    syncBuiltinESMExports();`;
  const NODE_OPTIONS = `--import=data:text/javascript,${encodeURIComponent(watcher)}`;
  const { url, output, stop } = await serve(await freshEnvironment({ NODE_OPTIONS }));
  for (const language of ['en', 'ja', 'ja'])
    await new Visitor(url, { 'Accept-Language': language }).get('/login');
  await stop();
  expect(output.stderr.match(/[\w-]+\.json/g)).toEqual(['ja.json']);
});
