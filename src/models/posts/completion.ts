// Whom to suggest for a mention that is being typed.

import type { z } from 'zod';
import type { Author, Viewer } from '../../access/viewer.js';
import { visibleMembers, visiblePosts } from '../../access/visibility.js';
import { unlessRefused } from '../../base/refusal.js';
import { typedHandle } from '../../content/text.js';
import type { Prisma, Reader } from '../../db/database.js';
import { blankOr, id } from '../forms/fields.js';
import type { Forum } from '../forum.js';
import { AUTHOR } from '../members/lookup.js';
import { namedLike } from '../members/names.js';
import { memberQuery } from '../members/profiles.js';
import { findThread } from '../threads/reading.js';
import { findPost } from './reading.js';

const SUGGESTED = 6;
const LATEST_POSTS = 500;

/** The thread is named by itself, or by the post that is being edited. */
export const completionQuery = memberQuery
  .pick({ q: true })
  .extend({ threadId: blankOr(id()), postId: blankOr(id()) });

type Query = z.infer<typeof completionQuery>;

/** Of the posts that the viewer can see. */
async function writersIn(db: Reader, viewer: Viewer, query: Query): Promise<number[]> {
  const thread = query.postId
    ? (await findPost(db, viewer, query.postId)).thread
    : query.threadId && (await findThread(db, viewer, query.threadId));
  if (!thread) return [];
  const posts = await db.post.findMany({
    where: { threadId: thread.id, ...visiblePosts(viewer) },
    select: { authorId: true },
    orderBy: { position: 'desc' },
    take: LATEST_POSTS,
  });
  return [
    ...new Set(
      [{ authorId: thread.starterId }, ...posts].flatMap(({ authorId }) => authorId ?? []),
    ),
  ];
}

/** By the start of any word of a name. Those who wrote in the thread come first, and then handles that start so. */
export async function suggestMembers(
  { db }: Forum,
  viewer: Viewer,
  query: Query,
): Promise<Author[]> {
  const among = (where: Prisma.MemberWhereInput) =>
    db.read.member.findMany({
      where: {
        AND: [visibleMembers(viewer), { pending: false }, namedLike(query.q, 'wordStart'), where],
      },
      orderBy: { handle: 'asc' },
      take: SUGGESTED,
      ...AUTHOR,
    });
  const writerIds = (await writersIn(db.read, viewer, query).catch(unlessRefused)) ?? [];
  const suggested = new Map<number, Author>();
  for (const where of [
    { id: { in: writerIds } },
    { handle: { startsWith: typedHandle(query.q) } },
    {},
  ])
    if (suggested.size < SUGGESTED)
      for (const member of await among(where)) suggested.set(member.id, member);
  return [...suggested.values()].slice(0, SUGGESTED);
}
