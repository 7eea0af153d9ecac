import { SECOND } from '../../base/time.js';
import type { SourcePoll } from '../writer/polls.js';
import type { SourcePost } from '../writer/posts.js';
import type { SourceRedirect } from '../writer/redirects.js';
import { leaveOut } from '../writer/run.js';
import { authorOf, EVERYWHERE, NO_PLACE, withSubject } from '../boards/posts.js';
import type { Board, Places } from '../boards/software.js';
import { idsIn, sortedBy, type Fields } from '../boards/tables.js';
import { unescaped } from '../entities.js';
import { ANONYMOUS, GLOBAL_ANNOUNCEMENT } from './access.js';
import { phpbbMarkdown, phpbbWords } from './markdown.js';

const APPROVED = 1;
const DELETED = 2;

/** 3.0 has only `_approved`, which the later `_visibility` extends. */
const visibilityOf = ({ number }: Fields, kind: string): number =>
  number(`${kind}_visibility`, number(`${kind}_approved`));

function hiddenOf(post: Fields, topic: Fields): SourcePost['hidden'] {
  const states = [visibilityOf(post, 'post'), visibilityOf(topic, 'topic')];
  const [own, ofTopic] = states;
  // phpBB too goes by the time, to tell what to restore with a topic.
  const wentWithIt =
    own === APPROVED ||
    (own === DELETED && post.number('post_delete_time') === topic.number('topic_delete_time'));
  if (ofTopic === DELETED && wentWithIt) return 'removedWithThread';
  if (states.includes(DELETED)) return 'removed';
  return states.every((state) => state === APPROVED) ? undefined : 'held';
}

async function pollOf(board: Board, topic: Fields, uid: string): Promise<SourcePoll | undefined> {
  const { text, number } = topic;
  const of = async (table: string) =>
    (await board.related(table, 'topic_id', [number('topic_id')]))(number('topic_id'));
  const [options, votes] = [await of('poll_options'), await of('poll_votes')];
  const end = number('poll_length') && number('poll_start') + number('poll_length');
  return {
    question: phpbbWords(text('poll_title'), uid),
    maxChoices: number('poll_max_options'),
    closesAt: end ? new Date(end * SECOND) : undefined,
    options: sortedBy(options, 'poll_option_id').map((option) => ({
      text: phpbbWords(option.text('poll_option_text'), uid),
      votes: option.number('poll_option_total'),
      voters: votes
        .filter((vote) => vote.number('poll_option_id') === option.number('poll_option_id'))
        .map((vote) => board.key('user', vote.number('vote_user_id'))),
    })),
  };
}

/** Returns how to find the attachments of each of these posts, or of these messages. */
export async function filesOf(
  board: Board,
  ids: number[],
  inMessage: boolean,
): Promise<(id: number) => Fields[]> {
  const all = await board.related('attachments', 'post_msg_id', ids);
  return (id) =>
    sortedBy(
      all(id).filter(({ flag }) => flag('in_message') === inMessage),
      'attach_id',
    );
}

/** Topic by topic, so that each thread is summed up about once. */
export async function* phpbbPosts(board: Board, places: Places): AsyncGenerator<SourcePost> {
  for await (const posts of board.pages('posts', 'topic_id', 'post_id')) {
    const topics = await board.related('topics', 'topic_id', idsIn(posts, 'topic_id'));
    const files = await filesOf(board, idsIn(posts, 'post_id'), false);
    for (const post of posts) {
      const { text, number, time, optionalTime } = post;
      const [topic] = topics(number('topic_id'));
      const isGlobal = topic?.number('topic_type') === GLOBAL_ANNOUNCEMENT;
      const place =
        topic && (await places.of(topic.number('forum_id') || (isGlobal ? EVERYWHERE : 0)));
      if (!topic || !place) {
        leaveOut(board.run, NO_PLACE);
        continue;
      }
      const [id, uid, title] = [
        number('post_id'),
        text('bbcode_uid'),
        unescaped(topic.text('topic_title')),
      ];
      const hasPoll = id === topic.number('topic_first_post_id') && topic.text('poll_title');
      const authorId = number('poster_id') === ANONYMOUS ? 0 : number('poster_id');
      yield {
        key: board.key('post', id),
        body: withSubject(
          unescaped(text('post_subject')),
          title,
          phpbbMarkdown(text('post_text'), uid, files(id)),
        ),
        createdAt: time('post_time'),
        editedAt: optionalTime('post_edit_time'),
        author: authorOf(board, authorId, unescaped(text('post_username')), time('post_time')),
        hidden: hiddenOf(post, topic),
        poll: hasPoll ? await pollOf(board, topic, uid) : undefined,
        thread: {
          key: board.key('topic', number('topic_id')),
          title,
          pinned: topic.number('topic_type') > 0,
          locked: topic.number('topic_status') === 1,
          place,
        },
      };
    }
  }
}

/** A moved topic can leave a shadow in its old forum: a topic with an id of its own and no posts. */
export async function* phpbbShadows({ pages, key }: Board): AsyncGenerator<SourceRedirect> {
  for await (const topics of pages('topics', 'topic_id'))
    for (const { number } of topics)
      if (number('topic_moved_id'))
        yield { key: key('topic', number('topic_id')), to: key('topic', number('topic_moved_id')) };
}
