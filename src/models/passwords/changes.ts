import { z } from 'zod';
import { memberOf, type Account, type Viewer } from '../../access/viewer.js';
import { say } from '../../base/message.js';
import { invalid } from '../../base/refusal.js';
import { normalized } from '../../content/text.js';
import type { Transaction } from '../../db/database.js';
import { anyText, checkbox, password } from '../forms/fields.js';
import type { Forum } from '../forum.js';
import { consumeRateLimitUpFront } from '../rate-limits.js';
import { refusePasswordInDirectory } from '../logins/identity-sources.js';
import { sensitiveChange, staffSensitiveChange } from '../logins/sensitive.js';
import { throttled } from '../logins/throttle.js';
import { checkCredentials, hasPassword } from './checking.js';
import { hashChosen } from './choosing.js';

export const changeForm = z.object({ currentPassword: anyText, password });
export const setForm = z.object({ password, mustChange: checkbox });

export async function storePassword(
  forum: Forum,
  tx: Transaction,
  memberId: number,
  hash: string,
  passwordExpired = false,
): Promise<void> {
  await refusePasswordInDirectory(forum.config, tx, memberId);
  await tx.password.upsert({ where: { memberId }, create: { memberId, hash }, update: { hash } });
  await tx.member.update({ where: { id: memberId }, data: { passwordExpired } });
}

export async function demandPassword(
  forum: Forum,
  viewer: Viewer,
  { id, handle }: Account,
  typed: string,
): Promise<void> {
  if (!typed) throw invalid({ currentPassword: say('Fill in this field.') });
  const guess = { keys: [`member:${id}`], detail: 'current password', subject: { id } };
  // A handle can also be the login name of an imported account, whose password will not do.
  const check = async () => (await checkCredentials(forum, handle, typed)) === id || undefined;
  if (!(await throttled(forum, viewer, guess, check)))
    throw invalid({ currentPassword: say('That is not your current password.') });
}

/** A member who came by single sign-on has no current password to give. */
export async function changePassword(
  forum: Forum,
  viewer: Viewer,
  { currentPassword, password }: z.infer<typeof changeForm>,
): Promise<void> {
  const { id } = memberOf(viewer);
  await consumeRateLimitUpFront(forum, viewer, 'changingPassword');
  if (await hasPassword(forum, id))
    await demandPassword(forum, viewer, memberOf(viewer), currentPassword);
  if (password === normalized(currentPassword, 'NFC'))
    throw invalid({ password: say('Choose one that differs from your current password.') });
  const hash = await hashChosen(forum, password);
  await sensitiveChange(forum, viewer, 'password.changed', (tx) =>
    storePassword(forum, tx, id, hash),
  );
}

export async function setPassword(
  forum: Forum,
  viewer: Viewer,
  id: number,
  input: z.infer<typeof setForm>,
): Promise<void> {
  const hash = await hashChosen(forum, input.password);
  await staffSensitiveChange(forum, viewer, id, 'password.set', (tx) =>
    storePassword(forum, tx, id, hash, input.mustChange),
  );
}
