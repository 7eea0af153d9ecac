// A member's record, and what staff do from it.

import { say, type Message } from '../../base/message.js';
import { parse } from '../../models/forms/fields.js';
import { setVouched } from '../../models/members/newcomers.js';
import { recordsOf } from '../../models/moderation/records.js';
import {
  addStaffNote,
  deleteStaffNote,
  findNotedMember,
  listNotes,
  noteForm,
} from '../../models/moderation/staff-notes.js';
import type { Controller } from '../../web/context.js';
import { page, redirect, type ControllerResult } from '../../web/results.js';

const back = (memberId: number, notice: Message): ControllerResult =>
  redirect(`/users/${memberId}/record`, notice);

export const show: Controller = async ({ forum, viewer, pathId }) => {
  const member = await findNotedMember(forum.db.read, viewer, pathId());
  return page('moderation/record', {
    member,
    record: (await recordsOf(forum, viewer, [member.id])).get(member.id),
    notes: await listNotes(forum, viewer, member.id),
  });
};

export const createNote: Controller = async ({ forum, viewer, pathId, body }) => {
  await addStaffNote(forum, viewer, pathId(), parse(noteForm, body));
  return back(pathId(), say('The note has been added.'));
};

export const destroyNote: Controller = async ({ forum, viewer, pathId }) =>
  back(await deleteStaffNote(forum, viewer, pathId()), say('The note has been deleted.'));

export function vouch(isVouched: boolean): Controller {
  return async ({ forum, viewer, pathId }) => {
    await setVouched(forum, viewer, pathId(), isVouched);
    return back(
      pathId(),
      say(isVouched ? 'They are no longer a newcomer.' : 'That has been undone.'),
    );
  };
}
