import { memberOf, type Viewer } from '../../access/viewer.js';
import { visiblePosts } from '../../access/visibility.js';
import { found } from '../../base/refusal.js';
import type { Reader } from '../../db/database.js';
import type { Forum } from '../core/forum.js';
import { paged, type Paged } from '../core/paging.js';
import type { Attachment } from './storing.js';

/** Visible exactly when its post is. Until it has one, only to whoever sent it. */
export async function findAttachment(db: Reader, viewer: Viewer, id: number): Promise<Attachment> {
  const unposted = { postId: null, memberId: viewer.member?.id ?? 0 };
  return found(
    await db.attachment.findFirst({
      where: { id, OR: [{ post: visiblePosts(viewer) }, unposted] },
    }),
  );
}

export async function contentOf(
  db: Reader,
  { id }: Attachment,
  part: 'bytes' | 'thumbnail',
): Promise<Buffer> {
  const content = await db.attachmentContent.findUnique({
    where: { attachmentId: id },
    select: { bytes: part === 'bytes', thumbnail: part === 'thumbnail' },
  });
  return Buffer.from(found(content?.[part]));
}

/** Of the given files, those that still wait for their post. */
export async function unposted(db: Reader, viewer: Viewer, ids: number[]): Promise<Attachment[]> {
  if (ids.length === 0) return [];
  return db.attachment.findMany({
    where: { id: { in: ids }, postId: null, memberId: memberOf(viewer).id },
    orderBy: { id: 'asc' },
  });
}

/** Largest first, for someone who needs room. */
export async function listOwnAttachments(
  forum: Forum,
  viewer: Viewer,
  page: number,
): Promise<Paged<Attachment>> {
  const { attachment } = forum.db.read;
  const where = { memberId: memberOf(viewer).id };
  return paged(await attachment.count({ where }), page, (window) =>
    attachment.findMany({ where, orderBy: [{ size: 'desc' }, { id: 'asc' }], ...window }),
  );
}
