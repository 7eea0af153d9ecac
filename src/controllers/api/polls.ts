import { z } from 'zod';
import { found } from '../../base/refusal.js';
import { ownVotes, pollsIn, type Poll } from '../../models/polls/reading.js';
import { vote, voteForm } from '../../models/polls/voting.js';
import { findPost } from '../../models/posts/reading.js';
import { operation } from '../../web/api/endpoint.js';
import type { RenderContext } from '../../web/views.js';

export const poll = z
  .object({
    postId: z.int(),
    question: z.string(),
    options: z.array(z.object({ id: z.int(), text: z.string(), votes: z.int() })),
    maxChoices: z.int(),
    closesAt: z.date().meta({ type: 'string', format: 'date-time' }).nullable(),
    voters: z.int(),
    ownOptionIds: z.array(z.int()).describe('Your vote. Nobody else’s is ever given.'),
  })
  .meta({ id: 'Poll' });

export function asPoll(row: Poll, votes: number[]): z.input<typeof poll> {
  return {
    ...row,
    ownOptionIds: votes.filter((optionId) => row.options.some(({ id }) => id === optionId)),
  };
}

/** The thread's first, unless a post is named. */
export async function readPoll(
  { forum, viewer }: RenderContext,
  threadId: number,
  postId?: number,
): Promise<z.input<typeof poll> | null> {
  const db = forum.db.read;
  const row = (await pollsIn(db, viewer, threadId)).find(
    (each) => each.postId === (postId ?? each.postId),
  );
  return row ? asPoll(row, await ownVotes(db, viewer, [row])) : null;
}

export const cast = operation(
  {
    name: 'vote',
    summary: 'Replace your vote in a thread’s poll',
    input: voteForm,
    response: poll,
  },
  async (context, input) => {
    const { forum, viewer, pathId } = context;
    const postId = await vote(forum, viewer, pathId(), input);
    const { threadId } = await findPost(forum.db.read, viewer, postId);
    return found(await readPoll(context, threadId, postId));
  },
);
