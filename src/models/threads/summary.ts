import { IS_PUBLIC } from '../../access/visibility.js';
import type { Prisma, RowReader, Transaction } from '../../db/database.js';
import { update, updateRow } from '../../db/rows.js';
import { count, p, pick, select, t, table } from '../../db/select.js';
import { isIn, noSql, sql } from '../../db/sql.js';
import { indexTitles } from '../search-index/entries.js';

// Everything derived from a thread's posts: their positions, its summary, its category's counts.
// Only public posts count, so the figures are the same for every reader and give nothing away.

export type Thread = Prisma.ThreadModel;

const c = table('Category');

const REMEMBERED_POSTERS = 4;
/** Keeps a query under SQLite's limit on parameters. */
const THREADS_AT_ONCE = 500;

export function posterIdsOf(thread: Thread): (number | null)[] {
  return JSON.parse(thread.posterIds) as (number | null)[];
}

/** Changes threads and keeps their categories' counts in step, across a move too. */
export async function updateThreads(
  tx: Transaction,
  changes: [Thread, Partial<Thread>][],
): Promise<void> {
  const growth = new Map<number, { threads: number; posts: number }>();
  const count = ({ categoryId, postCount }: Thread, sign: number) => {
    if (categoryId === null) return;
    const { threads, posts } = growth.get(categoryId) ?? { threads: 0, posts: 0 };
    growth.set(categoryId, {
      threads: threads + (postCount ? sign : 0),
      posts: posts + sign * postCount,
    });
  };
  for (const [thread, data] of changes) {
    await updateRow(tx, 'Thread', thread.id, data);
    count(thread, -1);
    count({ ...thread, ...data }, 1);
  }
  for (const [id, { threads, posts }] of growth) {
    await updateRow(tx, 'Category', id, {
      threadCount: sql`${c.threadCount} + ${threads}`,
      postCount: sql`${c.postCount} + ${posts}`,
    });
  }
}

function latestPosters(newestFirst: (number | null)[]): string {
  return JSON.stringify([...new Set(newestFirst)].slice(0, REMEMBERED_POSTERS));
}

/** The quick way, for a public post added at the end. */
export async function addToSummary(
  tx: Transaction,
  thread: Thread,
  post: { id: number; authorId: number | null; createdAt: Date },
): Promise<void> {
  const summary = {
    state: 'visible',
    starterId: post.authorId === thread.authorId ? post.authorId : thread.starterId,
    firstPostId: thread.firstPostId ?? post.id,
    postCount: thread.postCount + 1,
    lastPostId: post.id,
    lastPostAt: post.createdAt,
    posterIds: latestPosters([post.authorId, ...posterIdsOf(thread)]),
  };
  await updateThreads(tx, [[thread, summary]]);
}

/** What the position of a post `p` should be, in a query of all its thread's posts. */
export const POSITION = sql<number>`${count(IS_PUBLIC)} OVER (PARTITION BY ${p.threadId} ORDER BY ${p.createdAt}, ${p.id})`;

/** Returns how many posts it changed. */
export function renumber(tx: Transaction, threadIds: number[], most?: number): Promise<number> {
  const all = select(pick(p, 'id', 'position'), { place: POSITION })`
    FROM ${p} WHERE ${isIn(p.threadId, threadIds)}`.as('counted');
  const wrong = select(
    all,
  )`FROM ${all} WHERE ${all.position} <> ${all.place} ${most ? sql`LIMIT ${most}` : noSql}`.as(
    'wrong',
  );
  return tx.execute(
    sql`${update(p, { position: wrong.place })} FROM ${wrong} WHERE ${p.id} = ${wrong.id}`,
  );
}

/** What a summary goes by. */
export const SUMMARISED = {
  id: true,
  authorId: true,
  createdAt: true,
  held: true,
  likeCount: true,
} as const;

type Summarised = Pick<Prisma.PostModel, keyof typeof SUMMARISED>;

export function summaryOf(thread: Thread, remaining: Summarised[]): Partial<Thread> {
  const newestFirst = remaining.filter(({ held }) => !held);
  const [last] = newestFirst;
  return {
    state: last ? 'visible' : remaining.length > 0 ? 'held' : 'removed',
    starterId: newestFirst.find(({ authorId }) => authorId === thread.authorId)?.authorId ?? null,
    firstPostId: newestFirst.at(-1)?.id ?? null,
    answerId: newestFirst.slice(0, -1).some(({ id }) => id === thread.chosenAnswerId)
      ? thread.chosenAnswerId
      : null,
    postCount: newestFirst.length,
    likeCount: newestFirst.reduce((sum, { likeCount }) => sum + likeCount, 0),
    lastPostId: last?.id ?? null,
    lastPostAt: last?.createdAt ?? thread.lastPostAt,
    posterIds: latestPosters(newestFirst.map(({ authorId }) => authorId)),
  };
}

/** Each thread, and what its summary should be. */
export async function summariesOf(
  db: RowReader,
  ids: number[],
): Promise<[Thread, Partial<Thread>][]> {
  const threads = await db.rows(select(t)`FROM ${t} WHERE ${isIn(t.id, ids)}`);
  const posts = await db.rows(
    select(pick(p, 'id', 'threadId', 'authorId', 'createdAt', 'held', 'likeCount'))`FROM ${p}
      WHERE ${isIn(p.threadId, ids)} AND ${p.removalId} IS NULL ORDER BY ${p.threadId} DESC, ${p.createdAt} DESC, ${p.id} DESC`,
  );
  const remaining = new Map(ids.map((id) => [id, [] as Summarised[]]));
  for (const post of posts) remaining.get(post.threadId)?.push(post);
  return threads.map((thread) => [thread, summaryOf(thread, remaining.get(thread.id) ?? [])]);
}

export async function storeSummaries(tx: Transaction, ids: number[]): Promise<void> {
  const changes = await summariesOf(tx, ids);
  await updateThreads(tx, changes);
  await indexTitles(
    tx,
    changes.map(([thread]) => thread),
    changes.map(([thread, summary]) => ({ ...thread, ...summary })),
  );
}

/** Works it all out again, however long that takes. A request uses `refreshThreads`. */
export async function refreshSummaries(tx: Transaction, threadIds: number[]): Promise<void> {
  for (let start = 0; start < threadIds.length; start += THREADS_AT_ONCE) {
    const ids = threadIds.slice(start, start + THREADS_AT_ONCE);
    await renumber(tx, ids);
    await storeSummaries(tx, ids);
  }
}
