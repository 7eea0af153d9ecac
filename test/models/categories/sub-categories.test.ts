import { expect, test } from 'vitest';
import { startForum } from '../../support/forum.js';

/** Drinks (a heading) › Beer › Ales › Stouts, and Cellar, for staff, inside Beer. */
async function withTree(variables) {
  const site = await startForum(variables);
  const [root, ann, bob] = [
    await site.member('Root', 'ADMIN'),
    await site.member('Ann'),
    await site.member('Bob'),
  ];
  const api = await site.script(root);
  const add = async (name, parentId, more) =>
    (await api.post('/categories', { name, parentId, isPublic: true, ...more })).json.id;
  const drinks = await add('Drinks', null, { isHeading: true, colour: 'pink' });
  const beer = await add('Beer', drinks);
  const ales = await add('Ales', beer);
  const stouts = await add('Stouts', ales);
  const cellar = await add('Cellar', beer, { isPublic: false, read: [2], reply: [2], start: [2] });
  const change = (id, fields) => api.send('PATCH', `/categories/${id}`, fields);
  return { ...site, root, ann, bob, api, add, change, drinks, beer, ales, stouts, cellar };
}

test('a parent’s list, counts, feed and search take in the children that the viewer reads', async () => {
  const { root, ann, guest, script, drinks, beer, stouts, cellar } = await withTree();
  await ann.startThread('Elsewhere', 'Malt');
  await ann.startThread('Dry stout', 'Malt', stouts);
  await root.startThread('Secret cask', 'Malt', cellar);

  expect((await guest.get(`/categories/${drinks}`)).titles).toEqual(['Dry stout']);
  expect((await root.get(`/categories/${beer}`)).titles).toEqual(['Secret cask', 'Dry stout']);
  expect((await guest.get('/categories')).text).toMatch(/Beer 1 thread 1 post Latest: Dry stout/);
  expect((await root.get('/categories')).text).toMatch(
    /Beer 2 threads 2 posts Latest: Secret cask/,
  );
  const feed = (await guest.get(`/categories/${beer}/feed.xml`)).html;
  expect(feed.match(/Dry stout|Secret cask|Elsewhere/g)).toEqual(['Dry stout']);
  expect(
    (await guest.get(`/search?q=malt&categoryId=${beer}`)).text.match(
      /Dry stout|Secret cask|Elsewhere/g,
    ),
  ).toEqual(['Dry stout']);

  const app = await script();
  expect((await app.get(`/categories/${drinks}`)).json).toMatchObject({
    threadCount: 1,
    isHeading: true,
  });
  expect((await app.all(`/threads?categoryId=${beer}`)).map(({ title }) => title)).toEqual([
    'Dry stout',
  ]);
  expect(await app.all(`/search?q=malt&categoryId=${beer}`)).toHaveLength(1);
});

test('a thread four levels down has breadcrumbs and its top category’s colour, also under a sub-path', async () => {
  const { ann, guest, stouts, beer } = await withTree({
    BASE_URL: 'http://127.0.0.1:{port}/forum',
  });
  const page = await guest.get((await ann.startThread('Dry stout', 'Malt', stouts)).path);

  expect(page.texts('.breadcrumbs a')).toEqual(['Categories', 'Drinks', 'Beer', 'Ales', 'Stouts']);
  expect(page.texts('main .category.pink')).toEqual(['Stouts']);
  const parent = await page.follow('Beer', '.breadcrumbs');
  expect([parent.url, parent.texts('.sub-categories a')]).toEqual([
    expect.stringContaining(`/forum/categories/${beer}-`),
    ['Ales'],
  ]);
});

test('a move under a more private parent succeeds, and hides the whole branch at once', async () => {
  const { ann, guest, root, change, ales, stouts, cellar, beer } = await withTree();
  const thread = await ann.startThread('Dry stout', 'Malt', stouts);
  expect((await guest.get(thread.path)).status).toBe(200);

  expect((await change(ales, { parentId: cellar })).json).toMatchObject({
    parentId: cellar,
    isPublic: false,
  });
  for (const reader of [guest, ann]) {
    expect((await reader.get(thread.path)).status).toBe(404);
    for (const path of ['/', '/categories', '/sitemap.xml', '/feed.xml', '/search?q=malt'])
      expect((await reader.get(path)).html).not.toMatch(/stout|Ales/i);
  }
  expect((await root.get(`/admin/categories/${ales}`)).text).toContain(
    'a category above it is restricted',
  );

  await change(ales, { description: 'Renamed meanwhile' });
  expect((await change(ales, { parentId: beer })).json).toMatchObject({ read: [2], start: [2] });
  expect([(await guest.get(thread.path)).status, (await ann.get(thread.path)).status]).toEqual([
    404, 404,
  ]);
  await change(ales, { isPublic: true });
  expect((await guest.get(thread.path)).status).toBe(200);
});

test('a category starts with its private parent’s access, and only a tick opens it after a move', async () => {
  const { root, ann, guest, member, api, add, cellar, beer } = await withTree();
  const readers = [guest, ann, await member('Mod', 'MODERATOR')];
  const inside = await root.get(`/admin/categories/new?parent=${cellar}`);
  const ticked = inside.$('[name=isPublic][checked], [name=read][checked]').toArray();
  expect(ticked.map(({ attribs }) => attribs.value)).toEqual(['2', '3']);

  await root.submit('/admin/categories/new', 'Save', { name: 'Casks', parentId: cellar });
  const casks = cellar + 1;
  const thread = await root.startThread('Secret cask', 'Malt', await add('Deeper', casks));
  const after = async (fields) => {
    await root.submit(`/admin/categories/${casks}`, 'Save', fields);
    return Promise.all(readers.map(async (each) => (await each.get(thread.path)).status));
  };
  expect((await api.get(`/categories/${casks}`)).json).toMatchObject({ read: [2], reply: [2] });
  expect(await after({ parentId: '' })).toEqual([404, 404, 200]);
  await after({ parentId: cellar });
  await after({ parentId: beer, read: [1, 2] });
  expect((await api.get(`/categories/${casks}`)).json).toMatchObject({
    isPublic: false,
    read: expect.arrayContaining([1, 2]),
  });
});

test('a heading takes no thread by any path, and a category with threads cannot become one', async () => {
  const { root, api, change, drinks, stouts } = await withTree();
  const thread = await root.startThread('Dry stout', 'Malt', stouts);
  const second = await root.reply(thread, 'More');

  const outcomes = [
    await api.post('/threads', { title: 'No', body: 'No', categoryId: drinks }),
    await api.send('PATCH', `/threads/${thread.id}`, { categoryId: drinks }),
    await api.post(`/threads/${thread.id}/split`, {
      title: 'No',
      categoryId: drinks,
      postIds: [second.postId],
    }),
    await api.send('DELETE', `/categories/${stouts}?categoryId=${drinks}`),
    await change(stouts, { isHeading: true }),
  ];
  expect(outcomes.map(({ status }) => status)).toEqual([422, 422, 422, 422, 422]);
  expect((await root.get(`/categories/${drinks}`)).$('.btn-primary').attr('href')).toContain(
    `category=${drinks + 1}`,
  );
});

test('the tree refuses a loop, a seventh level, twin siblings and the deletion of a parent', async () => {
  const { api, add, change, beer, ales, stouts, drinks } = await withTree();
  const sixth = await add('Six', await add('Five', stouts));

  expect((await change(beer, { parentId: stouts })).status).toBe(422);
  expect((await change(beer, { parentId: beer })).status).toBe(422);
  expect((await change(beer, { parentId: 999 })).status).toBe(422);
  expect((await api.post('/categories', { name: 'Seven', parentId: sixth })).status).toBe(422);
  expect((await change(drinks, { parentId: 1 })).status).toBe(422);
  expect((await api.post('/categories', { name: 'ALES', parentId: beer })).status).toBe(422);
  expect((await api.post('/categories', { name: 'Ales', parentId: drinks })).status).toBe(201);
  expect((await api.send('DELETE', `/categories/${ales}?categoryId=1`)).status).toBe(409);
});

test('an old form leaves the new fields alone, and Up moves a category among its siblings', async () => {
  const { root, api, change, cellar, ales, beer } = await withTree();
  await change(ales, { template: 'Style:', colour: 'teal' });
  await root.post(`/admin/categories/${ales}`, { name: 'Real ales', isPublic: 'on' });
  expect((await api.get(`/categories/${ales}`)).json).toMatchObject({
    parentId: beer,
    template: 'Style:',
    colour: 'teal',
  });

  await root.submit('/admin/categories', 'Up', {}, `#category-${cellar}`);
  expect((await api.all('/categories')).map(({ name }) => name).slice(2)).toEqual([
    'Drinks',
    'Beer',
    'Cellar',
    'Real ales',
    'Stouts',
  ]);
});

test('watching a parent covers the children that can be read, until a nearer choice says otherwise', async () => {
  const { ann, bob, root, announce, drinks, ales, stouts, cellar, beer } = await withTree();
  const told = async () => (
    await announce(),
    (await bob.get('/notifications')).texts('.notification h2')
  );
  await bob.post(`/categories/${stouts}/watch`, { watch: 'normal' });
  await bob.post(`/categories/${drinks}/watch`, { watch: 'watching' });
  await ann.startThread('Dry stout', 'Malt', stouts);
  await root.startThread('Secret cask', 'Malt', cellar);
  expect(await told()).toEqual(['Dry stout']);

  await bob.post(`/categories/${ales}/watch`, { watch: 'muted' });
  await ann.startThread('Milk stout', 'Malt', stouts);
  await ann.startThread('Lager', 'Malt', beer);
  expect(await told()).toEqual(['Lager', 'Dry stout']);
  expect((await bob.get(`/categories/${stouts}`)).texts('main summary')).toEqual(['Muted']);
});

test.each([
  ['Public', 200, 200, true],
  ['Members', 404, 200, true],
  ['Announcements', 200, 200, false],
  ['Staff', 404, 404, false],
])(
  'the preset %s sets who reads and starts threads',
  async (preset, forGuests, forMembers, mayStart) => {
    const { member, guest } = await startForum();
    const [root, ann] = [await member('Root', 'ADMIN'), await member('Ann')];
    await (await root.submit('/admin/categories/new', preset, { name: 'Fresh' })).submit('Save');

    const page = await ann.get('/categories/3');
    expect([
      (await guest.get('/categories/3')).status,
      page.status,
      page.offers('New thread'),
    ]).toEqual([forGuests, forMembers, mayStart]);
  },
);

test('a new thread starts from its category’s template, which a button adds without losing text', async () => {
  const { root, ann, stouts } = await withTree();
  await root.submit(`/admin/categories/${stouts}`, 'Save', {
    template: '## Brewery\r\n\r\n## Taste',
  });
  expect((await ann.get(`/threads/new?category=${stouts}`)).field('body')).toBe(
    '## Brewery\n\n## Taste',
  );

  const add = 'Add the category’s template';
  const form = await ann.submit('/threads/new', add, {
    title: 'Mine',
    body: 'Typed',
    categoryId: stouts,
  });
  expect([form.field('title'), (await form.submit(add)).field('body')]).toEqual([
    'Mine',
    'Typed\n\n## Brewery\n\n## Taste',
  ]);
});
