import { z } from 'zod';
import { ROLE } from '../../access/permissions.js';
import type { Viewer } from '../../access/viewer.js';
import { sameSecret, sign } from '../../base/digest.js';
import { say } from '../../base/message.js';
import { Refusal } from '../../base/refusal.js';
import { LIMITS } from '../../config/limits.js';
import type { Reader } from '../../db/database.js';
import { catalogueNameOf } from '../../i18n/locales.js';
import { recordAudit } from '../audit/recording.js';
import { line } from '../forms/fields.js';
import type { Forum } from '../forum.js';
import { insertMember, newAccount } from '../members/creation.js';
import { checkCredentials } from '../passwords/checking.js';
import { hashChosen } from '../passwords/choosing.js';
import { storeSettings } from '../site/site.js';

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
  if (await hasAdministrator(forum.db.read))
    throw new Refusal(404, say('This forum has already been set up.'));
  if (!matches)
    throw new Refusal(404, say('Use the whole set-up link that Stoa printed when it started.'));
}

/** Creates the first administrator and returns their id, or null if someone else was quicker. */
export async function setUp(
  forum: Forum,
  viewer: Viewer,
  { forumName, password, ...account }: z.infer<typeof newAccount> & { forumName?: string },
): Promise<number | null> {
  const hash = await hashChosen(forum, password, forumName);
  // An owner may have registered before finding the link. Their password shows that it was them.
  const registeredId = await checkCredentials(forum, account.email, password);
  return forum.db.write(async (tx) => {
    if (await hasAdministrator(tx)) return null;
    if (forumName) await storeSettings(tx, { name: forumName });
    // Mail has no browser to ask, so the forum speaks the language that it was set up in.
    const { language } = viewer.locale;
    if (catalogueNameOf(language) !== 'en') await storeSettings(tx, { language });
    const id =
      registeredId ??
      (await insertMember(tx, { ...account, hash, emailConfirmed: true, createdAt: forum.now() }));
    await tx.memberRole.create({ data: { memberId: id, roleId: ROLE.ADMIN } });
    await recordAudit(forum, tx, viewer, 'forum.set-up', { memberId: id });
    return id;
  });
}
