// Which reactions there are, and how many of each a post has.

import { say } from '../../base/message.js';
import { invalid } from '../../base/refusal.js';
import type { Prisma, Reader } from '../../db/database.js';
import { count, pick, select, table } from '../../db/select.js';
import { isIn } from '../../db/sql.js';
import { LIKE } from '../likes.js';

/** In the order in which a post gives them. */
export const REACTIONS = [LIKE, '👍', '😄', '🎉', '😮', '😢'];

export interface ReactionCount {
  emoji: string;
  count: number;
}

/** Keyboards differ in whether they add the selector that asks for a coloured form. */
const bare = (emoji: string) => emoji.replace(/[\uFE0E\uFE0F]$/, '');

/** As it is stored. */
export function reactionFor(typed: string): string {
  const emoji = REACTIONS.find((each) => bare(each) === bare(typed));
  if (emoji) return emoji;
  throw invalid({
    emoji: say('That is not one of the forum’s reactions: {names}', {
      names: REACTIONS.join(', '),
    }),
  });
}

const reaction = table('Reaction');

/** By post. Likes are taken from the post, whose count includes imported ones that are nobody's. */
export async function reactionCounts(
  db: Reader,
  posts: Pick<Prisma.PostModel, 'id' | 'likeCount'>[],
): Promise<Map<number, ReactionCount[]>> {
  const ids = posts.map(({ id }) => id);
  const rows = await db.rows(
    select(pick(reaction, 'postId', 'emoji'), { count: count() })`FROM ${reaction}
      WHERE ${isIn(reaction.postId, ids)} AND ${reaction.emoji} <> ${LIKE}
      GROUP BY ${reaction.postId}, ${reaction.emoji}`,
  );
  return new Map(
    posts.map(({ id, likeCount }) => {
      const own = [
        { emoji: LIKE, count: likeCount },
        ...rows.filter(({ postId }) => postId === id),
      ];
      const listed = REACTIONS.flatMap((emoji) => own.filter((each) => each.emoji === emoji));
      return [id, listed.filter((each) => each.count > 0)];
    }),
  );
}
