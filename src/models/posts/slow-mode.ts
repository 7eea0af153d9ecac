import { memberOf, moderates, type Viewer } from '../../access/viewer.js';
import { say } from '../../base/message.js';
import { tryLater } from '../../base/refusal.js';
import { after, MINUTE } from '../../base/time.js';
import type { Reader } from '../../db/database.js';
import type { Forum } from '../forum.js';
import type { Thread } from '../threads/summary.js';

/** A removed reply counts too, or deleting one would be a way around it. */
export async function enforceSlowMode(
  forum: Forum,
  db: Reader,
  viewer: Viewer,
  thread: Thread,
): Promise<void> {
  if (thread.slowMinutes === 0 || moderates(viewer, 'posts.moderate', thread)) return;
  const since = after(forum.now(), -thread.slowMinutes * MINUTE);
  const last = await db.post.findFirst({
    where: { threadId: thread.id, authorId: memberOf(viewer).id, createdAt: { gt: since } },
    select: { createdAt: true },
    orderBy: { createdAt: 'desc' },
  });
  if (!last) return;

  const wait = last.createdAt.getTime() - since.getTime();
  const count = Math.min(thread.slowMinutes, Math.ceil(wait / MINUTE));
  const reason =
    count > 120
      ? say(
          'This thread is in slow mode. You can reply again in {count, plural, one {# hour} other {# hours}}.',
          { count: Math.ceil(count / 60) },
        )
      : say(
          'This thread is in slow mode. You can reply again in {count, plural, one {# minute} other {# minutes}}.',
          { count },
        );
  throw tryLater(reason, wait, 'slow_mode');
}
