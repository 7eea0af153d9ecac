// What a moderator did with an author's post. No kind says which moderator.

import { rightsOf } from '../../../access/rights.js';
import { ownRemovedPosts, PUBLIC_POST } from '../../../access/visibility.js';
import { say } from '../../../base/message.js';
import { currentSite } from '../../site/site.js';
import type { Kind } from './kind.js';

const isFor: Required<Kind>['toAuthor']['isFor'] = async ({ roleIds }, { categoryId }, tx, forum) =>
  rightsOf(await currentSite(forum, tx), roleIds).categories.read.includes(categoryId ?? 0);

export const approved: Kind = {
  headline: 'A moderator approved your post',
  mail: 'direct',
  toAuthor: { post: (event) => event.type === 'post.approved' && { id: event.postId }, isFor },
};

export const removed: Kind = {
  headline: 'A moderator removed your post',
  headlineFor: ({ thread, authorId }) =>
    thread.state === 'removed' &&
    thread.authorId !== authorId &&
    say('A moderator removed a thread that you wrote in'),
  posts: ownRemovedPosts,
  mail: 'direct',
  settledBy: 'the page of removed posts',
  toAuthor: {
    async post(event, tx) {
      if (event.type !== 'post.removed') return false;
      const id = event.postId;
      const post = await tx.post.findUnique({
        where: { id },
        select: { authorId: true, removalId: true },
      });
      if (!post?.removalId) return false;
      // One act can remove many of an author's posts. They are told of the first.
      return !(await tx.post.count({ where: { ...post, id: { lt: id } }, take: 1 })) && { id };
    },
    isFor,
  },
};

export const moved: Kind = {
  headline: 'A moderator moved your post',
  mail: 'direct',
  toAuthor: {
    post(event) {
      if (event.type === 'thread.moved' || event.type === 'thread.split')
        return { threadId: event.threadId, position: 1, ...PUBLIC_POST };
      return (
        event.type === 'thread.merged' && {
          threadId: event.threadId,
          batch: { endsWith: `/merge${event.fromThreadId}` },
          ...PUBLIC_POST,
        }
      );
    },
    isFor,
  },
};
