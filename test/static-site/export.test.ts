import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { load } from 'cheerio';
import { expect, test } from 'vitest';
import { importMybb } from '../../src/importers/mybb/import.js';
import { exportSite } from '../../src/static-site/export.js';
import { stoa } from '../support/command.js';
import { folderWith, loggedIn, smallPng, summaryOf } from '../support/dumps.js';
import { scratchFolder } from '../support/environment.js';
import { startForum } from '../support/forum.js';
import { mybbDump, NO_RIGHTS, user } from '../support/mybb.js';

const filesIn = (folder) =>
  readdirSync(folder, { recursive: true }).filter((name) => /\.\w+$/.test(name));

/** Opens a page as a browser would from disk, following any redirect. */
function open(url) {
  const $ = load(readFileSync(fileURLToPath(url)));
  const next = $('meta[http-equiv=refresh]').attr('content')?.split('url=')[1];
  return next ? open(new URL(next, url)) : Object.assign($, { url });
}

async function filledForum(variables) {
  const site = await startForum(variables);
  const files = folderWith({ picture: await smallPng(), text: 'Barley', secret: 'hush-file' });
  const dump = mybbDump({
    users: [user(4, 'Cy', { avatar: 'picture', signature: 'About Cy' }), user(5, 'hush-lurker')],
    forums: [{ fid: 2, name: 'hush-category' }],
    forumpermissions: [{ fid: 2, gid: 1, ...NO_RIGHTS }],
    threadprefixes: [{ pid: 1, prefix: 'C#' }],
    threads: [
      { tid: 1, subject: '天气 & hops', prefix: 1, poll: 1, firstpost: 1 },
      { tid: 2, fid: 2, subject: 'hush-title' },
      ...Array.from({ length: 21 }, (_, n) => ({ tid: 3 + n, subject: `Thread ${n}` })),
    ],
    posts: [
      {
        pid: 1,
        tid: 1,
        uid: 4,
        message:
          '[attachment=1] [url=/thread-2.html]closed[/url] [url=/post-1519.html]far[/url] [url=/search?q=a]find[/url] href="/x"',
      },
      { pid: 2, tid: 1, message: 'hush-held', visible: 0 },
      { pid: 3, tid: 1, message: 'hush-removed', visible: -1 },
      { pid: 4, tid: 2, message: 'hush-text' },
      ...Array.from({ length: 21 }, (_, n) => ({ pid: 10 + n, tid: 3 + n, message: 'Short' })),
      ...Array.from({ length: 520 }, (_, n) => ({ pid: 1000 + n, tid: 3, message: `Reply ${n}` })),
    ],
    polls: [{ pid: 1, question: 'Which?', options: 'Ale', votes: '3' }],
    attachments: [
      { aid: 1, pid: 1, filename: 'dot.png', attachname: 'picture' },
      { aid: 2, pid: 1, filename: 'run.php.html', attachname: 'text' },
      { aid: 3, pid: 2, filename: 'held.txt', attachname: 'secret' },
    ],
    privatemessages: [{ pmid: 1, uid: 3, toid: 3, message: 'hush-message' }],
  });
  await summaryOf(importMybb, site, dump, { files });
  return site;
}

test('the export has what guests read and nothing else, and every link in it works from disk', async () => {
  const { env } = await filledForum({ BASE_URL: 'http://127.0.0.1/forum' });
  const folder = join(scratchFolder(), 'new folder');
  const { stdout, stderr } = await stoa(['export', 'site', folder], env);
  expect(stdout, stderr).toContain('Wrote 22 threads, 542 posts, 2 attachments');
  const at = (path) => open(pathToFileURL(join(folder, path, 'index.html')));

  for (const name of filesIn(folder)) {
    const text = readFileSync(join(folder, name), 'utf8');
    expect(name + text).not.toContain('hush');
    if (!name.endsWith('.html')) continue;
    expect(text, name).not.toMatch(/<(form|button|input|script)\b|<img(?![^>]* src=)/);
    for (const [, link] of text.matchAll(/<[^<>]* (?:href|src)="(?!data:|#)([^"]*)"/g)) {
      expect(link, name).not.toMatch(/^(\/|\w+:)/);
      expect(
        existsSync(fileURLToPath(new URL(link, pathToFileURL(join(folder, name))))),
        `${name}: ${link}`,
      ).toBe(true);
    }
  }

  const $ = at('threads/1-天气-hops');
  expect([at('threads/1').url.href, at('posts/1').url.href]).toEqual([
    $.url.href,
    `${$.url.href}#post-1`,
  ]);
  expect($('.post-body').text().trim()).toBe('closed far find href="/x"');
  const follow = (page, text) =>
    open(new URL(page(`a:contains("${text}")`).attr('href'), page.url));
  const far = follow($, 'far');
  expect([far(far.url.hash).find('.post-body').text().trim(), far('article').length]).toEqual([
    'Reply 519',
    21,
  ]);
  expect(follow(far, 'Previous')('article')).toHaveLength(500);
  expect(follow($, '#c#')('.thread-row')).toHaveLength(1);
  expect(follow($, 'Cy')('.bio').text()).toBe('About Cy');
  expect(follow(at(''), 'Next')('.thread-row')).toHaveLength(2);
  expect($('.poll').text()).toMatch(/Ale[^]*3 votes[^]*closed/);
  expect($('.attachments a').attr('href')).toBe('../../attachments/2/run-php-html.bin');
});

test('a second export drops what has been removed, and follows merges and settings', async () => {
  const site = await filledForum();
  const folder = scratchFolder();
  const run = (into = folder) => exportSite(site.forum, into, () => undefined);
  await run();
  writeFileSync(join(folder, 'CNAME'), 'example.org');
  const root = await loggedIn(site, 'Root');
  await root.submit('/admin/settings', 'Save', { guestDownloads: 'off' });
  await root.post('/threads/5/merge', { into: '6' });
  await site.forum.db.write((tx) =>
    tx.thread.update({ where: { id: 4 }, data: { categoryId: 2 } }),
  );
  expect(await run()).toMatchObject({ threads: 20, files: 1, withheld: 1 });
  expect(readdirSync(join(folder, 'threads')).filter((name) => /^4\b/.test(name))).toEqual([]);
  expect(open(pathToFileURL(join(folder, 'threads/5-thread-2/index.html')))('h1').text()).toBe(
    'Thread 3',
  );
  expect(existsSync(join(folder, 'CNAME'))).toBe(true);

  await root.submit('/admin/settings', 'Save', { guestPictures: 'off' });
  expect(await run()).toMatchObject({ files: 0, withheld: 2 });

  await expect(run(folderWith({ 'index.html': 'Mine' }))).rejects.toThrow('it is not empty');
  await root.submit('/admin/settings', 'Save', { membersOnly: 'on' });
  await expect(run()).rejects.toThrow('for members only');
});
