// The lists besides Latest. Neither puts pinned threads first.

import { z } from 'zod';
import type { Viewer } from '../../access/viewer.js';
import { after, DAY } from '../../base/time.js';
import { sql, type Prisma } from '../../db/database.js';
import { LARGEST_ID } from '../forms/fields.js';
import type { Forum } from '../forum.js';
import { threadsWithinSql, withParticipants, type ListScope, type ThreadRow } from './listing.js';
import type { Thread } from './summary.js';

const PERIODS = { week: 7 * DAY, month: 30 * DAY, year: 365 * DAY };

export const listChoice = z.object({
  list: z
    .enum(['latest', 'top', 'unanswered'], 'Choose from the list.')
    .optional()
    .describe(
      '`top` orders by likes and replies. `unanswered` has the open threads with no reply.',
    ),
  period: z
    .enum(['week', 'month', 'year', 'all'], 'Choose from the list.')
    .optional()
    .describe('For `top`: only the threads that were started within it.'),
});

export type ListChoice = z.infer<typeof listChoice>;

/** Each is worded as its partial index is. */
function conditionAndOrder({ list, period = 'all' }: ListChoice, now: Date): Prisma.Sql {
  if (list === 'unanswered')
    return sql`AND t."postCount" = 1 AND NOT t."locked" ORDER BY t."lastPostAt" DESC, t."id" DESC`;
  if (period === 'all') return sql`ORDER BY t."likeCount" + t."postCount" DESC, t."id" DESC`;
  const since = after(now, -PERIODS[period]);
  // Worded unlike it, or the whole ranking would be walked for the few threads of a week.
  return sql`AND t."lastPostAt" > ${since} AND (SELECT "createdAt" FROM "Post" WHERE "id" = t."firstPostId") > ${since}
    ORDER BY t."likeCount" + t."postCount" + 0 DESC, t."id" DESC`;
}

export async function chosenThreads(
  forum: Forum,
  viewer: Viewer,
  choice: ListScope & ListChoice,
  { skip, take }: { skip: number; take: number },
): Promise<ThreadRow[]> {
  const threads = await forum.db.read.$queryRaw<Thread[]>`
    SELECT * FROM "Thread" t WHERE ${threadsWithinSql(viewer, choice)} ${conditionAndOrder(choice, forum.now())}
    LIMIT ${take} OFFSET ${Math.min(skip, LARGEST_ID)}`;
  return withParticipants(forum, threads);
}
