import { readdirSync, readFileSync } from 'node:fs';
import sharp from 'sharp';
import { expect, test } from 'vitest';
import { convertImage } from '../../src/content/images/converting.js';
import { corpus } from '../support/corpus.js';

const files = readdirSync(corpus('images'), { recursive: true }).filter(
  (file) => !/LICENSE|\.md$|^[^.]*$/.test(file),
);
const mayBeRefused = (file) => /\.ico$|animated.*\.avif$/.test(file);
const iconOf = (file) => convertImage('icon', readFileSync(corpus('images', file)));

/** The mean difference of two pictures, from 0 to 255. */
async function distance(...files) {
  const [a, b] = await Promise.all(
    files.map(async (file) =>
      sharp(await iconOf(file))
        .resize(32)
        .raw()
        .toBuffer(),
    ),
  );
  return a.reduce((sum, value, at) => sum + Math.abs(value - b[at]), 0) / a.length;
}

test.each(files.filter((file) => !mayBeRefused(file)))('%s becomes an icon', async (file) => {
  const { format, space, width, height, exif, icc, xmp } = await sharp(
    await iconOf(file),
  ).metadata();
  expect({ format, space, height, exif, icc, xmp }).toEqual({
    format: 'jpeg',
    space: 'srgb',
    height: width,
  });
  expect(width).toBeLessThanOrEqual(256);
});

test.each(files.filter(mayBeRefused))(
  '%s becomes an icon or gets the list of formats',
  async (file) => {
    const outcome = await iconOf(file).then(
      () => 'icon',
      (error) => error.message,
    );
    expect(outcome).toMatch(/^icon$|JPEG, PNG, GIF, WebP, AVIF, HEIC, TIFF or BMP/);
  },
);

test.each([2, 3, 4, 5, 6, 7, 8])('EXIF orientation %i ends up upright', async (n) => {
  expect(
    await distance('exif-orientation/Landscape_1.jpg', `exif-orientation/Landscape_${n}.jpg`),
  ).toBeLessThan(3);
});

test.each(['bmp', 'gif', 'tif', 'webp'])(
  'the same photo as %s gives the same icon',
  async (suffix) => {
    expect(
      await distance('pillow-formats/hopper.jpg', `pillow-formats/hopper.${suffix}`),
    ).toBeLessThan(5);
  },
);
