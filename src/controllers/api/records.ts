import { z } from 'zod';
import { found } from '../../base/refusal.js';
import { setVouched } from '../../models/members/newcomers.js';
import { recordsOf } from '../../models/moderation/records.js';
import { liftSilence, silence } from '../../models/moderation/silences.js';
import {
  addStaffNote,
  deleteStaffNote,
  listNotes,
  noteForm,
} from '../../models/moderation/staff-notes.js';
import { suspensionForm } from '../../models/moderation/suspensions.js';
import { act, operation } from '../../web/api/endpoint.js';
import { asAuthor, author, instant } from './resources.js';

const record = z
  .object({
    createdAt: instant,
    isNewcomer: z.boolean(),
    isSilenced: z.boolean(),
    publicPosts: z.int(),
    removedPosts: z.int(),
    reportedPosts: z.int(),
    notes: z.array(
      z.object({ id: z.int(), body: z.string(), createdAt: instant, author: author.nullable() }),
    ),
  })
  .meta({ id: 'MemberRecord' });

export const show = operation(
  {
    name: 'getMemberRecord',
    summary: 'Read a member’s record, with the staff’s notes',
    response: record,
  },
  async (context) => {
    const [{ forum, viewer }, id] = [context, context.pathId()];
    const notes = await listNotes(forum, viewer, id);
    return {
      ...found((await recordsOf(forum, viewer, [id])).get(id)),
      notes: notes.map((note) => ({
        ...note,
        author: note.author && asAuthor(context, note.author),
      })),
    };
  },
);

export const createNote = operation(
  { name: 'addStaffNote', summary: 'Note something about a member', input: noteForm },
  ({ forum, viewer, pathId }, input) => addStaffNote(forum, viewer, pathId(), input),
);

export const destroyNote = act('deleteStaffNote', 'Delete a staff note', deleteStaffNote);

export const silenceMember = operation(
  {
    name: 'silenceMember',
    summary: 'Let a member read but not write, for some days or until further notice',
    input: suspensionForm,
  },
  ({ forum, viewer, pathId }, input) => silence(forum, viewer, pathId(), input),
);

export const lift = act('liftSilence', 'Let a silenced member write again', liftSilence);

export const vouch = act('vouchForMember', 'End a member’s time as a newcomer', (...on) =>
  setVouched(...on, true),
);

export const unvouch = act('unvouchForMember', 'Take that back', (...on) =>
  setVouched(...on, false),
);
