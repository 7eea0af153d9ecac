import { readFileSync } from 'node:fs';
import { load } from 'cheerio';
import { expect, test } from 'vitest';
import { postRow } from '../../src/importers/stackexchange/records.js';
import { readRows } from '../../src/importers/stackexchange/rows.js';
import { stoa } from '../support/command.js';
import { corpus } from '../support/corpus.js';
import { startForum } from '../support/forum.js';

const textOf = (html) => load(html).text().normalize('NFKC');
const lettersOf = (html) => textOf(html).match(/[\p{L}\p{N}]/gu) ?? [];
const marksIn = (html) => textOf(html).replace(/[^*\\]/g, '').length;

function isSubsequence(wanted, within) {
  return (
    within.reduce((matched, letter) => matched + Number(letter === wanted[matched]), 0) ===
    wanted.length
  );
}

test('the beer site arrives whole, once', async () => {
  const { env, db, guest } = await startForum();
  const command = ['import', 'stackexchange', corpus('stackexchange/beer')];
  expect((await stoa(command, env)).stdout).toContain('Imported 591 threads, 3,849 posts');
  expect((await stoa(command, env)).stdout).toContain('Imported 0 threads, 0 posts, 0 members');
  expect((await guest.get('/categories')).text).toContain('591 threads 3,849 posts');

  const source = readFileSync(corpus('stackexchange/beer/Posts.xml'), 'utf8');
  expect(await db.thread.count({ where: { answerId: { not: null } } })).toBe(
    source.match(/ AcceptedAnswerId=/g).length,
  );
  expect(await db.threadTag.count({ where: { tag: 'storage' } })).toBe(
    source.match(/ Tags="[^"]*(&lt;|\|)storage(&gt;|\|)/g).length,
  );

  const posts = new Map((await db.post.findMany()).map(({ id, html }) => [id, html]));
  const imported = await db.imported.findMany({ where: { kind: 'stackexchange:post' } });
  const rendered = new Map(
    imported.map(({ sourceId, targetId }) => [sourceId, posts.get(targetId)]),
  );
  expect(rendered.size).toBe(591 + 1398);
  const damaged = [];
  for await (const { Id, Body } of readRows(
    corpus('stackexchange/beer/Posts.xml'),
    postRow,
    () => {},
  )) {
    const html = rendered.get(Id);
    if (html === undefined) continue;
    if (!isSubsequence(lettersOf(Body), lettersOf(html)) || marksIn(html) !== marksIn(Body))
      damaged.push(Id);
  }
  expect(damaged).toEqual([]);
  expect((await guest.get('/a/4')).text).toContain('Citra is a registered trademark');
});
