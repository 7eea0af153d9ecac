import { say } from '../../message.js';
import { parse } from '../../models/fields.js';
import { changeForm, changePassword } from '../../models/members/password-changes.js';
import type { Controller } from '../../web/context.js';
import { backOr } from '../../web/params.js';
import { localPath } from '../../web/paths.js';
import { page, redirect } from '../../web/replies.js';

export const edit: Controller = ({ body, query }) =>
  page('preferences/password', { next: localPath(body.next ?? query.next ?? '/preferences') });

export const update: Controller = async (context) => {
  const { forum, viewer, body, request } = context;
  await changePassword(forum, viewer, parse(changeForm, body), request.sessionID);
  return redirect(
    backOr(context, '/preferences'),
    say('Your password has been changed, and your other sessions have ended.'),
  );
};
