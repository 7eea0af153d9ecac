// A bookmark is its member's secret. It stays while its post is out of sight, and is listed again if that comes back.

import { memberOf, type Viewer } from '../../access/viewer.js';
import { visiblePosts } from '../../access/visibility.js';
import { say } from '../../base/message.js';
import { forbidden } from '../../base/refusal.js';
import { LIMITS } from '../../config/limits.js';
import type { Prisma } from '../../db/database.js';
import type { Forum } from '../forum.js';
import { findPost, IN_THREAD, type PostInThread } from './reading.js';

type Bookmarked = PostInThread & { bookmarkId: number };

export function setBookmark(
  forum: Forum,
  viewer: Viewer,
  postId: number,
  isBookmarked: boolean,
): Promise<void> {
  const bookmark = { postId, memberId: memberOf(viewer).id };
  return forum.db.write(async (tx) => {
    await findPost(tx, viewer, postId);
    if (isBookmarked === (await tx.bookmark.count({ where: bookmark })) > 0) return;
    if (
      isBookmarked &&
      (await tx.bookmark.count({ where: ownBookmarks(viewer) })) >= LIMITS.bookmarks
    )
      throw forbidden(
        say('You can have {max} bookmarks. Remove one first.', { max: LIMITS.bookmarks }),
      );
    await (isBookmarked
      ? tx.bookmark.createMany({ data: bookmark })
      : tx.bookmark.deleteMany({ where: bookmark }));
  });
}

function ownBookmarks(viewer: Viewer): Prisma.BookmarkWhereInput {
  return { memberId: memberOf(viewer).id, post: visiblePosts(viewer) };
}

/** The latest bookmark first. */
export async function bookmarkedPosts(
  { db }: Forum,
  viewer: Viewer,
  { beforeId, ...window }: { skip?: number; take: number; beforeId?: number },
): Promise<Bookmarked[]> {
  const bookmarks = await db.read.bookmark.findMany({
    where: { ...ownBookmarks(viewer), id: { lt: beforeId } },
    include: { post: { include: IN_THREAD } },
    orderBy: { id: 'desc' },
    ...window,
  });
  return bookmarks.map(({ id, post }) => ({ ...post, bookmarkId: id }));
}
