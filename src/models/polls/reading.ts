// Nothing here says who voted for what, except to the voter.

import type { Viewer } from '../../access/viewer.js';
import { visiblePosts } from '../../access/visibility.js';
import type { Prisma, Reader } from '../../db/database.js';
import { postMatches } from '../../db/filters.js';
import { p, select, t, table } from '../../db/select.js';
import { isIn, sql } from '../../db/sql.js';

export interface Poll extends Prisma.PollModel {
  options: { id: number; text: string; votes: number }[];
  voters: number;
}

const [poll, option, vote] = [table('Poll'), table('PollOption'), table('Vote')];

/** Of posts that the viewer is known to see, by post. */
export async function pollsOf(db: Reader, postIds: number[]): Promise<Map<number, Poll>> {
  if (postIds.length === 0) return new Map();
  const voters = sql<number>`(SELECT COUNT(DISTINCT ${vote.memberId})
    FROM ${option} JOIN ${vote} ON ${vote.optionId} = ${option.id} WHERE ${option.postId} = ${poll.postId})`;
  const polls = await db.rows(
    select(poll, {
      voters,
    })`FROM ${poll} WHERE ${isIn(poll.postId, postIds)} AND NOT ${poll.isRemoved}`,
  );
  if (polls.length === 0) return new Map();
  const votes = sql<number>`(SELECT COUNT(*) FROM ${vote} WHERE ${vote.optionId} = ${option.id})`;
  const options = await db.rows(
    select(option, {
      votes,
    })`FROM ${option} WHERE ${isIn(option.postId, postIds)} ORDER BY ${option.id}`,
  );
  return new Map(
    polls.map((poll) => [
      poll.postId,
      { ...poll, options: options.filter(({ postId }) => postId === poll.postId) },
    ]),
  );
}

/** A thread has one, unless it was merged with another that had one too. The earliest comes first. */
export async function pollsIn(db: Reader, viewer: Viewer, threadId: number): Promise<Poll[]> {
  // Through the thread's index first, or every post of a long one would be read.
  const own = table('Post', 'own');
  const posts = await db.rows(select({
    id: p.id,
  })`FROM ${own} CROSS JOIN ${poll} CROSS JOIN ${p} CROSS JOIN ${t}
    WHERE ${own.threadId} = ${threadId} AND ${poll.postId} = ${own.id} AND ${p.id} = ${poll.postId} AND ${t.id} = ${p.threadId}
      AND ${postMatches({ removalId: null, AND: visiblePosts(viewer) })} ORDER BY ${p.createdAt}, ${p.id}`);
  const polls = await pollsOf(
    db,
    posts.map(({ id }) => id),
  );
  return posts.flatMap(({ id }) => polls.get(id) ?? []);
}

/** The ids of the options that the viewer has chosen in these polls. */
export async function ownVotes(db: Reader, { member }: Viewer, polls: Poll[]): Promise<number[]> {
  if (!member || polls.length === 0) return [];
  const optionIds = polls.flatMap(({ options }) => options.map(({ id }) => id));
  const votes = await db.rows(select(vote)`FROM ${vote}
    WHERE ${vote.memberId} = ${member.id} AND ${isIn(vote.optionId, optionIds)} ORDER BY ${vote.optionId}`);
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
