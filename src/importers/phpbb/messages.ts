import { digest } from '../../base/digest.js';
import type { Key } from '../../models/imports/ledger.js';
import type { SourcePost } from '../../models/imports/posts.js';
import { leaveOut } from '../../models/imports/run.js';
import { pagesOf, related, userKey, type Board, type Fields } from './board.js';
import { phpbbMarkdown } from './markdown.js';
import { commentsHtml, withoutRe } from './posts.js';

export interface Copy {
  key: Key;
  userIds: number[];
}

/** Whoever got a blind copy has a conversation of their own with the sender, so that nobody learns of them. */
export function copiesOf({ text, number }: Fields, deliveries: Fields[]): Copy[] {
  const usersIn = (column: string) =>
    [...text(column).matchAll(/u_(\d+)/g)].map(([, id]) => Number(id));
  const authorId = number('author_id');
  const reached = deliveries.map((delivery) => delivery.number('user_id'));
  const open = [...usersIn('to_address'), ...(text('bcc_address') ? [] : reached)].filter(
    (id) => id !== authorId,
  );
  const blind = new Set(
    [...usersIn('bcc_address'), ...reached].filter((id) => id !== authorId && !open.includes(id)),
  );
  const audiences = [
    ...(open.length > 0 || blind.size === 0 ? [['', open] as const] : []),
    ...[...blind].map((id) => [`/${id}`, [id]] as const),
  ];
  return audiences.map(([suffix, ids]) => ({
    key: ['phpbb:message', text('msg_id') + suffix],
    userIds: [...new Set([authorId, ...ids])].sort((a, b) => a - b),
  }));
}

export function deliveriesOf(board: Board, ids: number[]): Promise<(id: number) => Fields[]> {
  return related(board, 'SELECT * FROM {privmsgs_to} WHERE', 'msg_id', ids);
}

/** Replies join a conversation only if exactly the same people had them. */
export async function* phpbbMessages(board: Board): AsyncGenerator<SourcePost> {
  for await (const messages of pagesOf(board, 'privmsgs', 'msg_id')) {
    const ids = messages.map(({ number }) => number('msg_id'));
    const deliveries = await deliveriesOf(board, ids);
    const filesOf = await related(
      board,
      'SELECT * FROM {attachments} WHERE in_message = 1 AND',
      'post_msg_id',
      ids,
      'attach_id',
    );
    for (const message of messages) {
      const { text, number, time } = message;
      const title = withoutRe(text('message_subject'));
      const body = phpbbMarkdown(
        text('message_text'),
        text('bbcode_uid'),
        '',
        commentsHtml(filesOf(number('msg_id'))),
      );
      board.advance();
      if (!body && filesOf(number('msg_id')).length === 0) {
        leaveOut(board.run, 'messages that were recalled');
        continue;
      }
      for (const { key, userIds } of copiesOf(message, deliveries(number('msg_id')))) {
        const conversation = digest(
          [number('root_level') || number('msg_id'), title, ...userIds].join(),
        );
        yield {
          key,
          body,
          createdAt: time('message_time'),
          author: { key: userKey(number('author_id')) },
          thread: { key: ['phpbb:conversation', conversation], title, place: userIds.map(userKey) },
        };
      }
    }
  }
}
