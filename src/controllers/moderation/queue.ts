import { can, moderates } from '../../access/viewer.js';
import { say } from '../../base/message.js';
import { anyText } from '../../models/core/fields.js';
import { listApplicants } from '../../models/moderation/applicants.js';
import { approvePost, dismissReports, listQueue } from '../../models/moderation/queue.js';
import type { Controller } from '../../web/context.js';
import { idOf, pageNumberOf, returnPathOr } from '../../web/params.js';
import { page, redirect } from '../../web/replies.js';

export const index: Controller = async (context) => {
  const { forum, viewer } = context;
  if (!moderates(viewer, 'posts.moderate'))
    return redirect(
      can(viewer, 'members.approve') ? '/moderation/applicants' : '/moderation/suspensions',
    );
  return page('moderation/queue', {
    posts: await listQueue(forum, viewer, pageNumberOf(context)),
    applicants: can(viewer, 'members.approve') && (await listApplicants(forum, viewer, 1)).total,
  });
};

export const approve: Controller = async (context) => {
  await approvePost(
    context.forum,
    context.viewer,
    idOf(context),
    anyText.parse(context.query.seen),
  );
  return redirect(
    returnPathOr(context, `/posts/${idOf(context)}`),
    say('The post has been approved.'),
  );
};

export const dismiss: Controller = async (context) => {
  await dismissReports(context.forum, context.viewer, idOf(context));
  return redirect('/moderation', say('The reports have been dismissed.'));
};
