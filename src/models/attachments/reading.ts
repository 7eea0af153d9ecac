import { memberOf, type Viewer } from '../../access/viewer.js';
import { visiblePostsSql } from '../../access/visibility.js';
import { found } from '../../base/refusal.js';
import { type Reader, sql } from '../../db/database.js';
import type { Forum } from '../core/forum.js';
import { paged, type Paged } from '../core/paging.js';
import type { Attachment } from './storing.js';

/** Visible exactly when its post is. Until it has one, only to whoever sent it. */
export async function findAttachment(db: Reader, viewer: Viewer, id: number): Promise<Attachment> {
  const [attachment] = await db.$queryRaw<Attachment[]>`
    SELECT a.* FROM "Attachment" a
    LEFT JOIN "Post" p ON p."id" = a."postId" LEFT JOIN "Thread" t ON t."id" = p."threadId"
    WHERE a."id" = ${id} AND (a."postId" IS NULL AND a."memberId" = ${viewer.member?.id ?? 0} OR ${visiblePostsSql(viewer)})`;
  return found(attachment);
}

export async function contentOf(
  db: Reader,
  { id }: Attachment,
  part: 'bytes' | 'thumbnail',
): Promise<Buffer> {
  const column = part === 'bytes' ? sql`"bytes"` : sql`"thumbnail"`;
  const [row] = await db.$queryRaw<{ content: Buffer | null }[]>`
    SELECT ${column} AS "content" FROM "AttachmentContent" WHERE "attachmentId" = ${id}`;
  return found(row?.content);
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
