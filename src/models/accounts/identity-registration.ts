// Someone whose identity is new here becomes a member.

import type { Viewer } from '../../access/viewer.js';
import { LIMITS } from '../../config/limits.js';
import { cleanLine, truncate } from '../../content/text.js';
import type { Reader } from '../../db/database.js';
import { displayName, email } from '../forms/fields.js';
import type { Forum } from '../forum.js';
import { sourceOf, type Claims } from '../logins/identity-sources.js';
import { beginRegistration, enrol } from './admission.js';
import { addIdentity } from './identity-updates.js';

/** Providers put an address wherever they lack a name, and names and handles are public. */
function asName(text = ''): string | undefined {
  const words = cleanLine(text)
    .split(' ')
    .filter((word) => !/.@./.test(word));
  return displayName.safeParse(truncate(words.join(' '), LIMITS.displayName.max)).data;
}

/** The account that has the address which this identity gives. That alone lets nobody into it. */
export async function holderOfAddress(db: Reader, claims: Claims): Promise<number | undefined> {
  const address = email.safeParse(claims.email).data;
  return address ? (await db.member.findUnique({ where: { email: address } }))?.id : undefined;
}

/** An address that another account has is left out. Returns the id. */
export async function registerIdentity(
  forum: Forum,
  viewer: Viewer,
  claims: Claims,
): Promise<number> {
  const { issuer, subject, name, username } = claims;
  const address = email.safeParse(claims.email).data;
  const source = sourceOf(forum.config, issuer);
  const admission = await beginRegistration(forum, viewer, address, source?.key);
  return forum.db.write(async (tx) => {
    const raced = await tx.identity.findFirst({ where: { issuer, subject } });
    if (raced) return raced.memberId;
    const kept = (await holderOfAddress(tx, claims)) ? undefined : address;
    const memberId = await enrol(forum, tx, viewer, admission, {
      displayName: asName(name) ?? asName(username) ?? 'New member',
      handle: username?.includes('@') ? undefined : username,
      email: kept,
      emailConfirmed: kept !== undefined && claims.isEmailVerified,
      method: source?.name,
    });
    await addIdentity(forum, tx, viewer, memberId, claims);
    return memberId;
  });
}
