import { z } from 'zod';
import { barOf, type Standing } from '../../access/standing.js';
import type { Account, Viewer } from '../../access/viewer.js';
import { fold } from '../../content/text.js';
import type { Transaction } from '../../db/database.js';
import type { Forum } from '../../forum.js';
import { LIMITS } from '../../limits.js';
import { after, fromWallClock, MINUTE } from '../../time.js';
import { differences, staffAction } from '../audit/recording.js';
import { blankOr, checkbox, displayName, email, id, line, many } from '../fields.js';
import { checkGrantable, findSubject, keepAnAdministrator } from './authority.js';
import { insertMember, newAccount, refuseTakenEmail } from './creation.js';
import { storeIcon } from './icons.js';
import { hashPassword } from './passwords.js';
import { endSessionsOf } from './sessions.js';

export const addForm = newAccount.extend({ roleIds: many(id()), passwordExpired: checkbox });

export type Changes = Partial<
  Standing & Pick<Account, 'displayName' | 'email' | 'roleIds'> & { removeIcon: boolean }
>;

const YEAR = /^[2-8]/;
const A_TIME = 'Enter a date and a time, like 2031-05-04T13:45.';
const A_DATE = 'Enter a date, like 2031-05-04.';

/** Its times are read in the given zone. */
export function editForm(timeZone: string): z.ZodType<Changes> {
  const instant = (text: string) => fromWallClock(text, timeZone);
  const endOf = (day: string) => after(instant(`${day}T23:59`), MINUTE - 1);
  return z
    .object({
      displayName,
      email: blankOr(email).transform((address) => address ?? null),
      roleIds: many(id()),
      removeIcon: checkbox,
      disabled: checkbox,
      passwordExpired: checkbox,
      lockedUntil: blankOr(
        z.iso.datetime({ local: true, error: A_TIME }).regex(YEAR, A_TIME),
      ).transform((text) => (text ? instant(text) : null)),
      lockReason: line({ ...LIMITS.reason, min: 0 }).default(''),
      expiresAt: blankOr(z.iso.date(A_DATE).regex(YEAR, A_DATE)).transform((day) =>
        day ? endOf(day) : null,
      ),
    })
    .refine(({ lockedUntil, lockReason }) => !lockedUntil || lockReason, {
      path: ['lockReason'],
      error: 'Give the reason for the suspension.',
    });
}

export async function addMember(
  forum: Forum,
  viewer: Viewer,
  { password, ...member }: z.infer<typeof addForm>,
): Promise<number> {
  const hash = await hashPassword(forum, password);
  return staffAction(forum, viewer, 'members.edit', async (tx, note) => {
    const roles = await checkGrantable(tx, viewer, member.roleIds);
    const memberId = await insertMember(tx, { ...member, hash, createdAt: forum.now() });
    await note('member.added', { memberId, detail: roles.join(', ') });
    return memberId;
  });
}

/** Every change of state goes through here, so that it holds at once and leaves an administrator. */
export async function changeAccount(
  forum: Forum,
  tx: Transaction,
  before: Account,
  data: Partial<Standing>,
): Promise<void> {
  const account = await tx.member.update({ where: { id: before.id }, data });
  if (barOf(account, forum.now())) await endSessionsOf(tx, before.id);
  await keepAnAdministrator(tx, before, forum.now());
}

export function editMember(
  forum: Forum,
  viewer: Viewer,
  id: number,
  { roleIds, removeIcon, ...fields }: Changes,
): Promise<void> {
  return staffAction(forum, viewer, 'members.edit', async (tx, note) => {
    const before = await findSubject(tx, viewer, id, 'members.edit');
    const oldRoles = await checkGrantable(tx, viewer, before.roleIds);
    const roles = roleIds ? await checkGrantable(tx, viewer, roleIds) : oldRoles;
    if (fields.email) await refuseTakenEmail(tx, fields.email, id);
    if (removeIcon) await storeIcon(tx, id);
    await tx.member.update({
      where: { id },
      data: {
        nameKey: fold(fields.displayName ?? before.displayName),
        roles: roleIds && { deleteMany: {}, create: roleIds.map((roleId) => ({ roleId })) },
      },
    });
    await changeAccount(forum, tx, before, fields);
    const changed = { ...fields, roles, ...(removeIcon && { iconVersion: null }) };
    const detail = differences({ ...before, roles: oldRoles }, changed);
    if (detail) await note('member.edited', { memberId: id, detail });
  });
}
