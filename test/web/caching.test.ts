import sharp from 'sharp';
import { expect, test } from 'vitest';
import { MINUTE } from '../../src/base/time.js';
import { STAFF, startForum } from '../support/forum.js';

test('whatever changes on one node shows in the next request to another', async () => {
  const one = await startForum();
  const two = await startForum(one.env);
  const [ann, root, bob] = [
    await one.member('Ann'),
    await one.member('Root', 'ADMIN'),
    await two.member('Bob'),
  ];
  const thread = await ann.startThread('Hello', 'First');
  const icon = new File(
    [
      await sharp({ create: { width: 9, height: 9, channels: 3, background: 'red' } })
        .png()
        .toBuffer(),
    ],
    'a.png',
  );
  const look = () =>
    Promise.all(
      [two.guest, bob].map(
        async (reader) => (await reader.get('/')).html + (await reader.get(thread.path)).html,
      ),
    );
  for (const [change, sign] of [
    [() => ann.reply(thread, 'Second'), /1 reply.*Second/s],
    [
      () => ann.submit('/posts/1/edit', 'Save', { title: 'Renamed', body: 'Edited' }),
      /Renamed.*Edited/s,
    ],
    [() => ann.submit('/preferences', 'Save', { displayName: 'Anna' }), /Anna.*Anna/s],
    [() => ann.submit('/preferences', 'Save', { icon }), /users\/1\/icon\?v=(?!default)/],
    [() => root.post('/posts/1/like'), /1 like/],
    [
      () => root.post('/threads/1', { title: 'Renamed', categoryId: STAFF }),
      /no threads here.*not found/s,
    ],
    [() => root.submit('/admin/categories/2', 'Save', { isPublic: 'on' }), /Staff.*Edited/s],
  ]) {
    for (const html of await look()) expect(html).not.toMatch(sign);
    await change();
    for (const html of await look()) expect(html).toMatch(sign);
  }
});

test('a cached page is never another reader’s, and its times move on', async () => {
  const { member, guest, visitor, travel } = await startForum();
  const [ann, bob] = [await member('Ann'), await member('Bob')];
  const thread = await ann.startThread();
  const actions = async (reader) =>
    (await reader.get(thread.path))
      .texts('article footer :is(a, button:not(.without-scripts))')
      .join(' ');
  expect([await actions(ann), await actions(guest), await actions(bob)]).toEqual([
    'Reply Quote Bookmark Edit Delete',
    'Report',
    'Like Reply Quote Bookmark Report',
  ]);
  expect((await visitor({ 'Accept-Language': 'zh' }).get(thread.path)).text).toContain(
    '登录后回复',
  );
  const times = () =>
    Promise.all([guest, bob].map(async (reader) => (await reader.get('/')).texts('time').join()));
  expect(await times()).toEqual(['now', 'now']);
  travel(2 * MINUTE);
  expect(await times()).toEqual(['2 minutes ago', '2 minutes ago']);
});

test('pages and assets are compressed as asked, and not sent again unless they have changed', async () => {
  const { member, guest } = await startForum();
  const ann = await member('Ann');
  const thread = await ann.startThread();
  const stylesheet = (await guest.get('/')).$('[rel=stylesheet]').attr('href');
  for (const path of [thread.path, stylesheet, '/feed.xml']) {
    const answers = await Promise.all(
      ['br', 'gzip, br;q=0', 'identity'].map((accepted) =>
        guest.get(path, { headers: { 'Accept-Encoding': accepted } }),
      ),
    );
    expect(answers.map(({ headers }) => headers.get('Content-Encoding'))).toEqual([
      'br',
      'gzip',
      null,
    ]);
    expect(new Set(answers.map(({ html }) => html)).size).toBe(1);
    expect(answers[2].headers.get('Vary')).toContain('Accept-Encoding');
  }
  const headers = {
    'If-None-Match': (await guest.get(thread.path)).headers.get('ETag'),
    'Cache-Control': 'max-age=0',
  };
  await ann.startThread('Another');
  expect((await guest.get(thread.path, { headers })).status).toBe(304);
  await ann.reply(thread, 'New');
  expect((await guest.get(thread.path, { headers })).status).toBe(200);
  expect((await ann.get('/preferences/second-factor')).headers.get('Content-Encoding')).toBeNull();
});
