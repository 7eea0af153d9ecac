// Who likes a post. A spammer's name could advertise, so nobody is named who is suspended for good.

import { FURTHER_NOTICE } from '../../access/standing.js';
import type { Author } from '../../access/viewer.js';
import { sql, type Prisma, type Reader } from '../../db/database.js';
import { LARGEST_ID } from '../forms/fields.js';

const NAMED = 3;

const likesSql = (postIds: number[]): Prisma.Sql => sql`
  SELECT l."postId", m."id", m."handle", m."displayName", m."iconVersion",
    ROW_NUMBER() OVER (PARTITION BY l."postId" ORDER BY l."createdAt" DESC NULLS LAST, m."id" DESC) AS "place"
  FROM "Like" l JOIN "Member" m ON m."id" = l."memberId"
  WHERE l."postId" IN (${postIds}) AND (m."suspendedUntil" IS NULL OR m."suspendedUntil" < ${FURTHER_NOTICE})`;

/** A few for each of these posts, newest first. */
export async function latestLikers(
  db: Reader,
  posts: { id: number; likeCount: number }[],
): Promise<Map<number, Author[]>> {
  const ids = posts.filter(({ likeCount }) => likeCount).map(({ id }) => id);
  if (ids.length === 0) return new Map();
  const rows = await db.$queryRaw<(Author & { postId: number })[]>`
    SELECT * FROM (${likesSql(ids)}) likes WHERE "place" <= ${NAMED} ORDER BY "place"`;
  return new Map(ids.map((id) => [id, rows.filter(({ postId }) => postId === id)]));
}

/** Of a post that the viewer is known to see. */
export function likersOf(
  db: Reader,
  postId: number,
  { skip, take }: { skip: number; take: number },
): Promise<Author[]> {
  return db.$queryRaw`${likesSql([postId])} ORDER BY "place" LIMIT ${take} OFFSET ${Math.min(skip, LARGEST_ID)}`;
}
