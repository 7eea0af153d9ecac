import { memberOf, type Viewer } from '../../access/viewer.js';
import { visiblePosts } from '../../access/visibility.js';
import { found } from '../../base/refusal.js';
import type { Prisma, Reader } from '../../db/database.js';
import { postMatches } from '../../db/filters.js';
import { p, select, t, table } from '../../db/select.js';
import { isIn } from '../../db/sql.js';
import type { Forum } from '../forum.js';
import { paged, type Paged } from '../paging/pages.js';
import { currentSite, type Site } from '../site/site.js';

export type Attachment = Prisma.AttachmentModel;

/** A file is visible exactly when its post is. Until it has one, only to whoever sent it. */
export async function visibleAttachments(
  db: Reader,
  viewer: Viewer,
  ids: number[],
): Promise<Attachment[]> {
  if (ids.length === 0) return [];
  const a = table('Attachment');
  return db.rows(select(
    a,
  )`FROM ${a} LEFT JOIN ${p} ON ${p.id} = ${a.postId} LEFT JOIN ${t} ON ${t.id} = ${p.threadId}
    WHERE ${isIn(a.id, ids)}
      AND (${a.postId} IS NULL AND ${a.memberId} = ${viewer.member?.id ?? 0} OR ${postMatches(visiblePosts(viewer))})
    ORDER BY ${a.id}`);
}

export async function findAttachment(db: Reader, viewer: Viewer, id: number): Promise<Attachment> {
  return found((await visibleAttachments(db, viewer, [id]))[0]);
}

/** Of a file that the viewer sees. */
export function canDownload(
  viewer: Pick<Viewer, 'member'>,
  { settings }: Site,
  file: Attachment,
): boolean {
  if (viewer.member) return true;
  return !file.needsLogin && (file.width ? settings.guestPictures : settings.guestDownloads);
}

/** A picture that the viewer may not have is shown as any other file is: by its name. */
export async function asShownTo(
  forum: Forum,
  viewer: Pick<Viewer, 'member'>,
  files: Attachment[],
): Promise<Attachment[]> {
  if (viewer.member || !files.some(({ width }) => width)) return files;
  const site = await currentSite(forum);
  return files.map((file) =>
    canDownload(viewer, site, file) ? file : { ...file, width: null, height: null },
  );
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
