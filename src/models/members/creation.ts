import { z } from 'zod';
import { ROLE } from '../../access/permissions.js';
import type { Standing } from '../../access/standing.js';
import { say } from '../../base/message.js';
import { invalid } from '../../base/refusal.js';
import { fold } from '../../content/text.js';
import type { Reader, Transaction } from '../../db/database.js';
import { displayName, email, password } from '../core/fields.js';
import { freeHandle } from './handles.js';

export const newAccount = z.object({ email, displayName, password });

interface NewMember extends Partial<Standing> {
  loginName?: string;
  readAllAt?: Date;
  newcomerUntil?: Date;
  displayName: string;
  createdAt: Date;
  email?: string;
  /** Without a password nobody can log in to the account. */
  hash?: string;
  roleIds?: number[];
  emailConfirmed?: boolean;
}

export async function refuseTakenEmail(db: Reader, email: string, ownerId?: number): Promise<void> {
  const holder = await db.member.findUnique({ where: { email }, select: { id: true } });
  if (holder && holder.id !== ownerId)
    throw invalid({ email: say('This address already has an account.') });
}

/** The one place where members are made. Returns the id. */
export async function insertMember(
  tx: Transaction,
  { hash, roleIds = [ROLE.USER], ...member }: NewMember,
): Promise<number> {
  if (member.email) await refuseTakenEmail(tx, member.email);
  const { id } = await tx.member.create({
    data: {
      ...member,
      nameKey: fold(member.displayName),
      handle: await freeHandle(tx, member.displayName),
    },
    select: { id: true },
  });
  await tx.memberRole.createMany({ data: roleIds.map((roleId) => ({ memberId: id, roleId })) });
  if (hash) await tx.password.create({ data: { memberId: id, hash } });
  return id;
}
