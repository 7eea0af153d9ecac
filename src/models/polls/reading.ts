// Nothing here says who voted for what, except to the voter.

import type { Viewer } from '../../access/viewer.js';
import { visiblePosts } from '../../access/visibility.js';
import type { Prisma, Reader } from '../../db/database.js';

export interface Poll extends Prisma.PollModel {
  options: { id: number; text: string; votes: number }[];
  voters: number;
}

/** Of posts that the viewer is known to see, by post. */
export async function pollsOf(db: Reader, postIds: number[]): Promise<Map<number, Poll>> {
  if (postIds.length === 0) return new Map();
  const polls = await db.$queryRaw<Omit<Poll, 'options'>[]>`
    SELECT *, (SELECT COUNT(DISTINCT v."memberId") FROM "PollOption" o JOIN "Vote" v ON v."optionId" = o."id"
      WHERE o."postId" = "Poll"."postId") AS "voters"
    FROM "Poll" WHERE "postId" IN (${postIds}) AND NOT "isRemoved"`;
  if (polls.length === 0) return new Map();
  const options = await db.$queryRaw<(Prisma.PollOptionModel & { votes: number })[]>`
    SELECT *, (SELECT COUNT(*) FROM "Vote" WHERE "optionId" = o."id") AS "votes"
    FROM "PollOption" o WHERE "postId" IN (${postIds}) ORDER BY "id"`;
  return new Map(
    polls.map((poll) => [
      poll.postId,
      { ...poll, options: options.filter(({ postId }) => postId === poll.postId) },
    ]),
  );
}

/** A thread has one, unless it was merged with another that had one too. The earliest comes first. */
export async function pollsIn(db: Reader, viewer: Viewer, threadId: number): Promise<Poll[]> {
  const posts = await db.post.findMany({
    where: { threadId, poll: { isNot: null }, AND: [visiblePosts(viewer), { removalId: null }] },
    select: { id: true },
    orderBy: [{ createdAt: 'asc' }, { id: 'asc' }],
  });
  const polls = await pollsOf(
    db,
    posts.map(({ id }) => id),
  );
  return posts.flatMap(({ id }) => polls.get(id) ?? []);
}

/** The ids of the options that the viewer has chosen in these polls. */
export async function ownVotes(db: Reader, { member }: Viewer, polls: Poll[]): Promise<number[]> {
  if (!member || polls.length === 0) return [];
  const votes = await db.$queryRaw<{ optionId: number }[]>`
    SELECT "optionId" FROM "Vote" WHERE "memberId" = ${member.id}
      AND "optionId" IN (${polls.flatMap(({ options }) => options.map(({ id }) => id))}) ORDER BY "optionId"`;
  return votes.map(({ optionId }) => optionId);
}

export async function hasRemovedPoll(db: Reader, postId: number): Promise<boolean> {
  return (await db.poll.count({ where: { postId, isRemoved: true } })) > 0;
}

export function isClosed({ closesAt }: Poll, now: Date): boolean {
  return closesAt !== null && closesAt <= now;
}

/** For a post's history. */
export function pollAsText(poll?: Poll): string {
  return poll
    ? ['', '', poll.question, ...poll.options.map(({ text }) => `- ${text}`)].join('\n')
    : '';
}
