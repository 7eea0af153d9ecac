import { say, type Message } from '../../base/message.js';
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
import { changedIn } from '../../web/params.js';
import { page, redirect, type ControllerResult } from '../../web/results.js';
import { mayBeLong } from '../jobs.js';

const back = (id: number, notice: Message, secret?: string): ControllerResult =>
  redirect(`/admin/members/${id}`, notice, secret);

export const compose: Controller = () => page('admin/members/new');

export const create: Controller = async ({ forum, viewer, body }) =>
  back(await addMember(forum, viewer, parse(addForm, body)), say('The member has been added.'));

export const edit: Controller = async (context) => {
  const { forum, viewer, pathId } = context;
  const member = await findSubject(forum.db.read, viewer, pathId(), 'members.edit');
  return page('admin/members/edit', {
    member,
    isInDirectory: await isInDirectory(forum.config, forum.db.read, member.id),
    resetLink: flashOf(context).secret,
  });
};

export const update: Controller = async (context) => {
  const { forum, site, viewer, pathId, body } = context;
  const input = parse(editForm(site.settings.timeZone), body);
  const { lockedUntil, lockReason, ...changes } = changedIn(context, input);
  await editMember(forum, viewer, pathId(), {
    ...changes,
    ...(lockedUntil !== undefined && { suspendedUntil: lockedUntil }),
    ...(lockReason !== undefined && { suspensionReason: lockReason }),
  });
  return back(pathId(), say('The member has been saved.'));
};

export const editPassword: Controller = async ({ forum, viewer, pathId }) =>
  page('admin/members/password', {
    member: await findSubject(forum.db.read, viewer, pathId(), 'members.edit'),
  });

export const updatePassword: Controller = async ({ forum, viewer, pathId, body }) => {
  await setPassword(forum, viewer, pathId(), parse(setForm, body));
  return back(pathId(), say('The password has been set, and the member’s sessions have ended.'));
};

export const createResetLink: Controller = async ({ forum, viewer, pathId }) => {
  const link = await resetLinkFor(forum, viewer, pathId());
  return back(pathId(), say('Copy the link below and give it to the member.'), link);
};

export const removeSecondFactor: Controller = async ({ forum, viewer, pathId }) => {
  await clearSecondFactor(forum, viewer, pathId());
  return back(pathId(), say('Two-factor authentication has been turned off.'));
};

export const unlinkDirectory: Controller = async ({ forum, viewer, pathId }) => {
  await releaseFromDirectory(forum, viewer, pathId());
  return back(pathId(), say('This account no longer depends on the directory.'));
};

export const confirmDeletion: Controller = async ({ forum, viewer, pathId }) =>
  page('admin/members/deletion', {
    member: await findSubject(forum.db.read, viewer, pathId(), 'members.delete'),
  });

export const destroy = mayBeLong(async ({ forum, viewer, pathId, body }) => {
  await deleteMember(forum, viewer, pathId(), parse(deletionForm, body));
  return redirect('/admin', say('The member has been deleted.'));
});

export const logOut: Controller = async ({ forum, viewer, pathId }) => {
  await logMemberOutEverywhere(forum, viewer, pathId());
  return back(pathId(), say('Their sessions and tokens have been ended.'));
};
