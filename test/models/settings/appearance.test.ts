import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import sharp from 'sharp';
import { expect, test } from 'vitest';
import { scratchFolder } from '../../support/environment.js';
import { startForum } from '../../support/forum.js';
import { colourAt, solid, upload } from '../../support/images.js';

async function withOwner(variables) {
  const site = await startForum(variables);
  return { ...site, root: await site.member('Root', 'ADMIN'), ann: await site.member('Ann') };
}

const svg = (inside, size = 'viewBox="0 0 40 10"') =>
  new File(
    [
      `<?xml version="1.0"?>\n<!-- Drawn -->\n<svg xmlns="http://www.w3.org/2000/svg" ${size}>${inside}</svg>`,
    ],
    'logo.svg',
  );
const RED = '<rect width="100%" height="100%" fill="red"/>';

test('the owner’s pages are Markdown, linked from the footer and registration, and open even in a members’ forum', async () => {
  const { root, guest, script } = await withOwner({ BASE_URL: 'http://127.0.0.1:{port}/forum' });
  expect((await guest.get('/rules')).text).toContain('not written this page yet');
  await root.submit('/admin/pages', 'Save', {
    rules: '1. **Be kind**, see [terms](/terms) <script>x</script>',
    about: 'We brew.',
  });
  expect((await (await guest.get('/')).follow('About', 'footer')).text).toMatch(
    /We brew.*Staff Root/,
  );

  await root.submit('/admin/settings', 'Save', { membersOnly: 'on' });
  const rules = await (await guest.get('/register')).follow('Rules', 'main');
  expect([
    rules.texts('li strong'),
    rules.$('.post-body a').attr('href'),
    rules.$('main script').length,
  ]).toEqual([['Be kind'], '/forum/terms', 0]);
  expect((await guest.get('/about')).text).not.toContain('Root');
  expect((await (await script()).get('/pages')).json).toEqual({
    about: 'We brew.',
    rules: expect.any(String),
    privacy: '',
    terms: '',
  });
});

test('the welcome banner greets everyone, and stays closed for a member until it changes', async () => {
  const { root, ann, guest } = await withOwner();
  const banner = async (who) => (await who.get('/')).texts('.welcome .post-body');
  expect(await banner(guest)).toEqual([]);
  await root.submit('/admin/pages', 'Save', { welcome: '**Hello**' });
  await ann.submit('/', 'Close');
  expect([await banner(guest), await banner(ann), await banner(root)]).toEqual([
    ['Hello'],
    [],
    ['Hello'],
  ]);

  await root.submit('/admin/pages', 'Save', { welcome: 'News' });
  expect([await banner(guest), await banner(ann)]).toEqual([['News'], ['News']]);
});

test('the owner’s links stand in the rail and the footer, and only safe addresses are taken', async () => {
  const { root, guest } = await withOwner({ BASE_URL: 'http://127.0.0.1:{port}/forum' });
  const links = 'Our <shop> & bar https://example.org/?a=1&b=2\nHelp /tags/help';
  expect((await root.submit('/admin/pages', 'Save', { links })).field('links')).toBe(links);
  const page = await guest.get('/');
  for (const place of ['.rail', 'footer']) {
    expect(page.texts(`${place} a[href^="https"]`)).toEqual(['Our <shop> & bar']);
    expect(page.texts(`${place} a[href="/forum/tags/help"]`)).toEqual(['Help']);
  }

  for (const wrong of [
    'Run javascript:alert(1)',
    'Away //example.org',
    'https://example.org',
    'A /a\n'.repeat(11),
  ]) {
    const refused = await root.submit('/admin/pages', 'Save', { links: wrong, rules: 'Typed' });
    expect([refused.status, refused.field('rules')], wrong).toEqual([422, 'Typed']);
  }
});

test('an SVG logo is drawn as a PNG, can replace the name, and has a dark twin and a favicon', async () => {
  const { root, guest } = await withOwner();
  await root.submit('/admin/appearance', 'Save', {
    logo: svg(RED),
    darkLogo: upload(await solid('blue', 80, 20).png().toBuffer()),
    favicon: svg(RED, 'width="16" height="8"'),
    logoOnly: 'on',
  });

  const page = await guest.get('/');
  const sizeOf = async (path) => sharp((await guest.get(path)).bytes).metadata();
  expect(await sizeOf(page.$('.on-light').attr('src'))).toMatchObject({
    format: 'png',
    width: 432,
    height: 108,
  });
  expect(await colourAt((await guest.get(page.$('.on-dark').attr('src'))).bytes)).toBe('blue');
  expect(await sizeOf(page.$('[rel=icon]').attr('href'))).toMatchObject({
    width: 384,
    height: 384,
  });
  expect(page.texts('.brand .visually-hidden')).toEqual(['Stoa']);

  await root.submit('/admin/appearance', 'Save', { removedLogos: 'logo' });
  expect([
    (await guest.get('/')).texts('.brand .visually-hidden'),
    (await guest.get('/dark-logo')).status,
  ]).toEqual([[], 200]);
});

test('an SVG opens no file, a broken or huge one is refused or tamed, and members cannot send one', async () => {
  const { root, ann, guest } = await withOwner();
  const send = (logo) => root.submit('/admin/appearance', 'Save', { logo });
  const secret = join(scratchFolder(), 'secret.png');
  writeFileSync(secret, await solid('blue').png().toBuffer());

  await send(
    svg(
      `${RED}<image href="file://${secret}" width="40" height="10" preserveAspectRatio="none"/><script>alert(1)</script>`,
    ),
  );
  expect(await colourAt((await guest.get('/logo')).bytes)).toBe('red');
  for (const wrong of [
    svg('<rect'),
    svg(RED, 'width="900000" height="900000"'),
    new File(['<html><svg ></svg></html>'], 'a.svg'),
  ])
    expect((await send(wrong)).error('logo')).toMatch(/not an image|too large/);
  expect((await ann.submit('/preferences', 'Save', { icon: svg(RED) })).status).toBe(422);
});

test('the owner’s stylesheet is on every page but the administration and the way there, and can be turned off', async () => {
  const { root, guest } = await withOwner();
  const stylesheet = 'body { display: none } a > b::after { content: "</style>" }';
  await root.submit('/admin/stylesheet', 'Save', { stylesheet });
  const linkOn = async (who, path) =>
    (await who.get(path)).$('link[href*="custom.css"]').attr('href');

  const sheet = await guest.get(await linkOn(guest, '/'));
  expect([sheet.html, sheet.headers.get('Content-Type')]).toEqual([
    stylesheet,
    'text/css; charset=utf-8',
  ]);
  expect([
    await linkOn(root, '/admin/appearance'),
    await linkOn(guest, '/admin/appearance'),
  ]).toEqual([undefined, undefined]);

  const page = await root.submit('/admin/stylesheet', 'Save', { useStylesheet: 'off' });
  expect([page.field('stylesheet'), await linkOn(guest, '/')]).toEqual([stylesheet, undefined]);
});
