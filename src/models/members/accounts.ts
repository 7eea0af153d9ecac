import { ROLE } from '../../access/permissions.js';
import { rightsOf } from '../../access/rights.js';
import type { Account, Viewer } from '../../access/viewer.js';
import { fold } from '../../content/text.js';
import type { Prisma, Reader } from '../../db/database.js';
import type { Forum } from '../../forum.js';
import { chooseLanguage } from '../../locales.js';
import { BLANK_SITE, currentSite, type Site } from '../site/site.js';

export function asAccount({
  roles,
  ...member
}: Prisma.MemberGetPayload<{ include: { roles: true } }>): Account {
  return { ...member, roleIds: roles.map(({ roleId }) => roleId).sort((a, b) => a - b) };
}

export async function findAccount(
  db: Reader,
  where: Prisma.MemberWhereUniqueInput,
): Promise<Account | null> {
  const row = await db.member.findUnique({ where, include: { roles: true } });
  return row && asAccount(row);
}

/** The same by id, for every request that a member makes. */
export async function accountById(db: Reader, id: number): Promise<Account | undefined> {
  const [row] = await db.$queryRaw<(Prisma.MemberModel & { roles: string | null })[]>`
    SELECT *, (SELECT string_agg(CAST("roleId" AS TEXT), ',') FROM "MemberRole" WHERE "memberId" = m."id") AS "roles"
    FROM "Member" m WHERE "id" = ${id}`;
  return (
    row &&
    Object.assign(row, { roleIds: (row.roles?.split(',') ?? []).map(Number).sort((a, b) => a - b) })
  );
}

/** A member is named by their e-mail address or their handle, with or without its `@`. */
export function named(username: string): Prisma.MemberWhereUniqueInput {
  const name = fold(username).replace(/^@/, '');
  return name.includes('@') ? { email: name } : { handle: name };
}

/** An imported member also logs in by their old name, which can be someone else's handle. */
export function loggingInAs(username: string): Prisma.MemberWhereInput {
  return { OR: [named(username), { loginName: fold(username) }] };
}

export function viewerFor(
  site: Site,
  member: Account | null,
  address: string,
  acceptedLanguages: string[] = [],
): Viewer {
  const isShutOut = !member && site.settings.membersOnly;
  const locale = {
    language: member?.language ?? chooseLanguage(acceptedLanguages, site.settings.language),
    timeZone: member?.timeZone ?? site.settings.timeZone,
  };
  return {
    member,
    address,
    locale,
    ...rightsOf(isShutOut ? BLANK_SITE : site, member?.roleIds ?? []),
  };
} /** Whoever runs a command has the database itself, and so every right. */
export async function operator(forum: Forum): Promise<Viewer> {
  const site = await currentSite(forum);
  return { ...viewerFor(site, null, 'shell'), isFresh: true, ...rightsOf(site, [ROLE.ADMIN]) };
}
