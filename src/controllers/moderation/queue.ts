import { can, moderates } from '../../access/viewer.js';
import { say } from '../../base/message.js';
import { anyText, many, parse } from '../../models/forms/fields.js';
import { listApplicants } from '../../models/moderation/applicants.js';
import {
  approvePost,
  decide,
  decisionForm,
  dismissReports,
} from '../../models/moderation/decisions.js';
import { listQueue, noteQueueSeen } from '../../models/moderation/queue.js';
import { REPORT_KINDS } from '../../models/moderation/reports.js';
import type { Controller } from '../../web/context.js';
import { returnPathOr } from '../../web/params.js';
import { page, redirect } from '../../web/results.js';
import { mayBeLong } from '../jobs.js';

export const index: Controller = async ({ forum, viewer, pageNumber, body }) => {
  await noteQueueSeen(forum, viewer);
  if (!moderates(viewer, 'posts.moderate'))
    return redirect(
      can(viewer, 'members.approve') ? '/moderation/applicants' : '/moderation/suspensions',
    );
  return page('moderation/queue', {
    REPORT_KINDS,
    ticked: [body.posts].flat(),
    posts: await listQueue(forum, viewer, pageNumber),
    applicants: can(viewer, 'members.approve') && (await listApplicants(forum, viewer, 1)).total,
  });
};

export const approve: Controller = async (context) => {
  const { forum, viewer, pathId, query } = context;
  await approvePost(forum, viewer, pathId(), anyText.parse(query.seen));
  return redirect(returnPathOr(context, `/posts/${pathId()}`), say('The post has been approved.'));
};

export const dismiss: Controller = async ({ forum, viewer, pathId }) => {
  await dismissReports(forum, viewer, pathId());
  return redirect('/moderation', say('The reports have been dismissed.'));
};

export const decideMany = mayBeLong(async ({ forum, viewer, body }) => {
  // Each box says which version of its post was shown.
  const ticked = many(anyText)
    .parse(body.posts)
    .map((value) => value.split(':'));
  const input = parse(decisionForm, {
    ...body,
    postIds: ticked.map(([id]) => id),
    versions: Object.fromEntries(ticked.map(([id = '', version = '']) => [id, version])),
  });
  const refused = await decide(forum, viewer, input);
  const done = say('{count, plural, one {# post has} other {# posts have}} been dealt with.', {
    count: input.postIds.length - refused.length,
  });
  const why = refused[0]?.refusal.reason;
  return redirect(
    '/moderation',
    why ? say('{done} The others were left: {why}', { done, why }) : done,
  );
});
