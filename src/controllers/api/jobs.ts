import { z } from 'zod';
import type { Viewer } from '../../access/viewer.js';
import type { Forum } from '../../models/forum.js';
import { JOB_NAMES, listJobs, withItsJobs } from '../../models/job-runner.js';
import { operation } from '../../web/api/endpoint.js';
import { listOf } from './lists.js';
import { asAuthor, author, instant } from './resources.js';

const job = z
  .object({
    id: z.int(),
    kind: z.string().meta({ enum: JOB_NAMES }),
    actor: author.nullable(),
    createdAt: instant,
    percent: z.int(),
  })
  .meta({ id: 'Job' });

export const index = operation(
  {
    name: 'listJobs',
    summary: 'The long actions that are still under way: your own or, for staff, all',
    response: listOf(job),
  },
  async (context) => ({
    items: (await listJobs(context.forum, context.viewer)).map(({ actor, ...row }) => ({
      ...row,
      actor: actor ? asAuthor(context, actor) : null,
    })),
    next: null,
  }),
);

type Action<Rest extends unknown[], T> = (
  forum: Forum,
  viewer: Viewer,
  ...rest: Rest
) => Promise<T>;

/** A program expects an action to be complete when it has its response, so it waits half a minute for the jobs. */
export function toItsEnd<Rest extends unknown[], T>(action: Action<Rest, T>): Action<Rest, T> {
  return async (forum, viewer, ...rest) =>
    (await withItsJobs(forum, viewer, 3 * forum.timeoutMs, () => action(forum, viewer, ...rest)))
      .result;
}
