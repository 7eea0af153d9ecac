import { expect, test } from 'vitest';
import { storeSettings } from '../../../src/models/site/site.js';
import { GENERAL, STAFF, startForum } from '../../support/forum.js';
import { plant, search, times, titlesFound } from '../../support/search.js';

const PUBLIC = [
  ['Apples', 'apple apple pear', 'A merger of two farms'],
  ['Pears', 'apple pear pear'],
  ['Garden', 'The lawn and the layout'],
];
const QUERIES = [
  'layoff',
  'layofs',
  'lyaoff',
  'layoffs apple',
  'layouf',
  'apple pear',
  'pear -layoff',
  '"pear layoff"',
  'mergers',
  'mergex',
  'pear',
];

/** All that a search shows, but for the dates. */
async function answersTo(visitor, api) {
  const answers = [];
  for (const query of QUERIES) {
    const page = await search(visitor, query);
    const { items, outcome } = (
      await api.get(`/search?group=threads&q=${encodeURIComponent(query)}`)
    ).json;
    answers.push([
      query,
      page.texts('main [role=status], .correction, .hit h2, .hit p[dir]'),
      items.length,
      outcome,
    ]);
  }
  for (const title of ['layoff', 'apple pear'])
    answers.push((await api.get(`/threads/similar?title=${title}`)).json.items.map(({ id }) => id));
  return answers;
}

test('no correction, count or order changes with what only hidden posts hold', async () => {
  const { forum, guest, member, script, index } = await startForum();
  const [ann, bob, mod] = [
    await member('Ann'),
    await member('Bob'),
    await member('Mod', 'MODERATOR'),
  ];
  await plant(forum, PUBLIC);
  const readers = [
    [guest, await script()],
    [ann, await script(ann)],
  ];
  const answers = () => Promise.all(readers.map((reader) => answersTo(...reader)));
  const before = await answers();
  expect(before[0][4][1][0]).toContain('“layout” was searched for');

  // Counted, these would make "pear" the commoner word and "layoff" the likelier correction.
  const secret = 'pear layoff layoffs mergen';
  await plant(
    forum,
    times(12, () => ['Layoff', secret]),
    STAFF,
  );
  const garden = { id: 3, path: '/threads/3' };
  await bob.submit('/messages/new', 'Send', { recipients: 'mod', title: 'Layoff', body: secret });
  const [removed, edited, split] = [
    await bob.reply(garden, secret),
    await bob.reply(garden, `${secret} too`),
    await bob.reply(garden, `${secret} three`),
  ];
  const moved = await bob.startThread('Layoff', secret);
  await index();
  expect(await answers()).not.toEqual(before);
  await mod.deletePost(removed.postId);
  await bob.submit(`/posts/${edited.postId}/edit`, 'Save', { body: 'Nothing' });
  await bob.deletePost(edited.postId);
  await mod.post('/threads/3/split', { title: 'Layoff', categoryId: STAFF, postIds: split.postId });
  await mod.submit(`/threads/${moved.id}/edit`, 'Save', { categoryId: STAFF });
  await forum.db.write((tx) => storeSettings(tx, { heldPosts: 10 }));
  await bob.reply(garden, `${secret} held`);
  await bob.startThread('Layoff held', secret, GENERAL);

  expect(await answers()).toEqual(before);
  await index();
  expect(await answers()).toEqual(before);
  expect((await titlesFound(bob, 'layoff')).sort()).toEqual(['Garden', 'Layoff', 'Layoff held']);
  expect(await titlesFound(mod, 'lyaoff')).toHaveLength(17);
});
