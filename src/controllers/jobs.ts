import { say } from '../base/message.js';
import { listJobs, withItsJobs } from '../models/job-runner.js';
import type { Context, Controller } from '../web/context.js';
import { page, redirect } from '../web/results.js';

export const index: Controller = async ({ forum, viewer }) =>
  page('moderation/jobs', { jobs: await listJobs(forum, viewer) });

/** A person waits two seconds for an action's jobs. */
export function briefly<T>(
  { forum, viewer }: Context,
  action: () => Promise<T>,
): Promise<{ result: T; isDone: boolean }> {
  return withItsJobs(forum, viewer, forum.timeoutMs / 5, action);
}

/** For an action that may be long. If it is, the browser goes to the page of progress. */
export function mayBeLong(controller: Controller): Controller {
  return async (context) => {
    const { result, isDone } = await briefly(context, async () => controller(context));
    return isDone
      ? result
      : redirect('/jobs', say('That has begun, and goes on by itself. You can leave this page.'));
  };
}
