import { z } from 'zod';
import { demandFresh, memberOf, type Viewer } from '../../access/viewer.js';
import { digest, randomToken } from '../../base/digest.js';
import { say } from '../../base/message.js';
import { conflict, notFound } from '../../base/refusal.js';
import { after, DAY } from '../../base/time.js';
import { LIMITS } from '../../config/limits.js';
import type { Prisma } from '../../db/database.js';
import { recordAudit } from '../audit/recording.js';
import { line, optionalDays } from '../forms/fields.js';
import type { Forum } from '../forum.js';
import { demandConfirmed } from '../members/confirmed.js';
import { noteUse } from './last-use.js';
import { recordSecurityChange } from './sensitive.js';

/** Lets secret scanners, and us, tell a personal token from anything else. */
export const PERSONAL_PREFIX = 'stoa_';

export const tokenForm = z.object({
  name: line(LIMITS.tokenName),
  access: z.enum(['read', 'write'], 'Choose one.'),
  days: optionalDays,
});

type PersonalToken = Omit<Prisma.PersonalTokenModel, 'hash'>;

export function listPersonalTokens(forum: Forum, viewer: Viewer): Promise<PersonalToken[]> {
  return forum.db.read.personalToken.findMany({
    where: { memberId: memberOf(viewer).id },
    omit: { hash: true },
    orderBy: { id: 'desc' },
  });
}

/** Returns the token, of which only a digest is stored. */
export async function addPersonalToken(
  forum: Forum,
  viewer: Viewer,
  { name, access, days }: z.infer<typeof tokenForm>,
): Promise<string> {
  demandFresh(viewer);
  demandConfirmed(forum, viewer);
  const [account, now] = [memberOf(viewer), forum.now()];
  const token = PERSONAL_PREFIX + randomToken();
  await forum.db.write(async (tx) => {
    if ((await tx.personalToken.count({ where: { memberId: account.id } })) >= LIMITS.tokens)
      throw conflict(
        say('You can have at most {max} tokens. Revoke one first.', { max: LIMITS.tokens }),
      );
    await tx.personalToken.createMany({
      data: {
        memberId: account.id,
        name,
        hash: digest(token),
        canWrite: access === 'write',
        createdAt: now,
        expiresAt: days ? after(now, days * DAY) : null,
      },
    });
    await recordSecurityChange(forum, tx, viewer, account, 'token.added');
  });
  return token;
}

export async function revokePersonalToken(forum: Forum, viewer: Viewer, id: number): Promise<void> {
  const memberId = memberOf(viewer).id;
  await forum.db.write(async (tx) => {
    if (!(await tx.personalToken.deleteMany({ where: { id, memberId } })).count) throw notFound();
    await recordAudit(forum, tx, viewer, 'token.revoked', { memberId });
  });
}

export async function usePersonalToken(
  forum: Forum,
  secret: string,
): Promise<PersonalToken | 'expired' | null> {
  const [where, usedAt] = [{ hash: digest(secret) }, forum.now()];
  const token = await forum.db.read.personalToken.findUnique({ where });
  if (token?.expiresAt && token.expiresAt <= usedAt) return 'expired';
  if (token)
    noteUse(forum, token.usedAt, (tx) => tx.personalToken.updateMany({ where, data: { usedAt } }));
  return token;
}
