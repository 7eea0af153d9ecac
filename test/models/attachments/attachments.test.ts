import sharp from 'sharp';
import { expect, test } from 'vitest';
import { DAY } from '../../../src/base/time.js';
import { LIMITS } from '../../../src/config/limits.js';
import { sweep } from '../../../src/models/sweeping.js';
import { storeSettings } from '../../../src/models/site/site.js';
import { smallPng } from '../../support/dumps.js';
import { startForum } from '../../support/forum.js';
import { colourAt } from '../../support/images.js';

const blank = (width, height, background = 'red') =>
  sharp({ create: { width, height, channels: 4, background } });
const text = (name, content = 'Notes') => new File([content], name);

async function withThread() {
  const site = await startForum();
  const ann = await site.member('Ann');
  const thread = await ann.startThread();
  return {
    ...site,
    ann,
    thread,
    send: (files, label = 'Post reply') => ann.submit(thread.path, label, { body: 'Look', files }),
  };
}

test('where guests may not see images, they get a link to the login and no size of the picture', async () => {
  const { member, guest, script } = await startForum();
  const root = await member('Root', 'ADMIN');
  const files = new File([await smallPng()], 'dot.png');
  await root.submit('/threads/new', 'Start thread', { title: 'Dots', body: 'Attached', files });
  await root.submit('/threads/1', 'Post reply', { body: '![Own](/attachments/2)', files });
  await root.startThread('Borrowed', '![Other](/attachments/1)');
  const shown = async (person) => {
    const pages = ['/threads/1', '/threads/2', '/feed.xml'].map((path) => person.get(path));
    return (await Promise.all(pages)).map(({ html }) => /\d\/(fitted|thumbnail)/.test(html));
  };
  expect(await shown(guest)).toEqual([true, true, true]);

  await root.submit('/admin/settings', 'Save', { guestPictures: 'off' });
  expect([await shown(guest), (await shown(root)).slice(0, 2)]).toEqual([
    [false, false, false],
    [true, true],
  ]);
  expect((await root.get('/threads/1')).html).toMatch(/attachments\/1\/(fitted|thumbnail)/);
  expect([
    (await (await guest.get('/threads/1')).follow('dot.png')).url,
    (await guest.get('/attachments/1/fitted')).status,
    (await guest.get('/attachments/1/thumbnail')).status,
    (await (await script()).get('/attachments/1/content')).status,
  ]).toEqual([expect.stringContaining('/login'), 401, 401, 401]);
});

test('an image is made anew: upright, smaller, without metadata, with a thumbnail', async () => {
  const { send, guest } = await withThread();
  const photo = await blank(4000, 2000)
    .withMetadata({ orientation: 6 })
    .withExifMerge({ IFD0: { Artist: 'Ann' } })
    .jpeg()
    .toBuffer();
  const frames = await Promise.all(
    ['red', 'blue'].map((colour) => blank(8, 6, colour).png().toBuffer()),
  );
  const moving = await sharp(frames, { join: { animated: true } })
    .gif()
    .toBuffer();
  const page = await send([new File([photo], 'photo.pdf'), new File([moving], 'wave.gif')]);
  expect(page.$('.attachments img').attr()).toMatchObject({
    alt: 'photo.jpg',
    width: '120',
    height: '240',
  });
  const read = async (path) => sharp((await guest.get(path)).bytes).metadata();
  expect(await read('/attachments/1')).toMatchObject({ format: 'jpeg', width: 1810, height: 3620 });
  expect((await read('/attachments/1')).exif).toBeUndefined();
  expect(await read('/attachments/1/thumbnail')).toMatchObject({ height: 480 });
  expect(await read('/attachments/2')).toMatchObject({ format: 'webp', pages: 2 });
  expect(page.texts('.attachments li')[1]).toBe('8 × 6, 1 KB');
});

test('a long screenshot stays wide enough to read, and its thumbnail shows its top', async () => {
  const { send, guest } = await withThread();
  const screenshot = await blank(990, 1490)
    .extend({ bottom: 10_000, background: 'blue' })
    .png()
    .toBuffer();
  const page = await send([new File([screenshot], 'chat.png')]);
  const { bytes } = await guest.get('/attachments/1');
  expect(await sharp(bytes).metadata()).toMatchObject({ width: 751, height: 8721 });
  const thumbnail = (await guest.get('/attachments/1/thumbnail')).bytes;
  expect(await sharp(thumbnail).metadata()).toMatchObject({ width: 360, height: 480 });
  expect(await colourAt(thumbnail, 0.5, 0.95)).toBe('red');
  expect(page.$('.attachments img').attr()).toMatchObject({ width: '180', height: '240' });
});

test('a very long image is reduced to what its stored format can hold', async () => {
  const { send } = await withThread();
  const page = await send([
    new File([await blank(100, 20_000).gif({ effort: 1 }).toBuffer()], 'tall.gif'),
    new File([await blank(70_000, 16).tiff({ compression: 'lzw' }).toBuffer()], 'wide.tiff'),
    new File([await blank(1, 90_000).png().toBuffer()], 'line.png'),
  ]);
  expect(page.texts('.attachments li').map((text) => text.split(',')[0])).toEqual([
    '82 × 16383',
    '65500 × 15',
    '1 × 65500',
  ]);
});

test('a file is downloaded under its own name, and never runs here', async () => {
  const { send, guest, forum } = await withThread();
  await forum.db.write((tx) => storeSettings(tx, { fileTypes: ['html', 'txt'] }));
  const page = await send([
    text('报告 "ü" 100%.HTML', '<script>1</script>'),
    text('cars.txt', 'BMW and others'),
  ]);
  expect(page.texts('.attachments a')).toEqual(['报告 "ü" 100%.HTML', 'cars.txt']);
  const { headers, html } = await guest.get('/attachments/1');
  expect(html).toBe('<script>1</script>');
  expect(Object.fromEntries(headers)).toMatchObject({
    'content-type': 'application/octet-stream',
    'content-disposition': expect.stringMatching(
      /^attachment;.*UTF-8''%E6%8A%A5%E5%91%8A%20%22%C3%BC%22%20100%25\.HTML$/,
    ),
    'content-security-policy': expect.stringContaining('sandbox'),
    'cache-control': 'private, no-cache',
  });
});

test('a refused file leaves the text in the form', async () => {
  const { send, db } = await withThread();
  const cut = (await blank(99, 99).jpeg().toBuffer()).subarray(0, 300);
  for (const [files, status, words] of [
    [text('run.exe'), 422, 'run.exe: That kind of file cannot be attached'],
    [text('empty.txt', ''), 422, 'is empty'],
    [text('bill.pdf', 'MZ\x90\0'), 422, 'bill.pdf: That file does not hold what its ending says'],
    [text('notes.TXT', 'MZ\x90\0'), 422, 'does not hold'],
    [text('a.zip', 'Notes'), 422, 'does not hold'],
    [new File([cut], 'cut.jpg'), 422, 'not an image'],
    [text('big.zip', Buffer.alloc(LIMITS.attachmentBytes + 1)), 413, 'The most is 10 MB'],
    [Array(5).fill(text('a.txt')), 413, 'at most 4 files'],
  ]) {
    const page = await send(files);
    expect([page.status, page.field('body'), page.error('files')]).toEqual([
      status,
      'Look',
      expect.stringContaining(words),
    ]);
  }
  expect(await db.attachment.count()).toBe(0);
  expect(
    (await send(text('big.zip', Buffer.alloc(LIMITS.attachmentBytes, 'PK')))).texts(
      '.attachments li',
    ),
  ).toEqual(['big.zip 10 MB']);
  const fitting = [
    text('a.pdf', '\n%PDF-1.7'),
    text('windows.txt', Buffer.from('\uFEFF记', 'utf16le')),
  ];
  expect((await send(fitting)).texts('.attachments a')).toEqual([
    'big.zip',
    'a.pdf',
    'windows.txt',
  ]);
});

test('good files outlast the bad ones beside them, which are all named', async () => {
  const { send } = await withThread();
  const page = await send([
    text('run.exe'),
    text('big.zip', Buffer.alloc(LIMITS.attachmentBytes + 1)),
    text('cut.gif', 'GIF89a'),
    text('notes.txt'),
  ]);
  expect(page.error('files')).toMatch(/^run\.exe: .* big\.zip: .*10 MB\. cut\.gif: .*not an image/);
  expect(page.text).not.toContain('Choose your file again');
  expect((await page.submit('Post reply')).texts('.attachments a')).toEqual(['notes.txt']);
  expect((await send(Array(5).fill(text('a.txt')))).text).toContain('Choose your file again');
});

test('files outlast a preview, are private until posted, and go with their post', async () => {
  const { send, ann, guest, member, thread } = await withThread();
  const preview = await send([text('a.txt'), text('b.txt')], 'Preview');
  const status = async (visitor) => (await visitor.get('/attachments/1')).status;
  expect([await status(ann), await status(guest)]).toEqual([200, 404]);
  expect(
    (
      await (
        await member('Bob')
      ).post(`/threads/${thread.id}/posts`, { body: 'Mine', attachmentIds: 1 })
    ).status,
  ).toBe(422);
  const posted = await preview.submit('Post reply');
  const postId = posted.landedAt.split('#post-')[1];
  expect(posted.texts('.attachments a')).toEqual(['a.txt', 'b.txt']);
  const edited = await ann.submit(`/posts/${postId}/edit`, 'Save', {
    removedAttachmentIds: 2,
    files: text('c.txt'),
  });
  expect([edited.texts('.attachments a'), await status(guest)]).toEqual([['a.txt', 'c.txt'], 200]);
  await ann.deletePost(postId);
  expect([await status(ann), await status(guest)]).toEqual([404, 404]);
});

test('an owner sets the quota, and a member makes room', async () => {
  const { send, ann, member, travel, forum, db } = await withThread();
  await (
    await member('Root', 'ADMIN')
  ).submit('/admin/settings', 'Save', { quotaMegabytes: 1, fileTypes: '*.CSV, .zip' });
  const large = text('data.csv', Buffer.alloc(600_000, 'a,b\n'));
  await send(large);
  expect((await send(large)).error('files')).toContain('past 1 MB');
  await ann.submit('/preferences/files', 'Delete the ticked files for good', { ids: 1 });
  const preview = await send(large, 'Preview');
  expect(preview.status).toBe(200);
  await preview.submit('Discard draft');
  travel(7 * DAY);
  await sweep(forum);
  expect(await db.attachmentPiece.count()).toBe(0);
});
