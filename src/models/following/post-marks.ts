// Which posts a member likes, and which they have bookmarked.

import type { Viewer } from '../../access/viewer.js';
import type { Prisma, Reader } from '../../db/database.js';
import { select, table, type Query, type Table } from '../../db/select.js';
import { isIn, sql, type Sql } from '../../db/sql.js';
import { like } from '../likes.js';

export interface PostMarks {
  liked: Set<number>;
  bookmarked: Set<number>;
}

interface Row {
  kind: string;
  postId: number;
}

type Marked = Pick<Prisma.PostModel, 'id' | 'likeCount'>;

export function postMarksSql(memberId: number, posts: Marked[]): Query<Row> {
  const marks = (kind: Sql<string>, from: Table<'Bookmark'> | typeof like, among: Marked[]) =>
    select({ kind, postId: from.postId })`FROM ${from}
      WHERE ${from.memberId} = ${memberId} AND ${isIn(
        from.postId,
        among.map(({ id }) => id),
      )}`;
  const bookmarks = marks(sql`'bookmark'`, table('Bookmark'), posts);
  const liked = posts.filter(({ likeCount }) => likeCount);
  return liked.length > 0 ? bookmarks.unionAll(marks(sql`'like'`, like, liked)) : bookmarks;
}

export function asPostMarks(rows: Row[]): PostMarks {
  const ofKind = (wanted: string) =>
    new Set(rows.filter(({ kind }) => kind === wanted).map(({ postId }) => postId));
  return { liked: ofKind('like'), bookmarked: ofKind('bookmark') };
}

export async function marksOn(db: Reader, { member }: Viewer, posts: Marked[]): Promise<PostMarks> {
  return asPostMarks(member ? await db.rows(postMarksSql(member.id, posts)) : []);
}
