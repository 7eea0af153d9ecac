import type { SourcePoll } from '../writer/polls.js';
import type { SourcePost } from '../writer/posts.js';
import type { SourceRedirect } from '../writer/redirects.js';
import { leaveOut } from '../writer/run.js';
import { postsOf } from '../boards/messages.js';
import { authorOf, NO_PLACE, SECRET_VOTES, withSubject } from '../boards/posts.js';
import type { Board, Places } from '../boards/software.js';
import { groupedBy, idsIn, sortedBy, type Fields } from '../boards/tables.js';
import { unescaped } from '../entities.js';
import { recycleBoardOf } from './access.js';
import { smfMarkdown, smfWords } from './markdown.js';

const SHOWN_WHEN_CLOSED = 2;

async function pollOf(board: Board, id: number): Promise<SourcePoll | undefined> {
  const of = async (table: string) => (await board.related(table, 'id_poll', [id]))(id);
  const [poll] = await of('polls');
  if (!poll) return undefined;
  const now = board.run.forum.now();
  const end = poll.optionalTime('expire_time');
  const hasEnded = end !== undefined && end <= now;
  const isSecret = poll.number('hide_results') === SHOWN_WHEN_CLOSED && !hasEnded;
  if (isSecret) leaveOut(board.run, SECRET_VOTES);
  const votes = groupedBy(isSecret ? [] : await of('log_polls'), 'id_choice');
  return {
    question: smfWords(poll.text('question')),
    maxChoices: poll.number('max_votes'),
    closesAt: poll.number('voting_locked') && !hasEnded ? now : end,
    options: sortedBy(await of('poll_choices'), 'id_choice').map(({ text, number }) => ({
      text: smfWords(text('label')),
      votes: isSecret ? 0 : number('votes'),
      voters: idsIn(votes(number('id_choice')), 'id_member').map((member) =>
        board.key('user', member),
      ),
    })),
  };
}

/** The notice that a moved or merged topic leaves is a topic. In 2.0 only its text says where it leads. */
function movedTo({ number }: Fields, first?: Fields): number {
  if (number('num_replies') > 0) return 0;
  const isNotice = first?.text('icon') === 'moved' && number('locked') > 0;
  const linked = isNotice && [...first.text('body').matchAll(/topic[=,](\d+)/g)].at(-1)?.[1];
  return number('id_redirect_topic') || Number(linked ?? 0);
}

function hiddenOf(isRecycled: boolean, isApproved: boolean): SourcePost['hidden'] {
  if (isRecycled) return isApproved ? 'removedWithThread' : 'removed';
  return isApproved ? undefined : 'held';
}

export async function* smfPosts(board: Board, places: Places): AsyncGenerator<SourcePost> {
  const recycleBoard = recycleBoardOf(board.config);
  for await (const posts of board.pages('messages', 'id_topic', 'id_msg')) {
    const [topicIds, ids] = [[...new Set(idsIn(posts, 'id_topic'))], idsIn(posts, 'id_msg')];
    const topics = await board.related('topics', 'id_topic', topicIds);
    const firsts = await board.related(
      'messages',
      'id_msg',
      idsIn(topicIds.flatMap(topics), 'id_first_msg'),
    );
    const files = await board.related('attachments', 'id_msg', ids);
    const likes = await board.related('user_likes', 'content_id', ids);
    for (const post of posts) {
      const { text, number, time, optionalTime } = post;
      const [topic] = topics(number('id_topic'));
      const [first = post] = firsts(topic?.number('id_first_msg') ?? 0);
      const place = topic && (await places.of(topic.number('id_board')));
      if (!topic || !place || movedTo(topic, first)) {
        leaveOut(
          board.run,
          place ? 'notices that a topic has moved, whose links lead to it' : NO_PLACE,
        );
        continue;
      }
      const [id, title] = [number('id_msg'), unescaped(first.text('subject'))];
      const pollId = id === topic.number('id_first_msg') && topic.number('id_poll');
      const isApproved = number('approved', 1) === 1 && topic.number('approved', 1) === 1;
      yield {
        key: board.key('post', id),
        body: withSubject(unescaped(text('subject')), title, smfMarkdown(post, files(id))),
        createdAt: time('poster_time'),
        editedAt: optionalTime('modified_time'),
        author: authorOf(
          board,
          number('id_member'),
          unescaped(text('poster_name')),
          time('poster_time'),
        ),
        hidden: hiddenOf(topic.number('id_board') === recycleBoard, isApproved),
        poll: pollId ? await pollOf(board, pollId) : undefined,
        likers: likes(id)
          .filter((like) => like.text('content_type') === 'msg')
          .map((like) => board.key('user', like.number('id_member'))),
        thread: {
          key: board.key('topic', number('id_topic')),
          title,
          pinned: topic.flag('is_sticky'),
          locked: topic.number('locked') > 0,
          place,
        },
      };
    }
  }
}

export async function* smfRedirects({
  pages,
  related,
  key,
}: Board): AsyncGenerator<SourceRedirect> {
  for await (const topics of pages('topics', 'id_topic')) {
    const locked = topics.filter(({ number }) => number('locked'));
    const firsts = await related('messages', 'id_msg', idsIn(locked, 'id_first_msg'));
    for (const topic of topics) {
      const target = movedTo(topic, firsts(topic.number('id_first_msg'))[0]);
      if (target) yield { key: key('topic', topic.number('id_topic')), to: key('topic', target) };
    }
  }
}

export async function* smfMessages(board: Board): AsyncGenerator<SourcePost> {
  for await (const messages of board.pages('personal_messages', 'id_pm')) {
    const recipients = await board.related('pm_recipients', 'id_pm', idsIn(messages, 'id_pm'));
    for (const message of messages) {
      const { text, number, flag, time } = message;
      const [id, authorId, createdAt] = [
        number('id_pm'),
        number('id_member_from'),
        time('msgtime'),
      ];
      const sent = (isBlind: boolean) =>
        idsIn(
          recipients(id).filter(({ flag }) => flag('bcc') === isBlind),
          'id_member',
        );
      yield* postsOf(board, {
        id,
        authorId,
        createdAt,
        to: sent(false),
        bcc: sent(true),
        holders: [
          ...(flag('deleted_by_sender') ? [] : [authorId]),
          ...idsIn(
            recipients(id).filter((each) => !each.flag('deleted')),
            'id_member',
          ),
        ].filter(Boolean),
        author: authorOf(board, authorId, unescaped(text('from_name')), createdAt),
        rootId: number('id_pm_head') || id,
        subject: unescaped(text('subject')),
        body: smfMarkdown(message),
      });
    }
  }
}
