import { say } from '../../base/message.js';
import { parse } from '../../models/forms/fields.js';
import { findSubject } from '../../models/members/authority.js';
import { liftSilence, listSilenced, silence } from '../../models/moderation/silences.js';
import { suspensionForm } from '../../models/moderation/suspensions.js';
import type { Controller } from '../../web/context.js';
import { idOf, pageNumberOf } from '../../web/params.js';
import { page, redirect } from '../../web/results.js';

export const index: Controller = async (context) =>
  page('moderation/silences', {
    members: await listSilenced(context.forum, context.viewer, pageNumberOf(context)),
  });

export const compose: Controller = async (context) =>
  page('moderation/silence', {
    member: await findSubject(
      context.forum.db.read,
      context.viewer,
      idOf(context),
      'members.suspend',
    ),
  });

export const create: Controller = async (context) => {
  await silence(context.forum, context.viewer, idOf(context), parse(suspensionForm, context.body));
  return redirect('/moderation/silences', say('The member has been silenced.'));
};

export const lift: Controller = async (context) => {
  await liftSilence(context.forum, context.viewer, idOf(context));
  return redirect('/moderation/silences', say('The member can write again.'));
};
