// Checks what is derived from a thread's posts, by the code that derives it. A check reads one snapshot,
// so it holds no lock, and what members write meanwhile is no fault.

import { isDeepStrictEqual } from 'node:util';
import type { RowReader, Transaction } from '../../db/database.js';
import { update } from '../../db/rows.js';
import { count, p, pick, select, sum, t, table } from '../../db/select.js';
import { isIn, sql, type Sql } from '../../db/sql.js';
import type { Forum } from '../forum.js';
import { like } from '../likes.js';
import { POSITION, refreshSummaries, summariesOf } from '../threads/summary.js';
import { retag, tagKey, tagsOf } from '../threads/tags.js';
import { idsOf } from './walking.js';

const THREADS_AT_ONCE = 200;
const POSTS_AT_ONCE = 500;

const [c, tagged] = [table('Category'), table('ThreadTag')];

const LIKES = sql<number>`${p.importedLikes} + (SELECT COUNT(*) FROM ${like} WHERE ${like.postId} = ${p.id})`;

/** With the figures that they should have. */
function wrongPosts(threadIds: number[]) {
  const post = select(pick(p, 'id', 'threadId', 'position', 'likeCount'), {
    place: POSITION,
    likes: LIKES,
  })`FROM ${p} WHERE ${isIn(p.threadId, threadIds)}`.as('post');
  return select(post)`FROM ${post}
    WHERE ${post.position} <> ${post.place} OR ${post.likeCount} <> ${post.likes}`;
}

async function wrongThreads(db: RowReader, ids: number[]): Promise<number[]> {
  const posts = wrongPosts(ids).as('wrong');
  const withWrongPosts = await db.rows(
    select({ id: posts.threadId })`FROM ${posts} GROUP BY ${posts.threadId}`,
  );
  const tags = await db.rows(select(tagged)`FROM ${tagged} WHERE ${isIn(tagged.threadId, ids)}`);
  return (await summariesOf(db, ids)).flatMap(([thread, summary]) => {
    const listedUnder = tags.filter(({ threadId }) => threadId === thread.id).map(({ tag }) => tag);
    const isRight =
      (thread.isRenumbering || !withWrongPosts.some(({ id }) => id === thread.id)) &&
      isDeepStrictEqual(thread, { ...thread, ...summary }) &&
      isDeepStrictEqual(new Set(tagsOf(thread).map(tagKey)), new Set(listedUnder));
    return isRight ? [] : thread.id;
  });
}

/** One step, which says whether it was the last. */
async function repairThread(tx: Transaction, id: number): Promise<boolean> {
  const wrong = wrongPosts([id]).append`LIMIT ${POSTS_AT_ONCE}`.as('wrong');
  const changed = await tx.execute(
    sql`${update(p, { position: wrong.place, likeCount: wrong.likes })} FROM ${wrong} WHERE ${p.id} = ${wrong.id}`,
  );
  if (changed === POSTS_AT_ONCE) return false;
  await refreshSummaries(tx, [id]);
  const thread = await tx.thread.findUnique({ where: { id } });
  if (thread) await retag(tx, id, tagsOf(thread));
  return true;
}

const total = (what: Sql<number>) =>
  sql<number>`(SELECT ${what} FROM ${t} WHERE ${t.categoryId} = ${c.id})`;
const TOTALS = {
  threadCount: total(count(sql`${t.postCount} > 0`)),
  postCount: total(sum(t.postCount)),
};

const wrongCategories = (db: RowReader) =>
  db.rows(select({ id: c.id })`FROM ${c}
    WHERE ${c.threadCount} <> ${TOTALS.threadCount} OR ${c.postCount} <> ${TOTALS.postCount}`);

/** How many threads and categories have a wrong count or summary. */
export async function checkCounters({ db }: Forum, repair: boolean): Promise<number> {
  const threadIds: number[] = [];
  await db.snapshot(async (snapshot) => {
    for await (const ids of idsOf(snapshot, 'Thread', THREADS_AT_ONCE))
      threadIds.push(...(await wrongThreads(snapshot, ids)));
  });
  if (repair) for (const id of threadIds) while (!(await db.write((tx) => repairThread(tx, id))));

  const categories = await wrongCategories(db.read);
  if (repair)
    for (const { id } of categories)
      await db.write((tx) => tx.execute(sql`${update(c, TOTALS)} WHERE ${c.id} = ${id}`));
  return threadIds.length + categories.length;
}
