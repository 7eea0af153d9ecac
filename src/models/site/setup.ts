import { z } from 'zod';
import { ROLE } from '../../access/permissions.js';
import type { Reader } from '../../db/database.js';
import { sameSecret, sign } from '../../digest.js';
import type { Forum } from '../../forum.js';
import { LIMITS } from '../../limits.js';
import { notFound } from '../../refusal.js';
import { line } from '../fields.js';
import { insertMember, newAccount } from '../members/creation.js';
import { hashPassword } from '../members/passwords.js';
import { storeSettings } from './site.js';

export const setupForm = newAccount.extend({ forumName: line(LIMITS.forumName) });

export async function hasAdministrator(db: Reader): Promise<boolean> {
  return (await db.memberRole.count({ where: { roleId: ROLE.ADMIN } })) > 0;
}

/** The same on every node and after a restart, and worthless once there is an administrator. */
export function setupToken(forum: Forum): string {
  return sign(forum.config.secret, 'setup');
}

export async function checkSetupToken(forum: Forum, token: unknown): Promise<void> {
  const matches = sameSecret(z.string().catch('').parse(token), setupToken(forum));
  if (!matches || (await hasAdministrator(forum.db.read))) throw notFound();
}

/** Creates the first administrator and returns their id, or null if someone else was quicker. */
export async function setUp(
  forum: Forum,
  { forumName, password, ...account }: z.infer<typeof newAccount> & { forumName?: string },
): Promise<number | null> {
  const hash = await hashPassword(forum, password);
  return forum.db.write(async (tx) => {
    if (await hasAdministrator(tx)) return null;
    if (forumName) await storeSettings(tx, { name: forumName });
    return insertMember(tx, {
      ...account,
      hash,
      roleIds: [ROLE.USER, ROLE.ADMIN],
      createdAt: forum.now(),
    });
  });
}
