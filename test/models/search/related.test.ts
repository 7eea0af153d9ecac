import { expect, test } from 'vitest';
import { STAFF, startForum } from '../../support/forum.js';
import { plant, times } from '../../support/search.js';

const linksOn = (page) => page.texts('.thread-links a');

async function garden() {
  const site = await startForum();
  await plant(site.forum, [
    ['Slugs on the lettuce', 'Help'],
    ['The slug problem', 'They eat lettuce'],
    ...times(20, (n) => [`The weather on day ${n}`, 'It is the rain']),
  ]);
  await plant(site.forum, [['Slugs among the staff', 'Lettuce too']], STAFF);
  await site.index();
  return { ...site, mod: await site.member('Mod', 'MODERATOR') };
}

test('a thread ends with those about the same thing, and an old one learns of a new one', async () => {
  const { guest, mod, index, script } = await garden();
  for (const reader of [guest, mod])
    expect(linksOn(await reader.get('/threads/1'))).toEqual(['The slug problem']);
  expect(linksOn(await mod.get('/threads/23')).sort()).toEqual([
    'Slugs on the lettuce',
    'The slug problem',
  ]);
  await mod.startThread('Lettuce without slugs', 'At last');
  await index();
  for (const reader of [guest, mod])
    expect(linksOn(await reader.get('/threads/1'))).toContain('Lettuce without slugs');
  const api = await script();
  expect((await api.get('/threads/1/related')).json.items.map(({ title }) => title)).toEqual(
    linksOn(await guest.get('/threads/1')),
  );
  expect((await api.get('/threads/23/related')).status).toBe(404);
});

test.each([
  ['moved out of sight', (mod) => mod.submit('/threads/2/edit', 'Save', { categoryId: STAFF }), []],
  ['removed', (mod) => mod.post('/threads/2/deletion'), []],
  ['renamed', (mod) => mod.submit('/threads/2/edit', 'Save', { title: 'Snails' }), ['Snails']],
])(
  'a related thread that is %s shows so at once, on cached pages too',
  async (_, change, expected) => {
    const { guest, mod, member } = await garden();
    const readers = [guest, await member('Ann')];
    for (const reader of readers) expect(linksOn(await reader.get('/threads/1'))).toHaveLength(1);
    await change(mod);
    for (const reader of readers) expect(linksOn(await reader.get('/threads/1'))).toEqual(expected);
  },
);

test('Preview shows the threads that are like a new one’s title, and keeps what was typed', async () => {
  const { member, mod } = await garden();
  const ann = await member('Ann');
  await ann.submit('/messages/new', 'Send', { recipients: 'mod', title: 'Slugs', body: 'Slugs' });
  const preview = (writer, title) =>
    writer.submit('/threads/new', 'Preview', { title, body: 'My text' });
  const page = await preview(ann, 'Is the slug eating my lettuce?');
  expect([linksOn(page).sort(), page.field('body')]).toEqual([
    ['Slugs on the lettuce', 'The slug problem'],
    'My text',
  ]);
  expect(linksOn(await preview(mod, 'Slug'))).toContain('Slugs among the staff');
  expect(linksOn(await preview(ann, 'The one'))).toEqual([]);
  expect(linksOn(await preview(ann, 'Help with taxes'))).toEqual([]);
  expect(linksOn(await preview(ann, 'slug '.repeat(50)))).toEqual([]);
});
