// A member's own posts that moderators removed.

import { found, Refusal } from '../base/refusal.js';
import type { Prisma } from '../db/database.js';
import { markRemovalsRead } from '../models/notifications/reading.js';
import { pagedWithoutTotal } from '../models/paging/pages.js';
import { removedPostsOf } from '../models/posts/own-removed.js';
import type { Context, Controller } from '../web/context.js';
import { redirect, secretPage, type ControllerResult } from '../web/results.js';

async function pageOfRemoved(
  { forum, viewer, pageNumber }: Context,
  where: Prisma.PostWhereInput,
): Promise<ControllerResult> {
  const posts = await pagedWithoutTotal(pageNumber, (window) =>
    removedPostsOf(forum, viewer, where, window),
  );
  if (where.id) found(posts.items[0]);
  await markRemovalsRead(forum, viewer, posts.items);
  return secretPage('posts/removed', { posts, isOne: where.id !== undefined });
}

export const index: Controller = (context) => pageOfRemoved(context, {});

export const show: Controller = (context) => pageOfRemoved(context, { id: context.pathId() });

/** Where a page is not found because the viewer's own post was removed, shows them that instead. */
export function orOwnRemoved(column: 'id' | 'threadId', controller: Controller): Controller {
  return async (context) => {
    const { forum, viewer, pathId } = context;
    try {
      return await controller(context);
    } catch (error) {
      if (!(error instanceof Refusal) || error.status !== 404) throw error;
      const [post] = await removedPostsOf(forum, viewer, { [column]: pathId() }, { take: 1 });
      if (!post) throw error;
      return redirect(`/posts/${post.id}/removal`);
    }
  };
}
