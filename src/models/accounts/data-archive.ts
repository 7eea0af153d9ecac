// A member's data together with their files, as a tar archive.

import { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import type { Pack } from 'tar-stream';
import { memberOf, type Viewer } from '../../access/viewer.js';
import { yieldToEventLoop } from '../../base/event-loop.js';
import { openContent } from '../attachments/pieces.js';
import type { Forum } from '../forum.js';
import { ownFiles } from '../tables/posts.js';
import { exportOwnData } from './data-export.js';

async function fill(
  forum: Forum,
  archive: Pack,
  memberId: number,
  json: AsyncIterable<string>,
): Promise<void> {
  // An entry begins with its size.
  const pieces: Buffer[] = [];
  for await (const piece of json) pieces.push(Buffer.from(piece));
  const size = pieces.reduce((sum, { length }) => sum + length, 0);
  await pipeline(
    Readable.from(pieces.splice(0)),
    archive.entry({ name: 'my-data.json', size, mtime: forum.now() }),
  );
  for (const file of (await ownFiles({ db: forum.db.read, memberId })).attachments) {
    await yieldToEventLoop();
    // It may have been deleted since the list was made.
    const stored = await openContent(forum.db.read, file, 'bytes');
    if (!stored) continue;
    const entry = archive.entry({ name: file.path, size: stored.size, mtime: file.createdAt });
    await pipeline(Readable.from(stored.content), entry);
  }
  archive.finalize();
}

/** The files are read only as fast as the stream is. */
export async function archiveOwnData(forum: Forum, viewer: Viewer): Promise<Readable> {
  const json = await exportOwnData(forum, viewer);
  const archive = (await import('tar-stream')).pack();
  fill(forum, archive, memberOf(viewer).id, json).catch((error: unknown) =>
    archive.destroy(error as Error),
  );
  return Readable.from(archive, { objectMode: false });
}
