// Reads the posts of the best threads, for what their counts cannot tell: which post fits best, and
// whether the words stand together.

import type { Viewer } from '../../access/viewer.js';
import { inChunks } from '../../base/event-loop.js';
import { placesOf } from '../../content/words.js';
import { p, select } from '../../db/select.js';
import { isIn, sql, type Sql } from '../../db/sql.js';
import type { Forum } from '../forum.js';
import { ENTRY, fromEntries } from './candidates.js';
import type { PostFinder } from './finding-posts.js';
import { saturated, type Scores, tellingAmong, type Word } from './scoring.js';
import type { ThreadFacts } from './thread-facts.js';

/** Of each thread, so many are read from its start. */
const OPENING_POSTS = 30;
const THREADS_AT_ONCE = 20;
const USUAL_POST_CHARACTERS = 600;
/** Words with no more characters between them are near each other. */
const NEAR = 20;
const CLOSENESS = { inOrder: 1.5, adjacent: 1, near: 0.5 };
const ANSWER_BONUS = 1.25;

export interface BestPost {
  postId: number;
  score: number;
  /** The bits of the words that it has. */
  matched: number;
}

function scoreOf(text: string, words: Word[]): Omit<BestPost, 'postId'> {
  let [score, matched] = [0, 0];
  const places = words.flatMap((word) => {
    const own = word.forms.flatMap((form) =>
      placesOf(text, form).map((start) => ({ word, start, end: start + form.length + 1 })),
    );
    if (own.length > 0) matched |= word.bit;
    score += word.weight * saturated(own.length, text.length / USUAL_POST_CHARACTERS);
    return own;
  });
  places.sort((a, b) => a.start - b.start);
  // Each word earns once, for its best place after another.
  const earned = new Map<Word, number>();
  for (const [at, { word, start }] of places.entries()) {
    const before = places[at - 1];
    if (!before || before.word === word || start - before.end > NEAR) continue;
    const closeness =
      start > before.end
        ? CLOSENESS.near
        : word.bit === 2 * before.word.bit
          ? CLOSENESS.inOrder
          : CLOSENESS.adjacent;
    earned.set(
      word,
      Math.max(earned.get(word) ?? 0, closeness * Math.min(word.weight, before.word.weight)),
    );
  }
  return { score: [...earned.values()].reduce((sum, each) => sum + each, score), matched };
}

/** Among the posts named for each thread, or else among its first posts and its answer. Of equals, the earliest. */
export async function bestPostsOf(
  forum: Forum,
  viewer: Viewer,
  { facts, words }: { facts: ThreadFacts; words: Word[] },
  threadIds: number[],
  named?: Map<number, number[]>,
): Promise<Map<number, BestPost>> {
  const best = new Map<number, BestPost>();
  const read = (which: Sql) =>
    forum.db.read.rows(
      select(ENTRY)`${fromEntries(viewer, [which])} ORDER BY ${p.createdAt}, ${p.id}`,
    );
  const withIds = (ids: number[]) => (ids.length > 0 ? read(isIn(p.id, ids)) : []);
  for await (const ids of inChunks(threadIds, THREADS_AT_ONCE)) {
    const entries = named
      ? await withIds(ids.flatMap((id) => named.get(id) ?? []))
      : [
          ...(await read(
            sql`${isIn(p.threadId, ids)} AND ${p.position} <= ${words.length > 0 ? OPENING_POSTS : 1}`,
          )),
          ...(await withIds(
            ids
              .filter((id) => facts.postCount(id) > OPENING_POSTS)
              .map(facts.answerId)
              .filter(Boolean),
          )),
        ];
    for (const { postId, threadId, title, words: text } of entries) {
      const post = { postId, ...scoreOf(title + text, words) };
      if (postId === facts.answerId(threadId)) post.score *= ANSWER_BONUS;
      if (post.score > (best.get(threadId)?.score ?? -1)) best.set(threadId, post);
    }
  }
  return best;
}

/** Looks further into a long thread, if its best post so far lacks some of the words that the thread has. */
export async function laterPostOf(
  find: PostFinder,
  { facts, words, matched }: Scores & { facts: ThreadFacts },
  threadId: number,
  best: BestPost,
): Promise<number | undefined> {
  if (facts.postCount(threadId) <= OPENING_POSTS) return undefined;
  const present = tellingAmong(words.filter(({ bit }) => bit & (matched[threadId] ?? 0)));
  const rarest = present.toSorted((a, b) => a.share - b.share).slice(0, 1);
  for (const wanted of present.length > 1 ? [present, rarest] : [present]) {
    if (wanted.every(({ bit }) => bit & best.matched)) break;
    const ids = (await find(Int32Array.of(threadId), { wanted, most: 1 })).postIds.get(threadId);
    if (ids) return ids[0];
  }
  return undefined;
}
