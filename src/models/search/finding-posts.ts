// The postings know threads. What only a post can tell, such as a phrase or its author, is found here.

import type { Viewer } from '../../access/viewer.js';
import { yieldToEventLoop, inChunks } from '../../base/event-loop.js';
import { p, select } from '../../db/select.js';
import { isIn, sql, type Sql } from '../../db/sql.js';
import type { Forum } from '../forum.js';
import {
  fromEntries,
  fromPosts,
  EXAMINED,
  hasAny,
  postIdsByFilters,
  postIdsOf,
} from './candidates.js';
import type { Corpus } from './corpus.js';
import { type Ids, sumOver } from './id-lists.js';
import type { ThreadFacts } from './thread-facts.js';

/** For a whole search, in posts. */
const EFFORT = 12_000;
/** Where there are too many to look at, so many posts of the best threads are. */
const SAMPLE = 2500;
const AT_ONCE = 500;
/** The filters' index is not worth asking where the words leave fewer posts than this. */
const FEW = 50;

/** Something that a post must have. */
export interface Wanted {
  /** Words, or runs of words, of which one will do. */
  forms: string[];
  /** A guess at the share of posts that have it. */
  share: number;
}

export interface Condition {
  wanted: Wanted[];
  /** Words, or runs of words, that it must not have. */
  unwanted?: string[];
  filters?: Sql[];
  /** How many posts of one thread are enough. */
  most?: number;
}

export interface FoundPosts {
  /** By thread. */
  postIds: Map<number, number[]>;
  /** Whether some posts were not looked at. */
  isCut: boolean;
}

/** It may find posts of other threads too. If it cannot look through them all, `bestOf` says where to. */
export type PostFinder = (
  threadIds: Ids,
  condition: Condition,
  bestOf?: (ids: Ids) => number[],
) => Promise<FoundPosts>;

/** The index of posts knows single words only. */
function groupsOf({ forms }: Wanted): string[][] {
  return forms.length > 1 ? [forms] : forms.flatMap((run) => run.split(' ').map((word) => [word]));
}

/** The ids of all the posts that can match, if an index gives no more than `most`. */
async function narrowed(
  forum: Forum,
  { postCount }: Corpus,
  { wanted, filters = [] }: Condition,
  most: number,
): Promise<number[] | undefined> {
  const guess = wanted.reduce((posts, { share }) => posts * share, postCount);
  // With no words to look for, the newest that pass the filters will do.
  if (wanted.length === 0) return filters.length > 0 ? postIdsByFilters(forum, filters) : undefined;
  const byFilters =
    filters.length > 0 && guess > FEW ? await postIdsByFilters(forum, filters) : undefined;
  if (byFilters && byFilters.length <= Math.min(most, guess)) return byFilters;
  if (guess > most) return undefined;
  const byWords = await postIdsOf(forum, forum.db.fullText(wanted.flatMap(groupsOf), false));
  return [byWords, byFilters].find((ids) => ids && ids.length <= most);
}

/** Short threads go together, and a long one goes in stretches that start at a position. */
function* stretchesOf(
  { postCount }: ThreadFacts,
  threadIds: number[],
): Generator<{ ids: number[]; from: number; posts: number }> {
  let [ids, posts] = [[] as number[], 0];
  for (const id of threadIds) {
    if (ids.length > 0 && posts + postCount(id) >= AT_ONCE) {
      yield { ids, from: 0, posts };
      [ids, posts] = [[], 0];
    }
    if (postCount(id) < AT_ONCE) {
      ids.push(id);
      posts += postCount(id);
    } else
      for (let from = 0; from <= postCount(id); from += AT_ONCE)
        yield { ids: [id], from, posts: AT_ONCE };
  }
  if (ids.length > 0) yield { ids, from: 0, posts };
}

export function postFinder(forum: Forum, viewer: Viewer, corpus: Corpus): PostFinder {
  let effortLeft = EFFORT;
  return async (threadIds, condition, bestOf = (ids) => [...ids]) => {
    const { wanted, unwanted, filters = [], most = 20 } = condition;
    const postIds = new Map<number, number[]>();
    const conditions = [
      ...filters,
      ...wanted.map(({ forms }) => hasAny(forms)),
      ...(unwanted?.length ? [sql`NOT ${hasAny(unwanted)}`] : []),
    ];
    const from = conditions.length > filters.length ? fromEntries : fromPosts;
    async function examine(which: Sql, posts: number): Promise<void> {
      effortLeft -= posts;
      const found = await forum.db.read.rows(
        select({
          postId: p.id,
          threadId: p.threadId,
        })`${from(viewer, [which, ...conditions])} ORDER BY ${p.id} DESC`,
      );
      for (const { threadId, postId } of found) {
        const ids = postIds.get(threadId) ?? [];
        if (ids.length < most) postIds.set(threadId, [...ids, postId]);
      }
      await yieldToEventLoop();
    }
    if (threadIds.length === 0 || effortLeft <= 0) return { postIds, isCut: threadIds.length > 0 };

    const inThreads = sumOver(threadIds, corpus.facts.postCount);
    const ids = await narrowed(forum, corpus, condition, Math.min(EXAMINED, inThreads));
    if (ids) {
      for await (const some of inChunks(ids, AT_ONCE)) await examine(isIn(p.id, some), some.length);
      return { postIds, isCut: ids.length > EXAMINED };
    }
    const isTooMany = inThreads > EXAMINED && threadIds.length > 1;
    const chosen = isTooMany ? bestOf(threadIds) : [...threadIds];
    const stop = isTooMany ? Math.max(0, effortLeft - SAMPLE) : 0;
    for (const { ids, from, posts } of stretchesOf(corpus.facts, chosen)) {
      if (from > 0 && (postIds.get(ids[0] ?? 0)?.length ?? 0) >= most) continue;
      if (effortLeft <= stop) return { postIds, isCut: true };
      await examine(
        sql`${isIn(p.threadId, ids)} AND ${p.position} >= ${from} AND ${p.position} < ${from + AT_ONCE}`,
        posts,
      );
    }
    return { postIds, isCut: chosen.length < threadIds.length };
  };
}
