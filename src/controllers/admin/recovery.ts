import { say } from '../../base/message.js';
import { recoverAccount, recoveryForm, reviewAccess } from '../../models/accounts/recovery.js';
import { parse } from '../../models/forms/fields.js';
import type { Controller } from '../../web/context.js';
import { idOf } from '../../web/params.js';
import { page, redirect } from '../../web/results.js';

export const show: Controller = async (context) =>
  page('admin/members/recovery', await reviewAccess(context.forum, context.viewer, idOf(context)));

export const create: Controller = async (context) => {
  const { forum, viewer, body } = context;
  const { resetLink } = await recoverAccount(
    forum,
    viewer,
    idOf(context),
    parse(recoveryForm, body),
  );
  return redirect(
    `/admin/members/${idOf(context)}`,
    say('Every way in has been removed. Copy the link below and give it to the member.'),
    resetLink,
  );
};
