import { rightsOf } from '../../access/rights.js';
import type { Account, Viewer } from '../../access/viewer.js';
import { fold } from '../../content/text.js';
import type { Prisma, Reader } from '../../db/database.js';
import type { Forum } from '../../forum.js';
import type { Site } from '../site/site.js';
import { verifyPassword } from './passwords.js';

export async function findAccount(
  db: Reader,
  where: Prisma.MemberWhereUniqueInput,
): Promise<Account | null> {
  const row = await db.member.findUnique({ where, include: { roles: true } });
  if (!row) return null;
  const { roles, ...member } = row;
  return { ...member, roleIds: roles.map(({ roleId }) => roleId) };
}

/** A member is named by their e-mail address or their handle, with or without its `@`. */
export function named(username: string): Prisma.MemberWhereUniqueInput {
  const name = fold(username).replace(/^@/, '');
  return name.includes('@') ? { email: name } : { handle: name };
}

/** The id of the member that the name and password belong to, if any. */
export async function checkCredentials(
  forum: Forum,
  username: string,
  password: string,
): Promise<number | null> {
  const stored = await forum.db.read.password.findFirst({ where: { member: named(username) } });
  const matches = await verifyPassword(forum, password, stored?.hash);
  return matches && stored ? stored.memberId : null;
}

export function viewerFor(site: Site, member: Account | null, address: string): Viewer {
  return { member, address, ...rightsOf(site, member?.roleIds ?? []) };
}
