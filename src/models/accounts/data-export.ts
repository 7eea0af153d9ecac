import { demandFresh, memberOf, type Viewer } from '../../access/viewer.js';
import { recordAudit } from '../audit/recording.js';
import type { Forum } from '../forum.js';
import { selecting, type Exporting } from '../tables/declaration.js';
import type { ExportedFile } from '../tables/posts.js';
import { TABLES } from '../tables/tables.js';

function relatedRows({ db, memberId }: Exporting, columns: Record<string, string[]>) {
  const select = Object.fromEntries(
    Object.entries(columns).map(([relation, names]) => [relation, { select: selecting(...names) }]),
  );
  return db.member.findUniqueOrThrow({ where: { id: memberId }, select });
}

/** All that the forum keeps about a member, as each table declares it. */
export async function exportOwnData(
  forum: Forum,
  viewer: Viewer,
): Promise<{ attachments: ExportedFile[] }> {
  demandFresh(viewer);
  const memberId = memberOf(viewer).id;
  await forum.db.write((tx) => recordAudit(forum, tx, viewer, 'account.exported', { memberId }));
  const exporting = { forum, db: forum.db.read, viewer, memberId };
  const data = {};
  for (const { export: part } of TABLES) {
    if (typeof part === 'function') Object.assign(data, await part(exporting));
    else if (part) Object.assign(data, await relatedRows(exporting, part));
  }
  return data as { attachments: ExportedFile[] };
}
