// Draws the pictures that every forum has, so that no request needs the process for images.

import { mkdirSync, writeFileSync } from 'node:fs';
import sharp from 'sharp';
import { DEFAULT_ICONS, defaultIconFile, defaultIconSvg } from '../src/content/default-icon.js';
import { appIcons, drawing } from '../src/content/images/shapes.js';

export async function buildPictures(): Promise<void> {
  mkdirSync('dist/icons');
  const logo = await sharp('public/stoa.svg', { density: 1000 }).resize(512).png().toBuffer();
  for (const [size, png] of Object.entries(await appIcons(logo)))
    writeFileSync(`dist/icons/app-${size}.png`, png);
  await Promise.all(
    Array.from({ length: DEFAULT_ICONS }, async (_, id) =>
      writeFileSync(defaultIconFile(id), await drawing(Buffer.from(defaultIconSvg(id)))),
    ),
  );
}
