// A backup is a tar archive of a dump and the uploads, or the dump alone.

import { createWriteStream, existsSync, linkSync, mkdirSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { extract } from 'tar-stream';
import { stageDump } from '../dumps/staging.js';
import { isTar, peek, unpacked, type Bytes } from '../dumps/unpacking.js';
import type { SqlSource } from '../sql.js';

/** What an upload's address and its name in the archive both end in. It can name nothing outside a folder. */
export const UPLOAD_PATH =
  /(?<=^|\/)original\/(?:\w{1,8}\/){0,8}[\da-f]{40}(?:\.[\w-]{1,20}){0,2}$/;

/** Uploads go into `folder`. */
export async function openBackup(
  bytes: Bytes,
  folder: string,
  isWanted: (table: string) => boolean,
): Promise<SqlSource> {
  const [start, all] = await peek(bytes);
  if (!isTar(start)) return stageDump(all, isWanted);
  const archive = extract();
  Readable.from(all)
    .on('error', (error) => archive.destroy(error))
    .pipe(archive as unknown as NodeJS.WritableStream);
  const pathOf = (name = '') => UPLOAD_PATH.exec(name)?.map((path) => join(folder, path))[0];
  let source: SqlSource | undefined;
  try {
    for await (const entry of archive) {
      const { name, type, linkname } = entry.header;
      const content = entry as AsyncIterable<unknown> as Bytes;
      const path = pathOf(name);
      if (path) mkdirSync(dirname(path), { recursive: true });
      // A file that was uploaded twice can be a link to its first copy.
      const first = type === 'link' && pathOf(linkname);
      if (path && first && first !== path && existsSync(first) && !existsSync(path))
        linkSync(first, path);
      if (/(^|\/)dump\.sql(\.gz)?$/.test(name))
        source ??= await stageDump(await unpacked(content), isWanted);
      else if (path && type === 'file') await pipeline(content, createWriteStream(path));
      entry.resume();
    }
  } catch (cause) {
    await source?.close();
    if (cause instanceof Error && /end of data|tar header/i.test(cause.message))
      throw new Error('it is cut off or damaged', { cause });
    throw cause;
  }
  if (!source) throw new Error('it has no dump.sql.gz, and so is no backup of Discourse');
  return source;
}
