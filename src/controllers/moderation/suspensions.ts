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
import { returnPathOr } from '../../web/params.js';
import { page, redirect } from '../../web/results.js';
import { mayBeLong } from '../jobs.js';

export const index: Controller = async ({ forum, viewer, pageNumber }) =>
  page('moderation/suspensions', { members: await listSuspended(forum, viewer, pageNumber) });

export const compose: Controller = async ({ forum, viewer, pathId }) =>
  page('moderation/suspension', {
    member: await findSubject(forum.db.read, viewer, pathId(), 'members.suspend'),
  });

export const create: Controller = async ({ forum, viewer, pathId, body }) => {
  await suspend(forum, viewer, pathId(), parse(suspensionForm, body));
  return redirect('/moderation/suspensions', say('The member has been suspended.'));
};

export const lift: Controller = async ({ forum, viewer, pathId }) => {
  await reinstate(forum, viewer, pathId());
  return redirect('/moderation/suspensions', say('The suspension has been lifted.'));
};

export const cleanUp = mayBeLong(async (context) => {
  await cleanUpSpammer(context.forum, context.viewer, context.pathId());
  return redirect(
    returnPathOr(context, '/moderation/removals'),
    say(
      'The member has been suspended, and all that you could see of their writing has been removed.',
    ),
  );
});
