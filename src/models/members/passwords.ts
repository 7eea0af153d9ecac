import { createHmac } from 'node:crypto';
import bcrypt from 'bcrypt';
import pLimit from 'p-limit';
import type { Forum } from '../../forum.js';

const SCHEME = '{bcrypt-sha256}';

/** One hash at a time leaves a small machine a core for serving pages. */
const inTurn = pLimit(1);

/**
 * bcrypt ignores everything past byte 72, so it is given a digest. The key is no secret: it keeps
 * the digest from matching plain SHA-256 hashes leaked elsewhere.
 */
function condense(password: string): string {
  return createHmac('sha256', 'stoa').update(password.normalize('NFC')).digest('base64');
}

export async function hashPassword(forum: Forum, password: string): Promise<string> {
  return SCHEME + (await inTurn(() => bcrypt.hash(condense(password), forum.bcryptCost)));
}

/** Does the same work when there is no hash, so the time taken says nothing about the account. */
export async function verifyPassword(
  forum: Forum,
  password: string,
  stored?: string,
): Promise<boolean> {
  const hash =
    stored?.slice(SCHEME.length) ?? bcrypt.genSaltSync(forum.bcryptCost) + '.'.repeat(31);
  return inTurn(() => bcrypt.compare(condense(password), hash));
}
