import { createHmac } from 'node:crypto';
import bcrypt from 'bcrypt';
import pLimit from 'p-limit';
import { LIMITS } from '../../config/limits.js';
import { normalized } from '../../content/text.js';
import type { Forum } from '../forum.js';
import { isForeignFormat, verifyForeign } from './formats.js';

const SCHEME = '{bcrypt-sha256}';

/** One hash at a time leaves a small machine a core for serving pages. */
const inTurn = pLimit(1);

/**
 * bcrypt ignores everything past byte 72, so it is given a digest. The key is no secret: it keeps
 * the digest from matching plain SHA-256 hashes leaked elsewhere.
 */
function condense(password: string): string {
  return createHmac('sha256', 'stoa').update(normalized(password, 'NFC')).digest('base64');
}

export async function hashPassword(forum: Forum, password: string): Promise<string> {
  return SCHEME + (await inTurn(() => bcrypt.hash(condense(password), forum.bcryptCost)));
}

export function isKnownFormat(stored: string): boolean {
  return isForeignFormat(stored.startsWith(SCHEME) ? stored.slice(SCHEME.length) : stored);
}

export function isCurrent(forum: Forum, stored: string): boolean {
  return (
    stored.startsWith(SCHEME) && bcrypt.getRounds(stored.slice(SCHEME.length)) >= forum.bcryptCost
  );
}

/** A wrong password always costs one bcrypt, so its time says nothing of whether there is an account. */
export function verifyPassword(forum: Forum, password: string, stored = ''): Promise<boolean> {
  const isOurs = stored.startsWith(SCHEME);
  const hash = isOurs
    ? stored.slice(SCHEME.length)
    : bcrypt.genSaltSync(forum.bcryptCost) + '.'.repeat(31);
  return inTurn(
    async () =>
      (!isOurs &&
        password.length <= LIMITS.credential &&
        (await verifyForeign(password, stored))) ||
      bcrypt.compare(condense(password), hash),
  );
}
