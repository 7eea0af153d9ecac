// The lists besides Latest. Neither puts pinned threads first.

import { z } from 'zod';
import type { Viewer } from '../../access/viewer.js';
import { after, DAY } from '../../base/time.js';
import { first, p, select, t } from '../../db/select.js';
import { sql, type Sql } from '../../db/sql.js';
import { LARGEST_ID } from '../forms/fields.js';
import type { Forum } from '../forum.js';
import {
  isListed,
  LATEST_FIRST,
  withParticipants,
  type ListScope,
  type ThreadRow,
} from './listing.js';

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
function conditionAndOrder({ list, period = 'all' }: ListChoice, now: Date): Sql {
  if (list === 'unanswered')
    return sql`AND ${t.postCount} = 1 AND NOT ${t.locked} ORDER BY ${LATEST_FIRST}`;
  const score = sql`${t.likeCount} + ${t.postCount}`;
  if (period === 'all') return sql`ORDER BY ${score} DESC, ${t.id} DESC`;
  const since = after(now, -PERIODS[period]);
  const startedAt = first(p.createdAt)`FROM ${p} WHERE ${p.id} = ${t.firstPostId}`;
  // Worded unlike it, or the whole ranking would be walked for the few threads of a week.
  return sql`AND ${t.lastPostAt} > ${since} AND ${startedAt} > ${since} ORDER BY ${score} + 0 DESC, ${t.id} DESC`;
}

export async function chosenThreads(
  forum: Forum,
  viewer: Viewer,
  choice: ListScope & ListChoice,
  { skip, take }: { skip: number; take: number },
): Promise<ThreadRow[]> {
  const threads = await forum.db.read.rows(select(t)`FROM ${t}
    WHERE ${isListed(viewer, choice)} ${conditionAndOrder(choice, forum.now())}
    LIMIT ${take} OFFSET ${Math.min(skip, LARGEST_ID)}`);
  return withParticipants(forum, threads);
}
