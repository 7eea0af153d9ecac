import type { Reader } from '../../db/database.js';
import type { Site } from '../site/site.js';
import { carriesMembers, categoriesOfHook, type Webhook } from './hooks.js';

/** Whether a hook may hear of this at all. A conversation has no category, and so never counts. */
export async function isInScope(
  db: Reader,
  site: Site,
  hook: Webhook,
  { event, targetId: id }: { event: string; targetId: number },
): Promise<boolean> {
  const thread = { categoryId: { in: categoriesOfHook(site, hook) } };
  switch (event.split('.')[0]) {
    case 'post':
      return (await db.post.count({ where: { id, thread } })) > 0;
    case 'thread':
      return (await db.thread.count({ where: { id, ...thread } })) > 0;
    case 'report':
      return (await db.report.count({ where: { id, post: { thread } } })) > 0;
    case 'member':
      return carriesMembers(site, hook);
    default:
      return true;
  }
}
