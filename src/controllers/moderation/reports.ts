import { say } from '../../base/message.js';
import { unlessRefused } from '../../base/refusal.js';
import { parse } from '../../models/forms/fields.js';
import {
  findReportablePost,
  REPORT_KINDS,
  reportForm,
  reportPost,
} from '../../models/moderation/reports.js';
import { pageOf } from '../../models/paging/pages.js';
import { findThread } from '../../models/threads/reading.js';
import type { Controller } from '../../web/context.js';
import { threadPath } from '../../web/paths.js';
import { page, redirect } from '../../web/results.js';

export const compose: Controller = async ({ forum, viewer, pathId }) =>
  page('posts/report', {
    REPORT_KINDS,
    post: await findReportablePost(forum.db.read, viewer, pathId()),
  });

export const create: Controller = async ({ forum, viewer, pathId, body }) => {
  const { id, thread, position } = await findReportablePost(forum.db.read, viewer, pathId());
  await reportPost(forum, viewer, id, parse(reportForm, body));
  // The top of the page rather than the post, so that the thanks are in view. The report may have hidden it.
  const left = await findThread(forum.db.read, viewer, thread.id).catch(unlessRefused);
  return redirect(
    left ? threadPath(left, pageOf(Math.min(position, left.postCount))) : '/',
    say('Thank you. A moderator will look at the post.'),
  );
};
