import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';

const PAGES = ['.', 'docs'].flatMap((folder) =>
  readdirSync(folder)
    .filter((name) => name.endsWith('.md'))
    .map((name) => join(folder, name)),
);
const proseOf = (page) => readFileSync(page, 'utf8').replace(/```.*?```|`[^`]*`/gs, '');
const anchorsOf = (page) =>
  [...proseOf(page).matchAll(/^#+ (.*)/gm)].map(([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\w -]/g, '')
      .replaceAll(' ', '-'),
  );

test('every link in the manual leads to a page and a heading', () => {
  for (const page of PAGES)
    for (const [link, file, anchor] of proseOf(page).matchAll(
      /\]\((?!https:)([^)#]*)#?([^)]*)\)/g,
    )) {
      const target = file ? join(dirname(page), file) : page;
      const isThere = existsSync(target) && (!anchor || anchorsOf(target).includes(anchor));
      expect.soft(isThere, `${page} ${link}`).toBe(true);
    }
});

test('the manual installs the present version', () => {
  const { version } = JSON.parse(readFileSync('package.json', 'utf8'));
  const named = readFileSync('docs/deploying.md', 'utf8').match(/stoa-forum-[\d.]+tgz/g);
  expect([...new Set(named)]).toEqual([`stoa-forum-${version}.tgz`]);
});
