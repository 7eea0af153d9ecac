import { z } from 'zod';
import { ROLE } from '../../access/permissions.js';
import { canGrant } from '../../access/policies.js';
import { demandFresh, memberOf, type Account, type Viewer } from '../../access/viewer.js';
import { digest, randomToken } from '../../base/digest.js';
import { forbidden, notFound } from '../../base/refusal.js';
import { after, DAY, MINUTE } from '../../base/time.js';
import { cleanLine, truncate } from '../../content/text.js';
import type { Prisma, Transaction } from '../../db/database.js';
import { recordAudit, staffAction } from '../audit/recording.js';
import { checkbox } from '../forms/fields.js';
import type { Forum } from '../forum.js';
import { readSite } from '../site/site.js';
import { revoke } from './revocation.js';
import { ABSOLUTE_LIMIT, type Login } from './sessions.js';
import { WAYS_IN } from './ways-in.js';

export const REMEMBERED_FOR = 14 * DAY;
/** How long a full login counts as recent. */
const FRESH_FOR = 15 * MINUTE;

type Device = Omit<Prisma.DeviceModel, 'rememberHash'>;

const holding = (sessionId = ''): Prisma.DeviceWhereInput => ({
  sessions: { some: { id: digest(sessionId) } },
});

export function liveDevices(forum: Forum): Prisma.DeviceWhereInput {
  const future = { gt: forum.now() };
  return {
    OR: [
      { rememberedUntil: { not: null, ...future } },
      { sessions: { some: { expiresAt: future } } },
      { apiLogin: { expiresAt: future } },
    ],
  };
}

/** Records a login of the viewer's member, and returns the device's id. */
export async function insertDevice(
  forum: Forum,
  tx: Transaction,
  viewer: Viewer,
  method: string,
  userAgent: string,
  remembered: Partial<Prisma.DeviceModel> = {},
): Promise<number> {
  const [memberId, now] = [memberOf(viewer).id, forum.now()];
  const where = { address: viewer.address, userAgent: truncate(cleanLine(userAgent), 300) };
  await recordAudit(forum, tx, viewer, 'login', { memberId, detail: method });
  await tx.member.updateMany({ where: { id: memberId }, data: { loggedInAt: now } });
  return (
    await tx.device.create({
      data: { memberId, createdAt: now, usedAt: now, ...where, ...remembered },
    })
  ).id;
}

/** Records a full login, which replaces any that this browser had. */
export function addDevice(
  forum: Forum,
  viewer: Viewer,
  member: Account,
  {
    method,
    userAgent,
    remember,
    isStale,
  }: { method: string; userAgent: string; remember: boolean; isStale?: boolean },
): Promise<{ login: Login; rememberToken?: string }> {
  const now = forum.now();
  const rememberToken = remember ? randomToken() : undefined;
  const remembered = rememberToken
    ? { rememberHash: digest(rememberToken), rememberedUntil: after(now, REMEMBERED_FOR) }
    : {};
  return forum.db.write(async (tx) => {
    if (viewer.member)
      await tx.device.deleteMany({
        where: { memberId: viewer.member.id, ...holding(viewer.sessionId) },
      });
    const deviceId = await insertDevice(
      forum,
      tx,
      { ...viewer, member },
      method,
      userAgent,
      remembered,
    );
    const times = {
      freshUntil: isStale ? 0 : now.getTime() + FRESH_FOR,
      endsAt: now.getTime() + ABSOLUTE_LIMIT,
    };
    return { login: { id: member.id, deviceId, ...times }, rememberToken };
  });
}

export function findRemembered(forum: Forum, token: string): Promise<Device | null> {
  return forum.db.read.device.findFirst({
    where: { rememberHash: digest(token), rememberedUntil: { gt: forum.now() } },
  });
}

/** Records a remembered login, which is never fresh and ends when the remembering does. */
export function resumeDevice(
  forum: Forum,
  viewer: Viewer,
  member: Account,
  device: Device,
): Promise<Login> {
  return forum.db.write(async (tx) => {
    await tx.device.updateMany({
      where: { id: device.id },
      data: { usedAt: forum.now(), address: viewer.address },
    });
    await recordAudit(forum, tx, { ...viewer, member }, 'login', {
      memberId: member.id,
      detail: 'remembered',
    });
    const endsAt = Math.min(
      forum.now().getTime() + ABSOLUTE_LIMIT,
      device.rememberedUntil?.getTime() ?? 0,
    );
    return { id: member.id, deviceId: device.id, freshUntil: 0, endsAt };
  });
}

export function listDevices(forum: Forum, viewer: Viewer): Promise<Device[]> {
  return forum.db.read.device.findMany({
    where: { memberId: memberOf(viewer).id, ...liveDevices(forum) },
    omit: { rememberHash: true },
    include: { apiLogin: { select: { expiresAt: true } } },
    orderBy: { usedAt: 'desc' },
  });
}

/** Without an id, every device but the one in use. */
export async function endDevices(forum: Forum, viewer: Viewer, id?: number): Promise<void> {
  const memberId = memberOf(viewer).id;
  await forum.db.write(async (tx) => {
    const { count } = await tx.device.deleteMany({
      where: { id, memberId, NOT: holding(viewer.sessionId) },
    });
    if (count > 0) await recordAudit(forum, tx, viewer, 'device.ended', { memberId });
    else if (id) throw notFound();
  });
}

export async function logOut(forum: Forum, viewer: Viewer): Promise<void> {
  const memberId = memberOf(viewer).id;
  await forum.db.write(async (tx) => {
    const device = viewer.deviceId ? { id: viewer.deviceId } : holding(viewer.sessionId);
    await tx.device.deleteMany({ where: { memberId, ...device } });
    await recordAudit(forum, tx, viewer, 'logout', { memberId });
  });
}

export const everyoneOutForm = z.object({ personalTokens: checkbox });

/** Ends every login but the viewer's own. It reaches administrators, so it takes one. */
export function logEveryoneOut(
  forum: Forum,
  viewer: Viewer,
  { personalTokens }: z.infer<typeof everyoneOutForm>,
): Promise<void> {
  demandFresh(viewer);
  return staffAction(forum, viewer, 'settings.manage', async (tx, audit) => {
    if (!canGrant(viewer, await readSite(tx), ROLE.ADMIN)) throw forbidden();
    await revoke(tx, 'everyoneOut', { keptSessionId: viewer.sessionId });
    if (personalTokens)
      for (const way of [WAYS_IN.personalToken, WAYS_IN.feed]) await way.end(tx, {});
    await audit('devices.ended', { detail: personalTokens ? 'personal tokens too' : '' });
  });
}
