import { say } from '../../base/message.js';
import { decideApplication, listApplicants } from '../../models/moderation/applicants.js';
import { noteQueueSeen } from '../../models/moderation/queue.js';
import { filledFieldsOf } from '../../models/profile-fields/values.js';
import type { Controller } from '../../web/context.js';
import { page, redirect } from '../../web/results.js';

export const index: Controller = async ({ forum, site, viewer, pageNumber }) => {
  const members = await listApplicants(forum, viewer, pageNumber);
  const fieldValues = [];
  for (const member of members.items)
    fieldValues.push(await filledFieldsOf(forum.db.read, site, viewer, member));
  await noteQueueSeen(forum, viewer);
  return page('moderation/applicants', { members, fieldValues });
};

export const approve: Controller = async ({ forum, viewer, pathId }) => {
  await decideApplication(forum, viewer, pathId(), true);
  return redirect('/moderation/applicants', say('The member can now log in.'));
};

export const decline: Controller = async ({ forum, viewer, pathId }) => {
  await decideApplication(forum, viewer, pathId(), false);
  return redirect('/moderation/applicants', say('The registration has been declined.'));
};
