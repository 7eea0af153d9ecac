import { createWriteStream } from 'node:fs';
import { rename, rm } from 'node:fs/promises';
import { pipeline } from 'node:stream/promises';
import { demandFresh, type Viewer } from '../../access/viewer.js';
import { sign } from '../../base/digest.js';
import type { Config } from '../../config/config.js';
import { knownMigrations } from '../../db/migrations.js';
import { openTransfer } from '../../db/open-transfer.js';
import { staffAction } from '../audit/recording.js';
import type { Forum } from '../forum.js';
import { addressOf } from '../site/copies.js';
import { BACKED_UP } from '../tables/tables.js';
import { FORMAT, header, packBackupLines, readBackupLines, type Line } from './file.js';

export function secretMark(secret: string): string {
  return sign(secret, 'backup').slice(0, 16);
}

export async function* linesOf(config: Config): AsyncGenerator<Line> {
  const { database, secret, origin } = config;
  const source = await openTransfer(database, 'read');
  try {
    yield header.parse({
      ...FORMAT,
      migrations: knownMigrations(database.dialect),
      secret: secretMark(secret),
      host: new URL(origin).hostname,
      address: addressOf(config),
    });
    for (const table of BACKED_UP) {
      yield { table, columns: await source.columns(table), lastId: await source.lastId(table) };
      yield* source.rows(table);
    }
  } finally {
    await source.close();
  }
}

export const partialFileOf = (file: string): string => `${file}.${process.pid}.partial`;

/** The file appears, or replaces an older one, only once it has been written and read back to its end. */
export async function saveBackup(
  config: Config,
  file: string,
  signal?: AbortSignal,
): Promise<void> {
  const partial = partialFileOf(file);
  let unread = 0;
  async function* counted(): AsyncGenerator<Line> {
    for await (const line of linesOf(config)) {
      unread++;
      yield line;
    }
  }
  try {
    await pipeline(
      packBackupLines(counted()),
      createWriteStream(partial, { mode: 0o600, flush: true }),
      {
        signal,
      },
    );
    for await (const line of readBackupLines(partial)) {
      signal?.throwIfAborted();
      if (line) unread--;
    }
    if (unread !== 0) throw new Error('it could not be read back whole');
    await rename(partial, file);
  } finally {
    await rm(partial, { force: true });
  }
}

/** For a download. It holds every member's messages and password hash. */
export async function beginBackup(forum: Forum, viewer: Viewer): Promise<AsyncIterable<Buffer>> {
  demandFresh(viewer);
  await staffAction(forum, viewer, 'backups.download', (_tx, audit) => audit('backup.downloaded'));
  return packBackupLines(linesOf(forum.config));
}
