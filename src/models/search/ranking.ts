// Puts what a search has found in order, and picks the post to show for each thread.

import { LIMITS, PAGE_SIZE } from '../../config/limits.js';
import { bestPostsOf, laterPostOf } from './best-posts.js';
import { postFiltersOf } from './form.js';
import { highest, type Ids, only } from './id-lists.js';
import { narrow, type Searching } from './filtering.js';
import { bitsOf } from './scoring.js';

/** With fewer threads that have every word, the best of the others follow. */
const FEW = 10;
/** So many of the best are put in order again, by their best post. */
const REREAD = 40;
const BEST_POST_WEIGHT = 0.5;
const SOLVED_BONUS = 1.05;

export interface Ranked {
  postId: number;
  /** Whether its thread lacks some of the words. */
  isPartial: boolean;
}

export interface Ranking {
  /** How many have every word. */
  matches: number;
  /** Whether there may be more, which were not looked at. */
  isCut: boolean;
  /** How many can be listed, partial matches included. */
  listed: number;
  load: (window: { skip: number; take: number }) => Promise<Ranked[]>;
}

/** The best threads in their order, and apart from that all that have every word. */
async function orderThreads(searching: Searching) {
  const { forum, viewer, search, facts, words, scores, matched } = searching;
  const everyWord = bitsOf(words);
  const isPartial = (id: number) => matched[id] !== everyWord;
  const isByDate = search.sort === 'newest' || words.length === 0;
  const scoreOf = (id: number) => (scores[id] ?? 0) * (facts.answerId(id) ? SOLVED_BONUS : 1);
  const wholeAmong = (ids: Ids) => only(ids, (id) => matched[id] === everyWord);
  const bestOf = (ids: Ids, listed = PAGE_SIZE, whole = wholeAmong(ids)) => {
    const first = highest(whole, isByDate ? facts.lastPostAt : scoreOf, LIMITS.searchResults);
    if (whole.length >= FEW) return first;
    return [...first, ...highest(only(ids, isPartial), scoreOf, listed - whole.length)];
  };
  const { threadIds, postIds, isCut } = await narrow(searching, (ids) =>
    bestOf(ids, LIMITS.searchResults),
  );

  const whole = wholeAmong(threadIds);
  const ids = bestOf(threadIds, PAGE_SIZE, whole);
  const reread = isByDate ? [] : ids.slice(0, REREAD);
  const best = await bestPostsOf(forum, viewer, searching, reread, postIds);
  const finalScore = (id: number) => scoreOf(id) + BEST_POST_WEIGHT * (best.get(id)?.score ?? 0);
  reread.sort(
    (a, b) => Number(isPartial(a)) - Number(isPartial(b)) || finalScore(b) - finalScore(a),
  );
  ids.splice(0, reread.length, ...reread);
  return { ids, whole, best, postIds, isCut, isByDate, isPartial };
}

export async function rankThreads(searching: Searching): Promise<Ranking> {
  const { forum, viewer, find } = searching;
  const { ids, whole, best, postIds, isCut, isPartial } = await orderThreads(searching);

  async function load({ skip, take }: { skip: number; take: number }): Promise<Ranked[]> {
    const shown = ids.slice(skip, skip + take);
    const more = await bestPostsOf(
      forum,
      viewer,
      searching,
      shown.filter((id) => !best.has(id)),
      postIds,
    );
    const ranked = [];
    for (const id of shown) {
      const post = best.get(id) ?? more.get(id);
      if (!post) continue;
      const later = postIds ? undefined : await laterPostOf(find, searching, id, post);
      ranked.push({ postId: later ?? post.postId, isPartial: isPartial(id) });
    }
    return ranked;
  }
  return {
    matches: whole.length,
    isCut,
    listed: ids.length,
    load,
  };
}

/** The posts that have every word: of one thread, or else of all, in the order of their threads. */
export async function rankPosts(searching: Searching, threadId?: number): Promise<Ranking> {
  const { forum, viewer, search, query, corpus, words, find } = searching;
  const threads = threadId
    ? {
        ids: [threadId],
        whole: Int32Array.of(threadId),
        isCut: false,
        isByDate: search.sort === 'newest',
      }
    : await orderThreads(searching);
  const unwanted = await Promise.all(
    query.excludedTerms.slice(0, LIMITS.queryWords).map(corpus.formsOf),
  );
  const condition = {
    wanted: [...query.phrases.map((phrase) => ({ forms: [phrase], share: 1 })), ...words],
    unwanted: [...unwanted.flat(), ...query.excludedPhrases],
    filters: postFiltersOf(viewer, search),
    most: LIMITS.searchResults,
  };
  const { postIds, isCut } = await find(threads.whole, condition, () => threads.ids);
  const postsOf = (ids: Iterable<number>) => [...ids].flatMap((id) => postIds.get(id) ?? []);
  const found = postsOf(only(threads.whole, (id) => postIds.has(id)));
  const direction = threads.isByDate ? 'desc' : 'asc';
  const chosen = threads.isByDate ? found.sort((a, b) => b - a) : postsOf(threads.ids);
  const posts = await forum.db.read.post.findMany({
    where: { id: { in: chosen.slice(0, LIMITS.searchResults) } },
    select: { id: true, threadId: true },
    orderBy: [{ createdAt: direction }, { id: direction }],
  });
  const placeOf = new Map(threads.ids.map((id, place) => [id, place]));
  if (!threads.isByDate)
    posts.sort((a, b) => (placeOf.get(a.threadId) ?? 0) - (placeOf.get(b.threadId) ?? 0));
  return {
    matches: found.length,
    isCut: threads.isCut || isCut || found.length >= LIMITS.searchResults,
    listed: posts.length,
    load: ({ skip, take }) =>
      Promise.resolve(
        posts.slice(skip, skip + take).map(({ id }) => ({ postId: id, isPartial: false })),
      ),
  };
}
