import { say } from '../../base/message.js';
import { deleteMember, deletionForm } from '../../models/accounts/deletion.js';
import { editForm } from '../../models/accounts/edit-form.js';
import {
  addForm,
  addMember,
  editMember,
  logMemberOutEverywhere,
} from '../../models/accounts/editing.js';
import { releaseFromDirectory } from '../../models/accounts/ldap-sync.js';
import { parse } from '../../models/forms/fields.js';
import { isInDirectory } from '../../models/logins/identity-sources.js';
import { clearSecondFactor } from '../../models/logins/second-factor.js';
import { findSubject } from '../../models/members/authority.js';
import { setForm, setPassword } from '../../models/passwords/changes.js';
import { resetLinkFor } from '../../models/passwords/resets.js';
import type { Controller } from '../../web/context.js';
import { flashOf } from '../../web/flash.js';
import { changedIn, idOf } from '../../web/params.js';
import { page, redirect } from '../../web/results.js';

export const compose: Controller = () => page('admin/members/new');

export const create: Controller = async ({ forum, viewer, body }) =>
  redirect(
    `/admin/members/${await addMember(forum, viewer, parse(addForm, body))}`,
    say('The member has been added.'),
  );

export const edit: Controller = async (context) => {
  const member = await findSubject(
    context.forum.db.read,
    context.viewer,
    idOf(context),
    'members.edit',
  );
  return page('admin/members/edit', {
    member,
    isInDirectory: await isInDirectory(context.forum.config, context.forum.db.read, member.id),
    resetLink: flashOf(context).secret,
  });
};

export const update: Controller = async (context) => {
  const { forum, site, viewer, body } = context;
  const input = parse(editForm(site.settings.timeZone), body);
  const { lockedUntil, lockReason, ...changes } = changedIn(context, input);
  await editMember(forum, viewer, idOf(context), {
    ...changes,
    ...(lockedUntil !== undefined && { suspendedUntil: lockedUntil }),
    ...(lockReason !== undefined && { suspensionReason: lockReason }),
  });
  return redirect(`/admin/members/${idOf(context)}`, say('The member has been saved.'));
};

export const editPassword: Controller = async (context) =>
  page('admin/members/password', {
    member: await findSubject(context.forum.db.read, context.viewer, idOf(context), 'members.edit'),
  });

export const updatePassword: Controller = async (context) => {
  await setPassword(context.forum, context.viewer, idOf(context), parse(setForm, context.body));
  return redirect(
    `/admin/members/${idOf(context)}`,
    say('The password has been set, and the member’s sessions have ended.'),
  );
};

export const createResetLink: Controller = async (context) => {
  const link = await resetLinkFor(context.forum, context.viewer, idOf(context));
  return redirect(
    `/admin/members/${idOf(context)}`,
    say('Copy the link below and give it to the member.'),
    link,
  );
};

export const removeSecondFactor: Controller = async (context) => {
  await clearSecondFactor(context.forum, context.viewer, idOf(context));
  return redirect(
    `/admin/members/${idOf(context)}`,
    say('Two-factor authentication has been turned off.'),
  );
};

export const unlinkDirectory: Controller = async (context) => {
  await releaseFromDirectory(context.forum, context.viewer, idOf(context));
  return redirect(
    `/admin/members/${idOf(context)}`,
    say('This account no longer depends on the directory.'),
  );
};

export const confirmDeletion: Controller = async (context) =>
  page('admin/members/deletion', {
    member: await findSubject(
      context.forum.db.read,
      context.viewer,
      idOf(context),
      'members.delete',
    ),
  });

export const destroy: Controller = async (context) => {
  await deleteMember(
    context.forum,
    context.viewer,
    idOf(context),
    parse(deletionForm, context.body),
  );
  return redirect('/admin', say('The member has been deleted.'));
};

export const logOut: Controller = async (context) => {
  await logMemberOutEverywhere(context.forum, context.viewer, idOf(context));
  return redirect(
    `/admin/members/${idOf(context)}`,
    say('Their sessions and tokens have been ended.'),
  );
};
