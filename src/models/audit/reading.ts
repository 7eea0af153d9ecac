import { z } from 'zod';
import { can, demand, type Viewer } from '../../access/viewer.js';
import { visibleThreads } from '../../access/visibility.js';
import { fold } from '../../content/text.js';
import type { Prisma } from '../../db/database.js';
import type { Forum } from '../../forum.js';
import { daysBetween } from '../../time.js';
import { day } from '../fields.js';
import { paged, type Paged } from '../paging.js';
import type { Thread } from '../threads/summary.js';

const word = z
  .string()
  .overwrite((text) => fold(text).replace(/^@/, ''))
  .min(1)
  .optional()
  .catch(undefined);
const anyDay = day.optional().catch(undefined);

export const eventFilter = z.object({
  action: word,
  actor: word,
  member: word,
  from: anyDay,
  to: anyDay,
});

export interface Event extends Prisma.EventModel {
  thread?: Thread;
}

export async function listEvents(
  forum: Forum,
  viewer: Viewer,
  filter: z.infer<typeof eventFilter>,
  page: number,
): Promise<Paged<Event>> {
  demand(viewer, 'audit.read');
  const where = {
    action: filter.action,
    actorHandle: filter.actor,
    memberHandle: filter.member,
    createdAt: daysBetween(filter, viewer.locale.timeZone),
  };
  return paged(await forum.db.read.event.count({ where }), page, async (window) => {
    const events = await forum.db.read.event.findMany({
      where,
      orderBy: { id: 'desc' },
      ...window,
    });
    const threads = await forum.db.read.thread.findMany({
      where: {
        id: { in: events.flatMap(({ threadId }) => threadId ?? []) },
        ...visibleThreads(viewer),
      },
    });
    return events.map((event) => {
      const thread = threads.find(({ id }) => id === event.threadId);
      // The detail can hold a title or a category's name, which not everyone may see.
      const isHidden = event.threadId
        ? !thread
        : event.action.startsWith('category.') && !can(viewer, 'categories.manage');
      return { ...event, thread, detail: isHidden ? '' : event.detail };
    });
  });
}
