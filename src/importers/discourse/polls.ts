import { withEmoji } from '../../content/emoji.js';
import { plainText } from '../../content/html-to-text.js';
import { escapeText } from '../../content/markdown-writing.js';
import type { SourcePoll } from '../writer/polls.js';
import { leaveOut } from '../writer/run.js';
import { SECRET_VOTES } from '../boards/posts.js';
import type { Board } from '../boards/software.js';
import { groupedBy, idsIn, sortedBy, type Fields } from '../boards/tables.js';

const [MULTIPLE, RANKED] = [1, 3];
const [SHOWN_WHEN_CLOSED, STAFF_ONLY] = [2, 3];

/** An emoji is an image whose title is its code. */
const wordsIn = (html: string): string =>
  withEmoji(plainText(html.replace(/<img[^<>]* title="([^"]*)"[^<>]*>/g, '$1')));

async function pollOf(
  board: Board,
  { text, number, flag, optionalTime }: Fields,
  title: string,
): Promise<SourcePoll> {
  const of = async (table: string) =>
    (await board.related(table, 'poll_id', [number('id')]))(number('id'));
  const [now, end] = [board.run.forum.now(), optionalTime('close_at')];
  const closesAt = flag('status') && !(end && end <= now) ? now : end;
  const isOpen = !closesAt || closesAt > now;
  const isSecret =
    number('results') === STAFF_ONLY || (number('results') === SHOWN_WHEN_CLOSED && isOpen);
  if (isSecret) leaveOut(board.run, SECRET_VOTES);
  // Of a ranking, only the first choice has a place here.
  const counted = (await of('poll_votes')).filter(
    (vote) => !isSecret && (number('type') !== RANKED || vote.number('rank') === 1),
  );
  const votes = groupedBy(counted, 'poll_option_id');
  return {
    question: wordsIn(text('title')) || title,
    maxChoices: number('type') === MULTIPLE ? number('max') || Infinity : 1,
    closesAt,
    options: sortedBy(await of('poll_options'), 'id').map((option) => {
      const voters = idsIn(votes(option.number('id')), 'user_id').map((id) =>
        board.key('user', id),
      );
      return {
        text: wordsIn(option.text('html')),
        voters,
        votes: voters.length + (isSecret ? 0 : option.number('anonymous_votes')),
      };
    }),
  };
}

/** A post has one poll here. Any others stay in its text, with their results. */
export async function pollsOf(
  board: Board,
  rows: Fields[],
  title: string,
): Promise<{ poll?: SourcePoll; texts: Map<string, string> }> {
  const texts = new Map<string, string>();
  let first: SourcePoll | undefined;
  for (const row of sortedBy(rows, 'id')) {
    const poll = await pollOf(board, row, first ? '' : title);
    const lines = poll.options.map(({ text, votes }) => `- ${escapeText(text)} (${votes})`);
    texts.set(row.text('name'), first ? `${escapeText(poll.question)}\n\n${lines.join('\n')}` : '');
    first ??= poll;
  }
  return { poll: first, texts };
}
