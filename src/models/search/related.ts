// Related threads are chosen in the background and stored. Who may see each is decided when it is shown.

import { trailTo, type Category } from '../../access/category-tree.js';
import type { Viewer } from '../../access/viewer.js';
import { preparedFor } from '../../access/viewer-queries.js';
import { listedThreads } from '../../access/visibility.js';
import { yieldToEventLoop } from '../../base/event-loop.js';
import { SECOND } from '../../base/time.js';
import { termsIn } from '../../content/search-query.js';
import type { Prisma, Reader, Transaction } from '../../db/database.js';
import { matches } from '../../db/filters.js';
import { insert, insertRows } from '../../db/rows.js';
import { orNull, select, t, table } from '../../db/select.js';
import { sql, type Sql } from '../../db/sql.js';
import { restWhileBusy, runInBackground } from '../background.js';
import { holdersOf } from '../categories/form.js';
import type { Forum } from '../forum.js';
import { currentSite, type Site } from '../site/site.js';
import type { Thread } from '../threads/summary.js';
import { corpusOf, openIndex } from './corpus.js';
import { similarFinder, type SimilarFinder } from './similar.js';

const AT_ONCE = 100;
/** The server rests so many times as long as it works, so that choosing for a whole forum leaves it to its readers. */
const REST = 3;
/** In a large forum a choice costs as much as a search, so a busy server makes one only this often. */
const LONGEST_REST = 10 * SECOND;

const [r, q] = [table('RelatedThread'), table('RelatedQueue')];

const related = preparedFor(
  (viewer, { threadId }: { threadId: Sql<number> }) => select(t)`FROM ${r} CROSS JOIN ${t}
    WHERE ${r.threadId} = ${threadId} AND ${t.id} = ${r.relatedId} AND ${matches(t, listedThreads(viewer))} ORDER BY ${r.position}`,
);

export function relatedTo(db: Reader, viewer: Viewer, threadId: number): Promise<Thread[]> {
  return db.rows(related(viewer, { threadId }));
}

/** Those that every reader of this category can read, so that the choice tells none of them anything. */
function categoriesOpenTo({ categories }: Site, categoryId: number): number[] {
  // A reader must hold a role from each of these lists.
  const barriersOf = (category: Category) =>
    category.isPublic
      ? []
      : trailTo(categories, category)
          .filter(({ own }) => !own.isPublic)
          .map((each) => holdersOf(each).read);
  const own = categories.find(({ id }) => id === categoryId);
  const passed = own ? barriersOf(own) : [];
  return categories
    .filter((other) =>
      barriersOf(other).every((allowed) =>
        passed.some((roleIds) => roleIds.every((id) => allowed.includes(id))),
      ),
    )
    .map(({ id }) => id);
}

type Queued = Prisma.RelatedQueueModel & { title: string | null; tags: string | null };

async function store(tx: Transaction, { threadId, isNew }: Queued, ids: number[]): Promise<void> {
  const stored = await tx.rows(
    select(r)`FROM ${r} WHERE ${r.threadId} = ${threadId} ORDER BY ${r.position}`,
  );
  await tx.execute(sql`DELETE FROM ${q} WHERE ${q.threadId} = ${threadId}`);
  if (stored.map(({ relatedId }) => relatedId).join() === ids.join()) return;
  await tx.execute(sql`DELETE FROM ${r} WHERE ${r.threadId} = ${threadId}`);
  await insertRows(
    tx,
    'RelatedThread',
    ids.map((relatedId, position) => ({ threadId, relatedId, position })),
  );
  // Older threads chose before this one was there.
  const older = ids
    .filter((id) => isNew && id < threadId)
    .map((id) => ({ threadId: id, isNew: false }));
  if (older.length > 0) await tx.execute(sql`${insert(q, older)} ON CONFLICT DO NOTHING`);
}

/** Chooses for the newest threads in the queue, and returns whether there were any. `rest` is told how long each took. */
async function chooseSome(
  forum: Forum,
  rest?: (milliseconds: number) => Promise<void>,
): Promise<boolean> {
  const queue = await forum.db.read.rows(select(q, {
    title: orNull(t.title),
    tags: orNull(t.tags),
  })`FROM ${q}
    LEFT JOIN ${t} ON ${t.id} = ${q.threadId} ORDER BY ${q.threadId} DESC LIMIT ${AT_ONCE}`);
  const index = queue.length > 0 ? await openIndex(forum) : undefined;
  if (!index?.changes) return false;
  const [site, deadline] = [await currentSite(forum), performance.now() + SECOND];
  const finders = new Map<string, SimilarFinder>();
  const choices = new Map<Queued, number[]>();
  for (const queued of queue) {
    const start = performance.now();
    const categoryId = index.facts.categoryId(queued.threadId);
    const categoryIds = categoriesOpenTo(site, categoryId);
    const find =
      finders.get(categoryIds.join()) ??
      (await similarFinder(corpusOf(forum, index, index.facts.choose(categoryIds))));
    finders.set(categoryIds.join(), find);
    const terms = termsIn(`${queued.title ?? ''} ${queued.tags ?? ''}`);
    choices.set(queued, categoryId ? await find(terms, queued.threadId) : []);
    if (performance.now() > deadline) break;
    await rest?.(performance.now() - start);
  }
  await forum.db.write(async (tx) => {
    for (const [queued, ids] of choices) await store(tx, queued, ids);
  });
  return true;
}

export function runRelatedThreads(forum: Forum, signal: AbortSignal): Promise<void> {
  const rest = (milliseconds: number) => restWhileBusy(REST * milliseconds, signal, LONGEST_REST);
  return runInBackground(forum, signal, () => chooseSome(forum, rest));
}

/** Does now what `runRelatedThreads` would do in time, unless told to stop. */
export async function chooseRelated(forum: Forum, signal?: AbortSignal): Promise<void> {
  while (!signal?.aborted && (await chooseSome(forum))) await yieldToEventLoop();
}
