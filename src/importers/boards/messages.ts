import { digest } from '../../base/digest.js';
import type { Key } from '../writer/ledger.js';
import type { SourcePost } from '../writer/posts.js';
import { leaveOut } from '../writer/run.js';
import { withoutRe } from './posts.js';
import type { Board } from './software.js';

export interface Envelope {
  id: number | string;
  authorId: number;
  to: number[];
  bcc: number[];
  /** Those who have not deleted it, its author among them. */
  holders: number[];
}

export interface BoardMessage extends Envelope {
  /** The first message of its exchange, where the board keeps track. */
  rootId?: number;
  subject: string;
  body: string;
  createdAt: Date;
  author?: SourcePost['author'];
}

interface Copy {
  key: Key;
  /** Those between whom it went, and those of them who still have it. */
  userIds: number[];
  holders: number[];
}

/** Whoever got a blind copy has a conversation of their own with the sender, so that nobody learns of them. */
export function copiesOf({ key }: Board, { id, authorId, to, bcc, holders }: Envelope): Copy[] {
  const open = to.filter((userId) => userId !== authorId);
  const blind = new Set(bcc.filter((userId) => userId !== authorId && !open.includes(userId)));
  const audiences = [
    ...(open.length > 0 || blind.size === 0 ? [['', open] as const] : []),
    ...[...blind].map((userId) => [`/${userId}`, [userId]] as const),
  ];
  const copies = audiences.map(([suffix, ids]) => {
    const userIds = [...new Set([authorId, ...ids])].sort((a, b) => a - b);
    return {
      key: key('message', `${id}${suffix}`),
      userIds,
      holders: userIds.filter((userId) => holders.includes(userId)),
    };
  });
  const received = copies.filter((copy) => copy.holders.some((userId) => userId !== authorId));
  // One copy is enough for an author who alone has kept it.
  return received.length > 0 ? received : copies.slice(0, Number(holders.includes(authorId)));
}

/** Replies join a conversation only if exactly the same people had them, and still have them. */
export function postsOf(board: Board, message: BoardMessage): SourcePost[] {
  const { rootId, subject, body, createdAt, authorId, author } = message;
  const title = withoutRe(subject);
  const copies = copiesOf(board, message);
  if (copies.length === 0) leaveOut(board.run, 'messages that everyone had deleted');
  return copies.map(({ key, userIds, holders }) => {
    const without = userIds.flatMap((id) => (id && !holders.includes(id) ? -id : []));
    return {
      key,
      body,
      createdAt,
      author: author ?? { key: board.key('user', authorId) },
      thread: {
        key: board.key('conversation', digest([rootId, title, ...userIds, ...without].join())),
        title,
        place: holders.map((id) => board.key('user', id)),
      },
    };
  });
}
