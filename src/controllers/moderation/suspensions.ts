import { say } from '../../base/message.js';
import { parse } from '../../models/forms/fields.js';
import { findSubject } from '../../models/members/authority.js';
import {
  cleanUpSpammer,
  listSuspended,
  reinstate,
  suspend,
  suspensionForm,
} from '../../models/moderation/suspensions.js';
import type { Controller } from '../../web/context.js';
import { idOf, pageNumberOf, returnPathOr } from '../../web/params.js';
import { page, redirect } from '../../web/results.js';

export const index: Controller = async (context) =>
  page('moderation/suspensions', {
    members: await listSuspended(context.forum, context.viewer, pageNumberOf(context)),
  });

export const compose: Controller = async (context) =>
  page('moderation/suspension', {
    member: await findSubject(
      context.forum.db.read,
      context.viewer,
      idOf(context),
      'members.suspend',
    ),
  });

export const create: Controller = async (context) => {
  await suspend(context.forum, context.viewer, idOf(context), parse(suspensionForm, context.body));
  return redirect('/moderation/suspensions', say('The member has been suspended.'));
};

export const lift: Controller = async (context) => {
  await reinstate(context.forum, context.viewer, idOf(context));
  return redirect('/moderation/suspensions', say('The suspension has been lifted.'));
};

export const cleanUp: Controller = async (context) => {
  await cleanUpSpammer(context.forum, context.viewer, idOf(context));
  return redirect(
    returnPathOr(context, '/moderation/removals'),
    say(
      'The member has been suspended, and all that you could see of their writing has been removed.',
    ),
  );
};
