import { say } from '../../base/message.js';
import { parse } from '../../models/forms/fields.js';
import { findSubject } from '../../models/members/authority.js';
import { liftSilence, listSilenced, silence } from '../../models/moderation/silences.js';
import { suspensionForm } from '../../models/moderation/suspensions.js';
import type { Controller } from '../../web/context.js';
import { page, redirect } from '../../web/results.js';

export const index: Controller = async ({ forum, viewer, pageNumber }) =>
  page('moderation/silences', { members: await listSilenced(forum, viewer, pageNumber) });

export const compose: Controller = async ({ forum, viewer, pathId }) =>
  page('moderation/silence', {
    member: await findSubject(forum.db.read, viewer, pathId(), 'members.suspend'),
  });

export const create: Controller = async ({ forum, viewer, pathId, body }) => {
  await silence(forum, viewer, pathId(), parse(suspensionForm, body));
  return redirect('/moderation/silences', say('The member has been silenced.'));
};

export const lift: Controller = async ({ forum, viewer, pathId }) => {
  await liftSilence(forum, viewer, pathId());
  return redirect('/moderation/silences', say('The member can write again.'));
};
