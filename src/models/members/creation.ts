import { z } from 'zod';
import { ROLE } from '../../access/permissions.js';
import { say } from '../../base/message.js';
import { withoutUndefined } from '../../base/records.js';
import { invalid } from '../../base/refusal.js';
import type { Prisma, Reader, Transaction } from '../../db/database.js';
import { insertRows } from '../../db/rows.js';
import { displayName, email, password } from '../forms/fields.js';
import { freeHandle } from './handles.js';
import { nameKeysOf } from './names.js';

export const newAccount = z.object({ email, displayName, password });

export interface NewMember extends Omit<
  Prisma.MemberCreateManyInput,
  'handle' | 'nameKey' | 'nameWords'
> {
  /** What the handle is made from, if not the display name. */
  handle?: string;
  /** Without a password nobody can log in to the account. */
  hash?: string;
  roleIds?: number[];
}

export async function refuseTakenEmail(db: Reader, email: string, ownerId?: number): Promise<void> {
  const holder = await db.member.findUnique({ where: { email }, select: { id: true } });
  if (holder && holder.id !== ownerId)
    throw invalid({ email: say('This address already has an account.') });
}

/** The one place where members are made, by the thousand in an import. Returns the id. */
export async function insertMember(
  tx: Transaction,
  { hash, roleIds = [ROLE.USER], ...member }: NewMember,
): Promise<number> {
  if (member.email) await refuseTakenEmail(tx, member.email);
  const handle = await freeHandle(tx, member.handle ?? member.displayName);
  const row = { ...withoutUndefined(member), ...nameKeysOf(member.displayName, handle), handle };
  const [memberId = 0] = await insertRows(tx, 'Member', [row], 'id');
  await insertRows(
    tx,
    'MemberRole',
    roleIds.map((roleId) => ({ memberId, roleId })),
  );
  if (hash) await insertRows(tx, 'Password', [{ memberId, hash }]);
  return memberId;
}
