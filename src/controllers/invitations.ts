import { say } from '../base/message.js';
import { parse } from '../models/forms/fields.js';
import {
  createInvitations,
  describeLeftOut,
  newInvitationForm,
} from '../models/invitations/making.js';
import { invitationsOf, withdrawInvitation } from '../models/invitations/managing.js';
import { pagedWithoutTotal } from '../models/paging/pages.js';
import type { Controller } from '../web/context.js';
import { redirect, secretPage } from '../web/results.js';

export const index: Controller = async ({ forum, viewer, pageNumber }) => {
  return secretPage('invitations/index', {
    invitations: await pagedWithoutTotal(pageNumber, (window) =>
      invitationsOf(forum, viewer, window),
    ),
  });
};

export const create: Controller = async ({ forum, viewer, body }) => {
  const made = await createInvitations(forum, viewer, parse(newInvitationForm, body));
  if (made.mailed === 0)
    return redirect('/invitations', say('Your link is ready. Copy it from the list below.'));
  const sentences = [
    viewer.t('The invitations are on their way.'),
    ...describeLeftOut(viewer, made),
  ];
  return redirect('/invitations', say('{cause}', { cause: sentences.join(' ') }));
};

export const destroy: Controller = async ({ forum, viewer, pathId }) => {
  await withdrawInvitation(forum, viewer, pathId());
  return redirect('/invitations', say('The invitation has been withdrawn.'));
};
