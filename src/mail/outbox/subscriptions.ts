// Notifications and digests, which a member can stop from the foot of each without logging in.

import type { Account } from '../../access/viewer.js';
import { sameSecret, sign } from '../../base/digest.js';
import { say } from '../../base/message.js';
import { Refusal } from '../../base/refusal.js';
import { id } from '../../models/forms/fields.js';
import { publicUrl, type Forum } from '../../models/forum.js';

export type Recipient = Pick<
  Account,
  'id' | 'email' | 'emailConfirmed' | 'mailLevel' | 'bouncedEmail'
>;

export type Subscription = 'notifications' | 'digest';

export function isPaused({ email, bouncedEmail }: Recipient): boolean {
  return email !== null && email === bouncedEmail;
}

/** Where they go, if anywhere. */
export function mailboxOf(recipient: Recipient): string | null {
  return recipient.emailConfirmed && !isPaused(recipient) ? recipient.email : null;
}

const keyFor = (secret: string, { id, email }: Recipient): string =>
  `${id}.${sign(secret, `unsubscribe:${id}:${email ?? ''}`)}`;

export function unsubscribeUrl(
  forum: Forum,
  recipient: Recipient,
  from: Subscription = 'notifications',
): string {
  return publicUrl(
    forum,
    `/unsubscribe?key=${keyFor(forum.config.secret, recipient)}${from === 'digest' ? '&from=digest' : ''}`,
  );
}

export async function findSubscriber(
  forum: Forum,
  key: string,
): Promise<Recipient & { digest: string }> {
  const member = await forum.db.read.member.findUnique({
    where: { id: id().catch(0).parse(key.split('.')[0]) },
  });
  const { secret, oldSecret = secret } = forum.config;
  if (member && [secret, oldSecret].some((each) => sameSecret(key, keyFor(each, member))))
    return member;
  throw new Refusal(
    404,
    say('This link does not work any more. Log in, and turn mail off under Preferences.'),
  );
}

export async function unsubscribe(forum: Forum, key: string, from: Subscription): Promise<void> {
  const { id } = await findSubscriber(forum, key);
  const data = from === 'digest' ? { digest: 'none', digestDueAt: null } : { mailLevel: 'none' };
  await forum.db.write((tx) => tx.member.updateMany({ where: { id }, data }));
}
