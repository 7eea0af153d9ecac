// The invitations that have been made: their links, their list, and withdrawing one.

import { can, demand, memberOf, type Author, type Viewer } from '../../access/viewer.js';
import { digest, sign } from '../../base/digest.js';
import { notFound } from '../../base/refusal.js';
import type { Prisma } from '../../db/database.js';
import { staffAction } from '../audit/recording.js';
import { publicUrl, type Forum } from '../forum.js';
import { AUTHOR } from '../members/lookup.js';
import { isOpen } from './accepting.js';

export type Invitation = Omit<Prisma.InvitationModel, 'roleIds'> & {
  roleIds: number[];
  maker: Author;
  isOpen: boolean;
  /** For its maker alone, and not if it was mailed, since such a link proves its address. */
  url: string | null;
};

/** It follows from SECRET, so that it can be shown again without being stored. */
export function secretOf(forum: Forum, { id, createdAt }: Prisma.InvitationModel): string {
  return sign(forum.config.secret, `invitation:${id}:${createdAt.getTime()}`);
}

export const pathFor = (secret: string): string => `/register?invitation=${secret}`;

/** Whoever edits members looks after everyone's. */
function managedBy(viewer: Viewer): Prisma.InvitationWhereInput {
  demand(viewer, 'members.invite');
  return can(viewer, 'members.edit') ? {} : { makerId: memberOf(viewer).id };
}

/** Newest first. Those that have ended stay for a month. */
export async function invitationsOf(
  forum: Forum,
  viewer: Viewer,
  { id, ...window }: { id?: number; skip?: number; take?: number },
): Promise<Invitation[]> {
  const rows = await forum.db.read.invitation.findMany({
    where: { id, ...managedBy(viewer) },
    include: { maker: AUTHOR },
    orderBy: { id: 'desc' },
    ...window,
  });
  return rows.map((row) => {
    const [isOwn, secret] = [row.makerId === viewer.member?.id, secretOf(forum, row)];
    return {
      ...row,
      isOpen: isOpen(forum, row),
      roleIds: JSON.parse(row.roleIds) as number[],
      email: isOwn || can(viewer, 'members.list') ? row.email : null,
      url:
        isOwn && !row.email && digest(secret) === row.hash
          ? publicUrl(forum, pathFor(secret))
          : null,
    };
  });
}

export function withdrawInvitation(forum: Forum, viewer: Viewer, id: number): Promise<void> {
  return staffAction(forum, viewer, 'members.invite', async (tx, audit) => {
    const { count } = await tx.invitation.deleteMany({ where: { id, ...managedBy(viewer) } });
    if (count === 0) throw notFound();
    await audit('invitation.ended', { detail: `#${id}` });
  });
}
