import { say } from '../../base/message.js';
import { recoverAccount, recoveryForm, reviewAccess } from '../../models/accounts/recovery.js';
import { parse } from '../../models/forms/fields.js';
import type { Controller } from '../../web/context.js';
import { page, redirect } from '../../web/results.js';

export const show: Controller = async ({ forum, viewer, pathId }) =>
  page('admin/members/recovery', await reviewAccess(forum, viewer, pathId()));

export const create: Controller = async ({ forum, viewer, pathId, body }) => {
  const { resetLink } = await recoverAccount(forum, viewer, pathId(), parse(recoveryForm, body));
  return redirect(
    `/admin/members/${pathId()}`,
    say('Every way in has been removed. Copy the link below and give it to the member.'),
    resetLink,
  );
};
