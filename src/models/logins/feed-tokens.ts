// A feed reader cannot log in, so a member's private feed has a secret in its address.

import { loginBlockOf } from '../../access/standing.js';
import { demandFresh, memberOf, type Account, type Viewer } from '../../access/viewer.js';
import { digest, randomToken } from '../../base/digest.js';
import type { Prisma } from '../../db/database.js';
import { auditedWrite } from '../audit/recording.js';
import type { Forum } from '../forum.js';
import { noteUse } from './last-use.js';
import { demandConfirmed } from '../members/confirmed.js';
import { accountById } from '../members/lookup.js';
import { refuseInactive } from './inactivity.js';
import { recordSecurityChange } from './sensitive.js';
import { WAYS_IN } from './ways-in.js';

export function findFeedToken(
  forum: Forum,
  viewer: Viewer,
): Promise<Omit<Prisma.FeedTokenModel, 'hash'> | null> {
  return forum.db.read.feedToken.findUnique({
    where: { memberId: memberOf(viewer).id },
    omit: { hash: true },
  });
}

/** It takes the place of any earlier one. Only a digest is stored. */
export async function renewFeedToken(forum: Forum, viewer: Viewer): Promise<string> {
  demandFresh(viewer);
  demandConfirmed(forum, viewer);
  const [account, token] = [memberOf(viewer), randomToken()];
  await forum.db.write(async (tx) => {
    const memberId = account.id;
    await WAYS_IN.feed.end(tx, { memberId });
    await tx.feedToken.createMany({
      data: { memberId, hash: digest(token), createdAt: forum.now() },
    });
    await recordSecurityChange(forum, tx, viewer, account, 'feed.added');
  });
  return token;
}

export function revokeFeedToken(forum: Forum, viewer: Viewer): Promise<void> {
  const memberId = memberOf(viewer).id;
  return auditedWrite(forum, viewer, async (tx, audit) => {
    if ((await WAYS_IN.feed.end(tx, { memberId })).count > 0)
      await audit('feed.revoked', { memberId });
  });
}

/** Whose it is, unless they may not log in. */
export async function useFeedToken(forum: Forum, secret: string): Promise<Account | undefined> {
  const where = { hash: digest(secret) };
  const token = await forum.db.read.feedToken.findUnique({ where });
  const account = token && (await accountById(forum.db.read, token.memberId));
  if (!account || loginBlockOf(account, forum.now())) return undefined;
  await refuseInactive(forum, account);
  noteUse(forum, token.usedAt, (db) =>
    db.feedToken.updateMany({ where, data: { usedAt: forum.now() } }),
  );
  return account;
}
