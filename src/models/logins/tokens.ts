import { digest, randomToken } from '../../base/digest.js';
import { say } from '../../base/message.js';
import { Refusal } from '../../base/refusal.js';
import { after } from '../../base/time.js';
import type { Prisma, Reader, Transaction } from '../../db/database.js';
import type { Forum } from '../forum.js';
import { isOutgrown } from './staff-links.js';

export type Purpose =
  'reset' | 'address' | 'registration' | 'login-code' | 'phone' | 'second-factor' | 'saml';

type Details = Omit<Prisma.TokenCreateManyInput, 'id' | 'expiresAt'> & {
  purpose: Purpose | 'spent';
};

type Link = Prisma.TokenModel & { memberId: number };

/** Returns the secret, of which only a digest is stored. */
export async function issueToken(
  forum: Forum,
  tx: Transaction,
  details: Details,
  lifetime: number,
  secret = randomToken(),
): Promise<string> {
  await tx.token.createMany({
    data: { id: digest(secret), expiresAt: after(forum.now(), lifetime), ...details },
  });
  return secret;
}

/** True the first time only, on whichever node, for as long as `lifetime`. */
export async function spendOnce(
  forum: Forum,
  tx: Transaction,
  secret: string,
  lifetime: number,
): Promise<boolean> {
  if (await tx.token.count({ where: { id: digest(secret) } })) return false;
  await issueToken(forum, tx, { purpose: 'spent' }, lifetime, secret);
  return true;
}

export function findToken(
  forum: Forum,
  db: Reader,
  purpose: Purpose,
  secret: string,
): Promise<Prisma.TokenModel | null> {
  return db.token.findFirst({
    where: { id: digest(secret), purpose, expiresAt: { gt: forum.now() } },
  });
}

export function linkEnded(): Refusal {
  return new Refusal(410, say('This link has expired or has been used. Please ask for a new one.'));
}

/** Looking does not spend it, since mail scanners open links too. */
export async function findLink(
  forum: Forum,
  db: Reader,
  purpose: Purpose,
  secret: string,
): Promise<Link> {
  const token = await findToken(forum, db, purpose, secret);
  if (!token?.memberId || (await isOutgrown(db, token, token.memberId))) throw linkEnded();
  return { ...token, memberId: token.memberId };
}

/** Its fellows, from earlier requests, go with it. */
export async function consumeLink(
  forum: Forum,
  tx: Transaction,
  purpose: Purpose,
  secret: string,
): Promise<Link> {
  const link = await findLink(forum, tx, purpose, secret);
  await tx.token.deleteMany({ where: { memberId: link.memberId, purpose } });
  return link;
}
