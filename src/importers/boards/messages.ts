import { digest } from '../../base/digest.js';
import type { Key } from '../../models/imports/ledger.js';
import type { SourcePost } from '../../models/imports/posts.js';
import { withoutRe } from './posts.js';
import type { Board } from './software.js';

export interface Envelope {
  id: number | string;
  authorId: number;
  to: number[];
  bcc: number[];
}

export interface BoardMessage extends Envelope {
  /** The first message of its exchange, where the board keeps track. */
  rootId?: number;
  subject: string;
  body: string;
  createdAt: Date;
  author?: SourcePost['author'];
}

/** Whoever got a blind copy has a conversation of their own with the sender, so that nobody learns of them. */
export function copiesOf(
  { key }: Board,
  { id, authorId, to, bcc }: Envelope,
): { key: Key; userIds: number[] }[] {
  const open = to.filter((userId) => userId !== authorId);
  const blind = new Set(bcc.filter((userId) => userId !== authorId && !open.includes(userId)));
  const audiences = [
    ...(open.length > 0 || blind.size === 0 ? [['', open] as const] : []),
    ...[...blind].map((userId) => [`/${userId}`, [userId]] as const),
  ];
  return audiences.map(([suffix, ids]) => ({
    key: key('message', `${id}${suffix}`),
    userIds: [...new Set([authorId, ...ids])].sort((a, b) => a - b),
  }));
}

/** Replies join a conversation only if exactly the same people had them. */
export function postsOf(board: Board, message: BoardMessage): SourcePost[] {
  const { rootId, subject, body, createdAt, authorId, author } = message;
  const title = withoutRe(subject);
  return copiesOf(board, message).map(({ key, userIds }) => ({
    key,
    body,
    createdAt,
    author: author ?? { key: board.key('user', authorId) },
    thread: {
      key: board.key('conversation', digest([rootId, title, ...userIds].join())),
      title,
      place: userIds.map((id) => board.key('user', id)),
    },
  }));
}
