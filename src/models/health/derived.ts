// Finds, and can mend, what is derived from the posts. The code that derives it is the judge: it is
// run again, and what it changes was wrong.

import { isDeepStrictEqual } from 'node:util';
import type { Transaction } from '../../db/database.js';
import { update } from '../../db/rows.js';
import { count, p, select, sum, t, table } from '../../db/select.js';
import { isIn, sql, type Sql } from '../../db/sql.js';
import type { Forum } from '../forum.js';
import { like } from '../likes.js';
import { inIdOrder } from '../paging/pages.js';
import { reindexPosts } from '../search-index/entries.js';
import { refreshSummaries } from '../threads/summary.js';
import { retag, tagKey, tagsOf } from '../threads/tags.js';

const AT_ONCE = 200;

class Undone extends Error {
  constructor(readonly wrong: number) {
    super();
  }
}

/** Runs a repair that counts what it changes, and keeps the changes only if asked to. */
async function trying(
  forum: Forum,
  keep: boolean,
  repair: (tx: Transaction) => Promise<number>,
): Promise<number> {
  try {
    return await forum.db.write(async (tx) => {
      const wrong = await repair(tx);
      if (keep && wrong > 0) return wrong;
      throw new Undone(wrong);
    });
  } catch (error) {
    if (error instanceof Undone) return error.wrong;
    throw error;
  }
}

/** In short transactions, so that a forum that is serving can go on. */
async function acrossThreads(
  forum: Forum,
  work: (ids: number[]) => Promise<number>,
): Promise<number> {
  let wrong = 0;
  for await (const threads of inIdOrder(AT_ONCE, (batch) =>
    forum.db.read.thread.findMany({ ...batch, select: { id: true } }),
  ))
    wrong += await work(threads.map(({ id }) => id));
  return wrong;
}

async function recountThreads(tx: Transaction, ids: number[]): Promise<number> {
  const read = () =>
    tx.thread.findMany({
      where: { id: { in: ids } },
      include: {
        posts: { select: { position: true, likeCount: true }, orderBy: { id: 'asc' } },
        tagged: { orderBy: { tag: 'asc' } },
      },
      orderBy: { id: 'asc' },
    });
  const before = await read();
  const likeCount = sql<number>`${p.importedLikes} + (SELECT COUNT(*) FROM ${like} WHERE ${like.postId} = ${p.id})`;
  await tx.execute(
    sql`${update(p, { likeCount })} WHERE ${isIn(p.threadId, ids)} AND ${p.likeCount} <> ${likeCount}`,
  );
  await refreshSummaries(tx, ids);
  for (const thread of before) {
    if (
      !isDeepStrictEqual(
        new Set(tagsOf(thread).map(tagKey)),
        new Set(thread.tagged.map(({ tag }) => tag)),
      )
    )
      await retag(tx, thread.id, tagsOf(thread));
  }
  return (await read()).filter((thread, at) => !isDeepStrictEqual(thread, before[at])).length;
}

function recountCategories(tx: Transaction): Promise<number> {
  const c = table('Category');
  const total = (what: Sql<number>) =>
    sql<number>`(SELECT ${what} FROM ${t} WHERE ${t.categoryId} = ${c.id})`;
  const [threadCount, postCount] = [total(count(sql`${t.postCount} > 0`)), total(sum(t.postCount))];
  return tx.execute(sql`${update(c, { threadCount, postCount })}
    WHERE ${c.threadCount} <> ${threadCount} OR ${c.postCount} <> ${postCount}`);
}

/** How many threads and categories have a wrong count or summary. */
export async function checkCounters(forum: Forum, repair: boolean): Promise<number> {
  const threads = await acrossThreads(forum, (ids) =>
    trying(forum, repair, (tx) => recountThreads(tx, ids)),
  );
  return threads + (await trying(forum, repair, recountCategories));
}

async function isIndexed(
  { db }: Forum,
  tx: Transaction,
  postId: number,
  text: string,
  inTitle: boolean,
): Promise<boolean> {
  const word = text.trim().split(' ').at(-1);
  if (!word) return true;
  const found = db.fullText([[word]], inTitle).as('found');
  return (await tx.rows(select(found)`FROM ${found} WHERE ${found.postId} = ${postId}`)).length > 0;
}

async function reindexThreads(forum: Forum, tx: Transaction, ids: number[]): Promise<number> {
  let wrong = await reindexPosts(tx, { threadId: { in: ids } });
  const entries = await tx.searchEntry.findMany({ where: { post: { threadId: { in: ids } } } });
  for (const { postId, title, words } of entries)
    wrong += Number(
      !(await isIndexed(forum, tx, postId, words, false)) ||
        !(await isIndexed(forum, tx, postId, title, true)),
    );
  return wrong;
}

/** How many posts search would miss, or find by the wrong words. */
export async function checkSearch(forum: Forum, repair: boolean): Promise<number> {
  const wrong = await acrossThreads(forum, (ids) =>
    trying(forum, repair, (tx) => reindexThreads(forum, tx, ids)),
  );
  if (repair && wrong > 0) await forum.db.write((tx) => forum.db.rebuildFullText(tx));
  return wrong;
}
