import { z } from 'zod';
import { canVote } from '../../access/policies.js';
import { memberOf, type Viewer } from '../../access/viewer.js';
import { say } from '../../base/message.js';
import { forbidden, found, invalid } from '../../base/refusal.js';
import { LIMITS } from '../../config/limits.js';
import type { Transaction } from '../../db/database.js';
import { blankOr, id } from '../forms/fields.js';
import type { Forum } from '../forum.js';
import { demandConfirmed } from '../members/confirmed.js';
import { consumeRateLimit } from '../rate-limits.js';
import { findThreadOrMergeTarget } from '../threads/reading.js';
import { isClosed, pollsIn } from './reading.js';

export const voteForm = z.object({
  optionIds: z
    .array(id(), 'This must be a list.')
    .max(LIMITS.formFields, 'That is too many.')
    .overwrite((ids) => [...new Set(ids)])
    .describe('An empty list takes the vote back.'),
  postId: blankOr(id()).describe('The poll’s post, for a merged thread that has several polls.'),
});

/** Replaces the member's vote, and returns the poll's post. */
export function vote(
  forum: Forum,
  viewer: Viewer,
  threadId: number,
  { optionIds, postId }: z.infer<typeof voteForm>,
): Promise<number> {
  demandConfirmed(forum, viewer);
  const memberId = memberOf(viewer).id;
  return forum.db.write(async (tx) => {
    const thread = await findThreadOrMergeTarget(tx, viewer, threadId);
    const polls = await pollsIn(tx, viewer, thread.id);
    const pollWith = (optionId?: number) =>
      polls.find(({ options }) => options.some(({ id }) => id === optionId));
    const poll = found(
      postId ? polls.find((each) => each.postId === postId) : (pollWith(optionIds[0]) ?? polls[0]),
    );
    const post = await tx.post.findUniqueOrThrow({ where: { id: poll.postId } });
    if (isClosed(poll, forum.now()) || thread.locked) throw forbidden(say('This poll is closed.'));
    if (!canVote(viewer, thread, post)) throw forbidden();

    // A page sends the ticks of all its polls.
    const chosen = optionIds.filter((id) => !postId || (pollWith(id) ?? poll) === poll);
    if (chosen.some((id) => pollWith(id) !== poll))
      throw invalid({
        optionIds: say('The poll has no such option now. Load it again, and vote.'),
      });
    if (chosen.length > poll.maxChoices)
      throw invalid({
        optionIds: say('Choose {count, plural, one {# option} other {# options}} at most.', {
          count: poll.maxChoices,
        }),
      });
    await consumeRateLimit(forum, tx, viewer, 'voting');
    await tx.vote.deleteMany({ where: { memberId, option: { postId: poll.postId } } });
    await tx.vote.createMany({ data: chosen.map((optionId) => ({ optionId, memberId })) });
    return poll.postId;
  });
}

/** For a member who is deleted. Were their votes to go, results would change, and the change would give the votes away. */
export async function anonymiseVotes(tx: Transaction, memberId: number): Promise<void> {
  const lowest = (await tx.vote.aggregate({ _min: { memberId: true } }))._min.memberId ?? 0;
  await tx.vote.updateMany({ where: { memberId }, data: { memberId: Math.min(lowest, 0) - 1 } });
}
