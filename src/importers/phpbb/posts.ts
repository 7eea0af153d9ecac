import { cleanLine } from '../../content/text.js';
import type { SourcePost } from '../../models/imports/posts.js';
import { leaveOut } from '../../models/imports/run.js';
import type { Access } from './access.js';
import { ANONYMOUS, related, userKey, type Board, type Fields } from './board.js';
import { escaped, phpbbMarkdown, typedText } from './markdown.js';
import { readMarkup, unescaped } from './markup.js';

const APPROVED = 1;
const DELETED = 2;

/** 3.0 has only `_approved`, which the later `_visibility` extends. */
const visibilityOf = ({ number }: Fields, kind: string): number =>
  number(`${kind}_visibility`, number(`${kind}_approved`));

function hiddenOf(post: Fields, topic: Fields): SourcePost['hidden'] {
  const states = [visibilityOf(post, 'post'), visibilityOf(topic, 'topic')];
  return states.includes(DELETED)
    ? 'removed'
    : states.every((state) => state === APPROVED)
      ? undefined
      : 'held';
}

function authorOf({ text, number, time }: Fields): SourcePost['author'] {
  if (number('poster_id') !== ANONYMOUS) return { key: userKey(number('poster_id')) };
  const name = unescaped(text('post_username'));
  return name
    ? { key: ['phpbb:guest', cleanLine(name)], displayName: name, createdAt: time('post_time') }
    : undefined;
}

export const withoutRe = (subject: string): string =>
  cleanLine(unescaped(subject)).replace(/^(Re: )+/i, '');

/** A subject that says more than the title is part of what was written. */
export function subjectHtml(subject: string, title: string): string {
  return withoutRe(title).startsWith(withoutRe(subject))
    ? ''
    : `<p><strong>${escaped(unescaped(subject))}</strong></p>`;
}

export function commentsHtml(attachments: Fields[]): string {
  return attachments
    .filter(({ text }) => text('attach_comment'))
    .map(
      ({ text }) =>
        `<p>${escaped(unescaped(`${text('real_filename')}: ${text('attach_comment')}`))}</p>`,
    )
    .join('');
}

function pollHtml(topic: Fields, options: Fields[], uid: string): string {
  const words = (text: string) => escaped(typedText(readMarkup(text, uid)));
  const items = options.map(
    ({ text }) => `<li>${words(text('poll_option_text'))} (${text('poll_option_total')})</li>`,
  );
  return items.length > 0
    ? `<p><strong>${words(topic.text('poll_title'))}</strong></p><ul>${items.join('')}</ul>`
    : '';
}

/** Topic by topic, so that each thread is summed up about once. */
async function* pagesOfPosts(board: Board): AsyncGenerator<Fields[]> {
  for (let after = ''; ;) {
    const posts = await board.all(
      `SELECT * FROM {posts} ${after} ORDER BY topic_id, post_id LIMIT 500`,
    );
    const last = posts.at(-1);
    if (!last) return;
    yield posts;
    after = `WHERE topic_id >= ${last.number('topic_id')} AND (topic_id > ${last.number('topic_id')} OR post_id > ${last.number('post_id')})`;
  }
}

export async function* phpbbPosts(
  board: Board,
  { categoryIds }: Access,
): AsyncGenerator<SourcePost> {
  for await (const posts of pagesOfPosts(board)) {
    const idsOf = (column: string) => posts.map(({ number }) => number(column));
    const topicsOf = await related(
      board,
      'SELECT * FROM {topics} WHERE',
      'topic_id',
      idsOf('topic_id'),
    );
    const pollOf = await related(
      board,
      'SELECT * FROM {poll_options} WHERE',
      'topic_id',
      idsOf('topic_id'),
      'poll_option_id',
    );
    const filesOf = await related(
      board,
      'SELECT * FROM {attachments} WHERE in_message = 0 AND',
      'post_msg_id',
      idsOf('post_id'),
      'attach_id',
    );
    for (const post of posts) {
      const { text, number, time } = post;
      const [topic] = topicsOf(number('topic_id'));
      const place =
        topic &&
        categoryIds.get(categoryIds.has(topic.number('forum_id')) ? topic.number('forum_id') : 0);
      board.advance();
      if (!topic || !place) {
        leaveOut(board.run, 'posts whose topic is missing, or whose category was deleted here');
        continue;
      }
      const poll =
        number('post_id') === topic.number('topic_first_post_id')
          ? pollHtml(topic, pollOf(number('topic_id')), text('bbcode_uid'))
          : '';
      yield {
        key: ['phpbb:post', text('post_id')],
        body: phpbbMarkdown(
          text('post_text'),
          text('bbcode_uid'),
          subjectHtml(text('post_subject'), topic.text('topic_title')),
          poll + commentsHtml(filesOf(number('post_id'))),
        ),
        createdAt: time('post_time'),
        editedAt: number('post_edit_time') ? time('post_edit_time') : undefined,
        author: authorOf(post),
        hidden: hiddenOf(post, topic),
        thread: {
          key: ['phpbb:topic', text('topic_id')],
          title: unescaped(topic.text('topic_title')),
          pinned: topic.number('topic_type') > 0,
          locked: topic.number('topic_status') === 1,
          place,
        },
      };
    }
  }
}
