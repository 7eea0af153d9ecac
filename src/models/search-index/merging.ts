// Takes queued changes into the postings.

import { inChunks } from '../../base/event-loop.js';
import { isPair, unspaced } from '../../content/words.js';
import type { Transaction } from '../../db/database.js';
import { upsertRows } from '../../db/rows.js';
import type { Forum } from '../forum.js';
import { searchLanguageOf } from '../site/settings.js';
import { settingsIn } from '../site/site.js';
import { type Change, queuedChanges, spellingsOf } from './changes.js';
import {
  addCount,
  addPostings,
  ANY_WORD,
  BLOCK_SIZE,
  blockOf,
  clearCounts,
  encodePostings,
  noCounts,
  readPostings,
} from './postings.js';
import { forgetUnusedWords, learnSpellings } from './vocabulary.js';

const ROWS_AT_ONCE = 500;
const POSTS_AT_ONCE = 50;

/** For one word and block: a thread's place, what its posts gain, what its title gains, and so on. */
type Gains = number[];

async function gainsOf(changes: Change[]): Promise<Map<number, Map<string, Gains>>> {
  const blocks = new Map<number, Map<string, Gains>>();
  for await (const some of inChunks(changes, POSTS_AT_ONCE)) {
    for (const { threadId, sign, title, words } of some) {
      const byWord = blocks.get(blockOf(threadId)) ?? new Map<string, Gains>();
      blocks.set(blockOf(threadId), byWord);
      const gain = (word: string, count: number, isTitle: boolean) => {
        let gains = byWord.get(word);
        if (!gains) byWord.set(word, (gains = []));
        if (gains.at(-3) !== threadId % BLOCK_SIZE) gains.push(threadId % BLOCK_SIZE, 0, 0);
        const last = gains.length - (isTitle ? 1 : 2);
        gains[last] = (gains[last] ?? 0) + sign * count;
      };
      for (const [entry, isTitle] of [
        [words, false],
        [title, true],
      ] as const) {
        const all = unspaced(entry);
        gain(ANY_WORD, all.length, isTitle);
        for (const [at, word] of all.entries()) {
          const next = all[at + 1] ?? '';
          gain(word, 1, isTitle);
          if (isPair(word, next)) gain(`${word} ${next}`, 1, isTitle);
        }
      }
    }
  }
  return blocks;
}

/** Returns the words that are new to the block, and those that have left it. */
async function mergeRows(
  tx: Transaction,
  block: number,
  gainsByWord: [string, Gains][],
): Promise<{ added: string[]; dropped: string[] }> {
  const stored = await readPostings(
    tx,
    [block],
    gainsByWord.map(([word]) => word),
  );
  const before = new Map(stored.map(({ word, postings }) => [word, postings]));
  const counts = noCounts(BLOCK_SIZE);
  const rows = gainsByWord.flatMap(([word, gains]) => {
    const old = before.get(word) ?? new Uint8Array();
    clearCounts(counts);
    addPostings(counts, 0, old);
    for (let at = 0; at < gains.length; at += 3)
      addCount(counts, gains[at] ?? 0, gains[at + 1] ?? 0, gains[at + 2] ?? 0);
    const postings = encodePostings(counts);
    return postings.equals(old) ? [] : { block, word, postings };
  });
  const kept = rows.filter(({ postings }) => postings.length > 0);
  const dropped = rows.filter(({ postings }) => postings.length === 0).map(({ word }) => word);
  await upsertRows(tx, 'SearchPostings', kept, ['block', 'word'], 'postings');
  if (dropped.length > 0)
    await tx.searchPostings.deleteMany({ where: { block, word: { in: dropped } } });
  return { added: kept.map(({ word }) => word).filter((word) => !before.has(word)), dropped };
}

/** Merges up to so many posts in one transaction, and returns how many it did. */
export function mergeChanges(forum: Forum, most: number): Promise<number> {
  return forum.db.write(async (tx) => {
    const { postIds, changes } = await queuedChanges(tx, most);
    const language = searchLanguageOf(await settingsIn(tx));
    const left: string[] = [];
    for await (const some of inChunks(changes, POSTS_AT_ONCE))
      await learnSpellings(tx, language, some.flatMap(spellingsOf));
    for (const [block, byWord] of await gainsOf(changes)) {
      for await (const some of inChunks([...byWord], ROWS_AT_ONCE)) {
        const { added, dropped } = await mergeRows(tx, block, some);
        await learnSpellings(tx, language, added);
        left.push(...dropped);
      }
    }
    await forgetUnusedWords(tx, left);
    await tx.searchChange.deleteMany({ where: { postId: { in: postIds } } });
    return postIds.length;
  });
}
