import { say } from '../../message.js';
import { parse } from '../../models/fields.js';
import { findSubject } from '../../models/members/authority.js';
import { deleteMember, deletionForm } from '../../models/members/deletion.js';
import { addForm, addMember, editForm, editMember } from '../../models/members/editing.js';
import { setForm, setPassword } from '../../models/members/password-changes.js';
import type { Controller } from '../../web/context.js';
import { idOf } from '../../web/params.js';
import { page, redirect } from '../../web/replies.js';

export const compose: Controller = () => page('admin/members/new');

export const create: Controller = async ({ forum, viewer, body }) =>
  redirect(
    `/admin/members/${await addMember(forum, viewer, parse(addForm, body))}`,
    say('The member has been added.'),
  );

export const edit: Controller = async (context) =>
  page('admin/members/edit', {
    member: await findSubject(context.forum.db.read, context.viewer, idOf(context), 'members.edit'),
  });

export const update: Controller = async (context) => {
  const { forum, site, viewer, body } = context;
  await editMember(forum, viewer, idOf(context), parse(editForm(site.settings.timeZone), body));
  return redirect(`/admin/members/${idOf(context)}`, say('The member has been saved.'));
};

export const updatePassword: Controller = async (context) => {
  await setPassword(context.forum, context.viewer, idOf(context), parse(setForm, context.body));
  return redirect(
    `/admin/members/${idOf(context)}`,
    say('The password has been set, and the member’s sessions have ended.'),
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
