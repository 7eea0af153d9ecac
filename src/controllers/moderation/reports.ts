import { say } from '../../base/message.js';
import { parse } from '../../models/core/fields.js';
import { pageOf } from '../../models/core/paging.js';
import { findReportablePost, reportForm, reportPost } from '../../models/moderation/queue.js';
import type { Controller } from '../../web/context.js';
import { idOf } from '../../web/params.js';
import { threadPath } from '../../web/paths.js';
import { page, redirect } from '../../web/replies.js';

export const compose: Controller = async (context) =>
  page('posts/report', {
    post: await findReportablePost(context.forum.db.read, context.viewer, idOf(context)),
  });

export const create: Controller = async (context) => {
  const { forum, viewer, body } = context;
  const { id, thread, position } = await findReportablePost(forum.db.read, viewer, idOf(context));
  await reportPost(forum, viewer, id, parse(reportForm, body));
  // The top of the page rather than the post, so that the thanks are in view.
  return redirect(
    threadPath(thread, pageOf(position)),
    say('Thank you. A moderator will look at the post.'),
  );
};
