import type { Prisma } from '../../db/database.js';
import type { Forum } from '../forum.js';
import { loggingInAs } from '../members/lookup.js';
import { hashPassword, isCurrent, verifyPassword } from './hashing.js';

/** The id of the member that the name and password belong to, if any. An old hash is replaced. */
export async function checkCredentials(
  forum: Forum,
  username: string,
  password: string,
): Promise<number | undefined> {
  const candidates = await forum.db.read.password.findMany({
    where: { member: loggingInAs(username) },
    orderBy: { memberId: 'asc' },
  });
  let stored: Prisma.PasswordModel | undefined;
  for (const each of candidates.length > 0 ? candidates : [undefined])
    stored ??= (await verifyPassword(forum, password, each?.hash)) ? each : undefined;
  if (!stored) return undefined;

  // Both ways also check that the password was not changed while we were hashing.
  // phpBB ignores spaces at the ends, so a stray one must not become part of the password.
  if (
    isCurrent(forum, stored.hash) ||
    (stored.hash.startsWith('{phpbb}') && password !== password.trim())
  )
    return (await forum.db.read.password.findFirst({ where: stored }))?.memberId;
  const hash = await hashPassword(forum, password);
  const { count } = await forum.db.write((tx) =>
    tx.password.updateMany({ where: stored, data: { hash } }),
  );
  return count > 0 ? stored.memberId : undefined;
}

export async function hasPassword(forum: Forum, memberId: number): Promise<boolean> {
  return (await forum.db.read.password.count({ where: { memberId } })) > 0;
}
