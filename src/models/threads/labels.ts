import type { Viewer } from '../../access/viewer.js';
import type { Transaction } from '../../db/database.js';
import { differences, recordAudit } from '../audit/recording.js';
import type { Forum } from '../forum.js';
import { recordEvent } from '../events/events.js';
import { indexTitles } from '../search-index/entries.js';
import type { Thread } from './summary.js';
import { retag, tagsOf } from './tags.js';

/** The audit log is where the old title and tags are kept. */
export async function relabel(
  forum: Forum,
  tx: Transaction,
  viewer: Viewer,
  thread: Thread,
  { title = thread.title, tags }: { title?: string; tags?: string[] },
): Promise<void> {
  if (tags && tags.join(' ') !== thread.tags) {
    await retag(tx, thread.id, tags);
    await recordEvent(forum, tx, viewer, { type: 'thread.tagged', threadId: thread.id });
    await recordAudit(forum, tx, viewer, 'thread.tagged', {
      threadId: thread.id,
      detail: differences({ tags: tagsOf(thread) }, { tags }),
    });
  }
  if (title === thread.title) return;
  await indexTitles(tx, [], [{ ...thread, title }]);
  await tx.thread.update({ where: { id: thread.id }, data: { title } });
  await recordEvent(forum, tx, viewer, { type: 'thread.renamed', threadId: thread.id });
  await recordAudit(forum, tx, viewer, 'thread.renamed', {
    threadId: thread.id,
    detail: `${thread.title} → ${title}`,
  });
}
