import { z } from 'zod';
import {
  approvePost,
  decide,
  decisionForm,
  dismissReports,
} from '../../models/moderation/decisions.js';
import { pinForm, pinThread, unpinThread } from '../../models/moderation/pins.js';
import { sliceQueue, type QueuedPost } from '../../models/moderation/queue.js';
import { restorePoll, restorePost } from '../../models/moderation/removals.js';
import { REPORT_KINDS, reportForm, reportPost } from '../../models/moderation/reports.js';
import {
  mergeForm,
  mergeThread,
  splitForm,
  splitThread,
} from '../../models/moderation/split-and-merge.js';
import {
  cleanUpSpammer,
  reinstate,
  suspend,
  suspensionForm,
} from '../../models/moderation/suspensions.js';
import { setLock, setSlowMode, slowModeForm } from '../../models/moderation/threads.js';
import type { WithDetails } from '../../models/posts/details.js';
import { holdOf, HOLDS } from '../../models/spam/holds.js';
import { act, operation } from '../../web/api/endpoint.js';
import type { Context } from '../../web/context.js';
import { toItsEnd } from './jobs.js';
import { listing } from './lists.js';
import { ofVersion } from './posts.js';
import { asAuthor, asPost, author, instant, post, thread } from './resources.js';
import { readMovedThread, readThread } from './threads.js';

export const pin = operation(
  { name: 'pinThread', summary: 'Pin a thread, in its category or everywhere', input: pinForm },
  ({ forum, viewer, pathId }, input) => pinThread(forum, viewer, pathId(), input),
);
export const unpin = act('unpinThread', 'Unpin a thread', unpinThread);
export const lock = act('lockThread', 'Lock a thread', (...on) => setLock(...on, true));
export const unlock = act('unlockThread', 'Unlock a thread', (...on) => setLock(...on, false));
export const dismiss = act('dismissReports', 'Dismiss a post’s reports', dismissReports);
export const restore = act('restorePost', 'Bring back a removed post', restorePost);
export const restoreItsPoll = act(
  'restorePoll',
  'Bring back a post’s removed poll, with its votes',
  restorePoll,
);
export const lift = act('liftSuspension', 'Lift a suspension', reinstate);
export const cleanUp = act(
  'cleanUpSpammer',
  'Suspend a member and remove all that you can see of their writing',
  toItsEnd(cleanUpSpammer),
);

export const merge = operation(
  {
    name: 'mergeThread',
    summary: 'Move all of a thread’s posts into another',
    input: mergeForm,
    response: thread,
  },
  async (context, input) => {
    const { id } = await toItsEnd(mergeThread)(
      context.forum,
      context.viewer,
      context.pathId(),
      input,
    );
    return readThread(context, id);
  },
);

export const split = operation(
  {
    name: 'splitThread',
    summary: 'Move posts to a new thread',
    input: splitForm,
    response: thread,
    creates: '/threads',
  },
  async (context, input) => {
    const id = await toItsEnd(splitThread)(context.forum, context.viewer, context.pathId(), input);
    return readMovedThread(context, id);
  },
);

export const report = operation(
  { name: 'reportPost', summary: 'Report a post to the moderators', input: reportForm },
  ({ forum, viewer, pathId }, input) => reportPost(forum, viewer, pathId(), input),
);

const queued = post
  .extend({
    reports: z.array(
      z.object({
        kind: z.string().meta({ enum: Object.keys(REPORT_KINDS) }),
        reason: z.string(),
        createdAt: instant,
        reporter: author.nullable(),
        guestEmail: z
          .string()
          .nullable()
          .describe('Null unless a guest sent it. Empty if they gave none.'),
      }),
    ),
    hold: z
      .object({ kind: z.string().meta({ enum: Object.keys(HOLDS) }), detail: z.string() })
      .nullable()
      .describe('Why it is held.'),
  })
  .meta({ id: 'QueuedPost' });

function asQueued(context: Context, row: WithDetails<QueuedPost>): z.input<typeof queued> {
  const reports = row.reports.map(({ reporter, ...report }) => ({
    ...report,
    reporter: reporter && asAuthor(context, reporter),
  }));
  return { ...asPost(context, row), reports, hold: row.held ? holdOf(row) : null };
}

export const queue = listing(
  { name: 'listQueue', summary: 'List the posts that are held or reported', item: queued },
  ({ forum, viewer }, query) => sliceQueue(forum, viewer, query),
  asQueued,
);

export const approve = operation(
  { name: 'approvePost', summary: 'Approve a held post', input: ofVersion },
  ({ forum, viewer, pathId }, { version }) => approvePost(forum, viewer, pathId(), version),
);

export const suspendMember = operation(
  {
    name: 'suspendMember',
    summary: 'Suspend a member for some days, or until further notice',
    input: suspensionForm,
  },
  ({ forum, viewer, pathId }, input) => suspend(forum, viewer, pathId(), input),
);

export const decideMany = operation(
  {
    name: 'decideQueuedPosts',
    summary: 'Approve or remove several posts',
    input: decisionForm,
    response: z.object({
      refused: z.array(z.object({ postId: z.int(), status: z.int(), detail: z.string() })),
    }),
  },
  async ({ forum, viewer }, input) => ({
    refused: (await toItsEnd(decide)(forum, viewer, input)).map(({ postId, refusal }) => ({
      postId,
      status: refusal.status,
      detail: refusal.explain(viewer.t),
    })),
  }),
);

export const slowMode = operation(
  {
    name: 'setSlowMode',
    summary: 'Make members wait between their replies in a thread',
    input: slowModeForm,
  },
  ({ forum, viewer, pathId }, input) => setSlowMode(forum, viewer, pathId(), input),
);
