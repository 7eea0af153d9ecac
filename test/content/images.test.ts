import sharp from 'sharp';
import { expect, test } from 'vitest';
import { GENERAL, STAFF, startForum } from '../support/forum.js';
import { solid, upload } from '../support/images.js';

const photo = async (name = 'hops.png', width = 300, height = 200) =>
  upload(await solid('red', width, height).png().toBuffer(), name);
const imagesOn = (page, within = 'article') =>
  page
    .$(`${within} .post-body img`)
    .toArray()
    .map(({ attribs }) => attribs);

test('Preview puts a chosen image into the text, and the post then shows it in a fitting size', async () => {
  const { member, guest, script } = await startForum({ BASE_URL: 'http://example.org/forum' });
  const ann = await member('Ann');
  const files = await photo('a [big]_ one.png', 3000, 1500);
  const preview = await ann.submit('/threads/new', 'Preview', {
    title: 'Look',
    body: 'Mine:',
    files,
  });
  expect(preview.field('body')).toBe('Mine:\n\n![a \\[big\\]\\_ one.png](/attachments/1)');
  const image = {
    src: '/forum/attachments/1/fitted',
    alt: 'a [big]_ one.png',
    width: '3000',
    height: '1500',
    loading: 'lazy',
  };
  expect(imagesOn(preview, '.preview')).toEqual([image]);
  expect((await guest.get('/attachments/1/fitted')).status).toBe(404);

  await (await preview.submit('Preview')).submit('Start thread');
  const page = await guest.get('/threads/1');
  expect([imagesOn(page), page.$('.attachments').length, page.$('a.picture').attr('href')]).toEqual(
    [[image], 0, '/forum/attachments/1'],
  );
  const widthOf = async (path) => (await sharp((await guest.get(path)).bytes).metadata()).width;
  expect([await widthOf('/attachments/1/fitted'), await widthOf('/attachments/1')]).toEqual([
    1400, 3000,
  ]);
  const { html, attachments } = (await (await script()).get('/posts/1')).json;
  expect([html.includes('width="3000" height="1500"'), attachments.length]).toEqual([true, 1]);
  expect((await guest.get('/feed.xml')).html).toContain('&lt;img src=');
});

test('a post may be only an image, and an image that its text names needs no list of ids', async () => {
  const { member, guest, script } = await startForum();
  const ann = await member('Ann');
  const thread = await ann.startThread();
  await ann.submit(thread.path, 'Post reply', { files: await photo() });
  const api = await script(ann);
  const stored = async () =>
    (await api.post('/attachments?name=b.png', await solid('blue').png().toBuffer())).json.id;
  await api.post('/threads/1/posts', { attachmentIds: [await stored()] });
  await api.post('/threads/1/posts', {
    body: `[![](/attachments/${await stored()})](https://example.org)`,
  });
  expect(imagesOn(await guest.get(thread.path)).map(({ alt }) => alt)).toEqual([
    'hops.png',
    'b.png',
    'b.png',
  ]);
  expect((await guest.get('/attachments/3/fitted')).headers.get('Content-Type')).toBe('image/png');
  expect((await api.post('/threads/1/posts', { attachmentIds: [] })).status).toBe(422);
  expect((await api.post('/threads/1/posts', { attachmentIds: [99] })).status).toBe(422);
});

test('an image of another post is shown only to those who may see that post, on cached pages too', async () => {
  const { member, guest, script } = await startForum();
  const [ann, bob, mod] = [
    await member('Ann'),
    await member('Bob'),
    await member('Mod', 'MODERATOR'),
  ];
  await mod.submit('/threads/new', 'Start thread', { title: 'Source', files: await photo() });
  await bob.submit('/threads/new', 'Preview', {
    title: 'Unsent',
    files: await photo('secret.png'),
  });
  const thread = await ann.startThread(
    'Copy',
    '![One](/attachments/1) ![Two](/attachments/2) ![Three](/attachments/9)',
  );
  const api = await script();
  const shown = async () => [
    ...(await Promise.all(
      [guest, ann, mod].map(async (who) => imagesOn(await who.get(thread.path)).length),
    )),
    (await api.get(`/posts/${thread.postId}`)).json.html.split('<img').length - 1,
  ];
  expect(await shown()).toEqual([1, 1, 1, 1]);
  await mod.submit('/threads/1/edit', 'Save', { categoryId: STAFF });
  expect(await shown()).toEqual([0, 0, 1, 0]);
  await mod.submit('/threads/1/edit', 'Save', { categoryId: GENERAL });
  expect(await shown()).toEqual([1, 1, 1, 1]);
  await mod.submit('/preferences/files', 'Delete the ticked files for good', { ids: 1 });
  expect([await shown(), (await guest.get(thread.path)).posts]).toEqual([
    [0, 0, 0, 0],
    ['One Two Three'],
  ]);
});

test('the edit form shows thumbnails, and deleting an image takes it out of the text', async () => {
  const { member } = await startForum();
  const ann = await member('Ann');
  await ann.submit('/threads/new', 'Start thread', {
    title: 'Two',
    files: [await photo(), await photo('b.png')],
  });
  const form = await ann.get('/posts/1/edit');
  expect(form.$('.file img')).toHaveLength(2);
  await form.submit('Save', { removedAttachmentIds: 1 });
  const again = await ann.get('/posts/1/edit');
  expect(again.field('body')).toBe('![b.png](/attachments/2)');
  expect((await again.submit('Save', { removedAttachmentIds: 2 })).error('body')).toBe(
    'This cannot be empty.',
  );
});

test('remote images stay links until the owner allows them, and then only by https', async () => {
  const { member, guest } = await startForum();
  const root = await member('Root', 'ADMIN');
  const thread = await root.startThread(
    'Far',
    '![A "cat"](https://example.net/a.png) ![B](http://example.net/b.png)',
  );
  async function state() {
    const page = await guest.get(thread.path);
    return [
      imagesOn(page).map(({ src, alt }) => `${src} ${alt}`),
      /img-src [^;]*/.exec(page.headers.get('Content-Security-Policy'))[0],
    ];
  }
  expect(await state()).toEqual([[], "img-src 'self' data:"]);
  await root.submit('/admin/settings', 'Save', { remoteImages: 'on' });
  await root.submit('/admin/settings', 'Save', { remoteImages: [] });
  for (let visit = 0; visit < 2; visit++)
    expect(await state()).toEqual([
      ['https://example.net/a.png A "cat"'],
      "img-src 'self' https: data:",
    ]);
});

test('a bare link to a thread or a post shows its title, only while that is public', async () => {
  const { member, guest, script } = await startForum({ BASE_URL: 'http://example.org/forum' });
  const [ann, mod] = [await member('Ann'), await member('Mod', 'MODERATOR')];
  const [first, other] = [await ann.startThread('<b>$& Hops'), await ann.startThread('Malt')];
  const [toThread, toPost] = [
    'http://example.org/forum/threads/1',
    'http://example.org/forum/posts/1',
  ];
  const thread = await ann.startThread('Links', `${toThread} ${toPost} [mine](${toThread})`);
  const api = await script();
  async function expectLinks(...texts) {
    for (const reader of [guest, ann, mod])
      expect((await reader.get(thread.path)).texts('.post-body a')).toEqual([...texts, 'mine']);
    expect((await api.get(`/posts/${thread.postId}`)).json.html.includes(`>${toThread}<`)).toBe(
      texts[0] === toThread,
    );
  }
  await expectLinks('<b>$& Hops', '<b>$& Hops');
  await mod.submit('/threads/1/edit', 'Save', { categoryId: STAFF });
  await expectLinks(toThread, toPost);
  await mod.post('/threads/1/merge', { into: other.id });
  await expectLinks('Malt', 'Malt');
  await mod.deletePost(first.postId);
  await expectLinks('Malt', toPost);
});
