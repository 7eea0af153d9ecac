import type { Account, Author } from '../../access/viewer.js';
import { fold, typedHandle } from '../../content/text.js';
import type { Prisma, Reader } from '../../db/database.js';
import { prepared } from '../../db/prepared.js';
import { first, joinedIds, m, pick, select, table } from '../../db/select.js';
import { isIn, type Sql } from '../../db/sql.js';
import type { Forum } from '../forum.js';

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

const held = table('MemberRole');

const accountsWith = prepared(({ ids }: { ids: Sql<number[]> }) => {
  const roles = first(joinedIds(held.roleId))`FROM ${held} WHERE ${held.memberId} = ${m.id}`;
  return select(m, { roles })`FROM ${m} WHERE ${isIn(m.id, ids)}`;
});
const withIds = (ids: number[]) => accountsWith({ ids });

function withRoleIds(row: Prisma.MemberModel & { roles: string | null }): Account {
  const roleIds = (row.roles?.split(',') ?? []).map(Number).sort((a, b) => a - b);
  return { roleIds, ...row };
}

/** The same by id, for every request that a member makes and every member who is notified. */
export async function accountsById(db: Reader, ids: number[]): Promise<Account[]> {
  return (await db.rows(withIds(ids))).map(withRoleIds);
}

export async function accountById(db: Reader, id: number): Promise<Account | undefined> {
  const row = (await db.sharedRows(withIds, id)).find((each) => each.id === id);
  return row && withRoleIds(row);
}

/** `isDeepStrictEqual` takes longer than the query. The roles are compared as the text that they were read as. */
function isSameAccount(one: Account, other: Account): boolean {
  for (const name in one) {
    const [a, b] = [one[name as keyof Account], other[name as keyof Account]];
    if (name !== 'roleIds' && a?.valueOf() !== b?.valueOf()) return false;
  }
  return true;
}

/** Read afresh, and yet the same object for as long as nothing in it changes, so that what is made from it can be kept. */
export async function currentAccount(
  { db, cache }: Forum,
  id: number,
): Promise<Account | undefined> {
  const account = await accountById(db.read, id);
  if (!account) return undefined;
  const key = `account ${id}`;
  const known = cache.get(key, 0) as Account | undefined;
  if (known && isSameAccount(known, account)) return known;
  cache.set(key, 0, Object.freeze(account), true);
  return account;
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
