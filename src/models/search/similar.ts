// Threads about the same thing as a title.

import { z } from 'zod';
import type { Viewer } from '../../access/viewer.js';
import { listedThreads } from '../../access/visibility.js';
import { LIMITS } from '../../config/limits.js';
import { termsIn, type Term } from '../../content/search-query.js';
import { line } from '../forms/fields.js';
import type { Forum } from '../forum.js';
import type { Thread } from '../threads/summary.js';
import type { Corpus } from './corpus.js';
import { highest, only } from './id-lists.js';
import { addScores, isCommon, lookUp, noScores } from './scoring.js';
import { corpusFor } from './viewer-corpus.js';

const MOST = 5;
/** Of the best score. What falls below has only a stray word in common. */
const FLOOR = 0.4;

export const similarForm = z.object({ title: line({ ...LIMITS.title, min: 0 }).default('') });

export type SimilarFinder = (terms: Term[], exceptId?: number) => Promise<number[]>;

/** Common words are left out, and are remembered so that they are read only once. */
export async function similarFinder(corpus: Corpus): Promise<SimilarFinder> {
  const lengths = await corpus.lengths();
  const common = new Set<string>();
  return async (terms, exceptId) => {
    const [all, alike] = [noScores(corpus), new Set<number>()];
    for (const [place, term] of terms.slice(0, LIMITS.queryWords).entries()) {
      const found = common.has(term.word) ? undefined : await lookUp(corpus, term);
      if (!found || isCommon(corpus, found.having.length)) {
        common.add(term.word);
        continue;
      }
      // One word in common is chance, unless it is in the title.
      for (const id of found.having) if (all.matched[id] || found.counts.inTitle[id]) alike.add(id);
      addScores(corpus, lengths, all, found, place);
    }
    const ids = only(
      corpus.threadIds,
      (id) => id !== exceptId && all.matched[id] !== 0 && alike.has(id),
    );
    const scoreOf = (id = 0) => all.scores[id] ?? 0;
    const best = highest(ids, scoreOf, MOST);
    return best.filter((id) => scoreOf(id) >= FLOOR * scoreOf(best[0]));
  };
}

/** For someone who is about to start a thread. */
export async function similarThreads(
  forum: Forum,
  viewer: Viewer,
  title: string,
): Promise<Thread[]> {
  const terms = termsIn(title);
  if (terms.length === 0) return [];
  const corpus = await corpusFor(forum, viewer, terms);
  const listed = only(corpus.threadIds, (id) => corpus.facts.categoryId(id) > 0);
  const ids = await (await similarFinder({ ...corpus, threadIds: listed }))(terms);
  const threads = await forum.db.read.thread.findMany({
    where: { id: { in: ids }, ...listedThreads(viewer) },
  });
  return threads.sort((a, b) => ids.indexOf(a.id) - ids.indexOf(b.id));
}
