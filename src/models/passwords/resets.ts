import { z } from 'zod';
import { demandFresh, type Viewer } from '../../access/viewer.js';
import { say } from '../../base/message.js';
import { found } from '../../base/refusal.js';
import { DAY, HOUR } from '../../base/time.js';
import type { Transaction } from '../../db/database.js';
import { consumeMessageLimits, enqueue } from '../../mail/outbox/queueing.js';
import { anyText, email, password } from '../forms/fields.js';
import { publicUrl, type Forum } from '../forum.js';
import { proveAddress } from '../logins/first-proof.js';
import {
  isInDirectory,
  KEPT_IN_DIRECTORY,
  refusePasswordInDirectory,
} from '../logins/identity-sources.js';
import { revokeLoginsAndNotify } from '../logins/sensitive.js';
import { rightsOfMember } from '../logins/staff-links.js';
import { forgiveMember } from '../logins/throttle.js';
import { consumeLink, findLink, issueToken } from '../logins/tokens.js';
import { accountAction } from '../members/authority.js';
import { findAccount } from '../members/lookup.js';
import { storePassword } from './changes.js';
import { hashChosen } from './choosing.js';

export const requestForm = z.object({ email });
export const resetForm = z.object({ token: anyText, password });

const pathFor = (token: string): string => `/reset?token=${token}`;

/** Says nothing of whether the address has an account. */
export function requestReset(
  forum: Forum,
  viewer: Viewer,
  { email }: z.infer<typeof requestForm>,
  knownIds: number[],
  next: string,
): Promise<void> {
  return forum.db.write(async (tx) => {
    const member = await tx.member.findUnique({ where: { email } });
    const isOwnBrowser = knownIds.includes(member?.id ?? 0);
    await consumeMessageLimits(forum, tx, viewer, 'reset', email, isOwnBrowser);
    if (!member) return;
    const { language } = viewer.locale;
    const asked = say(
      'Someone asked to reset your password at {forum}. If that was not you, ignore this mail.',
    );
    if (await isInDirectory(forum.config, tx, member.id))
      return enqueue(forum, tx, 'mail', email, {
        language,
        subject: say('About your password'),
        paragraphs: [asked, KEPT_IN_DIRECTORY],
      });
    const details = {
      purpose: 'reset',
      memberId: member.id,
      recipient: email,
      data: next,
    } as const;
    const token = await issueToken(forum, tx, details, HOUR);
    await enqueue(forum, tx, 'mail', email, {
      language,
      subject: say('Choose a new password'),
      paragraphs: [asked, say('The link works once, for an hour.')],
      link: { label: say('Choose a new password'), path: pathFor(token) },
    });
  });
}

/** For staff to pass on by hand, which takes longer than mail. */
export async function issueStaffLink(
  forum: Forum,
  tx: Transaction,
  memberId: number,
): Promise<string> {
  const rights = JSON.stringify(await rightsOfMember(tx, memberId));
  const token = await issueToken(forum, tx, { purpose: 'reset', memberId, rights }, DAY);
  return publicUrl(forum, pathFor(token));
}

export async function resetLinkFor(
  forum: Forum,
  viewer: Viewer,
  memberId: number,
): Promise<string> {
  demandFresh(viewer);
  return accountAction(forum, viewer, memberId, 'members.edit', async (tx, audit) => {
    await refusePasswordInDirectory(forum.config, tx, memberId);
    await audit('password.link-made', { memberId });
    return issueStaffLink(forum, tx, memberId);
  });
}

/** Returns whose it was, and the page that they were on their way to. Logging them in is for the gate. */
export async function resetPassword(
  forum: Forum,
  viewer: Viewer,
  { token, password }: z.infer<typeof resetForm>,
): Promise<{ memberId: number; next: string }> {
  const link = await findLink(forum, forum.db.read, 'reset', token);
  const hash = await hashChosen(forum, password);
  await forum.db.write(async (tx) => {
    const { memberId, recipient } = await consumeLink(forum, tx, 'reset', token);
    await proveAddress(forum, tx, viewer, { memberId, recipient });
    await storePassword(forum, tx, memberId, hash);
    const account = found(await findAccount(tx, { id: memberId }));
    await revokeLoginsAndNotify(forum, tx, viewer, account, 'password.reset');
    await forgiveMember(tx, viewer, memberId);
  });
  return { memberId: link.memberId, next: link.data ?? '/' };
}
