import { expect, test } from 'vitest';
import { startForum } from '../../support/forum.js';
import { found, plant, postIdsOn, search, times, titlesFound } from '../../support/search.js';

const PADDING = 'and some other things that we talked about';

async function forumOf(threads) {
  const site = await startForum();
  await plant(site.forum, threads);
  await site.index();
  return site;
}

// In each pair the better thread is the older, which a tie would put second.
test.each([
  ['a title', 'yeast', ['Yeast', 'Nothing'], ['Other', 'Yeast, yeast and yeast']],
  [
    'words that stand together',
    'dry hops',
    ['A', `dry hops ${PADDING}`],
    ['B', `dry ${PADDING} hops`],
  ],
  [
    'words in one post',
    'dry hops',
    ['A', `dry ${PADDING} hops`, 'Yes'],
    ['B', `dry ${PADDING}`, 'hops Yes'],
  ],
  [
    'an accepted answer',
    'yeast',
    ['A', 'Why?', { body: 'Yeast', isAnswer: true }, 'Yes'],
    ['B', 'Why?', 'Yeast', { body: 'Yes', isAnswer: true }],
  ],
  ['a rare word', 'malt saffron', ['A', 'saffron saffron malt'], ['B', 'saffron malt malt']],
])('%s counts for more', async (_, query, better, worse) => {
  const { guest } = await forumOf([better, worse, ...times(5, () => ['Filler', 'malt'])]);
  expect(await titlesFound(guest, query)).toEqual([better[0], worse[0]]);
});

test('a thread is one result, which leads to its best post, however far in', async () => {
  const { guest } = await forumOf([
    [
      'Long',
      'One filler',
      ...times(700, () => 'Filler'),
      `${'Before. '.repeat(100)}One filler needle.${' After.'.repeat(100)}`,
      'Needle',
    ],
    ['Solved', 'Is it the kettle?', 'The kettle', { body: 'The kettle', isAnswer: true }],
  ]);
  const page = await search(guest, 'needle filler');
  expect(page.texts('.hit p')[0]).toMatch(/^… Before\. .{20,80} needle\. After\..{100,200}…$/);
  expect((await page.follow('Long')).landedAt).toContain('?page=36#post-702');
  expect(await found(guest, 'kettle')).toEqual([706]);
});

test('threads with every word come first, and while they are few the others follow under a line', async () => {
  const { guest, forum } = await forumOf([
    ['Spread out', `oak ${PADDING}`, `barrel ${PADDING}`],
    ['Oak', 'oak oak oak'],
  ]);
  const page = await search(guest, 'oak barrels');
  expect([page.message, page.texts('.hit h2, .partial-matches')]).toEqual([
    '1 thread',
    ['Spread out', 'These threads have only some of the words.', 'Oak'],
  ]);
  expect((await search(guest, 'oak zzzzz')).message).toBe(
    'No thread has every word. These have some of them.',
  );
  await plant(
    forum,
    times(44, (n) => [`Both ${n}`, `${'oak '.repeat(n + 1)} barrel`]),
  );
  const pages = await Promise.all([1, 2, 3].map((page) => search(guest, 'oak barrels', { page })));
  const titles = pages.flatMap((each) => each.texts('.hit h2'));
  expect([pages[0].message, new Set(titles).size, titles.includes('Oak')]).toEqual([
    '45 threads',
    45,
    false,
  ]);
});

test(
  'a good old thread is first under 50,000 newer posts that mention its words in passing',
  { timeout: 300_000 },
  async () => {
    const passing = (n) =>
      `I had a stuck tap ${PADDING} ${n}, before the fermentation of the next one.`;
    const ann = { key: ['member', '1'], displayName: 'Ann', createdAt: new Date() };
    const { guest } = await forumOf([
      [
        'What now?',
        'I have a stuck fermentation.',
        {
          body: 'Warm it up. A stuck fermentation is mostly a cold fermentation.',
          isAnswer: true,
          author: ann,
        },
      ],
      ...times(10, (n) => [`Chat ${n}`, ...times(2000, passing)]),
      ...times(6000, (n) => [`Day ${n}`, ...times(5, passing)]),
    ]);
    const page = await search(guest, 'stuck fermentation');
    expect([page.message, postIdsOn(page)[0]]).toEqual([
      '6,011 threads · The first 500 are listed.',
      2,
    ]);
    const phrase = await search(guest, '"stuck fermentation"');
    expect([phrase.message, postIdsOn(phrase)]).toEqual([
      expect.stringContaining('There may be more'),
      [2],
    ]);
    expect(await found(guest, 'fermentation', { author: 'ann' })).toEqual([2]);
    expect((await search(guest, '"fermentation stuck"')).message).toContain(
      'among the likeliest posts',
    );
  },
);
