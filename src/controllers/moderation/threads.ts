import { destinationsFor } from '../../access/policies.js';
import { demandModerator } from '../../access/viewer.js';
import { say } from '../../base/message.js';
import { parse } from '../../models/forms/fields.js';
import { findModeratedThread } from '../../models/moderation/finding.js';
import { pinForm, pinThread, unpinThread } from '../../models/moderation/pins.js';
import {
  findMergeTarget,
  mergeForm,
  mergeThread,
  splitForm,
  splitThread,
} from '../../models/moderation/split-and-merge.js';
import {
  editThread,
  removeThread,
  setLock,
  setSlowMode,
  slowModeForm,
} from '../../models/moderation/threads.js';
import { withEmbeds } from '../../models/posts/embeds.js';
import { placeForm } from '../../models/posts/forms.js';
import { listPosts } from '../../models/posts/reading.js';
import { removalForm } from '../../models/posts/removal.js';
import { findForumThread, visibleThread } from '../../models/threads/reading.js';
import type { Context, Controller } from '../../web/context.js';
import { changedIn, idOf, pageNumberOf, returnPathOr } from '../../web/params.js';
import { threadPath } from '../../web/paths.js';
import { page, redirect, sameForm } from '../../web/results.js';

/** A category moderator can put held or removed posts where they do not see such posts. */
const OUT_OF_SIGHT = say(
  'The posts have been moved. They are not public, so they are now for that category’s moderators to see.',
);

const threadOf = (context: Context) =>
  findModeratedThread(context.forum.db.read, context.viewer, idOf(context));

export const pin: Controller = async (context) => {
  const input = parse(pinForm, context.body);
  return redirect(threadPath(await pinThread(context.forum, context.viewer, idOf(context), input)));
};

export const unpin: Controller = async (context) =>
  redirect(threadPath(await unpinThread(context.forum, context.viewer, idOf(context))));

export function lock(isLocked: boolean): Controller {
  return async (context) =>
    redirect(threadPath(await setLock(context.forum, context.viewer, idOf(context), isLocked)));
}

export const edit: Controller = async (context) =>
  page('moderation/thread', {
    thread: await threadOf(context),
    categories: destinationsFor(context.viewer),
  });

export const update: Controller = async (context) => {
  const thread = await editThread(
    context.forum,
    context.viewer,
    idOf(context),
    // An imported thread can have more tags than may be typed.
    parse(placeForm, { ...context.body, tags: changedIn(context, context.body).tags }),
  );
  return (await visibleThread(context.forum.db.read, context.viewer, thread.id))
    ? redirect(threadPath(thread), say('The thread has been saved.'))
    : redirect('/moderation', OUT_OF_SIGHT);
};

export const editSlowMode: Controller = async (context) =>
  page('moderation/slow-mode', { thread: await threadOf(context) });

export const updateSlowMode: Controller = async (context) => {
  const thread = await setSlowMode(
    context.forum,
    context.viewer,
    idOf(context),
    parse(slowModeForm, context.body),
  );
  return redirect(threadPath(thread), say('The thread has been saved.'));
};

export const confirmRemoval: Controller = async (context) => {
  const thread = await findForumThread(context.forum.db.read, context.viewer, idOf(context));
  demandModerator(context.viewer, 'posts.moderate', thread);
  return page('moderation/thread-removal', { thread });
};

export const remove: Controller = async (context) => {
  await removeThread(
    context.forum,
    context.viewer,
    idOf(context),
    parse(removalForm, context.body),
  );
  return redirect(
    returnPathOr(context, '/moderation/removals'),
    say('The thread has been removed.'),
  );
};

export const composeSplit: Controller = async (context) => {
  const thread = await threadOf(context);
  const { forum, viewer } = context;
  const posts = await listPosts(forum, viewer, thread, pageNumberOf(context));
  return page('moderation/split', {
    thread,
    categories: destinationsFor(viewer),
    posts: { ...posts, items: await withEmbeds(forum, viewer, posts.items) },
  });
};

export const split: Controller = async (context) => {
  const { forum, viewer, body } = context;
  const id = await splitThread(forum, viewer, idOf(context), parse(splitForm, body));
  const thread = await visibleThread(forum.db.read, viewer, id);
  return thread
    ? redirect(threadPath(thread), say('The posts have been moved to this new thread.'))
    : redirect(threadPath(await threadOf(context)), OUT_OF_SIGHT);
};

export const composeMerge: Controller = async (context) =>
  page('moderation/merge', { thread: await threadOf(context) });

export const merge: Controller = async (context) => {
  const { forum, viewer, body } = context;
  const input = parse(mergeForm, body);
  if (body.preview)
    return sameForm({ target: await findMergeTarget(forum.db.read, viewer, idOf(context), input) });
  return redirect(
    threadPath(await mergeThread(forum, viewer, idOf(context), input)),
    say('The threads have been merged.'),
  );
};
