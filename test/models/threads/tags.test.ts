import { expect, test } from 'vitest';
import { LIMITS } from '../../../src/config/limits.js';
import { readBackupLines } from '../../../src/models/backups/file.js';
import { restore } from '../../../src/models/backups/restoring.js';
import { checkCounters } from '../../../src/models/health/counters.js';
import { startForum } from '../../support/forum.js';

const [JOINED, HYPHENATED] = ['نرم\u200Cافزار', 'نرم-افزار'];

const tagsOn = async (visitor, path) =>
  (await visitor.get(path)).texts('main a[href^="/tags/"]').map((text) => /[^# ]+/.exec(text)[0]);
const listedUnder = async (visitor, tag) =>
  (await visitor.get(`/tags/${encodeURIComponent(tag)}`)).titles.length;

test('a tag is one tag in any of its spellings, and a Persian word stays whole', async () => {
  const { member, forum } = await startForum();
  const ann = await member('Ann');
  for (const tags of [`${JOINED}, İzmir, izmir, ${HYPHENATED}`, 'نرم افزار, IZMIR, so\u00ADft'])
    await ann.submit('/threads/new', 'Start thread', {
      title: 'A',
      body: 'B',
      categoryId: 1,
      tags,
    });
  expect(await tagsOn(ann, '/threads/1')).toEqual([JOINED, 'izmir']);
  expect((await tagsOn(ann, '/tags')).sort()).toEqual(['izmir', 'soft', JOINED]);
  for (const tag of [JOINED, HYPHENATED, 'İzmir']) expect(await listedUnder(ann, tag), tag).toBe(2);
  expect(await checkCounters(forum, false)).toBe(0);
});

test('a list of tags that is too long to read is refused, and not cut short', async () => {
  const ann = await (await startForum()).member('Ann');
  const start = (repeats) =>
    ann.submit('/threads/new', 'Start thread', {
      title: 'A',
      body: 'B',
      categoryId: 1,
      tags: `${'hops,'.repeat(repeats)}malt`,
    });
  expect((await start(LIMITS.listEntries + 1)).error('tags')).toBe('That is too many.');
  await start(LIMITS.listEntries - 1);
  expect(await tagsOn(ann, '/threads/1')).toEqual(['hops', 'malt']);
});

test('the two tags that İzmir and izmir once made become one', async () => {
  const { forum, guest, db } = await startForum();
  const tags = { 1: ['İzmir'.toLowerCase(), 'izmir'], 2: ['İzmir'.toLowerCase()] };
  async function* retagged(heading) {
    for await (const line of readBackupLines('test/db/released/0.2.0.backup', () => {})) {
      if (line.table) heading = line;
      const isRowOf = (table) => Array.isArray(line) && heading.table === table;
      if (isRowOf('Thread')) line[heading.columns.indexOf('tags')] = tags[line[0]]?.join(' ') ?? '';
      if (!isRowOf('ThreadTag')) yield line;
      if (line.table === 'ThreadTag')
        for (const [id, all] of Object.entries(tags))
          for (const tag of all) yield line.columns.map((name) => (name === 'tag' ? tag : +id));
    }
  }
  await restore(forum.config, retagged(), { withoutSecret: true });
  expect(await db.thread.count({ where: { tags: 'izmir' } })).toBe(2);
  expect([await tagsOn(guest, '/tags'), await listedUnder(guest, 'İzmir')]).toEqual([['izmir'], 2]);
  expect(await checkCounters(forum, false)).toBe(0);
});
