import { memberOf } from '../access/viewer.js';
import { say } from '../base/message.js';
import { markAllReadForm, markAllRead } from '../models/following/read-marks.js';
import { readAllAt } from '../models/following/unread-posts.js';
import { firstUnread, listUnread } from '../models/following/unread.js';
import { watchCategory, watchForm, watchThread } from '../models/following/watching.js';
import { parse } from '../models/forms/fields.js';
import { markReadUpTo } from '../models/notifications/reading.js';
import { findPost } from '../models/posts/reading.js';
import { findThreadOrMergeTarget } from '../models/threads/reading.js';
import type { Controller } from '../web/context.js';
import { returnPathOr } from '../web/params.js';
import { categoryPath, threadPath, withQuery } from '../web/paths.js';
import { page, redirect } from '../web/results.js';
import { redirectToPost } from './post-redirect.js';
import { rowsOf } from './thread-rows.js';

export const unread: Controller = async (context) => {
  const listedAt = context.forum.now().toISOString();
  const threads = await listUnread(context.forum, context.viewer, context.pageNumber);
  return page('threads/unread', {
    threads,
    listedAt,
    rows: await rowsOf(context, threads.items),
    undo: markAllReadForm.safeParse(context.query).data?.until?.toISOString(),
  });
};

export const clear: Controller = async ({ forum, viewer, body }) => {
  const input = parse(markAllReadForm, body);
  await markAllRead(forum, viewer, input);
  return input.until
    ? redirect('/unread', say('That has been undone.'))
    : redirect(
        withQuery('/unread', { until: readAllAt(memberOf(viewer)).toISOString() }),
        say('Everything is marked as read.'),
      );
};

export const skip: Controller = async (context) => {
  const { forum, viewer, pathId } = context;
  await markReadUpTo(forum, viewer, await findPost(forum.db.read, viewer, pathId()));
  return redirectToPost(context, pathId(), say('The earlier posts are marked as read.'));
};

export const resume: Controller = async (context) => {
  const { forum, viewer, pathId } = context;
  return redirectToPost(
    context,
    await firstUnread(
      forum,
      viewer,
      await findThreadOrMergeTarget(forum.db.read, viewer, pathId()),
    ),
  );
};

const NOTICES = {
  watching: say('You will be told of new posts here.'),
  normal: say('You will be told when someone mentions or quotes you here.'),
  muted: say('You will be told of nothing here.'),
};

export const thread: Controller = async (context) => {
  const choice = parse(watchForm, context.body);
  const thread = await watchThread(context.forum, context.viewer, context.pathId(), choice);
  return redirect(returnPathOr(context, threadPath(thread)), NOTICES[choice.watch]);
};

export const category: Controller = async (context) => {
  const choice = parse(watchForm, context.body);
  const category = await watchCategory(context.forum, context.viewer, context.pathId(), choice);
  return redirect(returnPathOr(context, categoryPath(category)), NOTICES[choice.watch]);
};
