import { z } from 'zod';
import { memberOf, type Viewer } from '../../access/viewer.js';
import type { Transaction } from '../../db/database.js';
import type { Forum } from '../../forum.js';
import { say } from '../../message.js';
import { invalid } from '../../refusal.js';
import { record, staffAction } from '../audit/recording.js';
import { checkbox, password, required } from '../fields.js';
import { checkCredentials } from './accounts.js';
import { findSubject } from './authority.js';
import { hashPassword } from './passwords.js';
import { endSessionsOf } from './sessions.js';

export const changeForm = z.object({ currentPassword: required, password });
export const setForm = z.object({ password, mustChange: checkbox });

/** Whoever knew the old password is logged out, except in the session given. */
export async function storePassword(
  tx: Transaction,
  memberId: number,
  hash: string,
  keptSid?: string,
): Promise<void> {
  await tx.password.upsert({ where: { memberId }, create: { memberId, hash }, update: { hash } });
  await tx.member.update({ where: { id: memberId }, data: { passwordExpired: false } });
  await endSessionsOf(tx, memberId, keptSid);
}

export async function changePassword(
  forum: Forum,
  viewer: Viewer,
  input: z.infer<typeof changeForm>,
  sid: string,
): Promise<void> {
  const { id, handle } = memberOf(viewer);
  if (!(await checkCredentials(forum, handle, input.currentPassword))) {
    throw invalid({ currentPassword: say('That is not your current password.') });
  }
  if (input.password === input.currentPassword.normalize('NFC')) {
    throw invalid({ password: say('Choose one that differs from your current password.') });
  }
  const hash = await hashPassword(forum, input.password);
  await forum.db.write(async (tx) => {
    await storePassword(tx, id, hash, sid);
    await record(forum, tx, viewer, 'password.changed', { memberId: id });
  });
}

export async function setPassword(
  forum: Forum,
  viewer: Viewer,
  id: number,
  input: z.infer<typeof setForm>,
): Promise<void> {
  const hash = await hashPassword(forum, input.password);
  await staffAction(forum, viewer, 'members.edit', async (tx, note) => {
    await findSubject(tx, viewer, id, 'members.edit');
    await storePassword(tx, id, hash);
    await tx.member.update({ where: { id }, data: { passwordExpired: input.mustChange } });
    await note('password.set', { memberId: id });
  });
}
