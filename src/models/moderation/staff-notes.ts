// What staff tell each other about a member, who never sees it.

import { z } from 'zod';
import { canDeleteNote, canReadNotesOn } from '../../access/policies.js';
import { memberOf, type Account, type Author, type Viewer } from '../../access/viewer.js';
import { say } from '../../base/message.js';
import { conflict, forbidden, found } from '../../base/refusal.js';
import { after, MINUTE } from '../../base/time.js';
import { LIMITS } from '../../config/limits.js';
import type { Prisma, Reader } from '../../db/database.js';
import { auditedWrite } from '../audit/recording.js';
import { paragraphs } from '../forms/fields.js';
import type { Forum } from '../forum.js';
import { accountById, AUTHOR } from '../members/lookup.js';

export const noteForm = z.object({ body: paragraphs(LIMITS.staffNote) });

export type StaffNote = Prisma.StaffNoteModel & { author: Author | null };

export async function findNotedMember(db: Reader, viewer: Viewer, id: number): Promise<Account> {
  if (!canReadNotesOn(viewer, { id })) throw forbidden();
  return found(await accountById(db, id));
}

export async function listNotes(
  { db }: Forum,
  viewer: Viewer,
  memberId: number,
): Promise<StaffNote[]> {
  await findNotedMember(db.read, viewer, memberId);
  return db.read.staffNote.findMany({
    where: { memberId },
    include: { author: AUTHOR },
    orderBy: { id: 'desc' },
  });
}

export function addStaffNote(
  forum: Forum,
  viewer: Viewer,
  memberId: number,
  { body }: z.infer<typeof noteForm>,
): Promise<void> {
  const note = { memberId, authorId: memberOf(viewer).id, body };
  return auditedWrite(forum, viewer, async (tx, audit) => {
    await findNotedMember(tx, viewer, memberId);
    if (
      await tx.staffNote.count({
        where: { ...note, createdAt: { gt: after(forum.now(), -MINUTE) } },
      })
    )
      return;
    if ((await tx.staffNote.count({ where: { memberId } })) >= LIMITS.staffNotes)
      throw conflict(
        say('A member can have at most {max} notes. Delete an old one first.', {
          max: LIMITS.staffNotes,
        }),
      );
    await tx.staffNote.create({ data: { ...note, createdAt: forum.now() } });
    await audit('note.added', { memberId });
  });
}

/** Returns the id of the member whom it was about. */
export function deleteStaffNote(forum: Forum, viewer: Viewer, id: number): Promise<number> {
  return auditedWrite(forum, viewer, async (tx, audit) => {
    const note = found(
      await tx.staffNote.findFirst({ where: { id, memberId: { not: memberOf(viewer).id } } }),
    );
    await findNotedMember(tx, viewer, note.memberId);
    if (!canDeleteNote(viewer, note)) throw forbidden();
    await tx.staffNote.delete({ where: { id } });
    await audit('note.deleted', { memberId: note.memberId });
    return note.memberId;
  });
}
