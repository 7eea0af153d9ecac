// The ways to be told of a new post. A member is told in one of them.

import { PUBLIC_POST } from '../../../access/visibility.js';
import { LIMITS } from '../../../config/limits.js';
import type { Prisma, Transaction } from '../../../db/database.js';
import type { Kind, NewPost } from './kind.js';

async function authorsOf(tx: Transaction, where: Prisma.PostWhereInput): Promise<number[]> {
  const posts = await tx.post.findMany({
    where: { ...where, ...PUBLIC_POST },
    select: { authorId: true },
  });
  return posts.map(({ authorId }) => authorId ?? 0);
}

const startsThread = ({ position, authorId, starterId }: NewPost): boolean =>
  position === 1 && authorId === starterId;

export const message: Kind = {
  headline: '{name} sent you a message',
  mail: 'direct',
  toEveryone: ({ categoryId }) => categoryId === null,
};

export const mention: Kind = {
  headline: '{name} mentioned you',
  mail: 'direct',
  rank: 2,
  addressees: (_tx, _post, { memberIds }) => memberIds,
};

export const quote: Kind = {
  headline: '{name} quoted you',
  mail: 'direct',
  rank: 1,
  addressees: (tx, { threadId }, { postIds }) =>
    postIds.length === 0
      ? []
      : authorsOf(tx, {
          id: { in: postIds.slice(0, LIMITS.mentions) },
          // A quotation of a guessed post must not reach into a conversation.
          OR: [{ threadId }, { thread: { categoryId: { not: null } } }],
        }),
};

/** A reply to one of the member's posts in particular. */
export const response: Kind = {
  headline: '{name} replied to you',
  mail: 'direct',
  addressees: (tx, { replyToId }) => (replyToId ? authorsOf(tx, { id: replyToId }) : []),
};

export const reply: Kind = {
  headline: '{name} replied',
  mail: 'watched',
  settledBy: 'later posts',
  toWatchers: (post) => !startsThread(post),
};

export const thread: Kind = {
  headline: '{name} started a thread',
  mail: 'watched',
  settledBy: 'later posts',
  toWatchers: startsThread,
};
