import { z } from 'zod';
import { memberOf, type Viewer } from '../../access/viewer.js';
import type { Transaction } from '../../db/database.js';
import type { Forum } from '../../forum.js';
import { say } from '../../message.js';
import { invalid } from '../../refusal.js';
import { anyText, checkbox, password } from '../fields.js';
import { sensitiveChange, staffSensitiveChange } from '../logins/sensitive.js';
import { throttled } from '../logins/throttle.js';
import { spendUpFront } from '../rates.js';
import { checkCredentials, hasPassword } from './checking.js';
import { hashChosen } from './choosing.js';

export const changeForm = z.object({ currentPassword: anyText, password });
export const setForm = z.object({ password, mustChange: checkbox });

export async function storePassword(
  tx: Transaction,
  memberId: number,
  hash: string,
  passwordExpired = false,
): Promise<void> {
  await tx.password.upsert({ where: { memberId }, create: { memberId, hash }, update: { hash } });
  await tx.member.update({ where: { id: memberId }, data: { passwordExpired } });
}

/** A member who came by single sign-on has no current password to give. */
export async function changePassword(
  forum: Forum,
  viewer: Viewer,
  { currentPassword, password }: z.infer<typeof changeForm>,
): Promise<void> {
  const { id, handle } = memberOf(viewer);
  await spendUpFront(forum, viewer, 'changingPassword');
  const guess = { keys: [`member:${id}`], detail: 'current password', subject: { id } };
  if (
    (await hasPassword(forum, id)) &&
    !(await throttled(forum, viewer, guess, () => checkCredentials(forum, handle, currentPassword)))
  ) {
    throw invalid({ currentPassword: say('That is not your current password.') });
  }
  if (password === currentPassword.normalize('NFC'))
    throw invalid({ password: say('Choose one that differs from your current password.') });
  const hash = await hashChosen(forum, password);
  await sensitiveChange(forum, viewer, 'password.changed', (tx) => storePassword(tx, id, hash));
}

export async function setPassword(
  forum: Forum,
  viewer: Viewer,
  id: number,
  input: z.infer<typeof setForm>,
): Promise<void> {
  const hash = await hashChosen(forum, input.password);
  await staffSensitiveChange(forum, viewer, id, 'password.set', (tx) =>
    storePassword(tx, id, hash, input.mustChange),
  );
}
