import type { Account, Author } from '../../access/viewer.js';
import { fold, typedHandle } from '../../content/text.js';
import type { Prisma, Reader } from '../../db/database.js';
import { first, joinedIds, m, pick, select, table } from '../../db/select.js';
import { isIn } from '../../db/sql.js';

/** The only columns of a member that others may see. */
export const AUTHOR = {
  select: { id: true, handle: true, displayName: true, iconVersion: true },
} as const;

export const AUTHOR_COLUMNS = pick(m, 'id', 'handle', 'displayName', 'iconVersion');

export async function authorsById(db: Reader, ids: number[]): Promise<Map<number, Author>> {
  const authors = await db.rows(
    select(AUTHOR_COLUMNS)`FROM ${m} WHERE ${isIn(m.id, [...new Set(ids)])}`,
  );
  return new Map(authors.map((author) => [author.id, author]));
}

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

/** The same by id, for every request that a member makes and every member who is notified. */
export async function accountsById(db: Reader, ids: number[]): Promise<Account[]> {
  const held = table('MemberRole');
  const roles = first(joinedIds(held.roleId))`FROM ${held} WHERE ${held.memberId} = ${m.id}`;
  const rows = await db.rows(select(m, { roles })`FROM ${m} WHERE ${isIn(m.id, ids)}`);
  return rows.map((row) =>
    Object.assign(row, {
      roleIds: (row.roles?.split(',') ?? []).map(Number).sort((a, b) => a - b),
    }),
  );
}

export async function accountById(db: Reader, id: number): Promise<Account | undefined> {
  return (await accountsById(db, [id]))[0];
}

/** A member is named by their e-mail address or their handle, with or without its `@`. */
export function named(username: string): Prisma.MemberWhereUniqueInput {
  const name = typedHandle(username);
  return name.includes('@') ? { email: name } : { handle: name };
}

/** An imported member also logs in by their old name, which can be someone else's handle. */
export function loggingInAs(username: string): Prisma.MemberWhereInput {
  return { OR: [named(username), { loginName: fold(username) }] };
}
