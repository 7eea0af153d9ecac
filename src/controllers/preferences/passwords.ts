import { memberOf } from '../../access/viewer.js';
import { say } from '../../base/message.js';
import { parse } from '../../models/forms/fields.js';
import { refusePasswordInDirectory } from '../../models/logins/identity-sources.js';
import { changeForm, changePassword } from '../../models/passwords/changes.js';
import { hasPassword } from '../../models/passwords/checking.js';
import type { Controller } from '../../web/context.js';
import { returnPathOr } from '../../web/params.js';
import { page, redirect } from '../../web/results.js';

export const edit: Controller = async (context) => {
  const { forum, viewer } = context;
  await refusePasswordInDirectory(forum.config, forum.db.read, memberOf(viewer).id);
  return page('preferences/password', {
    next: returnPathOr(context, '/preferences/security'),
    hasPassword: await hasPassword(forum, memberOf(viewer).id),
  });
};

export const update: Controller = async (context) => {
  await changePassword(context.forum, context.viewer, parse(changeForm, context.body));
  return redirect(
    returnPathOr(context, '/preferences/security'),
    say('Your password has been changed, and your other sessions have ended.'),
  );
};
