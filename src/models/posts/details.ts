// What a post is shown with.

import type { Author, Viewer } from '../../access/viewer.js';
import { mapPaced } from '../../base/event-loop.js';
import { imageIdsIn, withPictures } from '../../content/embeds.js';
import type { Prisma } from '../../db/database.js';
import { select, table } from '../../db/select.js';
import { isIn } from '../../db/sql.js';
import { asShownTo, type Attachment } from '../attachments/reading.js';
import { marksOn } from '../following/post-marks.js';
import type { Forum } from '../forum.js';
import { ownVotes, pollsOf, type Poll } from '../polls/reading.js';
import { picturesAmong, withEmbeds } from './embeds.js';
import { reactionCounts, type ReactionCount } from './reactions.js';
import { freshlyRendered } from './rendering.js';

export interface Post extends Prisma.PostModel {
  author: Author | null;
  /** Where these are known, they spare a query. */
  hasFiles?: boolean;
  hasPoll?: boolean;
  hasReplies?: boolean;
}

/** The same for all members who see the post, and for all guests. */
export type WithParts<T> = T & {
  attachments: Attachment[];
  /** Those of them that the text does not show. */
  otherFiles: Attachment[];
  poll?: Poll;
};

export type WithDetails<T> = WithParts<T> & {
  reactions: ReactionCount[];
  isLiked: boolean;
  isBookmarked: boolean;
  votes: number[];
};

export async function withParts<T extends Post>(
  forum: Forum,
  viewer: Pick<Viewer, 'member'>,
  posts: T[],
): Promise<WithParts<T>[]> {
  const idsWith = (flag: 'hasFiles' | 'hasPoll') =>
    posts.filter((post) => post[flag] !== false).map(({ id }) => id);
  const ids = idsWith('hasFiles');
  const a = table('Attachment');
  const rows =
    ids.length > 0
      ? await forum.db.read.rows(
          select(a)`FROM ${a} WHERE ${isIn(a.postId, ids)} ORDER BY ${a.postId}, ${a.id}`,
        )
      : [];
  const files = await asShownTo(forum, viewer, rows);
  const polls = await pollsOf(forum.db.read, idsWith('hasPoll'));
  return mapPaced(posts, (stored) => {
    const post = freshlyRendered(forum, stored);
    const attachments = files.filter(({ postId }) => postId === post.id);
    return Object.assign(
      post,
      { attachments, poll: polls.get(post.id) },
      withOwnFiles(forum, post.html, attachments),
    );
  });
}

/** A post's own images need no lookup, since they are visible whenever it is. */
export function withOwnFiles(
  { config }: Forum,
  html: string,
  files: Attachment[],
): { html: string; otherFiles: Attachment[] } {
  if (files.length === 0) return { html, otherFiles: files };
  const shownIds = imageIdsIn(html, config);
  return {
    html: withPictures(html, config, picturesAmong(files)),
    otherFiles: files.filter(({ id, width }) => !width || !shownIds.includes(id)),
  };
}

/** With the parts, and with all that depends on the reader. */
export async function withDetails<T extends Post>(
  forum: Forum,
  viewer: Viewer,
  stored: T[],
): Promise<WithDetails<T>[]> {
  const { read } = forum.db;
  const posts = await withEmbeds(forum, viewer, await withParts(forum, viewer, stored));
  const { liked, bookmarked } = await marksOn(read, viewer, posts);
  const reactions = await reactionCounts(read, posts);
  const votes = await ownVotes(
    read,
    viewer,
    posts.flatMap(({ poll }) => poll ?? []),
  );
  return posts.map((post) => ({
    ...post,
    reactions: reactions.get(post.id) ?? [],
    isLiked: liked.has(post.id),
    isBookmarked: bookmarked.has(post.id),
    votes,
  }));
}
