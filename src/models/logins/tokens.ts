import { ROLE } from '../../access/permissions.js';
import { covers, rightsOf, type Rights } from '../../access/rights.js';
import { digest, randomToken } from '../../base/digest.js';
import { say } from '../../base/message.js';
import { Refusal } from '../../base/refusal.js';
import { after } from '../../base/time.js';
import type { Prisma, Reader, Transaction } from '../../db/database.js';
import type { Forum } from '../core/forum.js';
import { findAccount } from '../members/lookup.js';
import { readSite } from '../site/site.js';

export type Purpose = 'reset' | 'address' | 'login-code' | 'phone' | 'second-factor';

interface Details {
  purpose: Purpose;
  memberId?: number;
  recipient?: string;
  codeHash?: string;
  rights?: string;
}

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

export async function rightsOfMember(db: Reader, id: number): Promise<Rights> {
  return rightsOf(await readSite(db), (await findAccount(db, { id }))?.roleIds ?? [], id);
}

/**
 * Whoever made a staff link may have kept it, and could act on the member only as they were then.
 * One from before rights were stored is good for a plain member.
 */
async function isOutgrown(
  db: Reader,
  { purpose, recipient, rights }: Prisma.TokenModel,
  memberId: number,
): Promise<boolean> {
  if (purpose !== 'reset' || recipient) return false;
  const then = rights ? (JSON.parse(rights) as Rights) : rightsOf(await readSite(db), [ROLE.USER]);
  // Nor did it name the categories that they moderated.
  const categories = Object.assign({ moderate: [] }, then.categories);
  return !covers({ ...then, categories }, await rightsOfMember(db, memberId));
}

/** Call after changing anyone's rights. Using a link checks again, so this only keeps it from coming back with a demotion. */
export async function endOutgrownLinks(tx: Transaction): Promise<void> {
  for (const token of await tx.token.findMany({ where: { purpose: 'reset', recipient: '' } }))
    if (await isOutgrown(tx, token, token.memberId ?? 0))
      await tx.token.deleteMany({ where: { id: token.id } });
}

/** Looking does not spend it, since mail scanners open links too. */
export async function findLink(
  forum: Forum,
  db: Reader,
  purpose: Purpose,
  secret: string,
): Promise<Link> {
  const token = await findToken(forum, db, purpose, secret);
  if (!token?.memberId || (await isOutgrown(db, token, token.memberId)))
    throw new Refusal(
      410,
      say('This link has expired or has been used. Please ask for a new one.'),
    );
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
