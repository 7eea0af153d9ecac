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
import { changedIn, returnPathOr } from '../../web/params.js';
import { threadPath } from '../../web/paths.js';
import { page, redirect, sameForm } from '../../web/results.js';
import { mayBeLong } from '../jobs.js';

/** A category moderator can put held or removed posts where they do not see such posts. */
const OUT_OF_SIGHT = say(
  'The posts have been moved. They are not public, so they are now for that category’s moderators to see.',
);

const threadOf = ({ forum, viewer, pathId }: Context) =>
  findModeratedThread(forum.db.read, viewer, pathId());

export const pin: Controller = async ({ forum, viewer, pathId, body }) => {
  const input = parse(pinForm, body);
  return redirect(threadPath(await pinThread(forum, viewer, pathId(), input)));
};

export const unpin: Controller = async ({ forum, viewer, pathId }) =>
  redirect(threadPath(await unpinThread(forum, viewer, pathId())));

export function lock(isLocked: boolean): Controller {
  return async ({ forum, viewer, pathId }) =>
    redirect(threadPath(await setLock(forum, viewer, pathId(), isLocked)));
}

export const edit: Controller = async (context) =>
  page('moderation/thread', {
    thread: await threadOf(context),
    categories: destinationsFor(context.viewer),
  });

export const update: Controller = async (context) => {
  const { forum, viewer, pathId, body } = context;
  // An imported thread can have more tags than may be typed.
  const tags = changedIn(context, body).tags;
  const thread = await editThread(forum, viewer, pathId(), parse(placeForm, { ...body, tags }));
  return (await visibleThread(forum.db.read, viewer, thread.id))
    ? redirect(threadPath(thread), say('The thread has been saved.'))
    : redirect('/moderation', OUT_OF_SIGHT);
};

export const editSlowMode: Controller = async (context) =>
  page('moderation/slow-mode', { thread: await threadOf(context) });

export const updateSlowMode: Controller = async ({ forum, viewer, pathId, body }) => {
  const thread = await setSlowMode(forum, viewer, pathId(), parse(slowModeForm, body));
  return redirect(threadPath(thread), say('The thread has been saved.'));
};

export const confirmRemoval: Controller = async ({ forum, viewer, pathId }) => {
  const thread = await findForumThread(forum.db.read, viewer, pathId());
  demandModerator(viewer, 'posts.moderate', thread);
  return page('moderation/thread-removal', { thread });
};

export const remove = mayBeLong(async (context) => {
  const { forum, viewer, pathId, body } = context;
  await removeThread(forum, viewer, pathId(), parse(removalForm, body));
  return redirect(
    returnPathOr(context, '/moderation/removals'),
    say('The thread has been removed.'),
  );
});

export const composeSplit: Controller = async (context) => {
  const thread = await threadOf(context);
  const { forum, viewer, pageNumber } = context;
  const posts = await listPosts(forum, viewer, thread, pageNumber);
  return page('moderation/split', {
    thread,
    categories: destinationsFor(viewer),
    posts: { ...posts, items: await withEmbeds(forum, viewer, posts.items) },
  });
};

export const split = mayBeLong(async (context) => {
  const { forum, viewer, pathId, body } = context;
  const id = await splitThread(forum, viewer, pathId(), parse(splitForm, body));
  const thread = await visibleThread(forum.db.read, viewer, id);
  return thread
    ? redirect(threadPath(thread), say('The posts have been moved to this new thread.'))
    : redirect(threadPath(await threadOf(context)), OUT_OF_SIGHT);
});

export const composeMerge: Controller = async (context) =>
  page('moderation/merge', { thread: await threadOf(context) });

export const merge = mayBeLong(async ({ forum, viewer, pathId, body }) => {
  const input = parse(mergeForm, body);
  if (body.preview)
    return sameForm({ target: await findMergeTarget(forum.db.read, viewer, pathId(), input) });
  return redirect(
    threadPath(await mergeThread(forum, viewer, pathId(), input)),
    say('The threads have been merged.'),
  );
});
