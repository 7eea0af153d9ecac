// Who likes a post. A spammer's name could advertise, so nobody is named who is suspended for good.

import type { Author } from '../../access/viewer.js';
import { NOT_BANNED } from '../../access/visibility.js';
import type { Reader } from '../../db/database.js';
import { matches } from '../../db/filters.js';
import { m, select } from '../../db/select.js';
import { isIn, sql } from '../../db/sql.js';
import { LARGEST_ID } from '../forms/fields.js';
import { like } from '../likes.js';
import { AUTHOR_COLUMNS } from '../members/lookup.js';

const NAMED = 3;

const likers = (postIds: number[]) =>
  select(AUTHOR_COLUMNS, {
    postId: like.postId,
    place: sql<number>`ROW_NUMBER() OVER (PARTITION BY ${like.postId} ORDER BY ${like.createdAt} DESC NULLS LAST, ${m.id} DESC)`,
  })`FROM ${like} JOIN ${m} ON ${m.id} = ${like.memberId}
    WHERE ${isIn(like.postId, postIds)} AND ${matches(m, NOT_BANNED)}`.as('likers');

/** A few for each of these posts, newest first. */
export async function latestLikers(
  db: Reader,
  posts: { id: number; likeCount: number }[],
): Promise<Map<number, Author[]>> {
  const ids = posts.filter(({ likeCount }) => likeCount).map(({ id }) => id);
  if (ids.length === 0) return new Map();
  const all = likers(ids);
  const rows = await db.rows(
    select(all)`FROM ${all} WHERE ${all.place} <= ${NAMED} ORDER BY ${all.place}`,
  );
  return new Map(ids.map((id) => [id, rows.filter(({ postId }) => postId === id)]));
}

/** Of a post that the viewer is known to see. */
export function likersOf(
  db: Reader,
  postId: number,
  { skip, take }: { skip: number; take: number },
): Promise<Author[]> {
  const all = likers([postId]);
  return db.rows(
    select(
      all,
    )`FROM ${all} ORDER BY ${all.place} LIMIT ${take} OFFSET ${Math.min(skip, LARGEST_ID)}`,
  );
}
