import type { Author, Viewer } from '../../access/viewer.js';
import { visibleMembers } from '../../access/visibility.js';
import type { Forum } from '../../forum.js';
import { found } from '../../refusal.js';

/** The only columns of a member that others may see. */
export const AUTHOR = {
  select: { id: true, handle: true, displayName: true, iconVersion: true },
} as const;

export interface Profile extends Author {
  createdAt: Date;
  roleIds: number[];
}

export async function findProfile(forum: Forum, viewer: Viewer, id: number): Promise<Profile> {
  const { roles, ...member } = found(
    await forum.db.read.member.findFirst({
      where: { id, ...visibleMembers(viewer) },
      select: { ...AUTHOR.select, createdAt: true, roles: true },
    }),
  );
  return { ...member, roleIds: roles.map(({ roleId }) => roleId) };
}

export async function authorsById(forum: Forum, ids: number[]): Promise<Map<number, Author>> {
  const authors = await forum.db.read.member.findMany({
    where: { id: { in: [...new Set(ids)] } },
    ...AUTHOR,
  });
  return new Map(authors.map((author) => [author.id, author]));
}
