import { type Viewer } from '../../access/viewer.js';
import { preparedFor } from '../../access/viewer-queries.js';
import { visiblePosts, visibleThreads } from '../../access/visibility.js';
import { found } from '../../base/refusal.js';
import type { Reader } from '../../db/database.js';
import { matches } from '../../db/filters.js';
import { first, select, t, table } from '../../db/select.js';
import type { Sql } from '../../db/sql.js';
import { versionOfThread } from '../versions.js';
import { SUMMARISED, summaryOf, type Thread } from './summary.js';

/** The version is read with the thread, and so before any of its posts. */
export type VersionedThread = Thread & { version: number | null; hasNotes: number | null };

const threadWithId = preparedFor((viewer, { id }: { id: Sql<number> }) => {
  const note = table('ThreadNote');
  const hasNotes = first(note.id)`FROM ${note} WHERE ${note.threadId} = ${t.id}`;
  return select(t, { version: versionOfThread(t.id), hasNotes })`FROM ${t}
    WHERE ${t.id} = ${id} AND ${matches(t, visibleThreads(viewer))}`;
});

export async function visibleThread(
  db: Reader,
  viewer: Viewer,
  id: number,
): Promise<VersionedThread | undefined> {
  return (await db.rows(threadWithId(viewer, { id })))[0];
}

export async function findThread(db: Reader, viewer: Viewer, id: number): Promise<VersionedThread> {
  return found(await visibleThread(db, viewer, id));
}

/** For what is done to whole threads, which a conversation is spared. */
export async function findForumThread(
  db: Reader,
  viewer: Viewer,
  id: number,
): Promise<Thread & { categoryId: number }> {
  const thread = await findThread(db, viewer, id);
  return { ...thread, categoryId: found(thread.categoryId) };
}

/** A conversation ends, to a moderator, where it was reported, and to a removed participant where they were removed. */
async function asSeen(
  db: Reader,
  viewer: Viewer,
  thread: VersionedThread,
): Promise<VersionedThread> {
  if (thread.categoryId !== null) return thread;
  const posts = await db.post.findMany({
    where: { threadId: thread.id, removalId: null, ...visiblePosts(viewer) },
    select: SUMMARISED,
    orderBy: { position: 'desc' },
  });
  return { ...thread, ...summaryOf({ ...thread, lastPostAt: new Date(0) }, posts) };
}

/** As `findThread`, but one that was merged away gives the thread that has its posts. */
export async function findThreadOrMergeTarget(
  db: Reader,
  viewer: Viewer,
  id: number,
): Promise<VersionedThread> {
  const thread = await visibleThread(db, viewer, id);
  if (thread) return asSeen(db, viewer, thread);
  const merged = await db.thread.findUnique({ where: { id }, select: { mergedIntoId: true } });
  return findThread(db, viewer, found(merged?.mergedIntoId));
}
