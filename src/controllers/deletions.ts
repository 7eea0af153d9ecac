import { moderates } from '../access/viewer.js';
import { say } from '../base/message.js';
import { parse } from '../models/forms/fields.js';
import { pageOf } from '../models/paging/pages.js';
import { leavesTitle } from '../models/posts/openings.js';
import { findRemovablePost, removalForm, removePost } from '../models/posts/removal.js';
import type { Controller } from '../web/context.js';
import { returnPathOr } from '../web/params.js';
import { threadPath } from '../web/paths.js';
import { page, redirect } from '../web/results.js';
import { mayBeLong } from './jobs.js';

export const confirm: Controller = async (context) => {
  const { forum, viewer, pathId } = context;
  const post = await findRemovablePost(forum.db.read, viewer, pathId());
  return page('posts/deletion', {
    next: returnPathOr(context, '/').replace(/^\/$/, ''),
    post,
    offersThread:
      moderates(viewer, 'posts.moderate', post.thread) && (await leavesTitle(forum.db.read, post)),
  });
};

export const create = mayBeLong(async (context) => {
  const { thread, position, isOwn } = await removePost(
    context.forum,
    context.viewer,
    context.pathId(),
    parse(removalForm, context.body),
  );
  const path = thread.state === 'visible' ? threadPath(thread, pageOf(position)) : '/';
  return redirect(
    returnPathOr(context, path),
    say(
      isOwn
        ? 'The post has been deleted.'
        : 'The post has been removed. You can undo that under Moderation, Removed.',
    ),
  );
});
