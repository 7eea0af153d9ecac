import sharp from 'sharp';
import { expect, test } from 'vitest';
import { startForum } from '../../support/forum.js';
import { colourAt, solid, upload } from '../../support/images.js';

test('a member chooses a theme, and a form without the field leaves it alone', async () => {
  const { member } = await startForum();
  const ann = await member('Ann');
  const theme = async () => (await ann.get('/')).$('html').attr('data-bs-theme');
  expect(await theme()).toBeUndefined();
  await ann.submit('/preferences', 'Save', { theme: 'dark' });
  await ann.post('/preferences', { displayName: 'Anne' });
  expect(await theme()).toBe('dark');
  await ann.submit('/preferences', 'Save', { theme: 'system' });
  expect(await theme()).toBeUndefined();
});

test('the manifest names the forum and has its logo as icons, under a sub-path too', async () => {
  const { member, guest } = await startForum({ BASE_URL: 'http://example.org/forum' });
  const root = await member('Root', 'ADMIN');
  const open = (path) => guest.request(new URL(path, guest.base));
  const manifest = async () =>
    JSON.parse((await open((await guest.get('/')).$('[rel=manifest]').attr('href'))).html);
  expect((await open((await manifest()).icons[0].src)).status).toBe(200);
  const logo = upload(await solid('red', 200, 50).png().toBuffer());
  await root.submit('/admin/settings', 'Save', { name: 'Hop "Talk"', logo });

  const { name, start_url, icons } = await manifest();
  expect([name, start_url, icons.length]).toEqual(['Hop "Talk"', '/forum/', 2]);
  for (const { src, sizes } of icons) {
    const { bytes } = await open(src);
    const { width, height } = await sharp(bytes).metadata();
    expect([`${width}x${height}`, await colourAt(bytes)]).toEqual([sizes, 'red']);
  }
});
