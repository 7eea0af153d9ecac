import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { importMybb } from '../../src/importers/mybb/import.js';
import { exportSite } from '../../src/static-site/export.js';
import { openBrowser } from '../support/browser.js';
import { folderWith, smallPng, summaryOf } from '../support/dumps.js';
import { scratchFolder } from '../support/environment.js';
import { startForum } from '../support/forum.js';
import { mybbDump } from '../support/mybb.js';

test('a static export is read from disk, with its pictures and what is folded', async () => {
  const [site, folder] = [await startForum(), scratchFolder()];
  const dump = mybbDump({
    threads: [{ tid: 1, subject: 'Hops' }],
    posts: [{ pid: 1, tid: 1, message: '[attachment=1][spoiler=More]Inside[/spoiler]' }],
    attachments: [{ aid: 1, pid: 1, filename: 'dot.png', attachname: 'dot' }],
  });
  await summaryOf(importMybb, site, dump, { files: folderWith({ dot: await smallPng() }) });
  await exportSite(site.forum, folder, () => undefined);
  await site.stop();

  const { page, audit, follow } = await openBrowser(undefined, {
    viewport: { width: 360, height: 800 },
  });
  await page.goto(pathToFileURL(join(folder, 'posts/1/index.html')).href);
  await page.waitForURL(/1-hops\/index\.html#post-1$/);
  await expect
    .poll(() => page.getByAltText('dot.png').evaluate((image) => image.naturalWidth))
    .toBe(9);
  expect(await page.getByText('Inside').isVisible()).toBe(false);
  await page.getByText('More').click();
  expect(await page.getByText('Inside').isVisible()).toBe(true);
  for (const link of ['Ann', 'Categories', 'Talk', 'Latest', 'Hops']) {
    await follow(link);
    await audit();
    expect(await page.evaluate('document.documentElement.scrollWidth')).toBe(360);
  }
});
