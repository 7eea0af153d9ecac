import type { z } from 'zod';
import type { Forum } from '../../forum.js';
import { insertMember, type newAccount } from './creation.js';
import { hashPassword } from './passwords.js';

export async function register(
  forum: Forum,
  { password, ...account }: z.infer<typeof newAccount>,
): Promise<number> {
  const hash = await hashPassword(forum, password);
  return forum.db.write((tx) => insertMember(tx, { ...account, hash, createdAt: forum.now() }));
}
