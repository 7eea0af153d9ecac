// Using the link that confirms an address of an account that exists.

import { z } from 'zod';
import type { Account, Viewer } from '../../access/viewer.js';
import { found } from '../../base/refusal.js';
import { anyText, blankOr, password } from '../forms/fields.js';
import type { Forum } from '../forum.js';
import { proveAddress } from '../logins/first-proof.js';
import { revokeLoginsAndNotify } from '../logins/sensitive.js';
import { consumeLink, findLink } from '../logins/tokens.js';
import { refuseTakenEmail } from '../members/creation.js';
import { findAccount } from '../members/lookup.js';
import { demandPassword, storePassword } from '../passwords/changes.js';
import { hashChosen } from '../passwords/choosing.js';

export const confirmationForm = z.object({
  token: anyText,
  currentPassword: anyText,
  password: blankOr(password),
});

interface Confirmation {
  recipient: string;
  account: Account;
  /** Nothing yet shows that the account is the viewer's. */
  needsPassword: boolean;
}

export async function findConfirmation(
  forum: Forum,
  viewer: Viewer,
  token: string,
): Promise<Confirmation> {
  const { memberId, recipient } = await findLink(forum, forum.db.read, 'address', token);
  const account = found(await findAccount(forum.db.read, { id: memberId }));
  return {
    recipient,
    account,
    needsPassword: viewer.member?.id !== memberId,
  };
}

/**
 * On another device it takes the account's password. For an unconfirmed account, a new one that
 * replaces every earlier way in will do; a confirmed one must not be lost to a mistyped address.
 * Returns whose it is.
 */
export async function confirmAddress(
  forum: Forum,
  viewer: Viewer,
  { token, currentPassword, password }: z.infer<typeof confirmationForm>,
): Promise<number> {
  const { account, needsPassword } = await findConfirmation(forum, viewer, token);
  const newHash =
    needsPassword && !account.emailConfirmed && password
      ? await hashChosen(forum, password)
      : undefined;
  if (needsPassword && !newHash) await demandPassword(forum, viewer, account, currentPassword);

  await forum.db.write(async (tx) => {
    const link = await consumeLink(forum, tx, 'address', token);
    const { memberId, recipient: email } = link;
    const before = found(await findAccount(tx, { id: memberId }));
    if (email !== before.email) {
      await refuseTakenEmail(tx, email, memberId);
      await tx.member.update({ where: { id: memberId }, data: { email } });
      await revokeLoginsAndNotify(forum, tx, viewer, before, 'address.changed');
    }
    if (await proveAddress(forum, tx, viewer, link, !newHash))
      await storePassword(forum, tx, memberId, found(newHash));
  });
  return account.id;
}
