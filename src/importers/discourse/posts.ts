import type { SourcePost } from '../writer/posts.js';
import { leaveOut } from '../writer/run.js';
import { NO_PLACE } from '../boards/posts.js';
import type { Board, Places, Rules } from '../boards/software.js';
import { idsIn, type Fields } from '../boards/tables.js';
import { discourseMarkdown, uploadsIn } from './markdown.js';
import { pollsOf } from './polls.js';
import { topicReader } from './topics.js';

const [REGULAR, MODERATORS, EVENT] = [1, 2, 3];
const LIKE = 2;

/** The plugin has kept its marks in four places over the years. The topic's own field is the fourth. */
async function answersAmong({ related }: Board, ids: number[]): Promise<(id: number) => boolean> {
  const fields = await related('post_custom_fields', 'post_id', ids);
  const answers = await related('discourse_solved_topic_answers', 'answer_post_id', ids);
  // The newest schema has this table without the column.
  const older = await related('discourse_solved_solved_topics', 'answer_post_id', ids).catch(
    () => () => [],
  );
  return (id) =>
    answers(id).length + older(id).length > 0 ||
    fields(id).some(({ text, flag }) => text('name') === 'is_accepted_answer' && flag('value'));
}

const isLike = ({ text, number }: Fields): boolean =>
  number('post_action_type_id') === LIKE && !text('deleted_at');

/** Deleting a topic marks only its first post. */
function hiddenOf({ text, number, flag }: Fields, isTopicDeleted: boolean): SourcePost['hidden'] {
  const isGone = text('deleted_at') !== '' || flag('hidden') || flag('user_deleted');
  if (isTopicDeleted && (number('post_number') === 1 || !isGone)) return 'removedWithThread';
  return isGone ? 'removed' : undefined;
}

export async function* discoursePosts(
  board: Board,
  places: Places,
  rules: Rules,
): AsyncGenerator<SourcePost> {
  const { run, key, related } = board;
  const readTopics = await topicReader(board, places, rules);
  let whispers = 0;
  for await (const posts of board.pages('posts', 'topic_id', 'post_number')) {
    const ids = idsIn(posts, 'id');
    const topics = await readTopics([...new Set(idsIn(posts, 'topic_id'))]);
    const [actions, polls] = [
      await related('post_actions', 'post_id', ids),
      await related('polls', 'post_id', ids),
    ];
    const uploads = await related(
      'uploads',
      'sha1',
      posts.flatMap(({ text }) => uploadsIn(text('raw'))),
    );
    const isAnswer = await answersAmong(board, ids);
    for (const post of posts) {
      const { text, number, time } = post;
      const [id, type, topic] = [
        number('id'),
        number('post_type', REGULAR),
        topics.get(number('topic_id')),
      ];
      if (!topic?.thread || (!text('raw').trim() && (type === EVENT || text('action_code')))) {
        leaveOut(run, topic?.thread ? 'lines such as "closed this topic"' : NO_PLACE);
        continue;
      }
      // A type that is not known here is treated as a whisper too.
      const isWhisper = ![REGULAR, MODERATORS, EVENT].includes(type);
      const numbered = (postNumber: number) =>
        key('numbered-post', `${number('topic_id')}/${postNumber}`);
      const { poll, texts } = await pollsOf(board, polls(id), topic.thread.title);
      whispers += Number(isWhisper);
      yield {
        key: key('post', id),
        aliases: [numbered(number('post_number'))],
        body: discourseMarkdown(post, {
          isUpload: (sha1) => uploads(sha1).length > 0,
          poll: (name) => texts.get(name),
        }),
        createdAt: time('created_at'),
        editedAt: number('public_version') > 1 ? time('last_version_at') : undefined,
        author: { key: key('user', number('user_id')) },
        hidden: hiddenOf(post, topic.isDeleted),
        replyTo:
          number('reply_to_post_number') && !isWhisper
            ? numbered(number('reply_to_post_number'))
            : undefined,
        isAnswer: !isWhisper && (topic.answerId === id || isAnswer(id)),
        likers: idsIn(actions(id).filter(isLike), 'user_id').map((userId) => key('user', userId)),
        poll,
        thread: isWhisper ? topic.whispers() : topic.thread,
      };
    }
  }
  if (whispers > 0)
    run.tally.notes.push(
      'Whispers are private conversations of those who could read them, one for each topic.',
    );
}
