import type { SourcePost } from '../writer/posts.js';
import { leaveOut } from '../writer/run.js';
import { postsOf, type Envelope } from '../boards/messages.js';
import type { Board } from '../boards/software.js';
import { idsIn, type Fields } from '../boards/tables.js';
import { unescaped } from '../entities.js';
import { phpbbMarkdown } from './markdown.js';
import { filesOf } from './posts.js';

/** Only the deliveries say whom a message to a group reached, and not whether openly. */
export function envelopeOf({ text, number }: Fields, deliveries: Fields[]): Envelope {
  const usersIn = (column: string) =>
    [...text(column).matchAll(/u_(\d+)/g)].map(([, id]) => Number(id));
  const reached = idsIn(deliveries, 'user_id');
  return {
    id: number('msg_id'),
    authorId: number('author_id'),
    to: [...usersIn('to_address'), ...(text('bcc_address') ? [] : reached)],
    bcc: [...usersIn('bcc_address'), ...reached],
    holders: idsIn(
      deliveries.filter(({ flag }) => !flag('pm_deleted')),
      'user_id',
    ),
  };
}

export async function* phpbbMessages(board: Board): AsyncGenerator<SourcePost> {
  for await (const messages of board.pages('privmsgs', 'msg_id')) {
    const deliveries = await board.related('privmsgs_to', 'msg_id', idsIn(messages, 'msg_id'));
    const files = await filesOf(board, idsIn(messages, 'msg_id'), true);
    for (const message of messages) {
      const { text, number, time } = message;
      const id = number('msg_id');
      const body = phpbbMarkdown(text('message_text'), text('bbcode_uid'), files(id));
      if (!body && files(id).length === 0) leaveOut(board.run, 'messages that were recalled');
      else
        yield* postsOf(board, {
          ...envelopeOf(message, deliveries(id)),
          rootId: number('root_level') || id,
          subject: unescaped(text('message_subject')),
          body,
          createdAt: time('message_time'),
        });
    }
  }
}
