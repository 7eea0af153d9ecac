import { crc32 } from 'node:zlib';
import { encode } from 'bmp-ts';
import sharp from 'sharp';
import { expect, test } from 'vitest';
import { startForum } from '../../support/forum.js';
import { colourAt, solid, upload } from '../../support/images.js';

async function annsPreferences() {
  const site = await startForum();
  const ann = await site.member('Ann');
  const save = (fields) => ann.submit('/preferences', 'Save', fields);
  const icon = async () => (await site.guest.get(`/users/${ann.id}/icon`)).bytes;
  async function iconFrom(bytes) {
    expect((await save({ icon: upload(await bytes) })).message).toContain('saved');
    return icon();
  }
  return { ...site, ann, save, icon, iconFrom };
}

test('a new name and icon show at once on old posts, and the icon can be removed', async () => {
  const { ann, guest, save, icon } = await annsPreferences();
  const thread = await ann.startThread();
  const generated = await icon();
  await save({ displayName: '<i>Annie</i>', icon: upload(await solid('red').png().toBuffer()) });

  const page = await guest.get(thread.path);
  expect(page.texts('article .name')).toEqual(['<i>Annie</i>']);
  const shown = await guest.get(page.$('article .icon').attr('src'));
  expect(await colourAt(shown.bytes)).toBe('red');
  expect(shown.headers.get('Cache-Control')).toContain('immutable');

  await save({ displayName: 'Ann' });
  expect(await colourAt(await icon())).toBe('red');
  await save({ removeIcon: 'on' });
  expect(await icon()).toEqual(generated);
});

test('an icon is a JPEG with an ETag, and the generated ones differ', async () => {
  const { guest, member, icon } = await annsPreferences();
  const { headers, bytes } = await guest.get(`/users/${(await member('Bob')).id}/icon`);
  expect([headers.get('Content-Type'), (await sharp(bytes).metadata()).format]).toEqual([
    'image/jpeg',
    'jpeg',
  ]);
  expect(bytes).not.toEqual(await icon());
  const conditional = {
    headers: { 'If-None-Match': headers.get('ETag'), 'Cache-Control': 'max-age=0' },
  };
  expect((await guest.get('/users/2/icon', conditional)).status).toBe(304);
});

test('every accepted format is judged by content, whatever the file is called', async () => {
  const { iconFrom } = await annsPreferences();
  const abgr = Buffer.alloc(4 * 16 * 16, Buffer.from([0, 0, 0, 255]));
  const files = ['jpeg', 'png', 'gif', 'webp', 'avif', 'tiff'].map((format) =>
    solid('red', 600, 400).toFormat(format).toBuffer(),
  );
  for (const bytes of [...files, encode({ data: abgr, width: 16, height: 16 }).data]) {
    const jpeg = await iconFrom(bytes);
    const { width, height } = await sharp(jpeg).metadata();
    expect([await colourAt(jpeg), height]).toEqual(['red', width]);
    expect([16, 256]).toContain(width);
  }
});

test('a photo is turned upright and loses its metadata', async () => {
  const { iconFrom } = await annsPreferences();
  const leftHalf = { input: await solid('red', 200, 300).png().toBuffer(), left: 0, top: 0 };
  const photo = solid('blue', 400, 300)
    .composite([leftHalf])
    .withMetadata({ orientation: 6 })
    .jpeg();
  const jpeg = await iconFrom(photo.toBuffer());
  expect([await colourAt(jpeg, 0.1, 0.1), await colourAt(jpeg, 0.1, 0.9)]).toEqual(['red', 'blue']);
  expect(
    Object.keys(await sharp(jpeg).metadata()).filter((key) =>
      /^(exif|icc|xmp|orientation)$/.test(key),
    ),
  ).toEqual([]);
});

test('transparency becomes white, CMYK keeps its colour, and a slightly irregular JPEG is taken', async () => {
  const { iconFrom } = await annsPreferences();
  expect(await colourAt(await iconFrom(solid('#0000').png().toBuffer()))).toBe('white');
  expect(
    await colourAt(
      await iconFrom(solid('red').withIccProfile('cmyk').toColourspace('cmyk').jpeg().toBuffer()),
    ),
  ).toBe('red');
  const jpeg = await solid('blue').jpeg().toBuffer();
  const scan = jpeg.indexOf(Buffer.from([0xff, 0xda]));
  const irregular = Buffer.concat([
    jpeg.subarray(0, scan),
    Buffer.from([1, 2, 3]),
    jpeg.subarray(scan),
  ]);
  expect(await colourAt(await iconFrom(irregular))).toBe('blue');
});

test('a refused name or file changes nothing and says why beside its field', async () => {
  const { ann, save, db } = await annsPreferences();
  const png = await solid('red').png().toBuffer();
  const huge = Buffer.from(png);
  for (const at of [16, 20]) huge.writeUInt32BE(10_001, at);
  huge.writeUInt32BE(crc32(huge.subarray(12, 29)), 29);
  const padded = (length) => Buffer.concat([png], length);

  for (const [bytes, status, message] of [
    ['plain text', 422, 'Use JPEG, PNG, GIF, WebP, AVIF, HEIC, TIFF or BMP'],
    ['', 422, 'not an image'],
    ['BM and no more', 422, 'not an image'],
    ['<svg xmlns="http://www.w3.org/2000/svg" width="9" height="9"/>', 422, 'not an image'],
    [png.subarray(0, 120), 422, 'not an image'],
    [huge, 422, '100 megapixels'],
    [padded(5_242_881), 413, '5 MB'],
  ]) {
    const page = await save({ displayName: 'Typed', icon: upload(bytes) });
    expect([page.status, page.field('displayName'), page.error('icon')]).toEqual([
      status,
      'Typed',
      expect.stringContaining(message),
    ]);
  }
  expect((await save({ displayName: 'A', icon: upload(png) })).error('displayName')).toBe(
    'Use at least 2 characters.',
  );
  expect((await save({ displayName: 'Typed', icon: upload(png), _csrf: 'stale' })).status).toBe(
    403,
  );
  expect([await ann.name(), await db.icon.count()]).toEqual(['Ann', 0]);
  expect((await save({ icon: upload(padded(5_242_880)) })).message).toContain('saved');
});

test('a page draws the default icon itself, the same as the JPEG, and fetches only uploaded ones', async () => {
  const { member, guest, forum } = await startForum();
  for (const name of ['Ann', 'Bob', 'Cat']) {
    // Past the number of drawings that there are.
    const data = Array.from({ length: 300 }, (_, at) => ({
      handle: name + at,
      displayName: name,
      nameKey: '',
      createdAt: forum.now(),
    }));
    await forum.db.write((tx) => tx.member.createMany({ data }));
    const person = await member(name);
    const source = (await guest.get((await person.startThread()).path))
      .$('article .icon')
      .attr('src');
    const svg = Buffer.from(decodeURIComponent(source.replace('data:image/svg+xml,', '')));
    const [drawn, served] = await Promise.all(
      [svg, (await guest.get(`/users/${person.id}/icon`)).bytes].map((image) =>
        sharp(image).resize(44).removeAlpha().raw().toBuffer(),
      ),
    );
    const difference =
      drawn.reduce((sum, value, at) => sum + Math.abs(value - served[at]), 0) / drawn.length;
    expect(difference).toBeLessThan(5);
  }
});
