// A member's data together with their files, as a tar archive.

import { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import type { Pack } from 'tar-stream';
import type { Viewer } from '../../access/viewer.js';
import { openContent } from '../attachments/pieces.js';
import type { Forum } from '../forum.js';
import type { ExportedFile } from '../tables/posts.js';
import { exportOwnData } from './data-export.js';

async function addFiles(forum: Forum, archive: Pack, files: ExportedFile[]): Promise<void> {
  for (const file of files) {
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
  const data = await exportOwnData(forum, viewer);
  const archive = (await import('tar-stream')).pack();
  archive.entry({ name: 'my-data.json', mtime: forum.now() }, JSON.stringify(data, null, 2));
  addFiles(forum, archive, data.attachments).catch((error: unknown) =>
    archive.destroy(error as Error),
  );
  return Readable.from(archive, { objectMode: false });
}
