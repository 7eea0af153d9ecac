import { z } from 'zod';
import { fromWallClock, toWallClock } from '../../base/time.js';
import { LIMITS } from '../../config/limits.js';
import { isBlank } from '../../content/text.js';
import { anyText, blankOr, id, line, listed, parse, wallClock } from '../forms/fields.js';

const A_NUMBER = 'Enter how many options a member may choose.';
const AN_INSTANT = 'Enter a date and a time, like 2031-05-04T13:45:00Z.';

const question = line(LIMITS.pollQuestion);
const maxChoices = id(A_NUMBER, LIMITS.pollOptions.max);
const options = z
  .array(line(LIMITS.pollOption), 'This must be a list.')
  .refine(({ length }) => length >= LIMITS.pollOptions.min && length <= LIMITS.pollOptions.max, {
    error: 'Give from {min} to {max} options.',
    params: LIMITS.pollOptions,
  })
  .refine(
    (all) => new Set(all.map((text) => text.toLowerCase())).size === all.length,
    'Two options are the same.',
  );

/** As the API takes it. */
export const pollInput = z.object(
  {
    question,
    options,
    maxChoices: maxChoices.nullish().describe('1 unless it is given.'),
    closesAt: z.iso
      .datetime({ offset: true, error: AN_INSTANT })
      .regex(/^[2-8]/, AN_INSTANT)
      .nullish(),
  },
  'A poll needs a question and options.',
);

export type PollInput = z.infer<typeof pollInput>;

const pollFields = z.object({
  pollQuestion: question,
  pollOptions: listed(/\n/, options),
  pollMaxChoices: blankOr(maxChoices),
  pollClosesAt: blankOr(wallClock),
});

/** From a form, which has a field for each part. Null means no poll, and nothing that the form does not speak of one. */
export function pollIn(
  fields: Record<string, unknown>,
  timeZone: string,
  stored?: { closesAt: Date | null },
): PollInput | null | undefined {
  const texts = [fields.pollQuestion, fields.pollOptions];
  if (fields.removePoll) return null;
  if (texts.every((text) => text === undefined)) return undefined;
  // Emptying the two takes a poll away. A closing time alone is a new poll that lacks them.
  const filled = stored ? texts : [...texts, fields.pollClosesAt];
  if (filled.every((text) => isBlank(anyText.parse(text)))) return null;
  const { pollQuestion, pollOptions, pollMaxChoices, pollClosesAt } = parse(pollFields, fields);
  // When the clocks go back, one reading of them stands for two instants.
  const isAsStored = stored?.closesAt && toWallClock(stored.closesAt, timeZone) === pollClosesAt;
  const closesAt = isAsStored
    ? stored.closesAt
    : pollClosesAt && fromWallClock(pollClosesAt, timeZone);
  return {
    question: pollQuestion,
    options: pollOptions,
    maxChoices: pollMaxChoices,
    closesAt: closesAt ? closesAt.toISOString() : undefined,
  };
}
