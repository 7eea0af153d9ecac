import { cleanLine } from '../../content/text.js';
import type { Transaction } from '../../db/database.js';
import { insertInBatches, insertRows } from '../../db/rows.js';
import type { Key } from './ledger.js';
import { countAdded, type Run } from './run.js';

export interface SourcePoll {
  question: string;
  /** `votes` counts guests and deleted members too. */
  options: { text: string; votes: number; voters: Key[] }[];
  maxChoices: number;
  closesAt?: Date;
}

/** Each is a row, and a source can hold any number. */
const MOST_UNKNOWN_VOTERS = 100_000;

export async function writePoll(
  tx: Transaction,
  run: Run,
  postId: number,
  { question, options, maxChoices, closesAt }: SourcePoll,
  memberIdOf: (key: Key) => number | undefined,
): Promise<void> {
  const choices = Math.min(Math.max(1, maxChoices), options.length);
  await insertRows(tx, 'Poll', [
    { postId, question: cleanLine(question), maxChoices: choices, closesAt },
  ]);
  const texts = options.map(({ text }) => ({ postId, text: cleanLine(text) }));
  const optionIds = await insertRows(tx, 'PollOption', texts, 'id');
  let lastUnknown = 0;
  const votes = options.flatMap(({ votes, voters }, at) => {
    const known = [...new Set(voters.flatMap((key) => memberIdOf(key) ?? []))];
    const length = Math.min(Math.max(votes, voters.length) - known.length, MOST_UNKNOWN_VOTERS);
    // Where several could be chosen, the same unknown voters may have chosen them all.
    if (choices > 1) lastUnknown = 0;
    const unknown = Array.from({ length }, () => --lastUnknown);
    return [...known, ...unknown].map((memberId) => ({
      optionId: optionIds[at] as number,
      memberId,
    }));
  });
  await insertInBatches(tx, 'Vote', votes);
  countAdded(run, 'poll');
}
