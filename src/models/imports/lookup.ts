import type { Viewer } from '../../access/viewer.js';
import type { Forum } from '../../forum.js';
import { found } from '../../refusal.js';
import { findPost } from '../posts/reading.js';

/** The id here of a post that had `sourceId` elsewhere. Where two imports both had it, the first wins. */
export async function findImported(
  forum: Forum,
  viewer: Viewer,
  kind: string,
  sourceId: string,
): Promise<number> {
  const imported = await forum.db.read.imported.findFirst({
    where: { kind, sourceId },
    orderBy: { targetId: 'asc' },
  });
  return (await findPost(forum.db.read, viewer, found(imported).targetId)).id;
}
