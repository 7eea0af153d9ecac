import { isDeepStrictEqual } from 'node:util';
import { say } from '../../base/message.js';
import { invalid } from '../../base/refusal.js';
import type { Transaction } from '../../db/database.js';
import type { Forum } from '../forum.js';
import type { PollInput } from './form.js';
import { hasRemovedPoll, type Poll } from './reading.js';

const refuse = (text: string) => invalid({ poll: say(text) });

const closingOf = ({ closesAt }: PollInput): Date | null => (closesAt ? new Date(closesAt) : null);

/** All that a voter went by. */
function meansTheSame(poll: Poll, { question, options, maxChoices }: PollInput): boolean {
  return isDeepStrictEqual(
    [poll.question, poll.options.map(({ text }) => text), poll.maxChoices],
    [question, options, maxChoices ?? 1],
  );
}

export function changesPoll(poll: Poll | undefined, input: PollInput | null | undefined): boolean {
  if (input === undefined) return false;
  if (!poll || !input) return Boolean(poll ?? input);
  return !meansTheSame(poll, input) || poll.closesAt?.getTime() !== closingOf(input)?.getTime();
}

export async function addPoll(
  forum: Forum,
  tx: Transaction,
  postId: number,
  input: PollInput,
): Promise<void> {
  const { question, options } = input;
  const [maxChoices, closesAt] = [input.maxChoices ?? 1, closingOf(input)];
  if (maxChoices > options.length)
    throw refuse('Members cannot choose more options than the poll has.');
  if (closesAt && closesAt <= forum.now())
    throw refuse('The poll’s closing time has already passed.');
  await tx.poll.createMany({ data: { postId, question, maxChoices, closesAt } });
  await tx.pollOption.createMany({ data: options.map((text) => ({ postId, text })) });
}

/** A reworded poll gets new options, so that a vote from a page that still shows the old ones is refused. */
export async function changePoll(
  forum: Forum,
  tx: Transaction,
  { postId, poll, input }: { postId: number; poll?: Poll; input: PollInput | null },
  byModerator: boolean,
): Promise<void> {
  if (poll && input && meansTheSame(poll, input)) {
    await tx.poll.updateMany({ where: { postId }, data: { closesAt: closingOf(input) } });
    return;
  }
  if (poll?.voters && (input || !byModerator))
    throw refuse('Someone has voted, so only the poll’s closing time can be changed.');
  if (poll?.voters) {
    await tx.poll.updateMany({ where: { postId }, data: { isRemoved: true } });
    return;
  }
  if (await hasRemovedPoll(tx, postId))
    throw refuse(
      'A moderator removed this post’s poll. It is kept with its votes, so the post cannot have another.',
    );
  await tx.poll.deleteMany({ where: { postId } });
  if (input) await addPoll(forum, tx, postId, input);
}
