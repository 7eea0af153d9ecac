import { z } from 'zod';
import { loginBlockOf, type Standing } from '../../access/standing.js';
import { can, demandFresh, type Account, type Viewer } from '../../access/viewer.js';
import { say } from '../../base/message.js';
import { forbidden, invalid } from '../../base/refusal.js';
import { MINUTE } from '../../base/time.js';
import type { Transaction } from '../../db/database.js';
import { enqueue } from '../../mail/outbox/queueing.js';
import { differences, staffAction } from '../audit/recording.js';
import { recordEvent } from '../events/events.js';
import { checkbox, id, many } from '../forms/fields.js';
import type { Forum } from '../forum.js';
import { refusePasswordInDirectory } from '../logins/identity-sources.js';
import { revoke } from '../logins/revocation.js';
import { revokeLoginsAndNotify } from '../logins/sensitive.js';
import { endOutgrownLinks } from '../logins/staff-links.js';
import { accountAction, checkGrantable, demandAnAdministrator } from '../members/authority.js';
import { insertMember, newAccount, refuseTakenEmail } from '../members/creation.js';
import { storeIcon } from '../members/icons.js';
import { nameKeysOf } from '../members/names.js';
import { hashChosen } from '../passwords/choosing.js';
import { setRoles } from '../roles/mapped-roles.js';

export const addForm = newAccount.extend({ roleIds: many(id()), passwordExpired: checkbox });

export type Changes = Partial<
  Standing &
    Pick<Account, 'displayName' | 'email' | 'roleIds'> & { removeIcon: boolean; removeBio: boolean }
>;

export async function addMember(
  forum: Forum,
  viewer: Viewer,
  { password, ...member }: z.infer<typeof addForm>,
): Promise<number> {
  const hash = await hashChosen(forum, password);
  return staffAction(forum, viewer, 'members.edit', async (tx, audit) => {
    const roles = await checkGrantable(tx, viewer, member.roleIds);
    const memberId = await insertMember(tx, {
      ...member,
      hash,
      emailConfirmed: true,
      createdAt: forum.now(),
    });
    await recordEvent(forum, tx, viewer, { type: 'member.added', memberId });
    await audit('member.added', { memberId, detail: roles.join(', ') });
    return memberId;
  });
}

/** Every change of state goes through here, so that it holds at once and leaves an administrator. */
export async function changeAccount(
  forum: Forum,
  tx: Transaction,
  viewer: Viewer,
  before: Account,
  data: Partial<Standing>,
): Promise<void> {
  const account = await tx.member.update({ where: { id: before.id }, data });

  if (before.pending && !account.pending) {
    await recordEvent(forum, tx, viewer, { type: 'member.approved', memberId: before.id });
    if (account.email && !loginBlockOf(account, forum.now()))
      await enqueue(forum, tx, 'mail', account.email, {
        subject: say('Your account has been approved'),
        paragraphs: [say('The staff of {forum} have approved your account. You can now log in.')],
        link: { label: say('Log in'), path: '/login' },
      });
  }
  if (account.displayName !== before.displayName)
    await recordEvent(forum, tx, viewer, { type: 'member.renamed', memberId: before.id });
  if (loginBlockOf(account, forum.now())) await revoke(tx, 'otherChange', { memberId: before.id });
  await demandAnAdministrator(tx, before, forum.now());
}

/** An address that staff enter counts as confirmed. */
export async function setAddress(
  forum: Forum,
  tx: Transaction,
  viewer: Viewer,
  before: Account,
  email: string,
): Promise<void> {
  demandFresh(viewer);
  await refuseTakenEmail(tx, email, before.id);
  await tx.member.update({ where: { id: before.id }, data: { email, emailConfirmed: true } });
  await revokeLoginsAndNotify(forum, tx, viewer, before, 'address.changed');
}

/** A form sends the end back in whole minutes, and a suspension that is over is none. */
function altersSuspension(before: Standing, changes: Changes, now: Date): boolean {
  const termsOf = ({ suspendedUntil, suspensionReason }: Standing) =>
    suspendedUntil && suspendedUntil > now
      ? `${Math.floor(suspendedUntil.getTime() / MINUTE)} ${suspensionReason}`
      : '';
  return termsOf(before) !== termsOf({ ...before, ...changes });
}

export function editMember(
  forum: Forum,
  viewer: Viewer,
  id: number,
  { roleIds, removeIcon, removeBio, ...fields }: Changes,
): Promise<void> {
  return accountAction(forum, viewer, id, 'members.edit', async (tx, audit, before) => {
    const oldRoles = await checkGrantable(tx, viewer, before.roleIds);
    const roles = roleIds ? await checkGrantable(tx, viewer, roleIds) : oldRoles;

    if (fields.suspendedUntil && fields.suspendedUntil <= forum.now())
      throw invalid({ lockedUntil: say('That time has passed.') });
    if (!can(viewer, 'members.suspend') && altersSuspension(before, fields, forum.now()))
      throw forbidden(
        say('You do not have permission to suspend members, or to lift a suspension.'),
      );
    if (fields.passwordExpired) await refusePasswordInDirectory(forum.config, tx, id);
    if (removeIcon) await storeIcon(tx, id);
    if (removeBio)
      await tx.profileValue.deleteMany({
        where: { memberId: id, field: { isPublic: true, kind: 'text' } },
      });
    if (fields.email !== undefined && fields.email !== before.email) {
      if (!fields.email)
        throw invalid({ email: say('An address can be changed, but not removed.') });
      await setAddress(forum, tx, viewer, before, fields.email);
    }
    await tx.member.update({
      where: { id },
      data: {
        ...nameKeysOf(fields.displayName ?? before.displayName, before.handle),
        ...(removeBio && { bio: '', website: '' }),
      },
    });
    if (roleIds) await setRoles(tx, before, roleIds);
    await changeAccount(forum, tx, viewer, before, fields);
    await endOutgrownLinks(tx);
    // The log outlives the account, so it says that the address changed and never what it is.
    const changed = {
      ...fields,
      email: before.email,
      roles,
      ...(removeIcon && { iconVersion: null }),
      ...(removeBio && { bio: 'removed' }),
    };
    const detail = differences({ ...before, roles: oldRoles, bio: 'written' }, changed);
    const isRenamed = (fields.displayName ?? before.displayName) !== before.displayName;
    if (!isRenamed && (removeIcon || removeBio || roles.join() !== oldRoles.join()))
      await recordEvent(forum, tx, viewer, { type: 'member.edited', memberId: id });
    if (detail) await audit('member.edited', { memberId: id, detail });
  });
}

export function logMemberOutEverywhere(
  forum: Forum,
  viewer: Viewer,
  memberId: number,
): Promise<void> {
  return accountAction(forum, viewer, memberId, 'members.edit', async (tx, audit) => {
    await revoke(tx, 'newPassword', { memberId, keptSessionId: viewer.sessionId });
    await audit('device.ended', { memberId });
  });
}
