// Which posts a member likes, and which they have bookmarked.

import { memberOf, type Viewer } from '../../access/viewer.js';
import { preparedFor } from '../../access/viewer-queries.js';
import type { Prisma, Reader } from '../../db/database.js';
import type { Placeholders } from '../../db/prepared.js';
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

export type MarkedIds = Record<'postIds' | 'likedIds', number[]>;

export function markedIds(posts: Marked[]): MarkedIds {
  return {
    postIds: posts.map(({ id }) => id),
    likedIds: posts.filter(({ likeCount }) => likeCount).map(({ id }) => id),
  };
}

export function postMarksSql(
  viewer: Viewer,
  { postIds, likedIds }: Placeholders<MarkedIds>,
): Query<Row> {
  const marks = (kind: Sql<string>, from: Table<'Bookmark'> | typeof like, ids: Sql<number[]>) =>
    select({ kind, postId: from.postId })`FROM ${from}
      WHERE ${from.memberId} = ${memberOf(viewer).id} AND ${isIn(from.postId, ids)}`;
  return marks(sql`'bookmark'`, table('Bookmark'), postIds).unionAll(
    marks(sql`'like'`, like, likedIds),
  );
}

const postMarks = preparedFor(postMarksSql);

export function asPostMarks(rows: Row[]): PostMarks {
  const ofKind = (wanted: string) =>
    new Set(rows.filter(({ kind }) => kind === wanted).map(({ postId }) => postId));
  return { liked: ofKind('like'), bookmarked: ofKind('bookmark') };
}

export async function marksOn(db: Reader, viewer: Viewer, posts: Marked[]): Promise<PostMarks> {
  return asPostMarks(viewer.member ? await db.rows(postMarks(viewer, markedIds(posts))) : []);
}
