import { isPublic } from '../../access/policies.js';
import type { Viewer } from '../../access/viewer.js';
import { forumPosts, IS_PUBLIC, visiblePosts } from '../../access/visibility.js';
import { found } from '../../base/refusal.js';
import { PAGE_SIZE } from '../../config/limits.js';
import type { Reader } from '../../db/database.js';
import { postMatches } from '../../db/filters.js';
import { first, m, p, pick, select, t, table } from '../../db/select.js';
import { isIn, sql, type Sql } from '../../db/sql.js';
import type { Forum } from '../forum.js';
import { AUTHOR } from '../members/lookup.js';
import { sliced, type Slice, type SliceQuery } from '../paging/cursors.js';
import { paged, type Paged } from '../paging/pages.js';
import { findThread, type VersionedThread } from '../threads/reading.js';
import { POSITION, type Thread } from '../threads/summary.js';
import { withDetails, withParts, type Post, type WithDetails, type WithParts } from './details.js';

export interface PostInThread extends Post {
  thread: Thread;
}

const RECENT_POSTS = 10;

export const IN_THREAD = { author: AUTHOR, thread: true } as const;

const [file, poll, reply] = [table('Attachment'), table('Poll'), table('Post', 'reply')];

const selectPosts = select(p, pick(m, 'handle', 'displayName', 'iconVersion'), {
  fileId: first(file.id)`FROM ${file} WHERE ${file.postId} = ${p.id}`,
  pollId: first(poll.postId)`FROM ${poll} WHERE ${poll.postId} = ${p.id}`,
  replyId: first(reply.id)`FROM ${reply} WHERE ${reply.replyToId} = ${p.id}`,
});

/** The posts that a condition on `p` picks, which may go on to order them. */
async function postsWhere(db: Reader, condition: Sql): Promise<Post[]> {
  const rows = await db.rows(selectPosts`FROM ${p} JOIN ${t} ON ${t.id} = ${p.threadId}
    LEFT JOIN ${m} ON ${m.id} = ${p.authorId} WHERE ${condition}`);
  return rows.map((row) => {
    const { authorId: id, handle, displayName, iconVersion } = row;
    return Object.assign(row, {
      author: id === null ? null : { id, handle, displayName, iconVersion },
      hasFiles: row.fileId !== null,
      hasPoll: row.pollId !== null,
      hasReplies: row.replyId !== null,
    });
  });
}

function visiblePostsWhere(db: Reader, viewer: Viewer, condition: Sql): Promise<Post[]> {
  return postsWhere(db, sql`${postMatches(visiblePosts(viewer))} AND ${condition}`);
}

/** For while a thread's stored positions cannot be relied on. */
const countedIn = (threadId: number) =>
  select({ id: p.id, position: POSITION })`FROM ${p} WHERE ${p.threadId} = ${threadId}`.as(
    'counted',
  );

function onPage({ id, isRenumbering }: Thread, skip: number): Sql {
  const isInRange = ({ position }: { position: Sql }) =>
    sql`${position} > ${skip || -1} AND ${position} <= ${skip + PAGE_SIZE}`;
  if (!isRenumbering)
    return sql`${p.threadId} = ${id} AND ${isInRange(p)} ORDER BY ${p.position}, ${p.createdAt}, ${p.id}`;
  const counted = countedIn(id);
  return sql`${p.id} IN (SELECT ${counted.id} FROM ${counted} WHERE ${isInRange(counted)})
    ORDER BY ${p.createdAt}, ${p.id}`;
}

/** The public posts of a thread that a condition on `p` picks, in order. */
export function publicPostsOf(
  db: Reader,
  viewer: Viewer,
  { id }: Thread,
  which: Sql,
): Promise<Post[]> {
  return visiblePostsWhere(
    db,
    viewer,
    sql`${which} AND ${p.threadId} + 0 = ${id} AND ${IS_PUBLIC} ORDER BY ${p.createdAt}, ${p.id}`,
  );
}

export async function publicPostOf(
  db: Reader,
  viewer: Viewer,
  thread: Thread,
  id?: number | null,
): Promise<Post | undefined> {
  return id ? (await publicPostsOf(db, viewer, thread, sql`${p.id} = ${id}`))[0] : undefined;
}

export async function findPost(
  db: Reader,
  viewer: Viewer,
  id: number,
): Promise<Post & { thread: VersionedThread }> {
  const post = found((await visiblePostsWhere(db, viewer, sql`${p.id} = ${id}`))[0]);
  const thread = await findThread(db, viewer, post.threadId);
  if (!thread.isRenumbering) return Object.assign(post, { thread });
  const counted = countedIn(thread.id);
  const [place] = await db.rows(select(counted)`FROM ${counted} WHERE ${counted.id} = ${id}`);
  return Object.assign(post, { thread }, place);
}

/**
 * A page is 20 public posts, the same for everyone. A held or removed post shares the position of
 * the public one before it, and so appears as an extra to those who may see it.
 */
export function listPosts(
  forum: Forum,
  viewer: Viewer,
  thread: Thread,
  page: number,
): Promise<Paged<WithParts<Post>>> {
  return paged(thread.postCount, page, async ({ skip }) =>
    withParts(forum, viewer, await visiblePostsWhere(forum.db.read, viewer, onPage(thread, skip))),
  );
}

/** Without a held or removed post, a page of a thread in a category is the same for all who can open it. Otherwise nothing. */
export async function listPostsIfPublic(
  forum: Forum,
  viewer: Viewer,
  thread: Thread,
  page: number,
): Promise<Paged<WithParts<Post>> | undefined> {
  if (viewer.hidden.length > 0) return undefined;
  const posts = await paged(thread.postCount, page, async ({ skip }) =>
    withParts(forum, viewer, await postsWhere(forum.db.read, onPage(thread, skip))),
  );
  return posts.items.every(isPublic) ? posts : undefined;
}

export function slicePosts(
  forum: Forum,
  viewer: Viewer,
  thread: Thread,
  query: SliceQuery,
): Promise<Slice<WithDetails<PostInThread>>> {
  const { after } = query;
  const time = new Date(after?.time ?? 0);
  const later = after && {
    createdAt: { gte: time },
    OR: [{ createdAt: { gt: time } }, { id: { gt: after.id } }],
  };
  const load = async (take: number) => {
    const posts = await forum.db.read.post.findMany({
      where: { threadId: thread.id, ...later, ...visiblePosts(viewer) },
      orderBy: [{ createdAt: 'asc' }, { id: 'asc' }],
      include: { author: AUTHOR },
      take,
    });
    return withDetails(
      forum,
      viewer,
      posts.map((post) => ({ ...post, thread })),
    );
  };
  return sliced(query, load, ({ id, createdAt }) => ({ id, time: createdAt.getTime() }));
}

export async function recentPostsBy(
  { db }: Forum,
  viewer: Viewer,
  authorId: number,
): Promise<PostInThread[]> {
  const posts = await postsWhere(
    db.read,
    sql`${postMatches({ authorId, removalId: null, ...forumPosts(viewer) })}
      ORDER BY ${p.createdAt} DESC, ${p.id} DESC LIMIT ${RECENT_POSTS}`,
  );
  const threadIds = posts.map(({ threadId }) => threadId);
  const threads = await db.read.rows(select(t)`FROM ${t} WHERE ${isIn(t.id, threadIds)}`);
  return posts.flatMap((post) => {
    const thread = threads.find(({ id }) => id === post.threadId);
    return thread ? Object.assign(post, { thread }) : [];
  });
}
