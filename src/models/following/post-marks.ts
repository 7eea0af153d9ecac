// Which posts a member likes, and which they have bookmarked.

import type { Viewer } from '../../access/viewer.js';
import type { Prisma, Reader } from '../../db/database.js';
import { sql, type Sql } from '../../db/sql.js';

export interface PostMarks {
  liked: Set<number>;
  bookmarked: Set<number>;
}

interface Row {
  kind: string;
  postId: number;
}

type Marked = Pick<Prisma.PostModel, 'id' | 'likeCount'>;

/** Gives rows of `kind` and `postId`. */
export function postMarksSql(memberId: number, posts: Marked[]): Sql {
  const bookmarks = sql`SELECT 'bookmark' AS "kind", "postId" FROM "Bookmark"
    WHERE "memberId" = ${memberId} AND "postId" IN (${posts.map(({ id }) => id)})`;
  const likedIds = posts.filter(({ likeCount }) => likeCount).map(({ id }) => id);
  return likedIds.length === 0
    ? bookmarks
    : sql`${bookmarks} UNION ALL SELECT 'like', "postId" FROM "Like" WHERE "memberId" = ${memberId} AND "postId" IN (${likedIds})`;
}

export function asPostMarks(rows: Row[]): PostMarks {
  const ofKind = (wanted: string) =>
    new Set(rows.filter(({ kind }) => kind === wanted).map(({ postId }) => postId));
  return { liked: ofKind('like'), bookmarked: ofKind('bookmark') };
}

export async function marksOn(db: Reader, { member }: Viewer, posts: Marked[]): Promise<PostMarks> {
  return asPostMarks(member ? await db.$queryRaw<Row[]>`${postMarksSql(member.id, posts)}` : []);
}
