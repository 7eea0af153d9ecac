import { say } from '../../base/message.js';
import {
  listRemovals,
  restorePoll,
  restorePost,
  undoRemoval,
} from '../../models/moderation/removals.js';
import type { Controller } from '../../web/context.js';
import { returnPathOr } from '../../web/params.js';
import { page, redirect } from '../../web/results.js';
import { mayBeLong } from '../jobs.js';
import { redirectToPost } from '../post-redirect.js';

export const index: Controller = async ({ forum, viewer, pageNumber }) =>
  page('moderation/removals', { removals: await listRemovals(forum, viewer, pageNumber) });

export const undo = mayBeLong(async (context) => {
  await undoRemoval(context.forum, context.viewer, context.pathId());
  return redirect(returnPathOr(context, '/moderation/removals'), say('That has been undone.'));
});

export const restore: Controller = async (context) => {
  await restorePost(context.forum, context.viewer, context.pathId());
  return redirectToPost(context, context.pathId(), say('The post has been restored.'));
};

export const restoreItsPoll: Controller = async (context) => {
  await restorePoll(context.forum, context.viewer, context.pathId());
  return redirectToPost(context, context.pathId(), say('The poll has been restored.'));
};
