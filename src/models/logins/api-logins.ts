// A refresh token is `family.secret`. The family stays for the whole login and the secret changes
// at each use, so a spent token is recognised without keeping any of them.

import type { Account, Viewer } from '../../access/viewer.js';
import { digest, randomToken } from '../../base/digest.js';
import { found } from '../../base/refusal.js';
import { after, DAY, HOUR } from '../../base/time.js';
import type { Reader } from '../../db/database.js';
import { recordAudit } from '../audit/recording.js';
import type { Forum } from '../forum.js';
import { findAccount } from '../members/lookup.js';
import { insertDevice } from './devices.js';

const IDLE_LIMIT = 14 * DAY;
const LONGEST = 90 * DAY;

export interface ApiLogin {
  memberId: number;
  deviceId: number;
  refreshToken: string;
}

export function addApiLogin(
  forum: Forum,
  viewer: Viewer,
  member: Account,
  userAgent: string,
): Promise<ApiLogin> {
  const [family, secret] = [randomToken(), randomToken()];
  return forum.db.write(async (tx) => {
    const deviceId = await insertDevice(forum, tx, { ...viewer, member }, 'API', userAgent);
    await tx.apiLogin.createMany({
      data: {
        deviceId,
        familyHash: digest(family),
        secretHash: digest(secret),
        expiresAt: after(forum.now(), IDLE_LIMIT),
      },
    });
    return { memberId: member.id, deviceId, refreshToken: `${family}.${secret}` };
  });
}

/** Any of a login's refresh tokens will do, spent or not. Returns whether there was such a login. */
export function endApiLogin(forum: Forum, viewer: Viewer, token: string): Promise<boolean> {
  const apiLogin = { familyHash: digest(token.split('.')[0] ?? '') };
  return forum.db.write(async (tx) => {
    const device = await tx.device.findFirst({ where: { apiLogin }, include: { member: true } });
    if (!device) return false;
    await tx.device.delete({ where: { id: device.id } });
    await recordAudit(forum, tx, { ...viewer, member: device.member }, 'logout', {
      memberId: device.memberId,
    });
    return true;
  });
}

/** Basic logs in with every request, so it is recorded once an hour for each member and address. */
export async function recordBasicLogin(
  forum: Forum,
  viewer: Viewer,
  member: Account,
): Promise<void> {
  const entry = { memberId: member.id, detail: 'Basic' };
  const where = {
    ...entry,
    action: 'login',
    memberHandle: member.handle,
    address: viewer.address,
    createdAt: { gt: after(forum.now(), -HOUR) },
  };
  const isRecorded = (db: Reader) => db.auditEntry.findFirst({ where, orderBy: { id: 'desc' } });
  if (await isRecorded(forum.db.read)) return;
  await forum.db.write(async (tx) => {
    if (!(await isRecorded(tx)))
      await recordAudit(forum, tx, { ...viewer, member }, 'login', entry);
  });
}

/** A spent token means that two parties hold this login, so it ends for both. `vet` may throw. */
export function rotateApiLogin(
  forum: Forum,
  viewer: Viewer,
  token: string,
  vet: (account: Account) => void,
): Promise<ApiLogin | undefined> {
  const [family = '', secret = ''] = token.split('.');
  const now = forum.now();
  return forum.db.write(async (tx) => {
    const login = await tx.apiLogin.findFirst({
      where: {
        familyHash: digest(family),
        expiresAt: { gt: now },
        device: { createdAt: { gt: after(now, -LONGEST) } },
      },
      include: { device: true },
    });
    if (!login) return undefined;
    const { id: deviceId, memberId } = login.device;
    if (login.secretHash !== digest(secret)) {
      await tx.device.delete({ where: { id: deviceId } });
      await recordAudit(forum, tx, viewer, 'refresh-token.reused', { memberId });
      return undefined;
    }
    vet(found(await findAccount(tx, { id: memberId })));
    const next = randomToken();
    await tx.apiLogin.update({
      where: { deviceId },
      data: {
        secretHash: digest(next),
        expiresAt: after(now, IDLE_LIMIT),
        device: { update: { usedAt: now, address: viewer.address } },
      },
    });
    return { memberId, deviceId, refreshToken: `${family}.${next}` };
  });
}
