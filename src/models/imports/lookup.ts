import { found } from '../../base/refusal.js';
import type { Forum } from '../core/forum.js';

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
