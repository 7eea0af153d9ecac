import { demand, demandFresh, memberOf, type Account, type Viewer } from '../../access/viewer.js';
import { say } from '../../base/message.js';
import { forbidden } from '../../base/refusal.js';
import type { Transaction } from '../../db/database.js';
import { recordAudit } from '../audit/recording.js';
import type { Forum } from '../forum.js';
import { findSubject } from '../members/authority.js';
import { enqueue } from '../../mail/outbox/queueing.js';
import { settingsIn } from '../site/site.js';
import { isLinked } from './identity-sources.js';
import { hasOwnLogins } from './own-logins.js';
import { revoke } from './revocation.js';

/** The changes to how an account is reached or entered, and how its member is told of each. */
const NOTICES = {
  'password.changed': 'Your password was changed',
  'password.set': 'The staff gave your account a new password',
  'password.reset': 'Your password was reset',
  'address.changed': 'Your account has a new e-mail address',
  'phone.changed': 'Your phone number was changed',
  'second-factor.added': 'Two-factor authentication was turned on for your account',
  'second-factor.removed': 'Your two-factor authentication was turned off',
  'recovery-codes.renewed': 'Your recovery codes were replaced',
  'passkey.added': 'A passkey was added to your account',
  'passkey.removed': 'A passkey was removed from your account',
  'identity.linked': 'Single sign-on was linked to your account',
  'identity.unlinked': 'Single sign-on was unlinked from your account',
  'token.added': 'A personal token was made for your account',
  'feed.added': 'A private feed address was made for your account',
  'account.claimed':
    'Your address is confirmed, and the earlier ways into your account were removed',
  'account.secured': 'The staff secured your account, so you need a new password',
  'account.deleted': 'Your account was deleted',
} as const;

type Change = keyof typeof NOTICES;
type Work<T> = (tx: Transaction, account: Account) => Promise<T>;

/** The log has it, and the member is told. */
export async function recordSecurityChange(
  forum: Forum,
  tx: Transaction,
  viewer: Viewer,
  account: Account,
  change: Change,
): Promise<void> {
  await recordAudit(forum, tx, viewer, change, { memberId: account.id });
  if (!account.email) return;
  await enqueue(forum, tx, 'mail', account.email, {
    language: viewer.member?.id === account.id ? viewer.locale.language : undefined,
    subject: say(NOTICES[change]),
    paragraphs: [
      say(NOTICES[change]),
      say(
        'This concerns @{handle} at {forum}. If you did not expect it, reset your password and tell the staff.',
        { handle: account.handle },
      ),
    ],
  });
}

/** What follows any such change: other logins end, and it is announced. */
export async function revokeLoginsAndNotify(
  forum: Forum,
  tx: Transaction,
  viewer: Viewer,
  account: Account,
  change: Change,
): Promise<void> {
  await revoke(tx, change.startsWith('password.') ? 'newPassword' : 'otherChange', {
    memberId: account.id,
    keptSessionId: viewer.sessionId,
  });
  await recordSecurityChange(forum, tx, viewer, account, change);
}

/** A member's change to their own account. */
export async function sensitiveChange<T>(
  forum: Forum,
  viewer: Viewer,
  change: Change,
  work: Work<T>,
): Promise<T> {
  demandFresh(viewer);
  return forum.db.write(async (tx) => {
    const result = await work(tx, memberOf(viewer));
    await revokeLoginsAndNotify(forum, tx, viewer, memberOf(viewer), change);
    return result;
  });
}

/** The same, made by staff. */
export async function staffSensitiveChange(
  forum: Forum,
  viewer: Viewer,
  memberId: number,
  change: Change,
  work: Work<void>,
): Promise<void> {
  demand(viewer, 'members.edit');
  demandFresh(viewer);
  await forum.db.write(async (tx) => {
    const account = await findSubject(tx, viewer, memberId, 'members.edit');
    await work(tx, account);
    await revokeLoginsAndNotify(forum, tx, viewer, account, change);
  });
}

/** Call after taking a way in away. */
export async function demandAnotherWayIn(forum: Forum, tx: Transaction, id: number): Promise<void> {
  const { mail, sms } = forum.config;
  const member = await tx.member.findUniqueOrThrow({
    where: { id },
    include: { password: true, passkeys: true },
  });
  if (await isLinked(forum.config, tx, id)) return;
  if (!hasOwnLogins(forum.config, await settingsIn(tx)))
    throw forbidden(say('That is your only way to log in.'));
  const ways = [member.password, member.passkeys[0], mail && member.email, sms && member.phone];
  if (!ways.some(Boolean))
    throw forbidden(say('That is your only way to log in. Set a password first.'));
}
