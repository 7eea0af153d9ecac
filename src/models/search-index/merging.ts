// Takes queued changes into the postings. The new rows are worked out without the lock, and are stored
// unless another merge has come between.

import { inChunks, yieldToEventLoop } from '../../base/event-loop.js';
import { isPair, unspaced } from '../../content/words.js';
import type { Reader, Transaction } from '../../db/database.js';
import { upsertRows } from '../../db/rows.js';
import type { Forum } from '../forum.js';
import { searchLanguageOf } from '../site/settings.js';
import { settingsIn } from '../site/site.js';
import { postingsVersion } from '../versions.js';
import { type Change, dequeue, queuedChanges, spellingsOf } from './changes.js';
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

interface Merged {
  block: number;
  kept: { block: number; word: string; postings: Buffer<ArrayBuffer> }[];
  /** The words that are new to the block, and those that have left it. */
  added: string[];
  dropped: string[];
}

async function mergeRows(
  db: Reader,
  block: number,
  gainsByWord: [string, Gains][],
): Promise<Merged> {
  const stored = await readPostings(
    db,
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
  const added = kept.map(({ word }) => word).filter((word) => !before.has(word));
  return { block, kept, added, dropped };
}

async function store(tx: Transaction, merged: Merged[], spellings: string[]): Promise<void> {
  for (const { block, kept, dropped } of merged) {
    await upsertRows(tx, 'SearchPostings', kept, ['block', 'word'], 'postings');
    if (dropped.length > 0)
      await tx.searchPostings.deleteMany({ where: { block, word: { in: dropped } } });
    await yieldToEventLoop();
  }
  const language = searchLanguageOf(await settingsIn(tx));
  await learnSpellings(tx, language, [...spellings, ...merged.flatMap(({ added }) => added)]);
  await forgetUnusedWords(
    tx,
    merged.flatMap(({ dropped }) => dropped),
  );
}

/** Merges up to so many posts in one transaction, and returns how many it did. */
export async function mergeChanges({ db }: Forum, most: number): Promise<number> {
  for (;;) {
    const version = await postingsVersion(db.read);
    const { posts, changes } = await queuedChanges(db.read, most);
    const [merged, spellings]: [Merged[], string[]] = [[], []];
    for await (const some of inChunks(changes, POSTS_AT_ONCE))
      for (const spelling of some.flatMap(spellingsOf)) spellings.push(spelling);
    for (const [block, byWord] of await gainsOf(changes))
      for await (const some of inChunks([...byWord], ROWS_AT_ONCE))
        merged.push(await mergeRows(db.read, block, some));
    const isStored = await db.write(async (tx) => {
      if ((await postingsVersion(tx)) !== version) return false;
      await store(tx, merged, spellings);
      await dequeue(tx, posts);
      return true;
    });
    if (isStored) return posts.length;
  }
}
