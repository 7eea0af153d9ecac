import { say } from '../../base/message.js';
import { decideApplication, listApplicants } from '../../models/moderation/applicants.js';
import type { Controller } from '../../web/context.js';
import { idOf, pageNumberOf } from '../../web/params.js';
import { page, redirect } from '../../web/replies.js';

export const index: Controller = async (context) =>
  page('moderation/applicants', {
    members: await listApplicants(context.forum, context.viewer, pageNumberOf(context)),
  });

export const approve: Controller = async (context) => {
  await decideApplication(context.forum, context.viewer, idOf(context), true);
  return redirect('/moderation/applicants', say('The member can now log in.'));
};

export const decline: Controller = async (context) => {
  await decideApplication(context.forum, context.viewer, idOf(context), false);
  return redirect('/moderation/applicants', say('The registration has been declined.'));
};
