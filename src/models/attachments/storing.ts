import { demand, memberOf, type Viewer } from '../../access/viewer.js';
import { MEGABYTE } from '../../base/files.js';
import { say } from '../../base/message.js';
import { invalid } from '../../base/refusal.js';
import { LIMITS } from '../../config/limits.js';
import { fitsEnding } from '../../content/file-types.js';
import { convertImage } from '../../content/images/converting.js';
import { looksLikeImage } from '../../content/images/formats.js';
import { cleanLine, truncate } from '../../content/text.js';
import type { Reader, Transaction } from '../../db/database.js';
import type { Forum } from '../forum.js';
import { idempotently } from '../forms/idempotency.js';
import { consumeRateLimitUpFront } from '../rate-limits.js';
import { demandConfirmed } from '../members/confirmed.js';
import { FILE_NAMES } from '../search-index/entries.js';
import { currentSite } from '../site/site.js';
import { insertPieces } from './pieces.js';
import { unposted, type Attachment } from './reading.js';

const FIELD = 'files';

export type StoredFile = Pick<Attachment, 'name' | 'type' | 'width' | 'height'> & {
  bytes: Buffer;
  thumbnail?: Buffer;
  fitted?: Buffer;
};

/** Without any folder, and without the marks that could disguise its ending. */
function nameParts(given: string): { stem: string; ending: string } {
  const name = cleanLine(given.replace(/^.*[/\\]/s, '').replaceAll('%22', '"'));
  const [, stem = name, ending = ''] = /^(.*)\.([a-z\d]{1,10})$/i.exec(name) ?? [];
  return { stem: truncate(stem, LIMITS.fileName) || 'file', ending };
}

/** Images are judged by content and made anew. Anything else is kept as it is, if it may be, and only ever downloaded. */
export async function prepareFile(
  given: string,
  bytes: Buffer,
  isAllowed: (ending: string) => boolean,
): Promise<StoredFile | undefined> {
  const { stem, ending } = nameParts(given);
  const mayStay = isAllowed(ending.toLowerCase());
  try {
    if (looksLikeImage(bytes)) {
      const { format, ...picture } = await convertImage('picture', bytes, FIELD);
      return {
        ...picture,
        name: `${stem}.${format.replace('jpeg', 'jpg')}`,
        type: `image/${format}`,
      };
    }
  } catch (error) {
    // A video starts like a phone's photo, and a text can start like a bitmap.
    if (!mayStay) throw error;
  }
  return mayStay
    ? {
        name: ending ? `${stem}.${ending}` : stem,
        type: 'application/octet-stream',
        width: null,
        height: null,
        bytes,
      }
    : undefined;
}

export async function insertAttachment(
  tx: Transaction,
  { bytes, thumbnail, fitted, ...file }: StoredFile,
  owner: { memberId?: number; postId?: number; createdAt: Date },
): Promise<number> {
  const data = { ...file, ...owner, size: bytes.length };
  const { id } = await tx.attachment.create({ data, select: { id: true } });
  await insertPieces(tx, id, 'bytes', bytes);
  if (thumbnail) await insertPieces(tx, id, 'thumbnail', thumbnail);
  if (fitted) await insertPieces(tx, id, 'fitted', fitted);
  return id;
}

export async function bytesUsed(db: Reader, memberId: number): Promise<number> {
  return (
    (await db.attachment.aggregate({ where: { memberId }, _sum: { size: true } }))._sum.size ?? 0
  );
}

/** Stores a file for its member alone, until a post takes it or the sweep does. Returns its id. */
export async function storeUpload(
  forum: Forum,
  viewer: Viewer,
  name: string,
  bytes: Buffer,
): Promise<number> {
  demand(viewer, 'posts.attach');
  demandConfirmed(forum, viewer);
  const memberId = memberOf(viewer).id;
  const { fileTypes, quotaMegabytes } = (await currentSite(forum)).settings;
  const refuse = (text: string) =>
    invalid({ [FIELD]: say(text, { types: fileTypes.join(', '), quota: quotaMegabytes }) });
  if (bytes.length === 0) throw refuse('That file is empty.');
  await consumeRateLimitUpFront(forum, viewer, 'attaching');
  const file = await prepareFile(name, bytes, (ending) => fileTypes.includes(ending));
  if (!file)
    throw refuse(
      fileTypes.length
        ? 'That kind of file cannot be attached. Use an image, or one of: {types}.'
        : 'That kind of file cannot be attached. Use an image.',
    );
  if (!file.width && !fitsEnding(bytes, nameParts(name).ending.toLowerCase()))
    throw refuse('That file does not hold what its ending says.');
  return forum.db.write((tx) =>
    idempotently(forum, tx, viewer, async () => {
      if ((await bytesUsed(tx, memberId)) + file.bytes.length > quotaMegabytes * MEGABYTE)
        throw refuse(
          'That file would take yours past {quota} MB. Delete some under Preferences, Files.',
        );
      return insertAttachment(tx, file, { memberId, createdAt: forum.now() });
    }),
  );
}

/**
 * Gives a post the listed files, and those of the member's own that wait for a post and that its text
 * shows. If there are any, returns the names of all the files that it then has.
 */
export async function attach(
  tx: Transaction,
  viewer: Viewer,
  postId: number,
  { listedIds, shownIds }: { listedIds: number[]; shownIds: number[] },
): Promise<{ name: string }[]> {
  const shown = await unposted(tx, viewer, shownIds);
  const ids = [...new Set([...listedIds, ...shown.map(({ id }) => id)])];
  if (ids.length === 0) return [];
  const { count } = await tx.attachment.updateMany({
    where: { id: { in: ids }, memberId: memberOf(viewer).id, OR: [{ postId: null }, { postId }] },
    data: { postId },
  });
  if (count < ids.length)
    throw invalid({ attachmentIds: say('One of these files is gone. Attach it again.') });
  const files = await tx.attachment.findMany({ where: { postId }, ...FILE_NAMES });
  if (files.length > LIMITS.attachments)
    throw invalid({
      attachmentIds: say('A post can have at most {max} files.', { max: LIMITS.attachments }),
    });
  return files;
}
