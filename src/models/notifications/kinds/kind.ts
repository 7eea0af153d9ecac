import type { Account, Author, Viewer } from '../../../access/viewer.js';
import type { Message } from '../../../base/message.js';
import type { referencesIn } from '../../../content/markdown.js';
import type { Prisma, Reader, Transaction } from '../../../db/database.js';
import type { StoredEvent } from '../../events/events.js';
import type { Forum } from '../../forum.js';
import type { PostInThread } from '../../posts/reading.js';

export type NewPost = Prisma.PostModel & { categoryId: number | null; starterId: number | null };

export type StoredNotification = Prisma.NotificationModel & { post: PostInThread };

/** All that is particular to one kind of notification. */
export interface Kind {
  /** `{name}` is the actor. */
  headline: string;
  /** Takes the headline's place for some posts. */
  headlineFor?: (post: PostInThread) => Message | false;
  /** One for each notification. Without this, the actor is the post's author. */
  actorsOf?: (db: Reader, notifications: StoredNotification[]) => Promise<(Author | undefined)[]>;
  /** The posts that it may show. Without this, those that the viewer sees and that are not removed. */
  posts?: (viewer: Viewer) => Prisma.PostWhereInput;
  /** What must still be true of the post. */
  shownWhile?: Prisma.PostWhereInput;
  /** `direct` goes to all who take any mail, and `watched` not to those who take only what is addressed to them. */
  mail: 'direct' | 'watched' | 'never';
  /** What marks it as read, besides reading its post in the thread. */
  settledBy?: 'later posts' | 'the page of removed posts';

  /** It tells an author what happened to their post, in place of an earlier one of its kind. */
  toAuthor?: {
    /** The first post that passes the filter, if the event is one of this kind's. */
    post: (
      event: StoredEvent,
      tx: Transaction,
    ) => Prisma.PostWhereInput | false | Promise<Prisma.PostWhereInput | false>;
    isFor: (author: Account, about: About, tx: Transaction, forum: Forum) => Promise<boolean>;
  };
  /** It tells of a new post, to those whom the post addresses. */
  addressees?: (
    tx: Transaction,
    post: NewPost,
    references: ReturnType<typeof referencesIn>,
  ) => number[] | Promise<number[]>;
  /** Someone who is addressed in several ways is told of the highest. With a rank, it follows the text through edits. */
  rank?: number;
  /** It tells of such a new post, to the watchers whom the post does not address. */
  toWatchers?: (post: NewPost) => boolean;
  /** It tells of such a new post in place of any other kind, to all who have not muted its thread. */
  toEveryone?: (post: NewPost) => boolean;
}

interface About {
  threadId: number;
  categoryId: number | null;
  actorId: number;
}
