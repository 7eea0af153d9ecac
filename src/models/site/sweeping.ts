import type { Forum } from '../../forum.js';

/** Deletes what has expired. Nothing depends on it: expiry is also checked at each use. */
export async function sweep(forum: Forum): Promise<void> {
  const past = { lte: forum.now() };
  await forum.db.write(async (tx) => {
    await tx.session.deleteMany({ where: { expiresAt: past } });
    await tx.rateLimit.deleteMany({ where: { expire: past } });
  });
}
