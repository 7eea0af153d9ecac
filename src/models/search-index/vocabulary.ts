// The words that have postings, by their stems. It holds hidden posts' words too, so nothing may be
// concluded from it until the postings have shown that the viewer can see the word.

import { yieldToEventLoop, inChunks } from '../../base/event-loop.js';
import { stemOf } from '../../content/stems.js';
import { foldWord, isAlphabetic } from '../../content/words.js';
import type { Reader, Transaction } from '../../db/database.js';
import { upsertRows } from '../../db/rows.js';
import { select, table } from '../../db/select.js';
import { isIn, sql } from '../../db/sql.js';
import type { Forum } from '../forum.js';
import { searchLanguageOf } from '../site/settings.js';
import { settingsIn, THE_SITE } from '../site/site.js';
import { blockVersions } from '../versions.js';

const AT_ONCE = 500;

function storeSpellings(tx: Transaction, language: string, spellings: string[]): Promise<void> {
  const rows = spellings.map((spelling) => ({
    spelling,
    word: foldWord(spelling),
    stem: stemOf(language, spelling),
  }));
  return upsertRows(tx, 'SearchWord', rows, ['spelling'], 'stem');
}

const w = table('SearchWord');

export async function learnSpellings(
  tx: Transaction,
  language: string,
  words: string[],
): Promise<void> {
  const candidates = [...new Set(words)].filter((word) => isAlphabetic(foldWord(word)));
  for await (const spellings of inChunks(candidates, AT_ONCE)) {
    const rows = await tx.rows(
      select({ spelling: w.spelling })`FROM ${w} WHERE ${isIn(w.spelling, spellings)}`,
    );
    const known = new Set(rows.map(({ spelling }) => spelling));
    await storeSpellings(
      tx,
      language,
      spellings.filter((spelling) => !known.has(spelling)),
    );
  }
}

/** So that nothing stays of a post that was erased. */
export async function forgetUnusedWords(tx: Transaction, candidates: string[]): Promise<void> {
  for await (const words of inChunks(candidates, 50)) {
    const blocks = (await blockVersions(tx)).map(({ id }) => id);
    const s = table('SearchPostings');
    await tx.execute(sql`DELETE FROM ${w} WHERE ${isIn(w.word, words)} AND NOT EXISTS (
      SELECT 1 FROM ${s} WHERE ${isIn(s.block, blocks)} AND ${s.word} = ${w.word})`);
  }
}

export async function wordsWith(
  db: Reader,
  column: 'stem' | 'word',
  values: string[],
): Promise<string[]> {
  const rows = await db.rows(select({ word: w.word })`FROM ${w} WHERE ${isIn(w[column], values)}`);
  return rows.map(({ word }) => word);
}

/** Stems every word again after a change of language. A further change ends it early. */
export async function restemVocabulary(
  forum: Forum,
  language: string,
  signal?: AbortSignal,
): Promise<void> {
  const mark = (tx: Transaction, stemming: string) =>
    tx.site.update({ where: THE_SITE, data: { stemming } });
  let last: string | undefined = '';
  while (last !== undefined && !signal?.aborted) {
    const after: string = last;
    last = await forum.db.write(async (tx) => {
      if (searchLanguageOf(await settingsIn(tx)) !== language) return undefined;
      const rows = await tx.searchWord.findMany({
        where: { spelling: { gt: after } },
        orderBy: { spelling: 'asc' },
        take: AT_ONCE,
      });
      const spellings = rows.map(({ spelling }) => spelling);
      await storeSpellings(tx, language, spellings);
      await mark(tx, rows.length > 0 ? '' : language);
      return spellings.at(-1);
    });
    await yieldToEventLoop();
  }
}
