import fc from 'fast-check';
import { expect, test } from 'vitest';
import { STEMMERS, stemOf } from '../../../src/content/stems.js';
import { wordsIn } from '../../../src/content/words.js';
import { STAFF, startForum } from '../../support/forum.js';
import { found, plant, postIdsOn, search, times } from '../../support/search.js';

/** A new post is searched from the queue, and later from the postings. */
async function bothWays(index, check) {
  await check();
  await index();
  await check();
}

test('case, accents, letter forms, digits and kinds of punctuation make no difference, in any script', async () => {
  const { member, guest, index } = await startForum();
  const ann = await member('Ann');
  const cases = [
    ['A **Kölsch** in the Café', ['kolsch', 'KÖLSCH', 'cafe\u0301', 'ＣＡＦＥ', 'a kolsch']],
    [
      'Don’t drink non‑alcoholic Weißbier',
      ["don't", 'non-alcoholic', 'weissbier', '“drink non–alcoholic”', 'drinking'],
    ],
    ['I write C++ and `C#`', ['c++', 'C#']],
    ['Since release 1.2.3', ['1.2.3', '1.2']],
    ['Before 3.2.1', ['3.2.1']],
    ['We run v7.13.2 with F#8', ['7.13', 'v7.13.2', 'f#', 'F#8']],
    ['今天天气很好', ['天气', '很', '天气很好', '今天 很好', '"天气很好"']],
    ['ﾋﾞｰﾙが好き, 맥주를 좋아해요, ฉันชอบเบียร์', ['ビール', '맥주', 'เบียร์']],
    ['Ёлка ΟΔΟΣ İstanbul مَرْحَبًا 🍺', ['елка', 'οδός', 'istanbul', 'مرحبا', '🍺']],
    ['كتاب ۱۴۰۲ في مدرسة أحمد', ['کتاب 1402', '١٤٠٢', '१४०२', '๑๔๐๒', 'فی مدرسه احمد']],
    [`${'filler '.repeat(4000)}last words`, ['"filler last words"']],
  ];
  for (const [body] of cases) await ann.startThread('Untitled', body);
  await bothWays(index, async () => {
    for (const [at, [, queries]] of cases.entries())
      for (const query of queries) {
        const page = await search(guest, query);
        expect
          .soft([await found(guest, query), page.texts('.correction')], query)
          .toEqual([[at + 1], []]);
      }
    for (const query of [
      'c',
      '气天',
      '"cafe kolsch"',
      'kolsch weissbier',
      'strong',
      '1.3',
      '1.2.4',
    ])
      expect.soft(await found(guest, query), query).toEqual([]);
  });
  expect((await search(guest, '天气很好')).texts('.hit mark')).toEqual(['天气很好']);
});

test('other forms of a word are found in the language that the owner names, also in older posts', async () => {
  const { member, guest, index } = await startForum();
  const root = await member('Root', 'ADMIN');
  const cases = [
    ['de', 'Die alten Häuser', 'haus'],
    ['fr', 'Les pommes mangées', 'manger'],
    ['ru', 'Красный дом', 'красная'],
    ['ar', 'قرأت الكتاب', 'کتاب'],
    ['', 'The good news of skies', 'sky'],
  ];
  for (const [, body] of cases) await root.startThread('Untitled', body);
  expect(await found(guest, 'new')).toEqual([5]);
  expect((await search(guest, 'new')).texts('.correction')).toHaveLength(1);
  for (const [at, [searchLanguage, , query]] of cases.entries()) {
    await root.submit('/admin/settings', 'Save', { searchLanguage });
    await index();
    const page = await search(guest, query);
    expect([postIdsOn(page), page.texts('.correction')], query).toEqual([[at + 1], []]);
  }
  expect(await found(guest, 'красная')).toEqual([]);
});

test('every stemmer takes any word', () => {
  const words = ['a', 'ß', 'ии', 'ال', 'c++', 'x'.repeat(60), '𐐷𐐷', 'constructor', 'lerinde'];
  for (const language of Object.keys(STEMMERS))
    expect(
      words.filter((word) => !stemOf(language, word)),
      language,
    ).toEqual([]);
});

test('a post is found by where its links lead and by the names of its files, while it has them', async () => {
  const { member, guest, index } = await startForum();
  const ann = await member('Ann');
  await ann.startThread(
    'Links',
    'See [this page](https://brewers.example/caf%C3%A9?a=1&b=2) and [that](/tags/inner)',
  );
  await ann.submit('/threads/new', 'Start thread', {
    title: 'Files',
    body: 'Attached',
    files: new File(['%PDF-1.4\n'], 'mash_schedule.pdf'),
  });
  await bothWays(index, async () => {
    expect(await found(guest, 'brewers.example café')).toEqual([1]);
    expect(await found(guest, 'https://brewers.example/café')).toEqual([1]);
    expect(await found(guest, 'mash_schedule.pdf')).toEqual([2]);
    expect(await found(guest, 'inner')).toEqual([]);
  });
  expect((await search(guest, 'schedule')).texts('.hit p')[0]).toBe('Attached · mash_schedule.pdf');
  expect((await search(guest, 'page')).texts('.hit p')[0]).toBe('See this page and that');
  await ann.submit('/preferences/files', 'Delete the ticked files for good', { ids: 1 });
  expect(await found(guest, 'schedule')).toEqual([]);
});

test('a word that nothing has is corrected, and the page says so', async () => {
  const { forum, guest, index } = await startForum();
  await plant(forum, [
    ['Fermenting a Kölsch', 'Keep it cold'],
    ['Wine', 'A red wine'],
    ['More wine', 'A white wine'],
    ['Wind', 'A cold wind'],
    ['Погода', 'Красный закат'],
  ]);
  await bothWays(index, async () => {
    for (const [query, typed, word, title] of [
      ['fermneting', 'fermneting', 'fermenting', 'Fermenting a Kölsch'],
      ['kolsh cold', 'kolsh', 'kölsch', 'Fermenting a Kölsch'],
      ['winx', 'winx', 'wine', 'Wine'],
      ['cold winx', 'winx', 'wind', 'Wind'],
      ['краснный', 'краснный', 'красный', 'Погода'],
    ]) {
      const page = await search(guest, query);
      expect
        .soft([page.texts('.correction'), page.texts('.hit h2')[0]])
        .toEqual([[`Nothing has “${typed}”, so “${word}” was searched for instead.`], title]);
    }
    for (const query of ['"fermneting"', 'wind', 'qqqq'])
      expect((await search(guest, query)).texts('.correction')).toEqual([]);
    expect((await search(guest, 'wind', { tag: 'none' })).texts('.correction')).toEqual([]);
  });
});

test('a phrase is marked only where it stands whole', async () => {
  const { forum, guest } = await startForum();
  await plant(forum, [['Storage', 'The ale is in the fridge, in a box']]);
  expect((await search(guest, '"in the fridge"')).texts('mark')).toEqual(['in the fridge']);
});

test('a held thread is found by its title, by those who can see it', async () => {
  const { member, guest } = await startForum();
  const root = await member('Root', 'ADMIN');
  await root.submit('/admin/settings', 'Save', { heldPosts: 1 });
  const ann = await member('Ann');
  await ann.startThread('Jabberwock', 'Vorpal');
  const readers = [ann, root, guest, await member('Bob')];
  expect(await Promise.all(readers.map((who) => found(who, 'jabberwock')))).toEqual([
    [1],
    [1],
    [],
    [],
  ]);
});

test('plain text is split as it would be beside a letter that needs care', () => {
  const unit = fc.constantFrom(..."aCvV19 ._-'’—·+#\n", 'x'.repeat(40));
  const property = fc.property(fc.string({ unit, maxLength: 20 }), (text) => {
    expect([...wordsIn(text), 'e']).toEqual(wordsIn(`${text} é`));
  });
  fc.assert(property, { seed: 3, numRuns: 3000 });
});

test('a Persian compound is found whether a non-joiner or a space parts it', async () => {
  const { forum, guest, index } = await startForum();
  const [joined, apart, whole] = ['نرم\u200Cافزار', 'نرم افزار', 'نرمافزار'];
  await plant(
    forum,
    [joined, apart, whole].map((word) => ['A thread', `این ${word} خوب است`]),
  );
  await bothWays(index, async () => {
    for (const [q, ...ids] of [
      [joined, 1, 2, 3],
      [apart, 1, 2],
      [`"${apart} خوب"`, 1, 2],
      [`"${joined}"`, 1, 2],
      [whole, 1, 3],
    ])
      expect((await found(guest, q)).sort(), q).toEqual(ids);
  });
});

test('a slip that a post has too is searched for, and the common spelling that the reader can see is offered', async () => {
  const { forum, guest, index, script } = await startForum();
  await plant(forum, [
    ['Old', 'Low alchohol beer, and a secrat'],
    ...times(3, () => ['New', 'Alcohol in beer']),
  ]);
  await plant(
    forum,
    times(3, () => ['Hush', 'A secret']),
    STAFF,
  );
  await bothWays(index, async () => {
    const page = await search(guest, 'Alchohol beer', { sort: 'newest' });
    const offered = await page.follow('Did you mean “alcohol beer”?');
    expect([await found(guest, 'alchohol'), postIdsOn(offered).slice(0, 3)]).toEqual([
      [1],
      [4, 3, 2],
    ]);
    for (const q of ['alcohol', '"alchohol"', 'secrat'])
      expect((await search(guest, q)).text, q).not.toContain('Did you mean');
  });
  const { json } = await (await script()).get('/search?q=alchohol&group=threads');
  expect(json.outcome.suggestion).toBe('alcohol');
});
