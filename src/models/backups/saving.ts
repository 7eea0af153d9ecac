import { demandFresh, type Viewer } from '../../access/viewer.js';
import { sign } from '../../base/digest.js';
import type { Config } from '../../config/config.js';
import { knownMigrations } from '../../db/migrations.js';
import { openTransfer } from '../../db/open-transfer.js';
import { TABLES } from '../../db/transfer.js';
import { staffAction } from '../audit/recording.js';
import type { Forum } from '../core/forum.js';
import { FORMAT, header, type Line, packed } from './file.js';

export function secretMark(secret: string): string {
  return sign(secret, 'backup').slice(0, 16);
}

export async function* linesOf({ database, secret, origin }: Config): AsyncGenerator<Line> {
  const source = await openTransfer(database, 'read');
  try {
    yield header.parse({
      ...FORMAT,
      migrations: knownMigrations(database.dialect),
      secret: secretMark(secret),
      host: new URL(origin).hostname,
    });
    for (const table of TABLES) {
      yield { table, columns: await source.columns(table), lastId: await source.lastId(table) };
      yield* source.rows(table);
    }
  } finally {
    await source.close();
  }
}

/** For a download. It holds every member's messages and password hash. */
export async function beginBackup(forum: Forum, viewer: Viewer): Promise<AsyncIterable<Buffer>> {
  demandFresh(viewer);
  await staffAction(forum, viewer, 'backups.download', (_tx, note) => note('backup.downloaded'));
  return packed(linesOf(forum.config));
}
