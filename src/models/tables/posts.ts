// Posts, what belongs to a post, and the search index.

import { inChunks } from '../../base/event-loop.js';
import { p, select } from '../../db/select.js';
import { recordSightChange, sightChangeOf } from '../following/moved-posts.js';
import { LIKE, withdrawLikes } from '../likes.js';
import { anonymiseVotes } from '../polls/voting.js';
import { selecting, type Declarations, type Exporting } from './declaration.js';
import { INDEX_ENTRY, QUEUE_POST } from './triggers.js';

const POSTS_AT_ONCE = 200;

/** Their own words are theirs wherever they now stand. Read in steps, as there can be very many. */
async function* ownPosts({ db, memberId }: Exporting): AsyncGenerator<object[]> {
  const rows = await db.rows(
    select({ id: p.id })`FROM ${p} WHERE ${p.authorId} = ${memberId} ORDER BY ${p.id}`,
  );
  for await (const some of inChunks(rows, POSTS_AT_ONCE)) {
    const posts = await db.post.findMany({
      where: { id: { in: some.map(({ id }) => id) } },
      orderBy: { id: 'asc' },
      select: {
        ...selecting('id', 'threadId', 'body', 'createdAt', 'editedAt', 'held', 'replyToId'),
        removal: { select: { reason: true } },
        poll: { include: { options: { select: selecting('id', 'text') } } },
        revisions: { select: selecting('body', 'editedAt') },
      },
    });
    yield posts.map((post) => ({ ...post, removed: post.removal !== null }));
  }
}

interface ExportedFile {
  id: number;
  createdAt: Date;
  /** Where it is in the archive. */
  path: string;
}

export async function ownFiles({
  db,
  memberId,
}: Pick<Exporting, 'db' | 'memberId'>): Promise<{ attachments: ExportedFile[] }> {
  const files = await db.attachment.findMany({
    where: { memberId },
    select: selecting('id', 'postId', 'name', 'size', 'createdAt'),
  });
  return {
    // The id keeps names apart, and no name can lead out of the folder.
    attachments: files.map((file) => ({
      ...file,
      path: `files/${file.id}-${file.name.replace(/[/\\:*?"<>|]/g, '_')}`,
    })),
  };
}

export const POST_TABLES = {
  Post: {
    backup: true,
    // Feeds show the texts of a category's posts.
    versions: ['thread', { kind: 'list', on: ['update'], except: ['likeCount', 'position'] }],
    triggers: [QUEUE_POST],
    export: (exporting) => Promise.resolve({ posts: ownPosts(exporting) }),
    async move(tx, { forum, postIds, from, to }) {
      const change = await sightChangeOf(forum, tx, from.categoryId, to.categoryId);
      if (change) await recordSightChange(forum, tx, postIds, change);
    },
  },
  HiddenPeriod: { backup: true, versions: [] },
  // These two are exported with their posts.
  Revision: { backup: true, versions: [], export: false },
  Removal: { backup: true, versions: [], export: false, deletion: 'stays' },
  Report: {
    backup: true,
    versions: [],
    export: { reports: ['postId', 'kind', 'reason', 'createdAt'] },
  },
  Attachment: { backup: true, versions: ['thread'], export: ownFiles },
  AttachmentPiece: { backup: true, versions: [] },
  Poll: { backup: true, versions: ['thread'] },
  PollOption: { backup: true, versions: ['thread'] },
  Vote: {
    backup: true,
    versions: ['thread'],
    export: async ({ db, memberId }) => ({
      votes: await db.vote.findMany({
        where: { memberId },
        select: { option: { select: selecting('id', 'postId') } },
      }),
    }),
    deletion: anonymiseVotes,
  },
  Reaction: {
    backup: true,
    // A like changes its post's count.
    versions: [{ kind: 'thread', where: ({ emoji }) => `${emoji} <> '${LIKE}'` }],
    export: { reactions: ['postId', 'emoji', 'createdAt'] },
    deletion: withdrawLikes,
  },
  Bookmark: { backup: true, versions: [], export: { bookmarks: ['postId'] } },
  KeptMessage: { backup: true, versions: [], export: { keptMessages: ['postId'] } },
  Notification: {
    backup: true,
    versions: [],
    export: { notifications: ['postId', 'kind', 'isRead', 'createdAt'] },
    deletion: 'stays',
    move: 'stays',
  },

  SearchEntry: { backup: true, versions: [], triggers: INDEX_ENTRY },
  SearchChange: {
    backup: 'rebuilt',
    versions: [{ kind: 'postings', on: ['delete'], perStatement: true }],
    move: 'stays',
  },
  SearchPostings: { backup: 'rebuilt', versions: [] },
  SearchWord: { backup: 'rebuilt', versions: [] },
} satisfies Partial<Declarations>;
