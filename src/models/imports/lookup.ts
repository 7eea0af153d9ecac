import type { Reader } from '../../db/database.js';
import type { Forum } from '../../forum.js';
import { found } from '../../refusal.js';

/** The id here of what had `sourceId` elsewhere. Where two imports both had it, the first wins. The caller checks who may see it. */
export async function findImported(
  forum: Forum,
  kind: string,
  sourceId: number | string,
): Promise<number> {
  const imported = await forum.db.read.imported.findFirst({
    where: { kind, sourceId: String(sourceId) },
    orderBy: { targetId: 'asc' },
  });
  return found(imported).targetId;
}

const KINDS = {
  member: ['user', 'phpbb:user', 'phpbb:guest', 'stackexchange:user', 'stackexchange:name'],
  post: ['phpbb:post', 'phpbb:message', 'stackexchange:post', 'stackexchange:comment'],
};

/** Whether a record came from another forum, so that its dates say nothing of when it arrived. */
export async function isImported(
  db: Reader,
  record: keyof typeof KINDS,
  targetId: number,
): Promise<boolean> {
  return (
    (await db.imported.findFirst({ where: { kind: { in: KINDS[record] }, targetId } })) !== null
  );
}
