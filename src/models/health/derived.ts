// Finds, and can mend, what is derived from the posts. The code that derives it is the judge: it is
// run again, and what it changes was wrong.

import { isDeepStrictEqual } from 'node:util';
import { sqltag as sql } from '@prisma/client/runtime/client';
import { type Transaction } from '../../db/database.js';
import type { Forum } from '../forum.js';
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
  for await (const threads of inIdOrder((id) =>
    forum.db.read.thread.findMany({
      where: { id },
      select: { id: true },
      orderBy: { id: 'asc' },
      take: AT_ONCE,
    }),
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
  const likes = sql`"importedLikes" + (SELECT COUNT(*) FROM "Like" WHERE "postId" = "Post"."id")`;
  await tx.$executeRaw`UPDATE "Post" SET "likeCount" = ${likes}
    WHERE "threadId" IN (${ids}) AND "likeCount" <> ${likes}`;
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
  const threads = sql`(SELECT COUNT(*) FROM "Thread" WHERE "categoryId" = "Category"."id" AND "postCount" > 0)`;
  const posts = sql`(SELECT COALESCE(SUM("postCount"), 0) FROM "Thread" WHERE "categoryId" = "Category"."id")`;
  return tx.$executeRaw`UPDATE "Category" SET "threadCount" = ${threads}, "postCount" = ${posts} WHERE "threadCount" <> ${threads} OR "postCount" <> ${posts}`;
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
  return (
    !word ||
    (
      await tx.$queryRaw<
        unknown[]
      >`SELECT 1 FROM (${db.fullText([[word]], inTitle)}) found WHERE "postId" = ${postId}`
    ).length > 0
  );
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
